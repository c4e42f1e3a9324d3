//! A place in a run.

use crate::{Device, Host, Outcome, Run, Span, Step, Transfer};
use dotglass_datasheet::Nanos;

/// A place in a run. As an iterator it moves on by one transfer at a time.
#[derive(Clone, Debug)]
pub struct Cursor<Steps> {
    pub(super) run: Run<Steps>,
    /// How many transfers are done.
    pub position: usize,
    /// The last of them.
    pub last: Option<(Transfer, Outcome)>,
}

impl<Steps: Iterator<Item = (Step, Span)>> Cursor<Steps> {
    /// The device at this place.
    pub fn device(&self) -> &Device {
        self.run.device()
    }

    /// The host at this place.
    pub fn host(&self) -> &Host {
        self.run.host()
    }

    /// The steps that are left.
    pub fn steps(&self) -> &Steps {
        &self.run.steps
    }

    /// The time of the last transfer.
    pub fn time(&self) -> Nanos {
        self.last.map_or(0, |(transfer, _)| transfer.time)
    }
}

impl<Steps: Iterator<Item = (Step, Span)>> Iterator for Cursor<Steps> {
    type Item = (Transfer, Outcome);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let done = self.run.next()?;
        self.position += 1;
        self.last = Some(done);
        Some(done)
    }
}
