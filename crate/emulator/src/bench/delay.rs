//! The bench's delay.

use super::Bench;
use embedded_hal::delay::DelayNs;

/// A delay on virtual time.
#[derive(Clone)]
pub struct Delay {
    pub(super) bench: Bench,
}

impl Delay {
    pub(super) fn wait(&self, nanoseconds: u64) {
        self.bench.wires.borrow_mut().wait(nanoseconds);
    }
}

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.wait(nanoseconds.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, nanoseconds: u32) {
        self.wait(nanoseconds.into());
    }
}
