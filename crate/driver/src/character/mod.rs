//! Drivers for ST7066U and other HD44780-compatible modules.

mod console;
mod direct;
mod link;

pub use console::Console;
pub use direct::Character;

use dotglass_datasheet::st7066u::Command;

/// How the cursor's cell is marked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CursorStyle {
    /// Not at all.
    #[default]
    Hidden,
    /// A line on the bottom row.
    Underline,
    /// A blinking block.
    Blink,
    /// Both.
    UnderlineAndBlink,
}

impl CursorStyle {
    const fn control(self, display: bool) -> Command {
        Command::DisplayControl {
            display,
            cursor: matches!(self, Self::Underline | Self::UnderlineAndBlink),
            blink: matches!(self, Self::Blink | Self::UnderlineAndBlink),
        }
    }
}

/// Stands for a character that the ROM lacks.
const MISSING: u8 = b'?';
