//! The boards, and which of their pins each line is on.

use dotglass_datasheet::Controller;
use dotglass_emulator::{Bus, Line, Setup};

const UNWIRED: u8 = 0xFF;

/// A kind of board.
#[derive(Debug, PartialEq)]
pub struct Board {
    /// For the user.
    pub name: &'static str,
    /// Whether its pins are at 5 V, and not 3.3 V.
    pub is_five_volt: bool,
    /// As its greeting has it.
    pub(crate) family: u8,
    /// Its supply pins.
    pub(crate) supplies: [&'static str; 2],
    prefix: &'static str,
    data: [u8; 8],
    /// RS, R/W, E, CS, CS2 and reset.
    controls: [u8; 6],
    /// The clock and data pins of its SPI, then of its I2C: the cores' defaults.
    serial: [[u8; 2]; 2],
}

/// Every board that there is wiring for.
pub static BOARDS: [Board; 3] = [
    Board {
        name: "Arduino Uno or Nano",
        is_five_volt: true,
        family: 1,
        supplies: ["5V", "3.3V"],
        prefix: "D",
        data: [2, 3, 4, 5, 6, 7, 8, 9],
        controls: [14, 15, 16, 10, 12, 17],
        serial: [[13, 11], [19, 18]],
    },
    Board {
        name: "Raspberry Pi Pico",
        is_five_volt: false,
        family: 2,
        supplies: ["VBUS", "3V3"],
        prefix: "GP",
        data: [6, 7, 8, 9, 10, 11, 12, 13],
        controls: [20, 14, 15, 22, 26, 21],
        serial: [[18, 19], [5, 4]],
    },
    // Its strapping pins and its flash's are left alone.
    Board {
        name: "ESP32 DevKit (WROOM)",
        is_five_volt: false,
        family: 3,
        supplies: ["5V", "3V3"],
        prefix: "GPIO",
        data: [13, 14, 18, 19, 21, 22, 23, 25],
        controls: [26, 27, 32, 33, 16, 17],
        serial: [[18, 23], [22, 21]],
    },
];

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
        let (bus, controller, board) = (self.setup.wiring.bus, self.setup.controller(), self.board);
        let (is_parallel, is_8080, serial) = (
            self.is_parallel(),
            self.setup.wiring.is_8080(),
            board.serial[usize::from(bus.is_i2c())],
        );
        let (pin, is_wired) = match line {
            Line::Data(bit) => (
                board.data[usize::from(bit)],
                is_parallel && self.setup.data_lines().contains(&bit),
            ),
            Line::Rs => (board.controls[0], !bus.is_i2c() && bus != Bus::Spi3),
            Line::Rw => (board.controls[1], is_parallel && (is_8080 || self.reads)),
            Line::E => (board.controls[2], is_parallel && (!is_8080 || self.reads)),
            Line::Cs => (board.controls[3], controller != Controller::St7066u && !bus.is_i2c()),
            Line::Cs2 => (board.controls[4], controller == Controller::Nt7108),
            Line::Reset => (board.controls[5], controller.reset_pulse().is_some()),
            Line::Clock => (serial[0], !is_parallel),
            _ => (serial[1], !is_parallel),
        };
        is_wired.then_some(pin)
    }

    /// The same as it is printed on the board.
    pub(crate) fn label(&self, line: Line) -> Option<String> {
        self.pin(line).map(|pin| match (self.board.prefix, pin) {
            ("D", 14..) => format!("A{}", pin - 14),
            (prefix, _) => format!("{prefix}{pin}"),
        })
    }

    /// The operands of the board's configure operation.
    pub(crate) fn configuration(&self) -> Vec<u8> {
        let bus = match self.setup.wiring.bus {
            Bus::Spi3 => 4,
            bus if bus.is_spi() => 3,
            bus if bus.is_i2c() => 5,
            _ => 1 + u8::from(self.setup.wiring.is_8080()),
        };
        let mut bytes = vec![bus, (self.setup.controller() == Controller::Uc1608).into()];
        bytes.extend((0..8).filter_map(|bit| self.pin(Line::Data(bit))));
        bytes.resize(2 + 8, UNWIRED);
        bytes.extend(
            [Line::Rs, Line::Rw, Line::E, Line::Cs, Line::Cs2, Line::Reset]
                .map(|line| self.pin(line).unwrap_or(UNWIRED)),
        );
        bytes
    }
}
