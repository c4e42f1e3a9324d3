//! Bus timing: the shortest times that the datasheets allow.
//!
//! The UC1608's are those that u8g2 quotes from its datasheet. Where no symbol was at hand, the
//! usual one for the interval stands in.

use crate::{Bus, Controller};

/// A time between two edges on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Interval {
    Cycle,
    Pulse,
    ReadPulse,
    Idle,
    AddressSetUp,
    AddressHold,
    DataSetUp,
    DataHold,
    ReadDelay,
    SelectSetUp,
    SelectHold,
    StartHold,
    StopSetUp,
    BusFree,
    ResetPulse,
}

impl Interval {
    /// The interval in words.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cycle => "cycle time",
            Self::Pulse => "strobe or clock pulse",
            Self::ReadPulse => "read pulse",
            Self::Idle => "gap between pulses",
            Self::AddressSetUp => "address set-up time",
            Self::AddressHold => "address hold time",
            Self::DataSetUp => "data set-up time",
            Self::DataHold => "data hold time",
            Self::ReadDelay => "wait before reading the data lines",
            Self::SelectSetUp => "select set-up time",
            Self::SelectHold => "select hold time",
            Self::StartHold => "start hold time",
            Self::StopSetUp => "stop set-up time",
            Self::BusFree => "time between a stop and a start",
            Self::ResetPulse => "reset pulse",
        }
    }
}

/// The least that an interval may last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// What is measured.
    pub interval: Interval,
    /// The datasheet's symbol.
    pub symbol: &'static str,
    /// In nanoseconds.
    pub least: u32,
}

macro_rules! limits {
    ($($interval:ident $symbol:literal $least:literal),* $(,)?) => {
        &[$(Limit { interval: Interval::$interval, symbol: $symbol, least: $least }),*]
    };
}

impl Controller {
    /// Its limits on a bus. A backpack's strobes are too slow to break the ST7066U's, so it has none.
    pub const fn limits(self, bus: Bus) -> &'static [Limit] {
        match (self, bus) {
            (Self::St7066u, Bus::Pcf8574) => &[],
            (Self::St7066u, _) => limits![
                Cycle "tC" 1200, Pulse "tPW" 140, ReadPulse "tPW" 140, AddressSetUp "tAS" 0, AddressHold "tAH" 10,
                DataSetUp "tDSW" 40, DataHold "tH" 10, ReadDelay "tDDR" 100,
            ],
            (Self::Nt7108, _) => limits![
                Cycle "tcyc" 1000, Pulse "twhE" 450, ReadPulse "twhE" 450, Idle "twlE" 450,
                AddressSetUp "tas" 140, AddressHold "tah" 10, SelectSetUp "tas" 140, SelectHold "tah" 10,
                DataSetUp "tdsw" 140, DataHold "tdhw" 10, ReadDelay "tddr" 320, ResetPulse "tRS" 1000,
            ],
            (Self::Uc1608, Bus::Spi4 | Bus::Spi3 | Bus::SpiUc) => limits![
                Pulse "tHPW" 65, Idle "tLPW" 65, DataSetUp "tDS" 30, SelectSetUp "tCSS" 10, SelectHold "tCSH" 20,
            ],
            (Self::Uc1608, _) => {
                limits![Pulse "tPWW" 35, DataSetUp "tDS" 30, SelectSetUp "tCSS" 10, SelectHold "tCSH" 20]
            }
            (Self::Ssd1362, Bus::Spi4) => limits![
                Cycle "tcycle" 100, Idle "tCLKL" 25, Pulse "tCLKH" 20, DataSetUp "tDSW" 15, DataHold "tDHW" 30,
                AddressSetUp "tAS" 15, AddressHold "tAH" 40, SelectSetUp "tCSS" 20, SelectHold "tCSH" 10,
                ResetPulse "tRES" 100_000,
            ],
            (Self::Ssd1362, Bus::Spi3) => limits![
                Cycle "tcycle" 100, Idle "tCLKL" 25, Pulse "tCLKH" 35, DataSetUp "tDSW" 15, DataHold "tDHW" 30,
                SelectSetUp "tCSS" 20, SelectHold "tCSH" 45, ResetPulse "tRES" 100_000,
            ],
            (Self::Ssd1362, Bus::I2c) => limits![
                Cycle "tcycle" 2500, StartHold "tHSTART" 600, StopSetUp "tSSTOP" 600, DataSetUp "tSD" 100,
                DataHold "tHD" 300, BusFree "tIDLE" 1300, ResetPulse "tRES" 100_000,
            ],
            (Self::Ssd1362, Bus::I8080Bits8) => limits![
                Cycle "tcycle" 300, AddressSetUp "tAS" 30, DataSetUp "tDSW" 40, DataHold "tDHW" 40,
                Pulse "tPWLW" 60, ReadPulse "tPWLR" 150, Idle "tPWH" 60, ReadDelay "tACC" 180, SelectHold "tCSF" 20,
                ResetPulse "tRES" 100_000,
            ],
            (Self::Ssd1362, _) => limits![
                Cycle "tcycle" 320, AddressSetUp "tAS" 25, DataSetUp "tDSW" 40, DataHold "tDHW" 45,
                Pulse "PWCSL" 60, ReadPulse "PWCSL" 160, Idle "PWCSH" 60, ReadDelay "tACC" 250,
                ResetPulse "tRES" 100_000,
            ],
        }
    }
}
