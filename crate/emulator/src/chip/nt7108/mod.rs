//! Two Neotec NT7108 column drivers, side by side, sharing a bus and nothing else.
//!
//! Pins: D/I, R/W, E, DB7 to DB0, a select for each chip, and RST.
//!
//! Where no datasheet says, this model chooses:
//! - A chip is busy for three periods of a 250 kHz clock, but still takes a write that comes early:
//!   drivers that never wait are known to work.
//! - The reset flag stays up for one such busy time after RST is released.
//! - Page and column are 0 at power-on, and a reset keeps them.
//! - An undefined instruction does nothing.
//! - When both chips answer a read, a low level wins.
//!
//! Not emulated: the wait for the next frame before a new start line shows.

use super::{Chip, Latch, level};
use crate::noise::power_on_ram;
use crate::{Cell, Drive, Event, Moment, Outcome, Refusal, Setup};
use dotglass_datasheet::nt7108::{self as sheet, COLUMNS, Command};
use dotglass_datasheet::time::SECOND;
use dotglass_datasheet::{Chips, Nanos, Register};

/// Cells are numbered across the whole glass: page x 128 + chip x 64 + column.
pub(crate) const WIDTH: usize = 2 * COLUMNS as usize;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pair {
    pub ram: Vec<u8>,
    pub halves: [Half; 2],
    pub selected: Chips,
    busy_time: Nanos,
}

/// One chip's registers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Half {
    pub display_on: bool,
    pub start_line: u8,
    pub page: u8,
    pub column: u8,
    pub output: Latch,
    pub busy_until: Nanos,
    resetting_until: Nanos,
}

fn cell(chip: usize, page: usize, column: usize) -> Cell {
    (page * WIDTH + chip * usize::from(COLUMNS) + column) as Cell
}

impl Half {
    pub fn cell(&self, chip: usize) -> Cell {
        cell(chip, self.page.into(), self.column.into())
    }

    /// The addressed cell. The column then wraps within its page and its chip.
    fn access(&mut self, chip: usize) -> Cell {
        let cell = self.cell(chip);
        self.column = (self.column + 1) % COLUMNS;
        cell
    }

    fn execute(&mut self, command: Command) {
        match command {
            Command::DisplayOff => self.display_on = false,
            Command::DisplayOn => self.display_on = true,
            Command::SetStartLine(line) => self.start_line = line,
            Command::SetColumn(column) => (self.column, self.output.cell) = (column, None),
            Command::SetPage(page) => (self.page, self.output.cell) = (page, None),
        }
    }

    fn status(&self, now: Nanos) -> u8 {
        let flags = [
            (now < self.busy_until, sheet::STATUS_BUSY),
            (!self.display_on, sheet::STATUS_OFF),
            (now < self.resetting_until, sheet::STATUS_RESET),
        ];
        flags.iter().filter(|(set, _)| *set).map(|(_, bit)| bit).sum()
    }
}

impl Pair {
    pub fn new(setup: &Setup) -> Self {
        let oscillator = setup.oscillator.unwrap_or(sheet::OSCILLATOR).max(1);
        Self {
            ram: power_on_ram(WIDTH * usize::from(sheet::PAGES), setup.noise),
            halves: Default::default(),
            selected: Chips::Both,
            busy_time: sheet::BUSY_PERIODS * SECOND / Nanos::from(oscillator),
        }
    }

    fn listening(&self) -> impl Iterator<Item = usize> + use<> {
        let selected = self.selected;
        (0..2).filter(move |chip| selected.includes(*chip))
    }

    /// The cell and bit behind a dot.
    fn locate(&self, x: usize, y: usize) -> (Cell, usize) {
        let chip = x / usize::from(COLUMNS);
        let line = (y + usize::from(self.halves[chip].start_line)) % 64;
        (cell(chip, line / 8, x % usize::from(COLUMNS)), line % 8)
    }

    #[inline(always)]
    fn store(&mut self, chip: usize, now: Nanos, byte: u8) -> Cell {
        let half = &mut self.halves[chip];
        (half.busy_until, half.output.cell) = (now.saturating_add(self.busy_time), None);
        let cell = half.access(chip);
        self.ram[usize::from(cell)] = byte;
        cell
    }

    fn instruct(&mut self, now: Nanos, byte: u8) -> Event {
        let command = Command::decode(byte);
        for chip in self.listening() {
            let half = &mut self.halves[chip];
            half.busy_until = now.saturating_add(self.busy_time);
            command.into_iter().for_each(|command| half.execute(command));
        }
        command.map_or(Event::Unknown(byte), |_| Event::Instruction {
            opcode: byte,
            index: 0,
            byte,
        })
    }

    fn read_half(&mut self, chip: usize, now: Nanos, register: Register) -> Latch {
        let half = &mut self.halves[chip];
        if register == Register::Command {
            return Latch { byte: half.status(now), cell: None };
        }
        half.busy_until = now.saturating_add(self.busy_time);
        let cell = half.access(chip);
        std::mem::replace(&mut half.output, Latch::holding(self.ram[usize::from(cell)], cell))
    }
}

impl Chip for Pair {
    #[inline(always)]
    fn write(&mut self, now: Nanos, register: Register, byte: u8) -> Outcome {
        let (cell, twin) = match (self.selected, register) {
            (Chips::None, _) => return Refusal::NotSelected.into(),
            (_, Register::Command) => return self.instruct(now, byte).into(),
            (Chips::First, _) => (self.store(0, now, byte), None),
            (Chips::Second, _) => (self.store(1, now, byte), None),
            (Chips::Both, _) => (self.store(0, now, byte), Some(self.store(1, now, byte))),
        };
        Event::Wrote { byte, cell, twin }.into()
    }

    fn read(&mut self, now: Nanos, register: Register) -> Outcome {
        let answers = self.listening().map(|chip| self.read_half(chip, now, register));
        match answers.reduce(|left, right| Latch { byte: left.byte & right.byte, ..left }) {
            None => Refusal::NotSelected.into(),
            Some(Latch { byte, .. }) if register == Register::Command => {
                Outcome::answering(byte, Event::Status(byte))
            }
            Some(latch) => latch.outcome(),
        }
    }

    fn select(&mut self, chips: Chips) -> Outcome {
        self.selected = chips;
        Event::Framing.into()
    }

    fn reset(&mut self, now: Nanos) -> Outcome {
        let done = now.saturating_add(self.busy_time);
        for half in &mut self.halves {
            *half = Half {
                display_on: false,
                start_line: 0,
                busy_until: done,
                resetting_until: done,
                ..*half
            };
        }
        Event::Reset.into()
    }

    #[inline(always)]
    fn ready_at(&self) -> Nanos {
        let until =
            |chip| if self.selected.includes(chip) { self.halves[chip].busy_until } else { 0 };
        until(0).max(until(1))
    }

    fn scan(&self, y: usize, _moment: Moment, levels: &mut [u8]) {
        for (x, dot) in levels.iter_mut().enumerate() {
            let (cell, bit) = self.locate(x, y);
            let shown = self.halves[x / usize::from(COLUMNS)].display_on;
            *dot = level(shown && self.ram[usize::from(cell)] >> bit & 1 == 1);
        }
    }

    fn source(&self, x: usize, y: usize) -> Option<Cell> {
        Some(self.locate(x, y).0)
    }

    fn drive(&self, _moment: Moment) -> Drive {
        Drive::Lcd { voltage: 1.0, backlight: true }
    }

    fn name_cell(&self, cell: Cell) -> String {
        let (page, x) = (usize::from(cell) / WIDTH, usize::from(cell) % WIDTH);
        format!("chip {}, page {page}, column {}", x / 64 + 1, x % 64)
    }

    fn describe_status(&self, status: u8) -> String {
        let pick = |bit: u8, set, clear| if status & bit == 0 { clear } else { set };
        [
            pick(sheet::STATUS_BUSY, "busy", "ready"),
            pick(sheet::STATUS_OFF, ", display off", ", display on"),
            pick(sheet::STATUS_RESET, ", resetting", ""),
        ]
        .concat()
    }
}
