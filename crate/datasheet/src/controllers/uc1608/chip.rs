//! UltraChip UC1608: 240 x 128 dots, wired so that mapping `C8` is upright.
//!
//! Pins: CD, CS (active high), RST, two strobes and D7 to D0, or SCK and SDA.
//!
//! Only one page of its datasheet could be had, so much here comes from the UC1609's and from
//! drivers. This model chooses:
//! - `E2` restores every register, as the reset pin does, and both keep RAM.
//! - For 10 ms after power-on or a reset the status shows RS, but traffic is taken. BZ is never set.
//! - A write at column 240 or above is lost, and leaves the column alone.
//! - A data byte between a command and its argument is written, and the command keeps waiting.
//! - On a four-bit bus a change of CD restarts the pair of nibbles.
//! - In cursor mode reads keep the column, and writes stop at the last one.
//! - With fixed lines, the remaining lines scroll among themselves.
//! - With 96 rows, the top 32 of the glass are not driven.
//! - The panel voltage is a straight line through u8g2's setting: the formula is not published.
//!
//! Not emulated: temperature compensation, panel loading, and the advanced and test registers.

use super::{self as sheet, COLUMNS, Command, PAGES};
use crate::emulation::{
    Cell, Chip, Event, Latch, Moment, Outcome, Refusal, Setup, level, power_on_ram,
};
use crate::instruction::flag;
use crate::{Chips, Drive, Nanos, Register};

const LINES: usize = 8 * PAGES as usize;
/// The lines that are driven at the lower multiplex rate.
const FEWER_LINES: usize = 96;
const LAST_COLUMN: u8 = COLUMNS - 1;

#[derive(Clone, Debug, PartialEq)]
pub struct Uc1608 {
    /// Cells are page x 240 + column.
    pub(super) ram: Vec<u8>,
    pub(super) registers: Registers,
    /// A command that awaits its argument.
    pub(super) pending: Option<u8>,
    half_byte: Option<HalfByte>,
    output: Latch,
    resetting_until: Nanos,
}

/// A four-bit transfer that has had one of its two strobes.
#[derive(Clone, Copy, Debug, PartialEq)]
struct HalfByte {
    register: Register,
    /// With the first nibble in its upper half.
    byte: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Registers {
    pub column: u8,
    pub page: u8,
    pub start_line: u8,
    pub fixed_lines: u8,
    pub all_rows: bool,
    pub temperature_slope: u8,
    pub pump: bool,
    pub load: u8,
    pub contrast: u8,
    pub bias: u8,
    pub wrap: bool,
    pub pages_down: bool,
    pub all_on: bool,
    pub inverse: bool,
    pub display_on: bool,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub msb_first: bool,
    pub cursor_mode: bool,
    pub saved_column: u8,
}

const AFTER_RESET: Registers = Registers {
    column: 0,
    page: 0,
    start_line: 0,
    fixed_lines: 0,
    all_rows: true,
    temperature_slope: 0,
    pump: true,
    load: 1,
    contrast: 0xC0,
    bias: sheet::NORMAL_BIAS,
    wrap: true,
    pages_down: false,
    all_on: false,
    inverse: false,
    display_on: false,
    mirror_x: false,
    mirror_y: false,
    msb_first: false,
    cursor_mode: false,
    saved_column: 0,
};

impl Registers {
    fn execute(&mut self, command: Command) {
        match command {
            Command::SetColumnLow(bits) => self.column = (self.column & 0xF0) | bits,
            Command::SetColumnHigh(bits) => self.column = (self.column & 0x0F) | (bits << 4),
            Command::SetMuxRate { all_rows, temperature_slope } => {
                self.all_rows = all_rows;
                self.temperature_slope = temperature_slope;
            }
            Command::SetPowerControl { pump, load } => {
                self.pump = pump;
                self.load = load;
            }
            Command::SetStartLine(line) => self.start_line = line,
            Command::SetGainAndPotentiometer(value) => self.contrast = value,
            Command::SetAddressControl { wrap, pages_down } => {
                self.wrap = wrap;
                self.pages_down = pages_down;
            }
            Command::SetFixedLines(pairs) => self.fixed_lines = pairs,
            Command::SetColumnMirror(on) => self.mirror_x = on,
            Command::SetAllPixelsOn(on) => self.all_on = on,
            Command::SetInverse(on) => self.inverse = on,
            Command::SetDisplayEnable(on) => self.display_on = on,
            Command::SetPage(page) => self.page = page,
            Command::SetMapping { mirror_y, mirror_x, msb_first } => {
                self.mirror_y = mirror_y;
                self.mirror_x = mirror_x;
                self.msb_first = msb_first;
            }
            Command::SetBias(ratio) => self.bias = ratio,
            Command::ResetCursorMode => {
                self.cursor_mode = false;
                self.column = self.saved_column;
            }
            Command::SetCursorMode => {
                self.cursor_mode = true;
                self.saved_column = self.column;
            }
            // The chip resets itself, and the other registers are not emulated.
            Command::SystemReset
            | Command::Nop
            | Command::SetAdvancedControl { .. }
            | Command::SetTestControl { .. } => {}
        }
    }

    /// The cell that the address points at, if the RAM has it.
    #[inline]
    pub fn cell(&self) -> Option<Cell> {
        let from_right = LAST_COLUMN.checked_sub(self.column)?;
        let column = if self.mirror_x { from_right } else { self.column };
        Some(Cell::from(self.page) * Cell::from(COLUMNS) + Cell::from(column))
    }

    #[inline]
    fn step(&mut self) {
        if self.column < LAST_COLUMN {
            self.column += 1;
        } else if self.wrap && !self.cursor_mode {
            self.column = 0;
            let step = if self.pages_down { PAGES - 1 } else { 1 };
            self.page = (self.page + step) % PAGES;
        }
    }

    /// Between the bus and RAM, in either direction.
    #[inline]
    fn reorder(&self, byte: u8) -> u8 {
        if self.msb_first { byte.reverse_bits() } else { byte }
    }

    /// The RAM line on a row of the glass, if that row is driven.
    fn line(&self, y: usize) -> Option<usize> {
        let common = LINES - 1 - y;
        let last_common = if self.all_rows { LINES - 1 } else { FEWER_LINES - 1 };
        let reversed = last_common.checked_sub(common)?;
        let position = if self.mirror_y { reversed } else { common };
        let fixed = 2 * usize::from(self.fixed_lines);
        Some(match position.checked_sub(fixed) {
            Some(below) => fixed + (below + usize::from(self.start_line)) % (LINES - fixed),
            None => position,
        })
    }

    /// The panel voltage, where 1 is the normal setting.
    fn voltage(&self) -> f32 {
        let steps = f32::from(self.contrast) - f32::from(sheet::NORMAL_CONTRAST);
        let bias = f32::from(self.bias) - f32::from(sheet::NORMAL_BIAS);
        if self.pump { 1.0 + 0.0014 * steps + 0.02 * bias } else { 0.0 }
    }
}

impl Uc1608 {
    pub(crate) fn new(setup: &Setup) -> Self {
        Self {
            ram: power_on_ram(usize::from(COLUMNS) * usize::from(PAGES), setup.noise),
            registers: AFTER_RESET,
            pending: None,
            half_byte: None,
            output: Latch::default(),
            resetting_until: sheet::RESET_WAIT,
        }
    }

    fn command(&mut self, now: Nanos, byte: u8) -> Event {
        let pending = self.pending.take();
        let opcode = pending.unwrap_or(byte);
        let index = u8::from(pending.is_some());
        let Some(command) = Command::decode(opcode, byte) else { return Event::Unknown(byte) };
        if usize::from(index) < Command::arguments(opcode) {
            self.pending = Some(opcode);
        } else if command == Command::SystemReset {
            self.reset(now);
        } else {
            self.registers.execute(command);
        }
        let moves_address = matches!(
            command,
            Command::SetColumnLow(_)
                | Command::SetColumnHigh(_)
                | Command::SetPage(_)
                | Command::ResetCursorMode
        );
        if moves_address {
            self.output.cell = None;
        }
        Event::Instruction { opcode, index, byte }
    }

    fn status(&self, now: Nanos) -> u8 {
        flag(self.registers.mirror_x, sheet::STATUS_MIRRORED)
            | flag(self.registers.display_on, sheet::STATUS_ON)
            | flag(now < self.resetting_until, sheet::STATUS_RESET)
    }

    /// The first half of the current pair, unless CD has changed since.
    fn take_half_byte(&mut self, register: Register) -> Option<u8> {
        let first = self.half_byte.take()?;
        if first.register == register { Some(first.byte) } else { None }
    }
}

impl Chip for Uc1608 {
    #[inline(always)]
    fn write(&mut self, now: Nanos, register: Register, byte: u8) -> Outcome {
        if register == Register::Command {
            return self.command(now, byte).into();
        }
        let Some(cell) = self.registers.cell() else { return Refusal::NoSuchAddress.into() };
        self.ram[usize::from(cell)] = self.registers.reorder(byte);
        self.registers.step();
        self.output.cell = None;
        Event::Wrote { byte, cell, twin: None }.into()
    }

    fn read(&mut self, now: Nanos, register: Register) -> Outcome {
        if register == Register::Command {
            let status = self.status(now);
            return Outcome::answering(status, Event::Status(status));
        }
        let outcome = self.output.outcome();
        let Some(cell) = self.registers.cell() else {
            return Outcome::answering(self.output.byte, Event::Refused(Refusal::NoSuchAddress));
        };
        self.output = Latch::holding(self.registers.reorder(self.ram[usize::from(cell)]), cell);
        if !self.registers.cursor_mode {
            self.registers.step();
        }
        outcome
    }

    fn write_nibble(&mut self, now: Nanos, register: Register, nibble: u8) -> Outcome {
        if let Some(first) = self.take_half_byte(register) {
            return self.write(now, register, (first & 0xF0) | (nibble & 0x0F));
        }
        self.half_byte = Some(HalfByte { register, byte: nibble << 4 });
        Event::HalfByte(register).into()
    }

    fn read_nibble(&mut self, now: Nanos, register: Register) -> Outcome {
        if self.take_half_byte(register).is_some() {
            let outcome = self.read(now, register);
            return Outcome { answer: outcome.answer.map(|byte| byte & 0x0F), ..outcome };
        }
        let byte = if register == Register::Data { self.output.byte } else { self.status(now) };
        self.half_byte = Some(HalfByte { register, byte });
        Outcome::answering(byte >> 4, Event::HalfByte(register))
    }

    fn select(&mut self, _chips: Chips) -> Outcome {
        Refusal::NotWired.into()
    }

    fn reset(&mut self, now: Nanos) -> Outcome {
        self.registers = AFTER_RESET;
        self.pending = None;
        self.half_byte = None;
        self.output.cell = None;
        self.resetting_until = now.saturating_add(sheet::RESET_WAIT);
        Event::Reset.into()
    }

    #[inline(always)]
    fn ready_at(&self) -> Nanos {
        self.resetting_until
    }

    fn scan(&self, y: usize, _moment: Moment, levels: &mut [u8]) {
        let Registers { display_on, all_on, inverse, .. } = self.registers;
        if !display_on {
            return;
        }
        let Some(line) = self.registers.line(y) else { return };
        let page = &self.ram[line / 8 * usize::from(COLUMNS)..];
        for (dot, byte) in levels.iter_mut().zip(page) {
            let is_set = (byte >> (line % 8)) & 1 == 1;
            *dot = level(all_on || is_set != inverse);
        }
    }

    fn source(&self, x: usize, y: usize) -> Option<Cell> {
        let page = self.registers.line(y)? / 8;
        Some((page * usize::from(COLUMNS) + x) as Cell)
    }

    fn drive(&self, _moment: Moment) -> Drive {
        // Asleep, the pump stops.
        let voltage = if self.registers.display_on { self.registers.voltage() } else { 0.0 };
        Drive::Lcd { voltage, backlight: true }
    }

    fn next_change(&self, _now: Nanos) -> Option<Nanos> {
        None
    }

    fn text(&self) -> Option<Vec<String>> {
        None
    }
}
