//! Which lines of a module are wired to a board, and how the board is told so.

use crate::board::Board;
use dotglass_datasheet::Select;
use dotglass_datasheet::board::Role;
use dotglass_emulator::{Bus, Line, Setup};

/// Stands for a pin in the configure operation.
const UNWIRED: u8 = 0xFF;
const DATA_LINES: u8 = 8;
/// In the order in which the configure operation takes them.
const CONTROL_LINES: [Line; 6] = [Line::Rs, Line::Rw, Line::E, Line::Cs, Line::Cs2, Line::Reset];

/// The buses, as the configure operation numbers them.
enum BusCode {
    M6800 = 1,
    I8080 = 2,
    Spi = 3,
    NineBitSpi = 4,
    I2c = 5,
}

/// A module wired to a board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hookup {
    /// The module and its bus.
    pub setup: Setup,
    /// The board.
    pub board: &'static Board,
    /// Whether the line that a parallel bus reads with is wired, and not tied.
    pub reads: bool,
}

impl Hookup {
    /// Whether the board can read the module.
    pub fn can_read(&self) -> bool {
        match self.setup.wiring.bus {
            Bus::Pcf8574 => self.setup.wiring.pins.rw.is_some(),
            bus => bus.can_read() && self.reads,
        }
    }

    pub(crate) fn is_parallel(&self) -> bool {
        !self.setup.wiring.bus.is_spi() && !self.setup.wiring.bus.is_i2c()
    }

    /// The board's pin for a line, if that is wired to it.
    pub fn pin(&self, line: Line) -> Option<u8> {
        if !self.is_wired(line) {
            return None;
        }
        let board = self.board;
        let serial = if self.setup.wiring.bus.is_i2c() { &board.i2c } else { &board.spi };
        Some(match line {
            Line::Data(bit) => board.data[usize::from(bit)],
            Line::Rs => board.control.rs,
            Line::Rw => board.control.rw,
            Line::E => board.control.e,
            Line::Cs => board.control.cs,
            Line::Cs2 => board.control.cs2,
            Line::Reset => board.control.reset,
            Line::Clock => serial.clock,
            // `Line::SerialData`.
            _ => serial.data,
        })
    }

    fn is_wired(&self, line: Line) -> bool {
        let bus = self.setup.wiring.bus;
        let has_pin = |role| self.setup.module().board().pin(role).is_some();
        let is_parallel = self.is_parallel();
        let is_8080 = self.setup.wiring.is_8080();
        match line {
            Line::Data(bit) => is_parallel && self.setup.data_lines().contains(&bit),
            Line::Rs => !bus.is_i2c() && bus != Bus::Spi3,
            // Writes need WR on an 8080 bus and E on a 6800 one. Only reads need the other line.
            Line::Rw => is_parallel && (is_8080 || self.reads),
            Line::E => is_parallel && (!is_8080 || self.reads),
            Line::Cs => has_pin(Role::Select) && !bus.is_i2c(),
            Line::Cs2 => has_pin(Role::SecondSelect),
            Line::Reset => has_pin(Role::Reset),
            // `Line::Clock` and `Line::SerialData`.
            _ => !is_parallel,
        }
    }

    /// The same pin as it is printed on the board.
    pub(crate) fn label(&self, line: Line) -> Option<String> {
        self.pin(line).map(|pin| self.board.label(pin))
    }

    /// The operands of the board's configure operation.
    pub(crate) fn configuration(&self) -> Vec<u8> {
        let selects_high = self.setup.controller().select() == Select::WhenHigh;
        // A four-bit bus has its data lines first, whichever four they are.
        let mut data_pins: Vec<u8> =
            (0..DATA_LINES).filter_map(|bit| self.pin(Line::Data(bit))).collect();
        data_pins.resize(DATA_LINES.into(), UNWIRED);
        let control_pins = CONTROL_LINES.map(|line| self.pin(line).unwrap_or(UNWIRED));

        let mut operands = vec![self.bus_code() as u8, u8::from(selects_high)];
        operands.extend(data_pins);
        operands.extend(control_pins);
        operands
    }

    fn bus_code(&self) -> BusCode {
        match self.setup.wiring.bus {
            Bus::Spi3 => BusCode::NineBitSpi,
            bus if bus.is_spi() => BusCode::Spi,
            bus if bus.is_i2c() => BusCode::I2c,
            _ if self.setup.wiring.is_8080() => BusCode::I8080,
            _ => BusCode::M6800,
        }
    }
}
