//! Choosing a script's `clock` for transfers that were seen on wires.

use crate::{Action, Host};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MILLISECOND, SECOND};

const LONGEST_PERIOD: Nanos = MILLISECOND;

/// The slowest bus rate, in hertz, at which a script keeps up with the log. It is `None` if no
/// transfer shows a rate.
pub(super) fn needed_rate(host: &Host, log: &[(Nanos, Action)]) -> Option<u32> {
    let mut period = shortest_period(host, log)?.clamp(1, LONGEST_PERIOD);
    let bus = host.device().setup().wiring.bus;
    if !bus.is_spi() && !bus.is_i2c() {
        // Strobes have no true clock, and a round one gives round waits.
        period = round_down(period);
    }
    Some(SECOND.div_ceil(period) as u32)
}

/// The least time that any transfer took for each of its strobes or clock pulses.
fn shortest_period(host: &Host, log: &[(Nanos, Action)]) -> Option<Nanos> {
    let setup = host.device().setup();
    let usual_period = setup.controller().usual_period(setup.wiring.bus);
    let mut previous_time = host.now();
    let mut shortest = None;
    for &(time, action) in log {
        if matches!(action, Action::Select(_)) {
            continue;
        }
        let gap = time.saturating_sub(previous_time);
        previous_time = time;
        // The time before these is not a known number of pulses.
        if matches!(
            action,
            Action::Reset | Action::I2cStart { .. } | Action::I2cRead | Action::I2cStop
        ) {
            continue;
        }
        let pulses = host.wire_time(action) / usual_period;
        let period = gap / pulses;
        if shortest.is_none_or(|shortest| period < shortest) {
            shortest = Some(period);
        }
    }
    shortest
}

/// Rounds down to 1, 2, 4, 5 or 8 times a power of ten, whose reciprocals are short decimals.
fn round_down(period: Nanos) -> Nanos {
    let decade = 10_u64.pow(period.ilog10());
    for digit in [8, 5, 4, 2] {
        if digit * decade <= period {
            return digit * decade;
        }
    }
    decade
}
