//! A module on its bus.

use crate::bus::I2cPort;
use crate::{Action, Cell, Dots, Drive, Moment, Outcome, Picture, Refusal, Setup, Transfer};
use dotglass_datasheet::emulation::AnyChip;
use dotglass_datasheet::module::Cells;
use dotglass_datasheet::{Bus, Nanos};

/// A module: bus interface, controller and glass. It has no clock of its own, and a clone is a
/// snapshot.
#[derive(Clone, Debug, PartialEq)]
pub struct Device {
    pub(crate) setup: Setup,
    pub(crate) chip: AnyChip,
    pub(crate) i2c: I2cPort,
}

impl Device {
    /// A module at the moment of power-on.
    pub fn new(setup: Setup) -> Self {
        Self { setup, chip: AnyChip::new(&setup), i2c: I2cPort::POWER_ON }
    }

    /// What it is and how it is wired.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Takes one transfer.
    #[doc(hidden)]
    #[inline]
    pub fn apply(&mut self, transfer: &Transfer) -> Outcome {
        let now = transfer.time;
        let wiring = &self.setup.wiring;
        let chip = self.chip.get_mut();
        match transfer.action {
            Action::Write(register, byte) => chip.write(now, register, byte),
            Action::Read(_) | Action::ReadNibble(_) if !wiring.bus.can_read() => {
                Refusal::NotWired.into()
            }
            Action::Read(register) => chip.read(now, register),
            Action::WriteNibble(register, nibble) => chip.write_nibble(now, register, nibble),
            Action::ReadNibble(register) => chip.read_nibble(now, register),
            Action::I2cStart { address, read } => self.i2c.start(wiring, address, read),
            Action::I2cWrite(byte) => self.i2c.write(wiring, chip, now, byte),
            Action::I2cRead => self.i2c.read(&wiring.pins),
            Action::I2cStop => self.i2c.stop(),
            Action::Select(chips) => chip.select(chips),
            Action::Reset => chip.reset(now),
        }
    }

    /// When a host that keeps to the datasheet may next send.
    #[inline]
    pub fn ready_at(&self) -> Nanos {
        self.chip.get().ready_at()
    }

    /// The level of every dot, once nothing is changing.
    pub fn dots(&self) -> Dots {
        self.dots_at(Moment::Settled)
    }

    /// The level of every dot at some moment after the last transfer.
    pub fn dots_at(&self, moment: Moment) -> Dots {
        let width = usize::from(self.setup.module().width);
        let height = usize::from(self.setup.module().height);
        let mut levels = vec![0; width * height];
        for (y, row) in levels.chunks_mut(width).enumerate() {
            self.chip.get().scan(y, moment, row);
        }
        Dots { width, height, levels }
    }

    /// How hard the dots are driven.
    #[doc(hidden)]
    pub fn drive(&self, moment: Moment) -> Drive {
        let wiring = &self.setup.wiring;
        match self.chip.get().drive(moment) {
            Drive::Lcd { voltage, .. } if wiring.bus == Bus::Pcf8574 => {
                Drive::Lcd { voltage, backlight: wiring.pins.lights(self.i2c.port) }
            }
            drive => drive,
        }
    }

    /// All that the glass needs to know.
    #[doc(hidden)]
    pub fn picture(&self, moment: Moment) -> Picture {
        let dots = self.dots_at(moment);
        // A common drives a whole row, or on a character module at least a whole cell.
        let run = if self.setup.module().cells.is_some() { Cells::WIDTH } else { dots.width };
        let mut driven = vec![false; dots.levels.len()];
        for (index, dots_in_run) in driven.chunks_mut(run).enumerate() {
            let first_dot = index * run;
            let source = self.source(first_dot % dots.width, first_dot / dots.width);
            dots_in_run.fill(source.is_some());
        }
        Picture { dots, driven, drive: self.drive(moment) }
    }

    /// The RAM that a dot is driven from; `None` where the dot is not driven at all.
    #[doc(hidden)]
    pub fn source(&self, x: usize, y: usize) -> Option<Cell> {
        self.chip.get().source(x, y)
    }

    /// When the glass next changes by itself, as a blinking cursor does.
    pub fn next_change(&self, now: Nanos) -> Option<Nanos> {
        self.chip.get().next_change(now)
    }

    /// A character module's rows, without the cursor. CGRAM codes are `₀` to `₇`, and a cell that is
    /// dark is a space.
    pub fn text(&self) -> Option<Vec<String>> {
        self.chip.get().text()
    }
}
