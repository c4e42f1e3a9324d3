//! Neotec NT7108, the KS0108-compatible column driver. Each chip drives 64 x 64 dots.
//!
//! From Neotec's NT7108C datasheet, revision 0.12, and Winstar's WDG0151 sheet. They call the column
//! "Y" and the page "X".

mod command;

pub use command::Command;

use crate::controller::Sheet;
use crate::instruction::{Field, Instruction};
use crate::time::MICROSECOND;
use crate::{Bus, Nanos};

/// Columns on one chip.
pub const COLUMNS: u8 = 64;
/// Pages of eight lines on one chip.
pub const PAGES: u8 = 8;
/// The clock, in hertz, of the datasheet's test conditions. The module's own is not published.
pub const OSCILLATOR: u32 = 250_000;
/// The longest that the chip is busy after an access, in periods of that clock.
pub const BUSY_PERIODS: u64 = 3;
/// The shortest reset pulse.
pub const RESET_PULSE: Nanos = MICROSECOND;

/// Status bit: the chip is busy.
pub const STATUS_BUSY: u8 = 0x80;
/// Status bit: the display is **off**.
pub const STATUS_OFF: u8 = 0x20;
/// Status bit: a reset is in progress.
pub const STATUS_RESET: u8 = 0x10;

pub(crate) const SHEET: Sheet = Sheet {
    name: "NT7108",
    buses: &[Bus::M6800Bits8],
    power_on_wait: 0,
    reset_pulse: Some(RESET_PULSE),
    oscillator: Some(50_000..=400_000),
    cycle_6800: 1_000,
    cycle_8080: None,
};

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Instruction] = &[
    Instruction::new("Display On/Off", 0xFE, &[0x3F], &[Field::named(0, 0x01, "D", "off|on")]),
    Instruction::new("Set Y Address", 0xC0, &[0x40], &[Field::number(0, 0x3F, "Y", "column")]),
    Instruction::new("Set X Address", 0xF8, &[0xB8], &[Field::number(0, 0x07, "X", "page")]),
    Instruction::new("Display Start Line", 0xC0, &[0xC0], &[Field::number(0, 0x3F, "Z", "line")]),
];
