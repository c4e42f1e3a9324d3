//! The registers, and what each command does to them.

use super::{self as sheet, COLUMNS, Command, DisplayMode, Fade, ROWS, remap};
use crate::Nanos;
use crate::emulation::{Cell, Refusal};

/// One direction of the window, with the pointer in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Axis {
    pub first: u8,
    pub last: u8,
    pub pointer: u8,
}

impl Axis {
    const fn new(first: u8, last: u8) -> Self {
        Self { first, last, pointer: first }
    }

    /// Moves the pointer on, and returns whether it went back to the start.
    #[inline]
    fn step(&mut self, size: u8) -> bool {
        let wraps = self.pointer == self.last;
        self.pointer = if wraps { self.first } else { (self.pointer + 1) % size };
        wraps
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Registers {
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
    pub fade_since: Nanos,
    /// The contrast that a fade-in starts from.
    pub fade_from: u8,
}

pub(super) const AFTER_RESET: Registers = Registers {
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
    pub fn execute(&mut self, now: Nanos, command: Command) {
        match command {
            Command::SetColumnAddress { first, last } => self.columns = Axis::new(first, last),
            Command::SetRowAddress { first, last } => self.rows = Axis::new(first, last),
            Command::SetFade { mode, interval } => {
                self.fade = mode;
                self.fade_interval = interval;
                self.fade_since = now;
                self.fade_from = self.contrast;
            }
            Command::SetContrast(contrast) => {
                if self.fade == Fade::In {
                    self.fade_since = now;
                    self.fade_from = self.contrast.min(contrast);
                }
                self.contrast = contrast;
            }
            Command::SetRemap(bits) => self.remap = bits,
            Command::SetStartLine(line) => self.start_line = line,
            Command::SetOffset(rows) => self.offset = rows,
            Command::SetScrollArea { fixed, scrolling } => {
                self.fixed_rows = fixed;
                self.scrolling_rows = scrolling;
            }
            Command::SetDisplayMode(mode) => self.mode = mode,
            // The datasheet calls a ratio below 3 invalid.
            Command::SetMultiplex(..3) => {}
            Command::SetMultiplex(rows) => self.driven_rows = rows + 1,
            Command::SetRegulator(on) => self.regulator = on,
            Command::SetInternalReference(on) => self.internal_reference = on,
            Command::SetDisplayOn(true) => self.on_since = self.on_since.or(Some(now)),
            Command::SetDisplayOn(false) => self.on_since = None,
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
        }
    }

    #[inline]
    pub fn remaps(&self, bit: u8) -> bool {
        self.remap & bit != 0
    }

    /// The cell that the pointers address.
    #[inline]
    pub fn cell(&self) -> Cell {
        let column = self.columns.pointer;
        let column =
            if self.remaps(remap::REVERSE_COLUMNS) { COLUMNS - 1 - column } else { column };
        Cell::from(self.rows.pointer) * Cell::from(COLUMNS) + Cell::from(column)
    }

    /// The addressed cell; the pointers then move on.
    #[inline]
    pub fn access(&mut self) -> Result<Cell, Refusal> {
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
    #[inline]
    pub fn reorder(&self, byte: u8) -> u8 {
        if self.remaps(remap::SWAP_NIBBLES) { byte.rotate_left(4) } else { byte }
    }
}
