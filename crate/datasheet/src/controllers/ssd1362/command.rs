use crate::instruction::{Encoded, flag};

/// An SSD1362 command. Arguments are sent with D/C low, like the command.
///
/// ```
/// # use dotglass_datasheet::ssd1362::Command;
/// let window = Command::SetRowAddress { first: 0, last: 63 };
/// assert_eq!(*window.encode(), [0x75, 0x00, 0x3F]);
/// assert_eq!(Command::decode(&[0x75, 0x00, 0x3F]), Some(window));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// The window's columns, in bytes of two dots. Moves the pointer to the first.
    SetColumnAddress {
        /// 0 to 127.
        first: u8,
        /// 0 to 127, inclusive.
        last: u8,
    },
    /// The window's rows. Moves the pointer to the first.
    SetRowAddress {
        /// 0 to 63.
        first: u8,
        /// 0 to 63, inclusive.
        last: u8,
    },
    /// Fading and blinking.
    SetFade {
        /// What happens.
        mode: Fade,
        /// A step takes 8 x (this + 1) frames; 0 to 15.
        interval: u8,
    },
    /// The segment current.
    SetContrast(u8),
    /// See [`remap`](super::remap).
    SetRemap(u8),
    /// The RAM row, 0 to 63, that is scanned first.
    SetStartLine(u8),
    /// Moves the driven rows along the glass, 0 to 63.
    SetOffset(u8),
    /// Which rows the start line moves.
    SetScrollArea {
        /// Rows at the top that stay.
        fixed: u8,
        /// Rows below them that scroll.
        scrolling: u8,
    },
    /// Normal, forced or inverse output.
    SetDisplayMode(DisplayMode),
    /// The rows driven, less one: 3 to 63.
    SetMultiplex(u8),
    /// The internal VDD regulator.
    SetRegulator(bool),
    /// The internal current reference, not a resistor on IREF.
    SetInternalReference(bool),
    /// Wakes the display, or puts it to sleep.
    SetDisplayOn(bool),
    /// Phase 2 in the high nibble, phase 1 in the low.
    SetPhaseLength(u8),
    /// Oscillator speed in the high nibble, the divider's power of two in the low.
    SetClock(u8),
    /// The two GPIO pins, which the module does not bring out.
    SetGpio(u8),
    /// The second pre-charge, in clocks.
    SetSecondPrecharge(u8),
    /// The pulse widths of levels 1 to 15.
    SetGreyTable([u8; 15]),
    /// Restores [`LINEAR_GREYS`](super::LINEAR_GREYS).
    SetLinearGreyTable,
    /// The pre-charge voltage, 0 to 31.
    SetPrechargeVoltage(u8),
    /// A capacitor is fitted on VP.
    SetPrechargeCapacitor(bool),
    /// The deselect voltage, 0 to 7.
    SetVcomh(u8),
    /// While locked, the chip ignores RAM access and every other command.
    SetLock(bool),
}

/// What the panel shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisplayMode {
    /// RAM.
    Normal,
    /// Level 15 everywhere.
    AllOn,
    /// Level 0 everywhere.
    AllOff,
    /// 15 less each level.
    Inverse,
}

/// The modes of command `23`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fade {
    /// Steady output.
    Off,
    /// A later, higher contrast is approached gradually.
    In,
    /// Fades to dark and stays there.
    Out,
    /// Fades out and in, again and again.
    Blink,
}

impl Command {
    /// How many argument bytes follow this first byte.
    pub const fn arguments(opcode: u8) -> usize {
        match opcode {
            0xB8 => 15,
            0x15 | 0x75 | 0xA3 => 2,
            0x23 | 0x81 | 0xA0..=0xA2 | 0xA8 | 0xAB | 0xAD | 0xFD => 1,
            0xB1 | 0xB3 | 0xB5 | 0xB6 | 0xBC..=0xBE => 1,
            _ => 0,
        }
    }

    /// The command's bytes.
    pub fn encode(self) -> Encoded {
        match self {
            Self::SetColumnAddress { first, last } => Encoded::new(0x15, &[first, last]),
            Self::SetRowAddress { first, last } => Encoded::new(0x75, &[first, last]),
            Self::SetFade { mode, interval } => {
                Encoded::new(0x23, &[((mode as u8) << 4) | (interval & 0x0F)])
            }
            Self::SetContrast(value) => Encoded::new(0x81, &[value]),
            Self::SetRemap(bits) => Encoded::new(0xA0, &[bits]),
            Self::SetStartLine(line) => Encoded::new(0xA1, &[line]),
            Self::SetOffset(rows) => Encoded::new(0xA2, &[rows]),
            Self::SetScrollArea { fixed, scrolling } => Encoded::new(0xA3, &[fixed, scrolling]),
            Self::SetDisplayMode(mode) => Encoded::new(0xA4 | mode as u8, &[]),
            Self::SetMultiplex(rows) => Encoded::new(0xA8, &[rows]),
            Self::SetRegulator(on) => Encoded::new(0xAB, &[flag(on, 1)]),
            Self::SetInternalReference(on) => Encoded::new(0xAD, &[0x8E | flag(on, 0x10)]),
            Self::SetDisplayOn(on) => Encoded::new(0xAE | flag(on, 1), &[]),
            Self::SetPhaseLength(value) => Encoded::new(0xB1, &[value]),
            Self::SetClock(value) => Encoded::new(0xB3, &[value]),
            Self::SetGpio(value) => Encoded::new(0xB5, &[value]),
            Self::SetSecondPrecharge(clocks) => Encoded::new(0xB6, &[clocks]),
            Self::SetGreyTable(widths) => Encoded::new(0xB8, &widths),
            Self::SetLinearGreyTable => Encoded::new(0xB9, &[]),
            Self::SetPrechargeVoltage(level) => Encoded::new(0xBC, &[level]),
            Self::SetPrechargeCapacitor(fitted) => Encoded::new(0xBD, &[flag(fitted, 1)]),
            Self::SetVcomh(level) => Encoded::new(0xBE, &[level]),
            Self::SetLock(locked) => Encoded::new(0xFD, &[0x12 | flag(locked, 4)]),
        }
    }

    /// The command that these bytes are, if they are a whole one. Unused bits are dropped, as the
    /// chip drops them.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        use DisplayMode::{AllOff, AllOn, Inverse, Normal};
        Some(match *bytes {
            [0x15, first, last] => {
                Self::SetColumnAddress { first: first & 0x7F, last: last & 0x7F }
            }
            [0x75, first, last] => Self::SetRowAddress { first: first & 0x3F, last: last & 0x3F },
            [0x23, value] => Self::SetFade {
                mode: [Fade::Off, Fade::In, Fade::Out, Fade::Blink][usize::from((value >> 4) & 3)],
                interval: value & 0x0F,
            },
            [0x81, value] => Self::SetContrast(value),
            [0xA0, bits] => Self::SetRemap(bits),
            [0xA1, line] => Self::SetStartLine(line & 0x3F),
            [0xA2, rows] => Self::SetOffset(rows & 0x3F),
            [0xA3, fixed, scrolling] => {
                Self::SetScrollArea { fixed: fixed & 0x3F, scrolling: scrolling & 0x7F }
            }
            [opcode @ 0xA4..=0xA7] => {
                Self::SetDisplayMode([Normal, AllOn, AllOff, Inverse][usize::from(opcode & 3)])
            }
            [0xA8, rows] => Self::SetMultiplex(rows & 0x3F),
            [0xAB, value] => Self::SetRegulator(value & 1 != 0),
            [0xAD, value] => Self::SetInternalReference(value & 0x10 != 0),
            [opcode @ (0xAE | 0xAF)] => Self::SetDisplayOn(opcode & 1 != 0),
            [0xB1, value] => Self::SetPhaseLength(value),
            [0xB3, value] => Self::SetClock(value),
            [0xB5, value] => Self::SetGpio(value & 0x0F),
            [0xB6, clocks] => Self::SetSecondPrecharge(clocks & 0x0F),
            [0xB8, ref widths @ ..] => Self::SetGreyTable(widths.try_into().ok()?),
            [0xB9] => Self::SetLinearGreyTable,
            [0xBC, level] => Self::SetPrechargeVoltage(level & 0x1F),
            [0xBD, value] => Self::SetPrechargeCapacitor(value & 1 != 0),
            [0xBE, level] => Self::SetVcomh(level & 0x07),
            [0xFD, value] => Self::SetLock(value & 4 != 0),
            _ => return None,
        })
    }
}

/// For the test that holds the typed commands against the instruction table.
#[cfg(test)]
pub(crate) fn decode_and_encode(bytes: &[u8]) -> Option<Encoded> {
    assert_eq!(Command::arguments(bytes[0]), bytes.len() - 1);
    Some(Command::decode(bytes)?.encode())
}
