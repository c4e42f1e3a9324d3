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

#![no_std]

mod backpack;
mod bus;
mod controller;
pub mod instruction;
pub mod limits;
pub mod module;
pub mod nt7108;
pub mod part;
mod pins;
mod rom;
pub mod ssd1362;
pub mod st7066u;
pub mod time;
pub mod uc1608;

pub use backpack::PinMap;
pub use bus::{Bus, Chips, Register};
pub use controller::Controller;
pub use module::Module;
pub use part::Part;
pub use pins::Pin;
pub use rom::{Codes, Rom};
pub use time::Nanos;
