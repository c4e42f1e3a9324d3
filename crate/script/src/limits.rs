//! What a script may not exceed.

/// Bytes of text.
pub const SOURCE_SIZE: usize = 64 * 1024 * 1024;
/// Bytes of a capture, after unpacking.
pub const CAPTURE_SIZE: u64 = 512 * 1024 * 1024;
/// Transfers after loops and repeats are expanded. Waits and loop passes are counted apart, against
/// the same limit.
pub const TRANSFERS: u64 = 50_000_000;
/// Loops within loops.
pub const LOOP_DEPTH: usize = 16;
/// The work of driver statements, in units of about one dot drawn.
pub const DRAWING: u64 = 400_000_000;
