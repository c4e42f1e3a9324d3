//! Looking into a controller: its registers under their datasheet names, and its RAM.

mod memory;
mod registers;

pub use memory::{Memory, memories};
pub use registers::{RegisterValue, registers};
