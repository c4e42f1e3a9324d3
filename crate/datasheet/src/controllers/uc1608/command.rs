use crate::instruction::{Encoded, flag};

/// A UC1608 command. Arguments are sent with CD low, like the command.
///
/// ```
/// # use dotglass_datasheet::uc1608::Command;
/// assert_eq!(*Command::SetGainAndPotentiometer(0x72).encode(), [0x81, 0x72]);
/// assert_eq!(Command::decode(0xB3, 0), Some(Command::SetPage(3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Bits 3 to 0 of the column address CA.
    SetColumnLow(u8),
    /// Bits 7 to 4 of CA.
    SetColumnHigh(u8),
    /// The rows driven, and the temperature slope.
    SetMuxRate {
        /// MR: 128 rows, not 96.
        all_rows: bool,
        /// TC, 0 to 3.
        temperature_slope: u8,
    },
    /// The source of the panel voltage.
    SetPowerControl {
        /// PC2: the internal charge pump runs.
        pump: bool,
        /// PC1-0: the panel's load, 0 to 3.
        load: u8,
    },
    /// Undocumented settings.
    SetAdvancedControl {
        /// Which register.
        register: u8,
        /// Its value.
        value: u8,
    },
    /// The RAM line, 0 to 63, that is scanned first.
    SetStartLine(u8),
    /// Contrast: gain in bits 7 and 6, potentiometer in the rest.
    SetGainAndPotentiometer(u8),
    /// What follows the last column.
    SetAddressControl {
        /// WA: go on to the next page.
        wrap: bool,
        /// PID: pages count down.
        pages_down: bool,
    },
    /// Twice this many lines do not scroll.
    SetFixedLines(u8),
    /// MX alone. Only the module sheet lists this; prefer `SetMapping`.
    SetColumnMirror(bool),
    /// Lights every dot without touching RAM.
    SetAllPixelsOn(bool),
    /// Inverts the picture without touching RAM.
    SetInverse(bool),
    /// Wakes the display, or puts it to sleep.
    SetDisplayEnable(bool),
    /// The page address PA, 0 to 15.
    SetPage(u8),
    /// How data and RAM are laid out.
    SetMapping {
        /// MY: rows are scanned in reverse. Acts at once.
        mirror_y: bool,
        /// MX: columns are stored in reverse. Acts on later writes.
        mirror_x: bool,
        /// MSF: bit 7 is the page's first line. Acts on later writes.
        msb_first: bool,
    },
    /// Restores the registers and keeps RAM.
    SystemReset,
    /// Does nothing.
    Nop,
    /// For the factory.
    SetTestControl {
        /// Which register.
        register: u8,
        /// Its value.
        value: u8,
    },
    /// The bias ratio BR, 0 to 3.
    SetBias(u8),
    /// Leaves cursor mode and restores CA.
    ResetCursorMode,
    /// Saves CA; reads then leave it alone.
    SetCursorMode,
}

impl Command {
    /// How many argument bytes follow this first byte.
    pub const fn arguments(opcode: u8) -> usize {
        matches!(opcode, 0x30..=0x33 | 0x81 | 0xE4..=0xE7) as usize
    }

    /// The command's bytes.
    pub fn encode(self) -> Encoded {
        let opcode = match self {
            Self::SetAdvancedControl { register, value } => {
                return Encoded::new(0x30 | (register & 3), &[value]);
            }
            Self::SetGainAndPotentiometer(value) => return Encoded::new(0x81, &[value]),
            Self::SetTestControl { register, value } => {
                return Encoded::new(0xE4 | (register & 3), &[value]);
            }
            Self::SetColumnLow(bits) => bits & 0x0F,
            Self::SetColumnHigh(bits) => 0x10 | (bits & 0x0F),
            Self::SetMuxRate { all_rows, temperature_slope } => {
                0x20 | flag(all_rows, 4) | (temperature_slope & 3)
            }
            Self::SetPowerControl { pump, load } => 0x28 | flag(pump, 4) | (load & 3),
            Self::SetStartLine(line) => 0x40 | (line & 0x3F),
            Self::SetAddressControl { wrap, pages_down } => {
                0x88 | flag(pages_down, 4) | flag(wrap, 1)
            }
            Self::SetFixedLines(pairs) => 0x90 | (pairs & 0x0F),
            Self::SetColumnMirror(on) => 0xA0 | flag(on, 1),
            Self::SetAllPixelsOn(on) => 0xA4 | flag(on, 1),
            Self::SetInverse(on) => 0xA6 | flag(on, 1),
            Self::SetDisplayEnable(on) => 0xAE | flag(on, 1),
            Self::SetPage(page) => 0xB0 | (page & 0x0F),
            Self::SetMapping { mirror_y, mirror_x, msb_first } => {
                0xC0 | flag(mirror_y, 8) | flag(mirror_x, 4) | flag(msb_first, 1)
            }
            Self::SystemReset => 0xE2,
            Self::Nop => 0xE3,
            Self::SetBias(ratio) => 0xE8 | (ratio & 3),
            Self::ResetCursorMode => 0xEE,
            Self::SetCursorMode => 0xEF,
        };
        Encoded::new(opcode, &[])
    }

    /// The command that these bytes are, if any. Most commands ignore `argument`.
    pub fn decode(opcode: u8, argument: u8) -> Option<Self> {
        let bit = |mask: u8| opcode & mask != 0;
        Some(match opcode {
            0x00..=0x0F => Self::SetColumnLow(opcode),
            0x10..=0x1F => Self::SetColumnHigh(opcode & 0x0F),
            0x20..=0x27 => Self::SetMuxRate { all_rows: bit(4), temperature_slope: opcode & 3 },
            0x28..=0x2F => Self::SetPowerControl { pump: bit(4), load: opcode & 3 },
            0x30..=0x33 => Self::SetAdvancedControl { register: opcode & 3, value: argument },
            0x40..=0x7F => Self::SetStartLine(opcode & 0x3F),
            0x81 => Self::SetGainAndPotentiometer(argument),
            0x88..=0x8F => Self::SetAddressControl { wrap: bit(1), pages_down: bit(4) },
            0x90..=0x9F => Self::SetFixedLines(opcode & 0x0F),
            0xA0..=0xA1 => Self::SetColumnMirror(bit(1)),
            0xA4..=0xA5 => Self::SetAllPixelsOn(bit(1)),
            0xA6..=0xA7 => Self::SetInverse(bit(1)),
            0xA8..=0xAF => Self::SetDisplayEnable(bit(1)),
            0xB0..=0xBF => Self::SetPage(opcode & 0x0F),
            0xC0..=0xCF => {
                Self::SetMapping { mirror_y: bit(8), mirror_x: bit(4), msb_first: bit(1) }
            }
            0xE2 => Self::SystemReset,
            0xE3 => Self::Nop,
            0xE4..=0xE7 => Self::SetTestControl { register: opcode & 3, value: argument },
            0xE8..=0xEB => Self::SetBias(opcode & 3),
            0xEE => Self::ResetCursorMode,
            0xEF => Self::SetCursorMode,
            _ => return None,
        })
    }
}

/// For the test that holds the typed commands against the instruction table.
#[cfg(test)]
pub(crate) fn decode_and_encode(bytes: &[u8]) -> Option<Encoded> {
    assert_eq!(Command::arguments(bytes[0]), bytes.len() - 1);
    Some(Command::decode(bytes[0], *bytes.last()?)?.encode())
}
