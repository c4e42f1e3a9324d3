//! Bringing a real module, in whatever state, to the one that the emulator has at power-on.

use dotglass_datasheet::time::MILLISECOND;
use dotglass_datasheet::{Chips, Controller};
use dotglass_emulator::Register::{Command, Data};
use dotglass_emulator::inspect::{Memory, memories};
use dotglass_emulator::{Action, Device, Event, Register, Step, Wiring};
use dotglass_script::Script;

/// A script that clears RAM has done so within this many transfers.
const LOOK_AHEAD: usize = 60_000;

/// Steps in the making.
pub(crate) struct Sequence {
    wiring: Wiring,
    pub steps: Vec<Step>,
}

impl Sequence {
    pub fn new(wiring: Wiring) -> Self {
        Self { wiring, steps: Vec::new() }
    }

    pub fn send(&mut self, action: Action) {
        self.steps.push(Step::Send(action));
    }

    pub fn write(&mut self, register: Register, bytes: &[u8]) {
        self.wiring.write_all(register, bytes, &mut |action| self.steps.push(Step::Send(action)));
    }

    pub fn read(&mut self, count: usize) {
        let wiring = self.wiring;
        (0..count).for_each(|_| wiring.read(Data, &mut |action| self.send(action)));
    }

    /// Leaves a character controller at the width of its bus, whatever mode and nibble it was in.
    pub fn wake_up(&mut self) {
        let (wiring, is_narrow) = (self.wiring, self.wiring.bus.carries_nibbles());
        if wiring.bus.is_i2c() {
            // A strobe may have been left half done.
            self.send(Action::I2cStart { address: wiring.host_address(), read: false });
            self.send(Action::I2cWrite(wiring.pins.port(Command, 0, true)));
        }
        for nibble in [3, 3, 3].into_iter().chain(is_narrow.then_some(2)) {
            // The first may finish a Return Home.
            self.steps.push(Step::Wait(5 * MILLISECOND));
            let send = &mut |action| self.send(action);
            wiring.open(Command, send);
            if is_narrow {
                wiring.write_nibble(Command, nibble, send)
            } else {
                wiring.write(Command, nibble << 4, send)
            }
            wiring.close(send);
        }
    }
}

/// The script's wiring, with the I2C address that it really sends to.
pub(crate) fn wiring_of(script: &Script) -> Wiring {
    let mut wiring = script.setup.wiring;
    if !wiring.bus.is_i2c() || wiring.address.is_some() {
        return wiring;
    }
    wiring.address = script.steps().take(LOOK_AHEAD).find_map(|(step, _)| match step {
        Step::Send(Action::I2cStart { address, .. }) => {
            Some(address).filter(|address| wiring.bus.can_have_address(*address))
        }
        _ => None,
    });
    wiring
}

fn overwrites(script: &Script, position: usize, memories: &[Memory]) -> bool {
    let (mut run, mut written) = (script.run(), vec![false; 1 << 16]);
    for (_, outcome) in std::iter::from_fn(|| run.step()).take(LOOK_AHEAD).flatten().take(position)
    {
        if let Event::Wrote { cell, twin, .. } = outcome.event {
            [cell, twin.unwrap_or(cell)]
                .into_iter()
                .for_each(|cell| written[usize::from(cell)] = true);
        }
    }
    memories.iter().flat_map(|memory| &memory.cells).all(|cell| written[usize::from(*cell)])
}

/// RAM keeps the last script's picture, so it is given the emulator's noise, unless the script's
/// first `position` transfers write all of it anyway.
pub(crate) fn steps(script: &Script, position: usize) -> Vec<Step> {
    let (memories, controller) = (memories(&Device::new(script.setup)), script.setup.controller());
    let mut sequence = Sequence::new(wiring_of(script));
    if controller == Controller::St7066u {
        sequence.wake_up();
        sequence.write(Command, &[0x08, 0x06, 0x40]);
        sequence.write(Data, &memories[1].bytes);
        sequence.write(Command, &[0x01, 0x30]);
        return sequence.steps;
    }
    sequence.send(Action::Reset);
    sequence.steps.push(Step::Wait(MILLISECOND));
    let needs_ram = !overwrites(script, position, &memories);
    if controller == Controller::Nt7108 {
        for (memory, chip) in
            memories.iter().zip([Chips::First, Chips::Second]).filter(|_| needs_ram)
        {
            sequence.send(Action::Select(chip));
            for (page, bytes) in (0xB8..).zip(memory.bytes.chunks(64)) {
                sequence.write(Command, &[page, 0x40]);
                sequence.write(Data, bytes);
            }
        }
        // Its reset leaves the address as it was.
        sequence.send(Action::Select(Chips::Both));
        sequence.write(Command, &[0xB8, 0x40]);
    } else if needs_ram {
        // The address comes round to the start again.
        sequence.write(Data, &memories[0].bytes);
    }
    sequence.steps
}
