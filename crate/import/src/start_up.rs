//! Whether traffic starts its module, and what to assume where it does not.

use dotglass_datasheet::PinMap;
use dotglass_emulator::{Action, Bus, Event, Host, Register, Setup, Span, Step};

/// Statements that leave the module on and clear, as its usual drivers would.
pub(crate) fn usual(setup: &Setup) -> String {
    (setup.controller().recipes().start_up)(setup.wiring.bus)
}

pub(crate) fn is_among(actions: impl Iterator<Item = Action> + Clone, setup: &Setup) -> bool {
    match (setup.wiring.bus, &setup.controller().recipes().wake_up) {
        // With the wrong pin map, the findings have more to say than a guess would.
        (Bus::Pcf8574, Some(wake_up)) => {
            let mut maps = PinMap::NAMED.iter().map(|(_, pins)| *pins).chain([setup.wiring.pins]);
            maps.any(|pins| {
                (wake_up.is_among)(&first_commands(backpack_strobes(actions.clone(), pins)))
            })
        }
        (Bus::M6800Bits4, Some(wake_up)) => {
            (wake_up.is_among)(&first_commands(actions.filter_map(nibble)))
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

/// The command nibbles before the first data.
fn first_commands(strobes: impl Iterator<Item = (Register, u8)>) -> Vec<u8> {
    strobes
        // Lines that float at power-on make a stray strobe or two first.
        .skip_while(|(_, nibble)| *nibble == 0x0F)
        .take_while(|(register, _)| *register == Register::Command)
        .map(|(_, nibble)| nibble)
        .collect()
}

/// Whether a reset, or an instruction that only a start-up sends, comes before the first data.
fn has_first_settings(actions: impl Iterator<Item = Action>, setup: &Setup) -> bool {
    let is_start_up = setup.controller().recipes().is_start_up;
    let mut host = Host::new(*setup);
    let mut has_drawn = false;
    for action in actions {
        let Some((_, outcome)) = host.perform(Step::Send(action), Span::default()) else {
            continue;
        };
        match outcome.event {
            // Floating lines write FF.
            Event::Wrote { byte, .. } if byte != 0xFF => has_drawn = true,
            Event::Instruction { opcode, .. } if is_start_up(opcode, has_drawn) => return true,
            Event::Reset | Event::Unknown(_) if !has_drawn => return true,
            _ => {}
        }
    }
    false
}
