//! Bus timing, in nanoseconds.

use crate::Bus;
use crate::limits::Interval::*;
use crate::limits::Limit;

const PARALLEL: &[Limit] = &[
    Cycle.at_least(1000, "tcyc"),
    Pulse.at_least(450, "twhE"),
    ReadPulse.at_least(450, "twhE"),
    Idle.at_least(450, "twlE"),
    AddressSetUp.at_least(140, "tas"),
    AddressHold.at_least(10, "tah"),
    SelectSetUp.at_least(140, "tas"),
    SelectHold.at_least(10, "tah"),
    DataSetUp.at_least(140, "tdsw"),
    DataHold.at_least(10, "tdhw"),
    ReadDelay.at_least(320, "tddr"),
    ResetPulse.at_least(1000, "tRS"),
];

pub(crate) const fn on(_bus: Bus) -> &'static [Limit] {
    PARALLEL
}
