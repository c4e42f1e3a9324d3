//! Bus timing, in nanoseconds.

use crate::Bus;
use crate::limits::Interval::*;
use crate::limits::Limit;

const SPI4: &[Limit] = &[
    Cycle.at_least(100, "tcycle"),
    Idle.at_least(25, "tCLKL"),
    Pulse.at_least(20, "tCLKH"),
    DataSetUp.at_least(15, "tDSW"),
    DataHold.at_least(30, "tDHW"),
    AddressSetUp.at_least(15, "tAS"),
    AddressHold.at_least(40, "tAH"),
    SelectSetUp.at_least(20, "tCSS"),
    SelectHold.at_least(10, "tCSH"),
    ResetPulse.at_least(100_000, "tRES"),
];

const SPI3: &[Limit] = &[
    Cycle.at_least(100, "tcycle"),
    Idle.at_least(25, "tCLKL"),
    Pulse.at_least(35, "tCLKH"),
    DataSetUp.at_least(15, "tDSW"),
    DataHold.at_least(30, "tDHW"),
    SelectSetUp.at_least(20, "tCSS"),
    SelectHold.at_least(45, "tCSH"),
    ResetPulse.at_least(100_000, "tRES"),
];

const I2C: &[Limit] = &[
    Cycle.at_least(2500, "tcycle"),
    StartHold.at_least(600, "tHSTART"),
    StopSetUp.at_least(600, "tSSTOP"),
    DataSetUp.at_least(100, "tSD"),
    DataHold.at_least(300, "tHD"),
    BusFree.at_least(1300, "tIDLE"),
    ResetPulse.at_least(100_000, "tRES"),
];

const I8080: &[Limit] = &[
    Cycle.at_least(300, "tcycle"),
    AddressSetUp.at_least(30, "tAS"),
    DataSetUp.at_least(40, "tDSW"),
    DataHold.at_least(40, "tDHW"),
    Pulse.at_least(60, "tPWLW"),
    ReadPulse.at_least(150, "tPWLR"),
    Idle.at_least(60, "tPWH"),
    ReadDelay.at_least(180, "tACC"),
    SelectHold.at_least(20, "tCSF"),
    ResetPulse.at_least(100_000, "tRES"),
];

const M6800: &[Limit] = &[
    Cycle.at_least(320, "tcycle"),
    AddressSetUp.at_least(25, "tAS"),
    DataSetUp.at_least(40, "tDSW"),
    DataHold.at_least(45, "tDHW"),
    Pulse.at_least(60, "PWCSL"),
    ReadPulse.at_least(160, "PWCSL"),
    Idle.at_least(60, "PWCSH"),
    ReadDelay.at_least(250, "tACC"),
    ResetPulse.at_least(100_000, "tRES"),
];

pub(crate) const fn on(bus: Bus) -> &'static [Limit] {
    match bus {
        Bus::Spi4 => SPI4,
        Bus::Spi3 => SPI3,
        Bus::I2c => I2C,
        Bus::I8080Bits8 => I8080,
        _ => M6800,
    }
}
