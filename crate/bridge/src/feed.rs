//! One run of a script on the real module: the restart, the script so far, and perhaps a read-back.

use crate::batch::{Batch, BatchLimits};
use crate::encoder::Encoder;
use crate::hookup::Hookup;
use crate::readback::{self, Comparison, Readback};
use crate::restart;
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND};
use dotglass_emulator::{Action, Bus, Event, Refusal, Run, Step, Transfer};
use dotglass_script::{Script, Steps};
use std::collections::VecDeque;

/// Even at a fast pace a start-up keeps its waits up to this long, as a real charge pump may need them.
const LONGEST_START_UP_WAIT: Nanos = 250 * MILLISECOND;
/// A shorter gap gets no wait operation. A parallel strobe pauses for it, and on a serial bus the
/// board is slow enough by itself.
const SHORTEST_WAIT: Nanos = 200 * MICROSECOND;
/// The most that one call works through, so that a page stays responsive.
const MOST_STEPS: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    /// With all of the script's waits.
    AsWritten,
    /// Only the waits that the controller needs, once the start-up is over.
    Fast,
}

pub(crate) struct Feed {
    pub script: Script,
    /// How many of the script's transfers to send.
    pub target: usize,
    /// How many of them have been taken from `run`.
    position: usize,
    pace: Pace,
    hookup: Hookup,
    /// The script on the emulator, which gives each transfer its time and its outcome.
    run: Run<Steps>,
    /// Made when the board has said how much it has room for.
    encoder: Option<Encoder>,
    /// What goes before the script's next transfer.
    queue: VecDeque<Step>,
    /// How many steps the restart and the read-back have, for the progress.
    extra_steps: usize,
    /// Of the last transfer that was taken from `run`.
    last_time: Nanos,
    /// True from power-on or a reset until the first write to RAM.
    is_starting_up: bool,
    /// A backpack's bytes with E high, kept until it is known whether their strobe is lost.
    held_strobe: Vec<u8>,
    reads_left_out: usize,
    wants_readback: bool,
    /// Made when the read-back starts.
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
            extra_steps: queue.len(),
            queue: queue.into(),
            last_time: 0,
            is_starting_up: true,
            held_strobe: Vec::new(),
            reads_left_out: 0,
            wants_readback: false,
            readback: None,
        }
    }

    /// Whether it can go on to a place in a script at once, with no restart.
    pub fn can_reach(&self, script: &Script, position: usize) -> bool {
        let is_playing_waits = self.pace == Pace::AsWritten && !self.is_done();
        self.script.is(script)
            && position >= self.position
            && !is_playing_waits
            && !self.wants_readback
    }

    /// Asks for the module's RAM to be read once the target is reached.
    pub fn request_readback(&mut self) {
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

    pub fn has_sent_readback(&self) -> bool {
        self.has_sent_all() && self.readback.is_some()
    }

    pub fn comparison(&self, answers: &[u8]) -> Comparison {
        match &self.readback {
            Some(readback) => readback.compare(answers, self.run.device()),
            None => Comparison::default(),
        }
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        let done = self.extra_steps.saturating_sub(self.queue.len()) + self.position;
        let total = self.extra_steps + self.target;
        done as f32 / total.max(1) as f32
    }

    pub fn reads_left_out(&self) -> usize {
        self.reads_left_out
    }

    /// Returns `None` when all is sent, and also when this call has done its share of work.
    pub fn next_batch(&mut self, limits: BatchLimits) -> Option<Batch> {
        // The encoder is taken out for the while, so that it and `self` can both be borrowed.
        let mut encoder = match self.encoder.take() {
            Some(encoder) => encoder,
            None => Encoder::new(self.script.setup, &self.hookup, limits),
        };
        let batch = self.fill_batch(&mut encoder);
        self.encoder = Some(encoder);
        batch
    }

    fn fill_batch(&mut self, encoder: &mut Encoder) -> Option<Batch> {
        for _ in 0..MOST_STEPS {
            if let Some(batch) = encoder.batches.take() {
                return Some(batch);
            }
            if !self.advance(encoder) {
                encoder.batches.end_batch();
                return encoder.batches.take();
            }
        }
        None
    }

    /// Does one step. Returns false when there is nothing more to do.
    fn advance(&mut self, encoder: &mut Encoder) -> bool {
        if let Some(step) = self.queue.pop_front() {
            self.encode_queued(step, encoder);
        } else if self.position < self.target {
            self.run_script_step(encoder);
        } else if self.wants_readback && self.readback.is_none() {
            self.start_readback(encoder);
        } else {
            return false;
        }
        true
    }

    fn encode_queued(&mut self, step: Step, encoder: &mut Encoder) {
        match step {
            Step::Wait(time) => {
                let left = encoder.wait(time);
                if left > 0 {
                    self.queue.push_front(Step::Wait(left));
                }
            }
            Step::Send(action) => {
                let outcome = encoder.send(action, 0);
                if let Some(readback) = &mut self.readback {
                    readback.note(action, outcome.event);
                }
            }
            // These are never queued.
            Step::SendAtOnce(_) | Step::Timing(_) | Step::Clock(_) => {}
        }
    }

    fn start_readback(&mut self, encoder: &mut Encoder) {
        self.queue = readback::steps(&encoder.device, restart::wiring_of(&self.script)).into();
        self.extra_steps += self.queue.len();
        self.readback = Some(Readback::default());
        encoder.batches.end_batch();
        encoder.batches.wants_answers = true;
    }

    fn run_script_step(&mut self, encoder: &mut Encoder) {
        let Some(step) = self.run.step() else {
            // The script has fewer transfers than were asked for.
            self.target = self.position;
            return;
        };
        let Some((transfer, outcome)) = step else { return };
        let gap = self.gap_before(&transfer);
        self.last_time = transfer.time;
        self.position += 1;
        if matches!(outcome.event, Event::Wrote { .. }) {
            self.is_starting_up = false;
        } else if transfer.action == Action::Reset {
            self.is_starting_up = true;
        }
        encoder.set_period(self.run.host().period());
        self.forward(transfer.action, outcome.event, gap, encoder);
    }

    /// How long the bus is to be idle before the transfer that the script has just made.
    fn gap_before(&self, transfer: &Transfer) -> Nanos {
        let wire_time = self.run.host().wire_time(transfer.action);
        let as_written = transfer.time.saturating_sub(self.last_time + wire_time);
        match self.pace {
            Pace::AsWritten => as_written,
            // The first gap is left out, as the restart has waited for the power already.
            Pace::Fast if self.is_starting_up && self.position > 0 => {
                as_written.min(LONGEST_START_UP_WAIT)
            }
            Pace::Fast => 0,
        }
    }

    /// Passes a transfer on to the real module, unless it would act otherwise there than it did on
    /// the emulator.
    fn forward(&mut self, action: Action, event: Event, gap: Nanos, encoder: &mut Encoder) {
        let needs_wait = gap >= SHORTEST_WAIT;
        if needs_wait {
            self.queue.push_back(Step::Wait(gap));
        }
        // The board would stop with a fault.
        if event == Event::Refused(Refusal::NoAcknowledge) {
            return;
        }
        // A board is too slow to lose the same strobes, so those that the emulator lost are left out.
        let is_lost = matches!(event, Event::Refused(Refusal::Busy | Refusal::PoweringOn));
        match action {
            Action::I2cWrite(port) if self.script.setup.wiring.bus == Bus::Pcf8574 => {
                self.forward_port_write(port, is_lost);
            }
            Action::Read(_) | Action::ReadNibble(_) if !self.hookup.can_read() => {
                if matches!(event, Event::Read { .. }) {
                    self.reads_left_out += 1;
                }
            }
            _ if is_lost => {}
            _ if needs_wait => self.queue.push_back(Step::Send(action)),
            _ => {
                encoder.send(action, gap);
            }
        }
    }

    /// On a backpack a write is found to be lost only when E falls. So the bytes that have E high are
    /// held back until then, and dropped if it is lost.
    fn forward_port_write(&mut self, port: u8, is_lost: bool) {
        let pins = self.script.setup.wiring.pins;
        let e_and_rw = port & (pins.strobe_bit() | pins.read_bit());
        let is_write_strobe = e_and_rw == pins.strobe_bit();
        if is_write_strobe {
            self.held_strobe.push(port);
            return;
        }
        if is_lost {
            self.held_strobe.clear();
        }
        for held in self.held_strobe.drain(..) {
            self.queue.push_back(Step::Send(Action::I2cWrite(held)));
        }
        self.queue.push_back(Step::Send(Action::I2cWrite(port)));
    }
}
