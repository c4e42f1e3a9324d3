//! Both ends of the buses that need more than a strobe for a byte.

mod answers;
mod framing;
mod i2c;

pub use answers::Answers;
pub(crate) use i2c::I2cPort;
