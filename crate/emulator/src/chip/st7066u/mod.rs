//! Sitronix ST7066U: a character controller with 80 bytes of DDRAM and 64 of CGRAM.
//!
//! Pins: RS, R/W, E and DB7 to DB0. It has no reset and no chip select.
//!
//! Where no datasheet says, this model chooses:
//! - A strobe that comes while the chip is busy is lost, and does not advance the nibble phase.
//!   Winstar's four-bit start-up depends on that.
//! - One nibble phase serves reads and writes of both registers. The second strobe's RS counts.
//! - The chip is busy for the controller datasheet's times, 37 us and 1.52 ms. A careful host waits
//!   the module sheets' longer ones.
//! - Writes are lost for 10 ms after power-on (Hitachi's figure); a careful host waits 40 ms.
//! - Every Function Set applies, not just the first.
//! - An address in a gap of the map spills into the next line: 28 is 40, and 68 is 00.
//! - DDRAM keeps its addresses when the number of lines changes.
//! - CGRAM powers up as noise.
//!
//! Not emulated: a failed power-on reset, and the extension drivers' wiring.

mod scan;

use super::{Chip, Latch};
use crate::noise::power_on_ram;
use crate::{Cell, Drive, Event, Moment, Outcome, Refusal, Setup};
use dotglass_datasheet::module::Cells;
use dotglass_datasheet::st7066u::{self as sheet, Command};
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND};
use dotglass_datasheet::{Nanos, Register, Rom};

/// Cells below this are DDRAM addresses; the 64 from here are CGRAM.
pub(crate) const CGRAM: Cell = 0x80;
const POWER_ON_RESET: Nanos = 10 * MILLISECOND;
const BUSY: Nanos = 37 * MICROSECOND;
const BUSY_GOING_HOME: Nanos = 1_520 * MICROSECOND;
/// After a RAM access the address counter moves this long after the busy flag drops.
const ADDRESS_UPDATE: Nanos = 4 * MICROSECOND;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct St7066u {
    pub cells: Cells,
    pub rom: Rom,
    pub ram: Vec<u8>,
    /// AC.
    pub address: u8,
    pub in_cgram: bool,
    /// Places that the display has moved left, modulo 80.
    pub shift: u8,
    pub increment: bool,
    pub shift_on_write: bool,
    pub display_on: bool,
    pub cursor: bool,
    pub blink: bool,
    pub eight_bit: bool,
    pub two_lines: bool,
    pub tall_font: bool,
    /// The first half of a byte, in four-bit mode.
    pub half_byte: Option<u8>,
    pub data_register: Latch,
    pub busy_until: Nanos,
    ready_at: Nanos,
    /// What a status read shows for AC until that has moved.
    lagging_address: u8,
    /// The status byte that a pair of four-bit reads is returning.
    held_status: u8,
    oscillator: u32,
}

impl St7066u {
    pub fn new(setup: &Setup) -> Self {
        let mut ram = vec![b' '; CGRAM.into()];
        ram.extend(power_on_ram(64, setup.noise));
        Self {
            cells: setup.module().cells.expect("an ST7066U module has character cells"),
            rom: setup.part.rom().unwrap_or(Rom::Japanese),
            ram,
            address: 0,
            in_cgram: false,
            shift: 0,
            increment: true,
            shift_on_write: false,
            display_on: false,
            cursor: false,
            blink: false,
            eight_bit: true,
            two_lines: false,
            tall_font: false,
            half_byte: None,
            data_register: Latch::default(),
            busy_until: POWER_ON_RESET,
            ready_at: sheet::POWER_ON_WAIT,
            lagging_address: 0,
            held_status: 0,
            oscillator: setup.oscillator.unwrap_or(sheet::OSCILLATOR).max(1),
        }
    }

    /// A datasheet time at this part's oscillator.
    pub fn scaled(&self, time: Nanos) -> Nanos {
        if self.oscillator == sheet::OSCILLATOR {
            return time;
        }
        time * Nanos::from(sheet::OSCILLATOR) / Nanos::from(self.oscillator)
    }

    fn occupy(&mut self, now: Nanos, busy: Nanos, settled: Nanos) {
        self.busy_until = now.saturating_add(self.scaled(busy));
        self.ready_at = now.saturating_add(self.scaled(settled));
    }

    fn refusal(&self, now: Nanos) -> Option<Refusal> {
        let cause = if now < POWER_ON_RESET { Refusal::PoweringOn } else { Refusal::Busy };
        (now < self.busy_until).then_some(cause)
    }

    /// The DDRAM address that stands for one that the map may lack.
    pub fn within_map(&self, address: u8) -> u8 {
        match (self.two_lines, address) {
            (true, 0x28..=0x3F) => address + 0x18,
            (true, 0x68..) => address - 0x68,
            (false, 0x50..) => address - 0x50,
            _ => address,
        }
    }

    /// The cell that AC points at.
    pub fn cell(&self) -> Cell {
        if self.in_cgram {
            CGRAM + Cell::from(self.address)
        } else {
            self.within_map(self.address).into()
        }
    }

    fn step_address(&mut self, up: bool) {
        self.address = match (self.in_cgram, up, self.within_map(self.address)) {
            (true, true, _) => (self.address + 1) % 64,
            (true, false, _) => (self.address + 63) % 64,
            (false, true, address) => self.within_map(address + 1),
            (false, false, 0x00) => {
                if self.two_lines {
                    0x67
                } else {
                    0x4F
                }
            }
            (false, false, 0x40) if self.two_lines => 0x27,
            (false, false, address) => address - 1,
        };
    }

    fn shift_display(&mut self, left: bool) {
        self.shift = (self.shift + if left { 1 } else { 79 }) % 80;
    }

    fn load_data_register(&mut self) {
        let cell = self.cell();
        self.data_register = Latch::holding(self.ram[usize::from(cell)], cell);
    }

    fn go_home(&mut self, now: Nanos) {
        (self.address, self.in_cgram, self.shift) = (0, false, 0);
        self.data_register.cell = None;
        self.occupy(now, BUSY_GOING_HOME, sheet::HOME_TIME);
    }

    fn execute(&mut self, now: Nanos, byte: u8) -> Event {
        let Some(command) = Command::decode(byte) else { return Event::Unknown(byte) };
        self.occupy(now, BUSY, sheet::INSTRUCTION_TIME);
        match command {
            Command::ClearDisplay => {
                self.ram[..CGRAM.into()].fill(b' ');
                self.increment = true;
                self.go_home(now);
            }
            Command::ReturnHome => self.go_home(now),
            Command::EntryModeSet { increment, shift } => {
                (self.increment, self.shift_on_write) = (increment, shift)
            }
            Command::DisplayControl { display, cursor, blink } => {
                (self.display_on, self.cursor, self.blink) = (display, cursor, blink);
            }
            Command::Shift { display: true, right } => self.shift_display(!right),
            Command::Shift { display: false, right } => {
                self.step_address(right);
                if self.in_cgram {
                    self.data_register.cell = None
                } else {
                    self.load_data_register()
                }
            }
            Command::FunctionSet { eight_bit, two_lines, tall_font } => {
                (self.eight_bit, self.two_lines, self.tall_font) =
                    (eight_bit, two_lines, tall_font);
            }
            Command::SetCgramAddress(address) | Command::SetDdramAddress(address) => {
                (self.address, self.in_cgram) =
                    (address, matches!(command, Command::SetCgramAddress(_)));
                self.load_data_register();
            }
        }
        self.lagging_address = self.address;
        Event::Instruction { opcode: byte, index: 0, byte }
    }

    #[inline(always)]
    fn finish_ram_access(&mut self, now: Nanos) {
        self.lagging_address = self.address;
        self.step_address(self.increment);
        self.occupy(now, BUSY, sheet::DATA_TIME);
    }

    #[inline(always)]
    fn write_ram(&mut self, now: Nanos, byte: u8) -> Event {
        let cell = self.cell();
        self.ram[usize::from(cell)] = byte;
        self.data_register = Latch { byte, cell: None };
        if self.shift_on_write && !self.in_cgram {
            self.shift_display(self.increment);
        }
        self.finish_ram_access(now);
        Event::Wrote { byte, cell, twin: None }
    }

    pub fn status(&self, now: Nanos) -> u8 {
        let moves_at = self.busy_until.saturating_add(self.scaled(ADDRESS_UPDATE));
        let address = if now < moves_at { self.lagging_address } else { self.address };
        u8::from(now < self.busy_until) << 7 | address
    }
}

impl Chip for St7066u {
    #[inline(always)]
    fn write(&mut self, now: Nanos, register: Register, pins: u8) -> Outcome {
        if let Some(refusal) = self.refusal(now) {
            return refusal.into();
        }
        let byte = match self.half_byte.take() {
            _ if self.eight_bit => pins,
            Some(high) => high << 4 | pins >> 4,
            None => {
                self.half_byte = Some(pins >> 4);
                return Event::HalfByte(register).into();
            }
        };
        match register {
            Register::Command => self.execute(now, byte).into(),
            Register::Data => self.write_ram(now, byte).into(),
        }
    }

    fn read(&mut self, now: Nanos, register: Register) -> Outcome {
        if let (Register::Data, Some(refusal)) = (register, self.refusal(now)) {
            return refusal.into();
        }
        let second_half = self.half_byte.take().is_some();
        if !second_half {
            self.held_status = self.status(now);
        }
        let byte =
            if register == Register::Data { self.data_register.byte } else { self.held_status };
        // In four-bit mode nothing drives DB3 to DB0, and their pull-ups show.
        if !self.eight_bit && !second_half {
            self.half_byte = Some(byte >> 4);
            return Outcome::answering(byte | 0x0F, Event::HalfByte(register));
        }
        let pins = if self.eight_bit { byte } else { byte << 4 | 0x0F };
        if register == Register::Command {
            return Outcome::answering(pins, Event::Status(byte));
        }
        let event = self.data_register.outcome().event;
        self.finish_ram_access(now);
        self.load_data_register();
        Outcome::answering(pins, event)
    }

    fn write_nibble(&mut self, now: Nanos, register: Register, nibble: u8) -> Outcome {
        self.write(now, register, nibble << 4 | 0x0F)
    }

    fn read_nibble(&mut self, now: Nanos, register: Register) -> Outcome {
        let outcome = self.read(now, register);
        Outcome { answer: outcome.answer.map(|pins| pins >> 4), ..outcome }
    }

    fn ready_at(&self) -> Nanos {
        self.ready_at
    }

    fn scan(&self, y: usize, moment: Moment, levels: &mut [u8]) {
        self.scan_row(y, moment, levels);
    }

    fn source(&self, x: usize, y: usize) -> Option<Cell> {
        let shown =
            self.shown((x / Cells::WIDTH) as u8, (y / Cells::HEIGHT) as u8, y % Cells::HEIGHT)?;
        Some(shown.address.into())
    }

    fn drive(&self, _moment: Moment) -> Drive {
        // Fewer commons share the frame, so each dot sees more: the RMS at 1/5 bias, against 1/16 duty.
        let voltage = match self.commons() {
            8 => 1.26,
            11 => 1.13,
            _ => 1.0,
        };
        Drive::Lcd { voltage, backlight: true }
    }

    fn next_change(&self, now: Nanos) -> Option<Nanos> {
        let phase = self.blink_phase();
        (self.display_on && self.blink).then(|| (now - now % phase).saturating_add(phase))
    }

    fn name_cell(&self, cell: Cell) -> String {
        match cell.checked_sub(CGRAM) {
            Some(address) => format!("CGRAM glyph {}, row {}", address / 8, address % 8),
            None => format!("DDRAM {cell:02X}"),
        }
    }

    fn describe_status(&self, status: u8) -> String {
        format!(
            "{}, address {:02X}",
            if status & 0x80 == 0 { "ready" } else { "busy" },
            status & 0x7F
        )
    }
}
