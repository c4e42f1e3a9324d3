//! The ways in which a host can be wired to a module.

/// A host interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bus {
    /// Eight data lines, R/W and an E strobe.
    M6800Bits8,
    /// The same with four data lines: a byte is two strobes, high nibble first.
    M6800Bits4,
    /// Eight data lines with separate read and write strobes.
    I8080Bits8,
    /// The same with four data lines.
    I8080Bits4,
    /// SPI with a D/C line.
    Spi4,
    /// SPI with nine-bit words, D/C first.
    Spi3,
    /// The UC1608's SPI in which an edge on CD restarts the byte, so that CS can be tied.
    SpiUc,
    /// I2C with a control byte that stands for D/C.
    I2c,
    /// An I2C port expander wired to a four-bit bus: the usual "backpack".
    Pcf8574,
}

impl Bus {
    /// The name used in scripts and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::M6800Bits8 => "6800-8",
            Self::M6800Bits4 => "6800-4",
            Self::I8080Bits8 => "8080-8",
            Self::I8080Bits4 => "8080-4",
            Self::Spi4 => "spi4",
            Self::Spi3 => "spi3",
            Self::SpiUc => "spi-uc",
            Self::I2c => "i2c",
            Self::Pcf8574 => "pcf8574",
        }
    }

    /// Whether a byte reaches the controller as two nibbles.
    pub const fn carries_nibbles(self) -> bool {
        matches!(self, Self::M6800Bits4 | Self::I8080Bits4 | Self::Pcf8574)
    }

    /// Whether the host speaks I2C.
    pub const fn is_i2c(self) -> bool {
        matches!(self, Self::I2c | Self::Pcf8574)
    }

    /// Whether the host speaks SPI.
    pub const fn is_spi(self) -> bool {
        matches!(self, Self::Spi4 | Self::Spi3 | Self::SpiUc)
    }

    /// Whether the controller can answer on this bus.
    pub const fn can_read(self) -> bool {
        !self.is_spi() && !matches!(self, Self::I2c)
    }

    /// The seven-bit I2C address that boards usually come with.
    pub const fn usual_address(self) -> Option<u8> {
        match self {
            Self::I2c => Some(0x3C),
            Self::Pcf8574 => Some(0x27),
            _ => None,
        }
    }

    /// Whether straps can give the device this seven-bit I2C address.
    pub const fn can_have_address(self, address: u8) -> bool {
        matches!(
            (self, address),
            (Self::I2c, 0x3C | 0x3D) | (Self::Pcf8574, 0x20..=0x27 | 0x38..=0x3F)
        )
    }
}

/// The level of the line called RS, D/I, CD or D/C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// Low: instructions and their arguments when writing, status when reading.
    Command,
    /// High: display RAM.
    Data,
}

/// Which halves of a two-chip module are selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chips {
    /// Neither chip listens.
    None,
    /// Chip 1, the left half.
    First,
    /// Chip 2, the right half.
    Second,
    /// Both chips.
    Both,
}

impl Chips {
    /// From whether each half is selected.
    pub const fn of(first: bool, second: bool) -> Self {
        match (first, second) {
            (false, false) => Self::None,
            (true, false) => Self::First,
            (false, true) => Self::Second,
            (true, true) => Self::Both,
        }
    }

    /// Whether the chip with this index, 0 for the left one, is selected.
    pub const fn includes(self, index: usize) -> bool {
        matches!((self, index), (Self::First | Self::Both, 0) | (Self::Second | Self::Both, 1))
    }

    /// The word that follows `chip` in a script.
    pub const fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::First => "1",
            Self::Second => "2",
            Self::Both => "both",
        }
    }
}
