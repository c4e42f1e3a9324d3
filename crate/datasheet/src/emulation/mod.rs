//! What a controller's folder implements for the emulator, and the types that it does so in.
//!
//! It is in this crate so that one folder can hold both a chip's facts and its model.
//! dotglass-emulator re-exports what its users need.

pub mod checks;
mod chip;
mod event;
mod framing;
pub mod inspect;
mod noise;
pub mod recipes;
mod setup;
mod step;
mod transfer;

pub use chip::{AnyChip, Chip, Moment};
pub(crate) use chip::{FULLY_ON, Latch, level};
pub use event::{Cell, Event, Outcome, Refusal};
pub(crate) use noise::power_on_ram;
pub use setup::{Setup, Wiring};
pub use step::{Step, Timing};
pub use transfer::{Action, Span, Transfer};
