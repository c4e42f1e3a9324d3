use crate::instruction::flag;

/// An ST7066U instruction.
///
/// ```
/// # use dotglass_datasheet::st7066u::Command;
/// let on = Command::DisplayControl { display: true, cursor: false, blink: false };
/// assert_eq!(on.encode(), 0x0C);
/// assert_eq!(Command::decode(0x0C), Some(on));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Fills DDRAM with spaces, goes home, and makes the address count up.
    ClearDisplay,
    /// Sets the address to 0 and cancels the display shift.
    ReturnHome,
    /// What follows each RAM access.
    EntryModeSet {
        /// I/D: the address counts up.
        increment: bool,
        /// S: a DDRAM write shifts the display.
        shift: bool,
    },
    /// What is shown.
    DisplayControl {
        /// D: the display is on.
        display: bool,
        /// C: the underline cursor shows.
        cursor: bool,
        /// B: the cursor's cell blinks.
        blink: bool,
    },
    /// Moves the cursor or the whole display by one place.
    Shift {
        /// S/C: the display moves, not the cursor.
        display: bool,
        /// R/L: to the right.
        right: bool,
    },
    /// The bus width and the drive pattern.
    FunctionSet {
        /// DL: one strobe a byte.
        eight_bit: bool,
        /// N: both lines are driven.
        two_lines: bool,
        /// F: eleven rows a cell; ignored with two lines.
        tall_font: bool,
    },
    /// Points the address counter into CGRAM: 8 x slot + row.
    SetCgramAddress(u8),
    /// Points the address counter into DDRAM.
    SetDdramAddress(u8),
}

impl Command {
    /// The instruction's byte.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        match self {
            Self::ClearDisplay => 0x01,
            Self::ReturnHome => 0x02,
            Self::EntryModeSet { increment, shift } => 0x04 | flag(increment, 2) | flag(shift, 1),
            Self::DisplayControl { display, cursor, blink } => {
                0x08 | flag(display, 4) | flag(cursor, 2) | flag(blink, 1)
            }
            Self::Shift { display, right } => 0x10 | flag(display, 8) | flag(right, 4),
            Self::FunctionSet { eight_bit, two_lines, tall_font } => {
                0x20 | flag(eight_bit, 0x10) | flag(two_lines, 8) | flag(tall_font, 4)
            }
            Self::SetCgramAddress(address) => 0x40 | (address & 0x3F),
            Self::SetDdramAddress(address) => 0x80 | address,
        }
    }

    /// The instruction that a byte is. Only 0x00 is none.
    pub fn decode(byte: u8) -> Option<Self> {
        let bit = |mask: u8| byte & mask != 0;
        Some(match byte {
            0x00 => return None,
            0x01 => Self::ClearDisplay,
            0x02..=0x03 => Self::ReturnHome,
            0x04..=0x07 => Self::EntryModeSet { increment: bit(2), shift: bit(1) },
            0x08..=0x0F => Self::DisplayControl { display: bit(4), cursor: bit(2), blink: bit(1) },
            0x10..=0x1F => Self::Shift { display: bit(8), right: bit(4) },
            0x20..=0x3F => {
                Self::FunctionSet { eight_bit: bit(0x10), two_lines: bit(8), tall_font: bit(4) }
            }
            0x40..=0x7F => Self::SetCgramAddress(byte & 0x3F),
            0x80..=0xFF => Self::SetDdramAddress(byte & 0x7F),
        })
    }
}

/// For the test that holds the typed commands against the instruction table.
#[cfg(test)]
pub(crate) fn decode_and_encode(bytes: &[u8]) -> Option<crate::instruction::Encoded> {
    let command = Command::decode(bytes[0])?;
    Some([command.encode()].into_iter().collect())
}
