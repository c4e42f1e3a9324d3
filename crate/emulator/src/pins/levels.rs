//! The wires, and their levels.

use crate::Setup;
use crate::bus::UNDRIVEN;
use dotglass_datasheet::{Register, Select};
use std::ops::Range;

/// A wire between host and module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// RS, D/I, CD or D/C: high for data.
    Rs,
    /// R/W on a 6800 bus; WR on an 8080 one.
    Rw,
    /// E on a 6800 bus; RD on an 8080 one.
    E,
    /// The chip select, or the WDG0151's CS1. It is active high on the UC1608 alone.
    Cs,
    /// The WDG0151's CS2.
    Cs2,
    /// Active low.
    Reset,
    /// SCK or SCL.
    Clock,
    /// SDIN or SDA.
    SerialData,
    /// One of DB0 to DB7.
    Data(u8),
}

impl Line {
    /// Its bit in [`Levels`].
    #[doc(hidden)]
    pub const fn index(self) -> usize {
        match self {
            Self::Data(bit) => (bit & 7) as usize,
            Self::Rs => 8,
            Self::Rw => 9,
            Self::E => 10,
            Self::Cs => 11,
            Self::Cs2 => 12,
            Self::Reset => 13,
            Self::Clock => 14,
            Self::SerialData => 15,
        }
    }
}

/// A level for every line: a bit that is set for high, at the line's index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Levels(pub u16);

impl Levels {
    /// Strobes at rest, chips selected, and reset released: what tied lines would be.
    pub fn idle(setup: &Setup) -> Self {
        let is_8080 = setup.wiring.is_8080();
        let is_i2c = setup.wiring.bus.is_i2c();
        Self::default()
            .with_data(0..8, UNDRIVEN)
            .with(Line::Reset, true)
            .with(Line::Cs, setup.controller().select() == Select::WhenHigh)
            .with(Line::Rw, is_8080)
            .with(Line::E, is_8080)
            .with(Line::Clock, is_i2c)
            .with(Line::SerialData, is_i2c)
    }

    /// Whether a line is high.
    pub const fn is_high(self, line: Line) -> bool {
        ((self.0 >> line.index()) & 1) == 1
    }

    /// The same with one line set.
    pub const fn with(self, line: Line, high: bool) -> Self {
        let others = self.0 & !(1 << line.index());
        Self(others | ((high as u16) << line.index()))
    }

    /// The number on some of the data lines.
    pub fn data(self, lines: Range<u8>) -> u8 {
        let below_end = (1 << lines.end) - 1;
        ((self.0 & below_end) >> lines.start) as u8
    }

    /// The same with a number on some of the data lines.
    pub fn with_data(self, lines: Range<u8>, value: u8) -> Self {
        let first = lines.start;
        let mut levels = self;
        for line in lines {
            let bit = (value >> (line - first)) & 1;
            levels = levels.with(Line::Data(line), bit == 1);
        }
        levels
    }

    pub(super) fn register(self) -> Register {
        if self.is_high(Line::Rs) { Register::Data } else { Register::Command }
    }
}
