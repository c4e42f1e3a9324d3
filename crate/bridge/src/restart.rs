//! Bringing a real module, in whatever state, to the one that the emulator has at power-on.

use dotglass_datasheet::emulation::recipes::Sequence;
use dotglass_emulator::inspect::memories;
use dotglass_emulator::{Action, Cell, Device, Event, Step, Wiring};
use dotglass_script::Script;

/// A script that clears RAM has done so within this many steps.
const LOOK_AHEAD: usize = 60_000;

/// RAM keeps the last script's picture, so it is given the emulator's noise, unless the script's
/// first `position` transfers write all of it anyway.
pub(crate) fn steps(script: &Script, position: usize) -> Vec<Step> {
    let needs_ram = !writes_all_of_ram(script, position);
    let mut sequence = Sequence::new(wiring_of(script));
    Device::new(script.setup).hardware().restart(&mut sequence, needs_ram);
    sequence.steps
}

/// The script's wiring, with the I2C address that it really sends to.
pub(crate) fn wiring_of(script: &Script) -> Wiring {
    let mut wiring = script.setup.wiring;
    if !wiring.bus.is_i2c() || wiring.address.is_some() {
        return wiring;
    }
    for (step, _) in script.steps().take(LOOK_AHEAD) {
        if let Step::Send(Action::I2cStart { address, .. }) = step
            && wiring.bus.can_have_address(address)
        {
            wiring.address = Some(address);
            break;
        }
    }
    wiring
}

fn writes_all_of_ram(script: &Script, position: usize) -> bool {
    let mut run = script.run();
    let mut written = vec![false; usize::from(Cell::MAX) + 1];
    let steps = std::iter::from_fn(|| run.step()).take(LOOK_AHEAD);
    for (_, outcome) in steps.flatten().take(position) {
        if let Event::Wrote { cell, twin, .. } = outcome.event {
            written[usize::from(cell)] = true;
            if let Some(twin) = twin {
                written[usize::from(twin)] = true;
            }
        }
    }
    let memories = memories(&Device::new(script.setup));
    memories.iter().flat_map(|memory| &memory.cells).all(|cell| written[usize::from(*cell)])
}
