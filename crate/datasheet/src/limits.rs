//! Bus timing: the shortest times that the datasheets allow.
//!
//! Where a datasheet's symbol was not at hand, the usual one for the interval stands in.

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

impl Interval {
    /// A limit on this interval, under the datasheet's symbol for it.
    pub(crate) const fn at_least(self, nanoseconds: u32, symbol: &'static str) -> Limit {
        Limit { interval: self, symbol, least: nanoseconds }
    }
}
