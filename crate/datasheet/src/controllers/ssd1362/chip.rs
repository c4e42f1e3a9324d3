//! Solomon Systech SSD1362: 256 x 64 dots in sixteen greys, wired so that re-map `C3` is upright.
//!
//! Pins: D/C, CS, RES, two strobes and D7 to D0, or a serial clock and data. It is never busy.
//!
//! Where the datasheet does not say, this model chooses:
//! - A command waits for its arguments across data bytes, chip selects and I2C stops, and acts when
//!   it has them all.
//! - While locked, the chip does not count the arguments of the commands that it ignores.
//! - With the VDD regulator off, RAM can be neither written nor read.
//! - Re-map bits 0 and 1 act as data is written; bits 4, 6 and 7 act on the scan.
//! - A reversed window runs on round the end of RAM until it meets its last column or row.
//! - A multiplex ratio below 3 is ignored, and reversed rows are reversed across all 64.
//! - The status byte, whose bits are never defined, reads 00.
//! - Traffic in the first 50 ms is taken.
//!
//! Not emulated: the effect on the picture of pre-charge, VCOMH and oscillator speed; the GPIO pins;
//! burn-in.

use super::registers::{AFTER_RESET, Registers};
use super::{self as sheet, COLUMNS, Command, ROWS};
use crate::emulation::{Cell, Chip, Event, Latch, Moment, Outcome, Refusal, Setup, power_on_ram};
use crate::instruction::Encoded;
use crate::{Chips, Drive, Nanos, Register};

/// Set Command Lock, which is the one command that a locked chip takes.
const LOCK_OPCODE: u8 = 0xFD;

#[derive(Clone, Debug, PartialEq)]
pub struct Ssd1362 {
    /// Cells are row x 128 + column.
    pub(super) ram: Vec<u8>,
    pub(super) registers: Registers,
    /// The bytes so far of a command that awaits arguments.
    pub(super) pending: Encoded,
    output: Latch,
}

impl Ssd1362 {
    pub(crate) fn new(setup: &Setup) -> Self {
        Self {
            ram: power_on_ram(usize::from(COLUMNS) * usize::from(ROWS), setup.noise),
            registers: AFTER_RESET,
            pending: Encoded::default(),
            output: Latch::default(),
        }
    }

    fn command(&mut self, now: Nanos, byte: u8) -> Event {
        if self.registers.locked && self.pending.is_empty() && byte != LOCK_OPCODE {
            return Event::Refused(Refusal::Locked);
        }
        self.pending.push(byte);
        let opcode = self.pending[0];
        let index = self.pending.len() - 1;
        if index == Command::arguments(opcode) {
            let Some(command) = Command::decode(&std::mem::take(&mut self.pending)) else {
                return Event::Unknown(byte);
            };
            if matches!(command, Command::SetColumnAddress { .. } | Command::SetRowAddress { .. }) {
                self.output.cell = None;
            }
            self.registers.execute(now, command);
        }
        Event::Instruction { opcode, index: index as u8, byte }
    }
}

impl Chip for Ssd1362 {
    #[inline(always)]
    fn write(&mut self, now: Nanos, register: Register, byte: u8) -> Outcome {
        if register == Register::Command {
            return self.command(now, byte).into();
        }
        match self.registers.access() {
            Ok(cell) => {
                self.ram[usize::from(cell)] = self.registers.reorder(byte);
                self.output.cell = None;
                Event::Wrote { byte, cell, twin: None }.into()
            }
            Err(refusal) => refusal.into(),
        }
    }

    fn read(&mut self, _now: Nanos, register: Register) -> Outcome {
        if register == Register::Command {
            return Outcome::answering(0, Event::Status(0));
        }
        match self.registers.access() {
            Ok(cell) => {
                let fetched =
                    Latch::holding(self.registers.reorder(self.ram[usize::from(cell)]), cell);
                std::mem::replace(&mut self.output, fetched).outcome()
            }
            Err(refusal) => refusal.into(),
        }
    }

    fn write_nibble(&mut self, _now: Nanos, _register: Register, _nibble: u8) -> Outcome {
        Refusal::NotWired.into()
    }

    fn read_nibble(&mut self, _now: Nanos, _register: Register) -> Outcome {
        Refusal::NotWired.into()
    }

    fn select(&mut self, _chips: Chips) -> Outcome {
        Refusal::NotWired.into()
    }

    fn reset(&mut self, _now: Nanos) -> Outcome {
        self.registers = AFTER_RESET;
        self.pending = Encoded::default();
        self.output.cell = None;
        Event::Reset.into()
    }

    #[inline(always)]
    fn ready_at(&self) -> Nanos {
        sheet::POWER_ON_WAIT
    }

    fn scan(&self, y: usize, _moment: Moment, levels: &mut [u8]) {
        self.scan_row(y, levels);
    }

    fn source(&self, x: usize, y: usize) -> Option<Cell> {
        let row = self.registers.ram_row(y)?;
        let column = self.registers.ram_dot(x) / 2;
        Some((row * usize::from(COLUMNS) + column) as Cell)
    }

    fn drive(&self, moment: Moment) -> Drive {
        Drive::Oled { light: self.registers.light(moment) }
    }

    fn next_change(&self, now: Nanos) -> Option<Nanos> {
        self.registers.next_change(now)
    }

    fn text(&self) -> Option<Vec<String>> {
        None
    }
}
