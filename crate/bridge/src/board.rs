//! The boards, and which of their pins each line is on.

/// A kind of board.
#[derive(Debug, PartialEq)]
pub struct Board {
    /// For the user.
    pub name: &'static str,
    /// Whether its pins are at 5 V, and not 3.3 V.
    pub is_five_volt: bool,
    /// As its greeting has it.
    pub(crate) family: u8,
    /// The name of its 5 V pin.
    pub(crate) five_volt_pin: &'static str,
    /// The name of its 3.3 V pin.
    pub(crate) three_volt_pin: &'static str,
    /// What is printed before a pin's number.
    prefix: &'static str,
    /// The number of the pin that is printed as A0, on a board that has one.
    first_analog_pin: Option<u8>,
    /// DB0 to DB7.
    pub(crate) data: [u8; 8],
    pub(crate) control: ControlPins,
    /// The default pins of its Arduino core, as are those of I2C.
    pub(crate) spi: SerialPins,
    pub(crate) i2c: SerialPins,
}

#[derive(Debug, PartialEq)]
pub(crate) struct ControlPins {
    pub rs: u8,
    pub rw: u8,
    pub e: u8,
    pub cs: u8,
    pub cs2: u8,
    pub reset: u8,
}

#[derive(Debug, PartialEq)]
pub(crate) struct SerialPins {
    pub clock: u8,
    pub data: u8,
}

/// Every board that there is wiring for.
pub static BOARDS: [Board; 3] = [
    Board {
        name: "Arduino Uno or Nano",
        is_five_volt: true,
        family: 1,
        five_volt_pin: "5V",
        three_volt_pin: "3.3V",
        prefix: "D",
        first_analog_pin: Some(14),
        data: [2, 3, 4, 5, 6, 7, 8, 9],
        control: ControlPins { rs: 14, rw: 15, e: 16, cs: 10, cs2: 12, reset: 17 },
        spi: SerialPins { clock: 13, data: 11 },
        i2c: SerialPins { clock: 19, data: 18 },
    },
    Board {
        name: "Raspberry Pi Pico",
        is_five_volt: false,
        family: 2,
        five_volt_pin: "VBUS",
        three_volt_pin: "3V3",
        prefix: "GP",
        first_analog_pin: None,
        data: [6, 7, 8, 9, 10, 11, 12, 13],
        control: ControlPins { rs: 20, rw: 14, e: 15, cs: 22, cs2: 26, reset: 21 },
        spi: SerialPins { clock: 18, data: 19 },
        i2c: SerialPins { clock: 5, data: 4 },
    },
    // Its strapping pins and its flash's are left alone.
    Board {
        name: "ESP32 DevKit (WROOM)",
        is_five_volt: false,
        family: 3,
        five_volt_pin: "5V",
        three_volt_pin: "3V3",
        prefix: "GPIO",
        first_analog_pin: None,
        data: [13, 14, 18, 19, 21, 22, 23, 25],
        control: ControlPins { rs: 26, rw: 27, e: 32, cs: 33, cs2: 16, reset: 17 },
        spi: SerialPins { clock: 18, data: 23 },
        i2c: SerialPins { clock: 22, data: 21 },
    },
];

impl Board {
    /// A pin's name as it is printed on the board.
    pub(crate) fn label(&self, pin: u8) -> String {
        match self.first_analog_pin {
            Some(first) if pin >= first => format!("A{}", pin - first),
            _ => format!("{}{pin}", self.prefix),
        }
    }
}
