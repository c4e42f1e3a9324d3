//! The host's end of the serial bridge. It has no I/O or clock of its own: the caller moves bytes
//! between a [`Bridge`] and the port, and says what time it is.
//!
//! Its Rust API may change in any release; the protocol, in docs/hardware.md, may not.

mod batch;
mod board;
mod encoder;
mod fault;
mod feed;
mod frame;
mod hookup;
mod link;
mod message;
mod readback;
mod restart;
mod wiring;

pub use board::{BOARDS, Board};
pub use fault::Fault;
pub use hookup::Hookup;
pub use link::BAUD;
pub use readback::{Comparison, Difference};
pub use wiring::{Hazard, Wire};

use dotglass_datasheet::Nanos;
use dotglass_script::Script;
use feed::{Feed, Pace};
use link::Link;

/// What a bridge is doing.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    /// Waiting for the board to answer.
    Greeting,
    /// The module has had all that was asked for.
    Idle,
    /// Sending, with the share that is done, from 0 to 1.
    Sending(f32),
    /// The connection is of no more use.
    Failed(Fault),
}

/// A connection to a board.
pub struct Bridge {
    hookup: Hookup,
    link: Link,
    feed: Option<Feed>,
    comparison: Option<Comparison>,
}

impl Bridge {
    /// For a port that has just been opened. It greets the board, and sends nothing to the module.
    pub fn new(hookup: Hookup, now: Nanos) -> Self {
        Self { link: Link::new(hookup.board, now), hookup, feed: None, comparison: None }
    }

    /// Brings the module to a place in a script, as soon as it can. If that place is further on in
    /// the last script it goes on from there, and otherwise it restarts the module.
    pub fn show(&mut self, script: &Script, position: usize) {
        match &mut self.feed {
            Some(feed) if feed.can_reach(script, position) => feed.target = position,
            _ => self.restart(script, position, Pace::Fast),
        }
    }

    /// Restarts the module, and sends a script up to a place with all its waits.
    pub fn play(&mut self, script: &Script, position: usize) {
        self.restart(script, position, Pace::AsWritten);
    }

    /// Shows a place, reads the module's RAM back, and shows the place again.
    pub fn compare(&mut self, script: &Script, position: usize) {
        self.show(script, position);
        if let Some(feed) = &mut self.feed {
            feed.request_readback();
        }
    }

    /// Sends no more than is already on its way.
    pub fn cancel(&mut self) {
        self.feed = None;
    }

    fn restart(&mut self, script: &Script, position: usize, pace: Pace) {
        // Any answers belong to a read-back that is being abandoned.
        self.link.take_answers();
        self.feed = Some(Feed::new(script.clone(), position, pace, self.hookup));
    }

    /// Takes bytes from the port.
    pub fn receive(&mut self, bytes: &[u8], now: Nanos) {
        self.link.receive(bytes, now);
    }

    /// The bytes to write now. Call it after anything else, and every few tens of milliseconds
    /// while the bridge is not idle.
    pub fn poll(&mut self, now: Nanos) -> Vec<u8> {
        if self.link.is_idle()
            && let Some(feed) = self.feed.take_if(|feed| feed.has_sent_readback())
        {
            let answers = self.link.take_answers();
            self.comparison = Some(feed.comparison(&answers));
            // The read-back has changed the module's registers.
            self.restart(&feed.script, feed.target, Pace::Fast);
        }
        self.link.poll(now, |limits| self.feed.as_mut()?.next_batch(limits))
    }

    /// What it is doing.
    pub fn state(&self) -> State {
        if let Some(fault) = self.link.fault() {
            return State::Failed(fault.clone());
        }
        if !self.link.is_greeted() {
            return State::Greeting;
        }
        if let Some(feed) = &self.feed
            && !feed.is_done()
        {
            return State::Sending(feed.progress());
        }
        // Everything is sent, but the board may still be running it.
        if self.link.is_idle() { State::Idle } else { State::Sending(1.0) }
    }

    /// The result of [`compare`](Self::compare), once.
    pub fn take_comparison(&mut self) -> Option<Comparison> {
        self.comparison.take()
    }

    /// How many of the script's reads have been left out, because the wiring has none.
    pub fn reads_left_out(&self) -> usize {
        self.feed.as_ref().map_or(0, Feed::reads_left_out)
    }

    /// How often frames have had to be sent again.
    pub fn retries(&self) -> usize {
        self.link.retries
    }
}
