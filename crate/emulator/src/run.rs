//! A host working through a sequence of steps.

use crate::{Device, Host, Outcome, Setup, Span, Step, Transfer};

/// Steps, with a fast path for data writes.
pub trait StepSource: Iterator<Item = (Step, Span)> {
    /// Passes the next steps to `take`, at most `most` of them, while they are byte-wide data writes
    /// and `take` returns true. Returns how many it passed. It is free to stop sooner.
    fn feed_data(&mut self, most: usize, take: impl FnMut(u8, Span) -> bool) -> usize;
}

/// An iterator over the transfers that some steps make. A clone carries on from the same place.
#[derive(Clone, Debug)]
pub struct Run<Steps> {
    pub(crate) host: Host,
    pub(crate) steps: Steps,
}

impl<Steps: Iterator<Item = (Step, Span)>> Run<Steps> {
    /// Starts at power-on.
    pub fn new(setup: Setup, steps: Steps) -> Self {
        Self { host: Host::new(setup), steps }
    }

    /// The host, as the last step left it.
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// The device, as the last step left it.
    pub fn device(&self) -> &Device {
        self.host.device()
    }

    /// Does the next step. Returns `None` when none is left, and `Some(None)` for a step that is not
    /// a transfer, such as a wait.
    #[inline]
    pub fn step(&mut self) -> Option<Option<(Transfer, Outcome)>> {
        let (step, span) = self.steps.next()?;
        Some(self.host.perform(step, span))
    }

    /// Does every step that is left.
    pub fn finish(mut self) -> Host {
        while self.step().is_some() {}
        self.host
    }
}

impl<Steps: Iterator<Item = (Step, Span)>> Iterator for Run<Steps> {
    type Item = (Transfer, Outcome);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(done) = self.step()? {
                return Some(done);
            }
        }
    }
}
