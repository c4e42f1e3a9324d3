//! Drivers for small LCD and OLED modules, with no allocator and no `unsafe`.
//!
//! Choose an [`interface`] for the wiring, and hand it to the module's driver: [`Character`] or
//! [`Console`] for text, and [`Wdg0151`], [`Wo240128a`] or [`Rex025664a`] for embedded-graphics.
//! They were tested against dotglass's emulators, and not on physical glass.
//!
//! ```
//! use dotglass_driver::{Character, Rom, interface::Backpack, module::WH1604A};
//! # let bench = dotglass_emulator::bench::Bench::new("wh1604a", dotglass_emulator::Bus::Pcf8574)?;
//! # let (i2c, delay) = (bench.i2c(), bench.delay());
//!
//! let mut lcd = Character::new(Backpack::new(i2c, 0x27, delay), &WH1604A, Rom::Japanese);
//! lcd.init()?;
//! lcd.print("22°C")?;
//! # assert!(bench.text()[0].starts_with("22"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]

mod character;
mod error;
pub mod graphic;
pub mod interface;

pub use character::{Character, Console, CursorStyle};
pub use dotglass_datasheet::{Rom, module};
pub use error::Error;
pub use graphic::Rotation;
pub use graphic::model::drivers::*;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/drivers.md")]
struct Manual;
