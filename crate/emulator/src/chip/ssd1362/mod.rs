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

mod light;
mod scan;

use super::{Chip, Latch};
use crate::noise::power_on_ram;
use crate::{Cell, Drive, Event, Moment, Outcome, Refusal, Setup};
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::ssd1362::{
    self as sheet, COLUMNS, Command, DisplayMode, Fade, ROWS, remap,
};
use dotglass_datasheet::{Nanos, Register};

const LOCK_OPCODE: u8 = 0xFD;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ssd1362 {
    /// Cells are row x 128 + column.
    pub ram: Vec<u8>,
    pub registers: Registers,
    /// The bytes so far of a command that awaits arguments.
    pub pending: Encoded,
    pub output: Latch,
}

/// One direction of the window, with the pointer in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axis {
    pub first: u8,
    pub last: u8,
    pub pointer: u8,
}

impl Axis {
    const fn new(first: u8, last: u8) -> Self {
        Self { first, last, pointer: first }
    }

    /// Whether the pointer went back to the start.
    fn step(&mut self, size: u8) -> bool {
        let wraps = self.pointer == self.last;
        self.pointer = if wraps { self.first } else { (self.pointer + 1) % size };
        wraps
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Registers {
    pub columns: Axis,
    pub rows: Axis,
    pub remap: u8,
    pub start_line: u8,
    pub offset: u8,
    pub fixed_rows: u8,
    pub scrolling_rows: u8,
    pub driven_rows: u8,
    pub mode: DisplayMode,
    /// When the display was switched on, if it is on.
    pub on_since: Option<Nanos>,
    pub locked: bool,
    pub regulator: bool,
    pub internal_reference: bool,
    pub contrast: u8,
    pub greys: [u8; 15],
    pub phase_length: u8,
    pub clock: u8,
    pub gpio: u8,
    pub second_precharge: u8,
    pub precharge_voltage: u8,
    pub precharge_capacitor: bool,
    pub vcomh: u8,
    pub fade: Fade,
    pub fade_interval: u8,
    fade_since: Nanos,
    /// The contrast that a fade-in starts from.
    fade_from: u8,
}

const AFTER_RESET: Registers = Registers {
    columns: Axis::new(0, COLUMNS - 1),
    rows: Axis::new(0, ROWS - 1),
    remap: remap::SPLIT,
    start_line: 0,
    offset: 0,
    fixed_rows: 0,
    scrolling_rows: ROWS,
    driven_rows: ROWS,
    mode: DisplayMode::Normal,
    on_since: None,
    locked: false,
    regulator: true,
    internal_reference: false,
    contrast: 0x7F,
    greys: sheet::LINEAR_GREYS,
    phase_length: 0x82,
    clock: 0xA1,
    gpio: 0x0A,
    second_precharge: 4,
    precharge_voltage: 4,
    precharge_capacitor: false,
    vcomh: 5,
    fade: Fade::Off,
    fade_interval: 0,
    fade_since: 0,
    fade_from: 0x7F,
};

impl Registers {
    fn execute(&mut self, now: Nanos, command: Command) {
        match command {
            Command::SetColumnAddress { first, last } => self.columns = Axis::new(first, last),
            Command::SetRowAddress { first, last } => self.rows = Axis::new(first, last),
            Command::SetFade { mode, interval } => {
                (self.fade, self.fade_interval) = (mode, interval);
                (self.fade_since, self.fade_from) = (now, self.contrast);
            }
            Command::SetContrast(contrast) => {
                if self.fade == Fade::In {
                    (self.fade_since, self.fade_from) = (now, self.contrast.min(contrast));
                }
                self.contrast = contrast;
            }
            Command::SetRemap(bits) => self.remap = bits,
            Command::SetStartLine(line) => self.start_line = line,
            Command::SetOffset(rows) => self.offset = rows,
            Command::SetScrollArea { fixed, scrolling } => {
                (self.fixed_rows, self.scrolling_rows) = (fixed, scrolling)
            }
            Command::SetDisplayMode(mode) => self.mode = mode,
            Command::SetMultiplex(rows @ 3..) => self.driven_rows = rows + 1,
            Command::SetRegulator(on) => self.regulator = on,
            Command::SetInternalReference(on) => self.internal_reference = on,
            Command::SetDisplayOn(on) => self.on_since = on.then(|| self.on_since.unwrap_or(now)),
            Command::SetPhaseLength(value) => self.phase_length = value,
            Command::SetClock(value) => self.clock = value,
            Command::SetGpio(value) => self.gpio = value,
            Command::SetSecondPrecharge(clocks) => self.second_precharge = clocks,
            Command::SetGreyTable(widths) => self.greys = widths,
            Command::SetLinearGreyTable => self.greys = sheet::LINEAR_GREYS,
            Command::SetPrechargeVoltage(level) => self.precharge_voltage = level,
            Command::SetPrechargeCapacitor(fitted) => self.precharge_capacitor = fitted,
            Command::SetVcomh(level) => self.vcomh = level,
            Command::SetLock(locked) => self.locked = locked,
            _ => {}
        }
    }

    pub fn remaps(&self, bit: u8) -> bool {
        self.remap & bit != 0
    }

    /// The cell that the pointers address.
    pub fn cell(&self) -> Cell {
        let column = self.columns.pointer;
        let column =
            if self.remaps(remap::REVERSE_COLUMNS) { COLUMNS - 1 - column } else { column };
        Cell::from(self.rows.pointer) * Cell::from(COLUMNS) + Cell::from(column)
    }

    /// The addressed cell; the pointers then move on.
    fn access(&mut self) -> Result<Cell, Refusal> {
        if self.locked {
            return Err(Refusal::Locked);
        }
        if !self.regulator {
            return Err(Refusal::RegulatorOff);
        }
        let cell = self.cell();
        if self.remaps(remap::VERTICAL) {
            if self.rows.step(ROWS) {
                self.columns.step(COLUMNS);
            }
        } else if self.columns.step(COLUMNS) {
            self.rows.step(ROWS);
        }
        Ok(cell)
    }

    /// Between the bus and RAM, in either direction.
    pub fn reorder(&self, byte: u8) -> u8 {
        if self.remaps(remap::SWAP_NIBBLES) { byte.rotate_left(4) } else { byte }
    }
}

impl Ssd1362 {
    pub fn new(setup: &Setup) -> Self {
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
        let (opcode, index) = (self.pending[0], self.pending.len() - 1);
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

    fn reset(&mut self, _now: Nanos) -> Outcome {
        (self.registers, self.pending, self.output.cell) = (AFTER_RESET, Encoded::default(), None);
        Event::Reset.into()
    }

    fn ready_at(&self) -> Nanos {
        sheet::POWER_ON_WAIT
    }

    fn scan(&self, y: usize, _moment: Moment, levels: &mut [u8]) {
        self.scan_row(y, levels);
    }

    fn source(&self, x: usize, y: usize) -> Option<Cell> {
        Some(
            (self.registers.ram_row(y)? * usize::from(COLUMNS) + self.registers.ram_dot(x) / 2)
                as Cell,
        )
    }

    fn drive(&self, moment: Moment) -> Drive {
        Drive::Oled { light: self.registers.light(moment) }
    }

    fn next_change(&self, now: Nanos) -> Option<Nanos> {
        self.registers.next_change(now)
    }

    fn name_cell(&self, cell: Cell) -> String {
        // As the host counts columns, which is not as RAM does when they are reversed.
        let (row, column) = (cell / Cell::from(COLUMNS), cell as u8 % COLUMNS);
        let reversed = self.registers.remaps(remap::REVERSE_COLUMNS);
        format!("row {row}, column {}", if reversed { COLUMNS - 1 - column } else { column })
    }

    fn describe_status(&self, _status: u8) -> String {
        "the datasheet defines no status bits".into()
    }
}
