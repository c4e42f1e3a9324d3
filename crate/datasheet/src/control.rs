//! Bits of the control byte that leads a controller's I2C traffic, and stands for its D/C pin.

/// Co: one byte follows, then another control byte.
pub const SINGLE: u8 = 0x80;
/// D/C: what follows is pixel data.
pub const DATA: u8 = 0x40;
