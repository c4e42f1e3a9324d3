//! Looking into a controller: its registers under their datasheet names, and its RAM.

pub use dotglass_datasheet::emulation::inspect::{Characters, Memory, RegisterValue};

use crate::{Cell, Device};
use dotglass_datasheet::emulation::recipes::Hardware;
use dotglass_datasheet::{Chips, Nanos};

/// Every register of a device, always in the same order.
pub fn registers(device: &Device, now: Nanos) -> Vec<RegisterValue> {
    device.chip.inspect().registers(now)
}

/// Every RAM of a device.
pub fn memories(device: &Device) -> Vec<Memory> {
    let chip = device.chip.inspect();
    let module = device.setup.module();
    let mut on_glass = vec![false; chip.ram().len()];
    for y in 0..module.height.into() {
        for x in 0..module.width.into() {
            if let Some(cell) = device.source(x, y) {
                on_glass[usize::from(cell)] = true;
            }
        }
    }
    chip.memories(&on_glass)
}

#[doc(hidden)]
impl Device {
    /// Its text, if it is a character module.
    pub fn characters(&self) -> Option<&dyn Characters> {
        self.chip.characters()
    }

    /// The halves that are selected, on a module with two chips.
    pub fn selection(&self) -> Option<Chips> {
        self.chip.inspect().selection()
    }

    /// A cell in the datasheet's terms, such as "page 2, column 5".
    pub fn name_cell(&self, cell: Cell) -> String {
        self.chip.inspect().name_cell(cell)
    }

    /// How to bring a real module to this state, and to read it back.
    pub fn hardware(&self) -> &dyn Hardware {
        self.chip.hardware()
    }
}
