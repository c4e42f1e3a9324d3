//! The buses that need more than a strobe for a byte: the device's end, and the answers at the host's.

mod answers;
mod i2c;

pub use answers::Answers;
pub(crate) use i2c::I2cPort;

/// What a read gets from data lines that nobody drives: they are all high.
pub(crate) const UNDRIVEN: u8 = 0xFF;
