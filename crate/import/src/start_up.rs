//! Whether traffic starts its module, and what to assume where it does not.

use dotglass_datasheet::{Controller, PinMap};
use dotglass_emulator::{Action, Bus, Event, Host, Register, Setup, Span, Step};

/// Statements that leave the module on and clear, as its usual drivers would.
pub(crate) fn usual(setup: &Setup) -> String {
    match setup.controller() {
        Controller::St7066u if setup.wiring.bus.carries_nibbles() => "cmd 33 32 28 0C 01 06".into(),
        Controller::St7066u => "cmd 38 0C 01 06".into(),
        Controller::Nt7108 => {
            let pages: String = (0xB8..=0xBF)
                .rev()
                .map(|page| format!("cmd {page:02X} 40\ndata 00*64\n"))
                .collect();
            format!("{pages}cmd 40 C0 3F")
        }
        Controller::Uc1608 => "cmd 26 C8 EA 2F 81 72\ndata 00*3840\ncmd B0 00 10 AF".into(),
        _ => "cmd A0 C3\ndata 00*8192\ncmd AF".into(),
    }
}

pub(crate) fn is_among(actions: impl Iterator<Item = Action> + Clone, setup: &Setup) -> bool {
    match setup.wiring.bus {
        // With the wrong pin map, the findings have more to say than a guess would.
        Bus::Pcf8574 => {
            let mut maps = PinMap::NAMED.iter().map(|(_, pins)| *pins).chain([setup.wiring.pins]);
            maps.any(|pins| wakes_up(backpack_strobes(actions.clone(), pins)))
        }
        Bus::M6800Bits4 if setup.controller() == Controller::St7066u => {
            wakes_up(actions.filter_map(nibble))
        }
        _ => has_first_settings(actions, setup),
    }
}

pub(crate) fn nibble(action: Action) -> Option<(Register, u8)> {
    if let Action::WriteNibble(register, nibble) = action { Some((register, nibble)) } else { None }
}

fn backpack_strobes(
    actions: impl Iterator<Item = Action>,
    pins: PinMap,
) -> impl Iterator<Item = (Register, u8)> {
    let mut last = 0;
    actions.filter_map(move |action| {
        let Action::I2cWrite(port) = action else { return None };
        let before = std::mem::replace(&mut last, port);
        let writes = before & !port & pins.strobe_bit() != 0 && before & pins.read_bit() == 0;
        writes.then(|| (pins.register(before), pins.nibble(before)))
    })
}

/// Lines that float at power-on make a stray strobe or two first.
fn wakes_up(strobes: impl Iterator<Item = (Register, u8)>) -> bool {
    let leading = strobes
        .skip_while(|(_, nibble)| *nibble == 0x0F)
        .take_while(|(register, _)| *register == Register::Command);
    let nibbles: Vec<u8> = leading.map(|(_, nibble)| nibble).collect();
    matches!(nibbles[..], [2 | 3, _, ..])
        || nibbles.windows(2).any(|pair| matches!(pair, [3, 3] | [2, 2] | [2, 8]))
}

/// Whether a reset, or an instruction that only a start-up sends, comes before the first data.
fn has_first_settings(actions: impl Iterator<Item = Action>, setup: &Setup) -> bool {
    let (mut host, controller, mut has_drawn) = (Host::new(*setup), setup.controller(), false);
    let events = actions
        .filter_map(|action| Some(host.perform(Step::Send(action), Span::default())?.1.event));
    events.into_iter().any(|event| match (event, controller) {
        (Event::Wrote { byte, .. }, _) => {
            has_drawn |= byte != 0xFF;
            false
        }
        // Its start-up is no more than this, which may well follow a clear.
        (Event::Instruction { opcode: 0x3F, .. }, Controller::Nt7108) => true,
        _ if has_drawn => false,
        (Event::Reset | Event::Unknown(_), _) => true,
        (Event::Instruction { opcode, .. }, Controller::St7066u) => matches!(opcode, 0x20..=0x3F),
        (Event::Instruction { opcode, .. }, Controller::Uc1608) => {
            matches!(opcode, 0x20..=0x2F | 0xAE | 0xAF | 0xC0..=0xEB)
        }
        (Event::Instruction { opcode, .. }, Controller::Ssd1362) => {
            matches!(opcode, 0xA0 | 0xA8..=0xB3 | 0xFD)
        }
        _ => false,
    })
}
