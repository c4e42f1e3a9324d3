//! One run of a script on the real module: the restart, the script so far, and perhaps a read-back.

use crate::batch::{Batch, Room};
use crate::encoder::Encoder;
use crate::readback::{self, Comparison, Readback};
use crate::{Hookup, restart};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND};
use dotglass_emulator::{Action, Bus, Event, Refusal, Run, Step};
use dotglass_script::{Script, Steps};
use std::collections::VecDeque;

/// A hurried start-up keeps its waits up to this long, as a real charge pump may need them.
const LONGEST_START_UP_WAIT: Nanos = 250 * MILLISECOND;
/// The board's own slowness covers a shorter gap, or the strobe carries it.
const SHORTEST_WAIT: Nanos = 200 * MICROSECOND;
/// The most that one call works through, so that a page stays responsive.
const MOST_STEPS: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    AsWritten,
    /// Only the waits that the controller needs, once the start-up is over.
    Hurried,
}

pub(crate) struct Feed {
    pub script: Script,
    /// How many of its transfers the module is to have had.
    pub target: usize,
    position: usize,
    pace: Pace,
    hookup: Hookup,
    run: Run<Steps>,
    /// Made when the board has said how much it has room for.
    encoder: Option<Encoder>,
    /// What goes before the script's next transfer.
    queue: VecDeque<Step>,
    /// How many steps of our own there have been in all, for the progress.
    queued: usize,
    last_time: Nanos,
    is_starting: bool,
    /// A backpack's bytes with E high, kept until it is known whether their strobe is lost.
    raised: Vec<u8>,
    reads_left_out: usize,
    wants_readback: bool,
    readback: Option<Readback>,
}

impl Feed {
    pub fn new(script: Script, target: usize, pace: Pace, hookup: Hookup) -> Self {
        let queue = restart::steps(&script, target);
        Self {
            run: script.run(),
            script,
            target,
            position: 0,
            pace,
            hookup,
            encoder: None,
            queued: queue.len(),
            queue: queue.into(),
            last_time: 0,
            is_starting: true,
            raised: Vec::new(),
            reads_left_out: 0,
            wants_readback: false,
            readback: None,
        }
    }

    pub fn can_reach(&self, script: &Script, position: usize) -> bool {
        let has_played = self.pace == Pace::Hurried || self.is_done();
        self.script.is(script) && position >= self.position && has_played && !self.wants_readback
    }

    pub fn read_back(&mut self) {
        self.wants_readback = true;
    }

    fn has_sent_all(&self) -> bool {
        self.queue.is_empty()
            && self.position >= self.target
            && self.encoder.as_ref().is_some_and(|encoder| encoder.batches.is_empty())
    }

    pub fn is_done(&self) -> bool {
        self.has_sent_all() && !self.wants_readback
    }

    pub fn has_read_back(&self) -> bool {
        self.has_sent_all() && self.readback.is_some()
    }

    pub fn comparison(&self, answers: &[u8]) -> Comparison {
        self.readback
            .as_ref()
            .map(|readback| readback.compare(answers, self.run.device()))
            .unwrap_or_default()
    }

    pub fn progress(&self) -> f32 {
        (self.queued.saturating_sub(self.queue.len()) + self.position) as f32
            / (self.queued + self.target).max(1) as f32
    }

    pub fn reads_left_out(&self) -> usize {
        self.reads_left_out
    }

    pub fn next_batch(&mut self, room: Room) -> Option<Batch> {
        let mut encoder = self
            .encoder
            .take()
            .unwrap_or_else(|| Encoder::new(self.script.setup, &self.hookup, room));
        let batch = (0..MOST_STEPS).find_map(|_| match encoder.batches.take() {
            Some(batch) => Some(Some(batch)),
            None if self.advance(&mut encoder) => None,
            None => {
                encoder.batches.end_batch();
                Some(encoder.batches.take())
            }
        });
        self.encoder = Some(encoder);
        batch.flatten()
    }

    /// Returns false when there is nothing more to do.
    fn advance(&mut self, encoder: &mut Encoder) -> bool {
        match self.queue.pop_front() {
            Some(Step::Wait(time)) => {
                if let left @ 1.. = encoder.wait(time) {
                    self.queue.push_front(Step::Wait(left));
                }
            }
            Some(Step::Send(action)) => {
                let outcome = encoder.send(action, 0);
                self.readback.iter_mut().for_each(|readback| readback.note(action, outcome.event));
            }
            Some(_) => {}
            None if self.position < self.target => self.take_step(encoder),
            None if self.wants_readback && self.readback.is_none() => {
                self.queue =
                    readback::steps(&encoder.device, restart::wiring_of(&self.script)).into();
                (self.queued, self.readback) =
                    (self.queued + self.queue.len(), Some(Readback::default()));
                encoder.batches.end_batch();
                encoder.batches.wants_answers = true;
            }
            None => return false,
        }
        true
    }

    fn take_step(&mut self, encoder: &mut Encoder) {
        let Some(step) = self.run.step() else { return self.target = self.position };
        let Some((transfer, outcome)) = step else { return };
        let (action, host, wiring) = (transfer.action, self.run.host(), self.script.setup.wiring);
        let gap = transfer.time.saturating_sub(
            std::mem::replace(&mut self.last_time, transfer.time) + host.wire_time(action),
        );
        let gap = match self.pace {
            Pace::AsWritten => gap,
            // The restart has waited for the power already.
            Pace::Hurried if self.is_starting && self.position > 0 => {
                gap.min(LONGEST_START_UP_WAIT)
            }
            Pace::Hurried => 0,
        };
        self.position += 1;
        self.is_starting = (self.is_starting || action == Action::Reset)
            && !matches!(outcome.event, Event::Wrote { .. });
        encoder.set_period(host.period());

        // A board is too slow to lose the same strobes, so those that the emulator lost are left out.
        let is_lost = matches!(outcome.event, Event::Refused(Refusal::Busy | Refusal::PoweringOn));
        let (strobe, read) = (wiring.pins.strobe_bit(), wiring.pins.read_bit());
        let actions = match action {
            _ if outcome.event == Event::Refused(Refusal::NoAcknowledge) => Vec::new(),
            Action::I2cWrite(port)
                if wiring.bus == Bus::Pcf8574 && port & (strobe | read) == strobe =>
            {
                self.raised.push(port);
                Vec::new()
            }
            Action::I2cWrite(port) if wiring.bus == Bus::Pcf8574 => self
                .raised
                .drain(..)
                .filter(|_| !is_lost)
                .chain([port])
                .map(Action::I2cWrite)
                .collect(),
            Action::Read(_) | Action::ReadNibble(_) if !self.hookup.can_read() => {
                self.reads_left_out += usize::from(matches!(outcome.event, Event::Read { .. }));
                Vec::new()
            }
            _ if is_lost => Vec::new(),
            _ if gap < SHORTEST_WAIT => {
                encoder.send(action, gap);
                return;
            }
            _ => vec![action],
        };
        self.queue.extend((gap >= SHORTEST_WAIT).then_some(Step::Wait(gap)));
        self.queue.extend(actions.into_iter().map(Step::Send));
    }
}
