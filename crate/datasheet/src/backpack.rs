//! How PCF8574 backpacks are wired. The two named maps are as Bill Perry's hd44780 library lists them.

use crate::Register;

/// Which port pin, 0 to 7, drives each line of the module.
///
/// ```
/// # use dotglass_datasheet::{PinMap, Register};
/// assert_eq!(PinMap::STANDARD.port(Register::Data, 0x4, true), 0x49);
/// assert_eq!(PinMap::MJKDZ.port(Register::Data, 0x4, true), 0x44);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinMap {
    /// Register select.
    pub rs: u8,
    /// Read/write, or `None` where it is tied low.
    pub rw: Option<u8>,
    /// The strobe.
    pub e: u8,
    /// DB4 to DB7.
    pub data: [u8; 4],
    /// The backlight switch, or `None` where the light is always on.
    pub backlight: Option<u8>,
    /// Whether a low level turns the backlight on.
    pub backlight_active_low: bool,
}

impl PinMap {
    /// Nearly every board on sale.
    pub const STANDARD: Self = Self {
        rs: 0,
        rw: Some(1),
        e: 2,
        data: [4, 5, 6, 7],
        backlight: Some(3),
        backlight_active_low: false,
    };

    /// The mjkdz board.
    pub const MJKDZ: Self = Self {
        rs: 6,
        rw: Some(5),
        e: 4,
        data: [0, 1, 2, 3],
        backlight: Some(7),
        backlight_active_low: true,
    };

    /// The maps that have names.
    pub const NAMED: &[(&str, Self)] = &[("standard", Self::STANDARD), ("mjkdz", Self::MJKDZ)];

    /// The port byte that presents a nibble, with E and R/W low.
    pub fn port(&self, register: Register, nibble: u8, backlight: bool) -> u8 {
        let mut port = if register == Register::Data { bit(Some(self.rs)) } else { 0 };
        if backlight != self.backlight_active_low {
            port |= bit(self.backlight);
        }
        for (index, pin) in self.data.iter().enumerate() {
            if (nibble >> index) & 1 == 1 {
                port |= bit(Some(*pin));
            }
        }
        port
    }

    /// The port bit of E.
    pub fn strobe_bit(&self) -> u8 {
        bit(Some(self.e))
    }

    /// The port bit of R/W; 0 where it is tied low.
    pub fn read_bit(&self) -> u8 {
        bit(self.rw)
    }

    /// What a port byte puts on DB7 to DB4.
    pub fn nibble(&self, port: u8) -> u8 {
        let levels = self.data.iter().rev().map(|pin| port & bit(Some(*pin)) != 0);
        levels.fold(0, |nibble, high| (nibble << 1) | u8::from(high))
    }

    /// The register that a port byte selects.
    pub fn register(&self, port: u8) -> Register {
        if port & bit(Some(self.rs)) == 0 { Register::Command } else { Register::Data }
    }

    /// Whether a port byte lights the backlight.
    pub fn lights(&self, port: u8) -> bool {
        self.backlight.is_none() || (port & bit(self.backlight) != 0) != self.backlight_active_low
    }
}

fn bit(pin: Option<u8>) -> u8 {
    pin.map_or(0, |pin| 1 << (pin & 7))
}
