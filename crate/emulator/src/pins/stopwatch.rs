//! Measuring intervals against their limits.

use super::{Levels, Line};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::limits::{Interval, Limit};

/// A limit that was broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The limit.
    pub limit: Limit,
    /// The shortest that was measured.
    pub measured: Nanos,
    /// When it first happened.
    pub time: Nanos,
    /// How often.
    pub count: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Stopwatch {
    pub now: Nanos,
    pub violations: Vec<Violation>,
    limits: &'static [Limit],
    resolution: Nanos,
    changed_at: [Option<Nanos>; 16],
}

impl Stopwatch {
    pub fn new(limits: &'static [Limit], resolution: Nanos) -> Self {
        Self { now: 0, violations: Vec::new(), limits, resolution, changed_at: [None; 16] }
    }

    pub fn note_changes(&mut self, before: Levels, after: Levels) {
        let mut changed = before.0 ^ after.0;
        while changed != 0 {
            self.changed_at[changed.trailing_zeros() as usize] = Some(self.now);
            changed &= changed - 1;
        }
    }

    /// Checks the time since a line last changed, not counting a change at this very instant.
    pub fn since_change(&mut self, interval: Interval, line: Line) {
        self.since(interval, self.changed_at[line.index()]);
    }

    pub fn last_change(&self, line: Line) -> Option<Nanos> {
        self.changed_at[line.index()]
    }

    pub fn since(&mut self, interval: Interval, start: Option<Nanos>) {
        let (Some(start), Some(limit)) =
            (start, self.limits.iter().find(|limit| limit.interval == interval))
        else {
            return;
        };
        let measured = self.now.saturating_sub(start);
        if measured.saturating_add(self.resolution) >= limit.least.into() {
            return;
        }
        match self.violations.iter_mut().find(|violation| violation.limit.symbol == limit.symbol) {
            Some(violation) => {
                (violation.measured, violation.count) =
                    (violation.measured.min(measured), violation.count + 1)
            }
            None => self.violations.push(Violation {
                limit: *limit,
                measured,
                time: self.now,
                count: 1,
            }),
        }
    }
}
