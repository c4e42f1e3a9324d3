/// An NT7108 instruction.
///
/// ```
/// # use dotglass_datasheet::nt7108::Command;
/// assert_eq!(Command::SetPage(2).encode(), 0xBA);
/// assert_eq!(Command::decode(0x01), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Blanks this chip's half. RAM is kept.
    DisplayOff,
    /// Shows this chip's half.
    DisplayOn,
    /// The "Y address", 0 to 63.
    SetColumn(u8),
    /// The "X address", 0 to 7.
    SetPage(u8),
    /// The RAM line, 0 to 63, on the top row.
    SetStartLine(u8),
}

impl Command {
    /// The instruction's byte.
    pub const fn encode(self) -> u8 {
        match self {
            Self::DisplayOff => 0x3E,
            Self::DisplayOn => 0x3F,
            Self::SetColumn(column) => 0x40 | (column & 0x3F),
            Self::SetPage(page) => 0xB8 | (page & 0x07),
            Self::SetStartLine(line) => 0xC0 | line,
        }
    }

    /// The instruction that a byte is, if any.
    pub const fn decode(byte: u8) -> Option<Self> {
        Some(match byte {
            0x3E => Self::DisplayOff,
            0x3F => Self::DisplayOn,
            0x40..=0x7F => Self::SetColumn(byte & 0x3F),
            0xB8..=0xBF => Self::SetPage(byte & 0x07),
            0xC0..=0xFF => Self::SetStartLine(byte & 0x3F),
            _ => return None,
        })
    }
}

/// For the test that holds the typed commands against the instruction table.
#[cfg(test)]
pub(crate) fn decode_and_encode(bytes: &[u8]) -> Option<crate::instruction::Encoded> {
    let command = Command::decode(bytes[0])?;
    Some([command.encode()].into_iter().collect())
}
