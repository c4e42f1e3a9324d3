//! Bus timing, in nanoseconds, as u8g2 quotes it from the datasheet.

use crate::Bus;
use crate::limits::Interval::*;
use crate::limits::Limit;

const SPI: &[Limit] = &[
    Pulse.at_least(65, "tHPW"),
    Idle.at_least(65, "tLPW"),
    DataSetUp.at_least(30, "tDS"),
    SelectSetUp.at_least(10, "tCSS"),
    SelectHold.at_least(20, "tCSH"),
];

const PARALLEL: &[Limit] = &[
    Pulse.at_least(35, "tPWW"),
    DataSetUp.at_least(30, "tDS"),
    SelectSetUp.at_least(10, "tCSS"),
    SelectHold.at_least(20, "tCSH"),
];

pub(crate) const fn on(bus: Bus) -> &'static [Limit] {
    if bus.is_spi() { SPI } else { PARALLEL }
}
