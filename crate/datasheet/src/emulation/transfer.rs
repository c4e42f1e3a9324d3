//! The one type that joins every source of traffic to every sink.

use crate::{Chips, Nanos, Register};
use std::fmt;
use std::ops::Range;

/// A range of bytes in the text that a transfer came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last.
    pub end: u32,
}

impl Span {
    /// The span as a range that can index the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of another.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// One thing that happens on the wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// One strobe of an eight-bit bus, or one SPI word.
    Write(Register, u8),
    /// One read strobe of an eight-bit bus.
    Read(Register),
    /// One strobe of a four-bit bus.
    WriteNibble(Register, u8),
    /// One read strobe of a four-bit bus.
    ReadNibble(Register),
    /// An I2C start, then a seven-bit address and the direction.
    I2cStart {
        /// The address.
        address: u8,
        /// Whether the host will read.
        read: bool,
    },
    /// One I2C byte from the host.
    I2cWrite(u8),
    /// One I2C byte to the host.
    I2cRead,
    /// An I2C stop.
    I2cStop,
    /// A change of the chip selects.
    Select(Chips),
    /// The end of a pulse on the reset pin.
    Reset,
}

/// An action with its time and its origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// When the controller takes it, counted from power-on.
    pub time: Nanos,
    /// Where it came from.
    pub span: Span,
    /// What happens.
    pub action: Action,
}

/// An action is printed much as a script would say it.
impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write_word = |register| if register == Register::Command { "cmd" } else { "data" };
        let read_word = |register| if register == Register::Command { "status" } else { "data" };
        match *self {
            Self::Write(register, byte) => write!(f, "{} {byte:02X}", write_word(register)),
            Self::Read(register) => write!(f, "read {}", read_word(register)),
            Self::WriteNibble(register, nibble) => {
                write!(f, "nibble {} {nibble:X}", write_word(register))
            }
            Self::ReadNibble(register) => write!(f, "nibble read {}", read_word(register)),
            Self::I2cStart { address, read: false } => write!(f, "i2c {address:02X}"),
            Self::I2cStart { address, read: true } => write!(f, "i2c read {address:02X}"),
            Self::I2cWrite(byte) => write!(f, "i2c byte {byte:02X}"),
            Self::I2cRead => f.write_str("i2c byte in"),
            Self::I2cStop => f.write_str("i2c stop"),
            Self::Select(chips) => write!(f, "chip {}", chips.name()),
            Self::Reset => f.write_str("reset"),
        }
    }
}
