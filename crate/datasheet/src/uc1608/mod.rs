//! UltraChip UC1608, a 240 x 128 monochrome controller.
//!
//! This is the least verified chip. The table is from Winstar's WO240128A sheet, corrected where the
//! u8g2, u8glib, CodeVision, hftrx and PiTris drivers agree against it: `20`-`27` hold the multiplex
//! rate and `81` the gain, `90`-`9F` set fixed lines, and only bit 0 of `A8`-`AF` counts. No waits or
//! bus timing are published; those here are what drivers use.

mod command;
mod table;

pub use command::Command;
pub(crate) use table::INSTRUCTIONS;

use crate::controller::Sheet;
use crate::time::MILLISECOND;
use crate::{Bus, Nanos};

/// Columns of RAM.
pub const COLUMNS: u8 = 240;
/// Pages of eight lines.
pub const PAGES: u8 = 16;
/// The reset pulse that drivers use.
pub const RESET_PULSE: Nanos = MILLISECOND;
/// The shortest wait after a reset that any known driver uses.
pub const RESET_WAIT: Nanos = 10 * MILLISECOND;
/// The byte after `81` that u8g2 sends to this size of glass, taken as the normal contrast.
pub const NORMAL_CONTRAST: u8 = 0x72;
/// The bias code for the module's 1/12 bias.
pub const NORMAL_BIAS: u8 = 2;

pub(crate) const SHEET: Sheet = Sheet {
    name: "UC1608",
    buses: &[
        Bus::Spi4,
        Bus::Spi3,
        Bus::SpiUc,
        Bus::M6800Bits8,
        Bus::M6800Bits4,
        Bus::I8080Bits8,
        Bus::I8080Bits4,
    ],
    power_on_wait: RESET_WAIT,
    reset_pulse: Some(RESET_PULSE),
    oscillator: None,
    cycle_6800: 250,
    cycle_8080: Some(250),
};
