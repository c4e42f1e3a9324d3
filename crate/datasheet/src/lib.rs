//! What the datasheets say: modules, part numbers, instruction sets and character ROMs.
//!
//! Nothing here was checked on physical glass. Each controller's module says what is a guess.
//!
//! ```
//! use dotglass_datasheet::{Controller, Part, Rom};
//!
//! let part = Part::parse("WH1601L-YGH-CT").unwrap();
//! assert_eq!(part.module().controller, Controller::St7066u);
//! assert_eq!(part.rom(), Some(Rom::Cyrillic));
//! ```
//!
//! Items hidden from this documentation serve dotglass's own crates, and may change in any release.

#![cfg_attr(any(not(feature = "emulation"), target_os = "none"), no_std)]

/// Declares items that only the emulator needs.
///
/// Bare metal never has them, even with the feature on: Cargo's first resolver turns it on for
/// firmware whose tests use the emulator.
macro_rules! only_for_emulation {
    ($($item:item)*) => {
        $(#[cfg(all(feature = "emulation", not(target_os = "none")))] $item)*
    };
}

mod backpack;
#[doc(hidden)]
pub mod board;
mod bus;
pub mod control;
mod controller;
mod controllers;
mod drive;
pub mod instruction;
pub mod limits;
pub mod module;
pub mod part;
mod rom;
pub mod time;

only_for_emulation! {
    #[doc(hidden)]
    pub mod emulation;
}

pub use backpack::PinMap;
pub use board::pin::Pin;
pub use bus::{Bus, Chips, Register};
pub use controller::Controller;
pub use controllers::*;
pub use module::Module;
pub use part::Part;
pub use rom::{Codes, Rom};
pub use time::Nanos;
#[doc(hidden)]
pub use {controller::Select, drive::Drive};
