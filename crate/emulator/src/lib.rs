//! Display controllers and their buses, as plain state on virtual time.
//!
//! To test a driver, use [`bench`](mod@bench), whose pins, SPI, I2C and delay implement embedded-hal. To feed
//! bytes by hand, use a [`Host`]. Nothing here was checked on physical glass; each chip's file says
//! what is a guess.
//!
//! ```
//! use dotglass_emulator::{Host, Part, Register, Setup};
//!
//! let mut host = Host::new(Setup::new(Part::parse("wh1602b").unwrap()));
//! host.write(Register::Command, &[0x38, 0x0C]);
//! host.write(Register::Data, b"Hi");
//! assert_eq!(host.device().text().unwrap()[0], "Hi              ");
//! ```
//!
//! Items hidden from this documentation serve dotglass's own crates, and may change in any release.

#[cfg(feature = "bench")]
pub mod bench;
mod bus;
mod chip;
mod device;
mod event;
mod findings;
mod host;
#[doc(hidden)]
pub mod inspect;
mod meaning;
#[cfg(feature = "images")]
mod movie;
mod noise;
mod pins;
mod run;
mod setup;
mod timeline;
mod transcript;
mod transfer;

pub use device::{Device, Moment};
pub use dotglass_datasheet::{Bus, Part, PinMap, Register};
pub use dotglass_glass::Dots;
pub use findings::{Finding, Severity};
pub use host::Host;
pub use pins::Line;
pub use setup::{Setup, Wiring};

#[cfg(feature = "images")]
#[doc(hidden)]
pub use movie::Movie;
#[doc(hidden)]
pub use {
    bus::Answers,
    dotglass_glass::{Drive, Picture},
    event::{Cell, Event, Outcome, Refusal},
    findings::{CODES, Checker, Edit, Fix, Place},
    host::{Step, Timing},
    pins::{Levels, Socket, Violation, Waveform},
    run::{Run, StepSource},
    timeline::{Cursor, Timeline},
    transcript::Transcript,
    transfer::{Action, Span, Transfer},
};
