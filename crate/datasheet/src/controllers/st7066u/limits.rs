//! Bus timing, in nanoseconds.

use crate::Bus;
use crate::limits::Interval::*;
use crate::limits::Limit;

const PARALLEL: &[Limit] = &[
    Cycle.at_least(1200, "tC"),
    Pulse.at_least(140, "tPW"),
    ReadPulse.at_least(140, "tPW"),
    AddressSetUp.at_least(0, "tAS"),
    AddressHold.at_least(10, "tAH"),
    DataSetUp.at_least(40, "tDSW"),
    DataHold.at_least(10, "tH"),
    ReadDelay.at_least(100, "tDDR"),
];

pub(crate) const fn on(bus: Bus) -> &'static [Limit] {
    match bus {
        // A backpack's strobes are too slow to break any limit.
        Bus::Pcf8574 => &[],
        _ => PARALLEL,
    }
}
