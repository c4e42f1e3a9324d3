//! Transfers that were seen on wires, as statements that keep their timing.
//!
//! The script's clock is the fastest that was seen, and waits make up the rest. A byte may come a
//! little early to stay on its line, but only where the controller cannot tell.

use super::Transcript;
use crate::{Action, Device, Event, Host, Span, Step, Timing, Transfer, Violation};
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND, Readable, SECOND};
use dotglass_datasheet::{Nanos, Register};

const MOST_EARLY: Nanos = 20 * MICROSECOND;
/// Between two nibbles that are written as one byte.
const LONGEST_GAP: Nanos = 10 * MILLISECOND;
const LONGEST_PERIOD: Nanos = MILLISECOND;

impl Transcript {
    /// Adds transfers at their times since power-on, with the limits that their edges broke. `host`
    /// is as the script so far leaves it.
    pub fn add_timed(&mut self, mut host: Host, log: &[(Nanos, Action)], broken: &[Violation]) {
        let (mut device, mut now) = (host.device().clone(), host.now());
        for step in [Step::Timing(Timing::Exact)].into_iter().chain(fastest_clock(&host, log)) {
            self.push(step);
            host.perform(step, Span::default());
        }
        let (mut rest, mut broken, mut last) = (log, broken.iter().peekable(), None);
        while let [(time, action), after @ ..] = rest {
            let (mut time, mut action, mut duration) = (*time, *action, host.wire_time(*action));
            let ready_at = device.ready_at();
            let event = apply(&mut device, time, action);
            rest = after;
            if let (Action::WriteNibble(register, high), Event::HalfByte(_)) = (action, event)
                && let [(end, second @ Action::WriteNibble(same, low)), after @ ..] = rest
                && register == *same
                && time >= ready_at
                && end - time <= LONGEST_GAP
            {
                apply(&mut device, *end, *second);
                (time, action, rest) = (*end, Action::Write(register, high << 4 | low), after);
                duration *= 2;
            }

            // A script selects a chip in no time, and a stop follows its byte at once.
            let pause = match action {
                Action::Select(_) | Action::I2cStop => 0,
                _ => time.saturating_sub(now + duration),
            };
            let register =
                if let Action::Write(register, _) = action { Some(register) } else { None };
            let may_hurry = register.is_some()
                && register == last
                && pause <= MOST_EARLY
                && now + host.wire_time(action) >= ready_at
                && rest.first().is_none_or(|(next, _)| *next >= device.ready_at());
            if !may_hurry {
                self.push(Step::Wait(pause));
                now += pause;
            }
            self.push(Step::Send(action));
            (now, last) = (now + duration, register);
            if let Action::Write(Register::Data, byte @ b'!'..=b'}') = action
                && duration > host.wire_time(action)
                && device.setup().module().cells.is_some()
            {
                self.comment_line(&char::from(byte).to_string());
            }
            if !matches!(self.open, super::Open::I2cWrite | super::Open::I2cRead(_)) {
                while let Some(violation) = broken.next_if(|violation| violation.time <= time) {
                    self.add_measured(violation);
                }
            }
        }
        broken.for_each(|violation| self.add_measured(violation));
    }

    fn add_measured(&mut self, Violation { limit, measured, count, .. }: &Violation) {
        self.add_lines(&format!("measured {} {:#} {count}", limit.symbol, Readable(*measured)));
    }
}

fn apply(device: &mut Device, time: Nanos, action: Action) -> Event {
    device.apply(&Transfer { time, span: Span::default(), action }).event
}

/// The slowest bus rate at which a script keeps up with the log.
fn fastest_clock(host: &Host, log: &[(Nanos, Action)]) -> Option<Step> {
    let setup = host.device().setup();
    let usual = setup.controller().usual_period(setup.wiring.bus);
    let (mut before, mut period) = (host.now(), None);
    for (time, action) in log.iter().filter(|(_, action)| !matches!(action, Action::Select(_))) {
        let gap = time.saturating_sub(std::mem::replace(&mut before, *time));
        if !matches!(
            action,
            Action::Reset | Action::I2cStart { .. } | Action::I2cRead | Action::I2cStop
        ) {
            let own = gap / (host.wire_time(*action) / usual);
            period = Some(own.min(period.unwrap_or(LONGEST_PERIOD)));
        }
    }
    let (bus, mut period) = (setup.wiring.bus, period?.max(1));
    if !bus.is_spi() && !bus.is_i2c() {
        // Strobes have no true clock, and a round one gives round waits.
        let decade = 10_u64.pow(period.ilog10());
        period =
            [8, 5, 4, 2].into_iter().find(|step| step * decade <= period).unwrap_or(1) * decade;
    }
    Some(Step::Clock(SECOND.div_ceil(period) as u32))
}
