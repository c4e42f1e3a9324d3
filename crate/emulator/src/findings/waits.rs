//! The waits that would put hurried traffic right.

use crate::{Device, Edit, Event, Place, Refusal, Span, Transfer};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::emulation::checks::Observed;
use dotglass_datasheet::time::{MICROSECOND, Readable};

/// More waits than this are no longer a fix that anyone would want in a script.
const MOST_WAITS: usize = 400;

#[derive(Clone, Debug, Default)]
pub(super) struct Waits {
    replay: Option<Replay>,
    needed: Vec<Wait>,
    /// Whether a wait is needed where no statement can go, or too many are.
    is_unfixable: bool,
}

/// A copy of the device that is sent the same traffic, with each wait that it needs added. A lost byte
/// changes what later ones do, so the real device cannot tell which waits those need.
#[derive(Clone, Debug)]
struct Replay {
    device: Device,
    /// The sum of the waits so far.
    delay: Nanos,
}

#[derive(Clone, Debug)]
struct Wait {
    before: Span,
    time: Nanos,
}

impl Waits {
    pub fn start_replay(&mut self, device: &Device) {
        self.replay = Some(Replay { device: device.clone(), delay: 0 });
    }

    #[inline(always)]
    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    /// Notes that a wait belongs between the transfers at two places in the source.
    pub fn add(&mut self, after: Span, before: Span, time: Nanos) {
        // No statement can go in the middle of a byte or of a repeat.
        if after == before || self.needed.len() == MOST_WAITS {
            self.is_unfixable = true;
        }
        if self.is_unfixable {
            self.replay = None;
            return;
        }
        match self.needed.iter_mut().find(|wait| wait.before == before) {
            Some(wait) => wait.time = wait.time.max(time),
            None => self.needed.push(Wait { before, time }),
        }
    }

    /// Sends a transfer to the copy, if there is one. `last_span` is that of the transfer before.
    pub fn replay(&mut self, observed: &Observed, last_span: Span) {
        let Some(Replay { device, delay }) = &mut self.replay else { return };
        let time = observed.mark.time.saturating_add(*delay);
        let mut transfer = Transfer { time, span: observed.mark.span, action: observed.action };
        let port_before = device.i2c;
        if device.apply(&transfer).event != Event::Refused(Refusal::Busy) {
            return;
        }
        transfer.time = device.ready_at();
        let wait = transfer.time - time;
        *delay += wait;
        // A backpack has to see the strobe's edge again.
        device.i2c = port_before;
        device.apply(&transfer);
        self.add(last_span, transfer.span, wait);
    }

    pub fn edits(&self) -> Vec<Edit> {
        if self.is_unfixable {
            return Vec::new();
        }
        let edit =
            |wait: &Wait| Edit::Insert(Place::Before(wait.before), wait_statement(wait.time));
        self.needed.iter().map(edit).collect()
    }
}

/// The time is rounded up to two figures, and to whole microseconds.
pub(super) fn wait_statement(time: Nanos) -> String {
    let digits_to_drop = time.max(1).ilog10().saturating_sub(1);
    let step = 10_u64.pow(digits_to_drop).max(MICROSECOND);
    format!("wait {:#}", Readable(time.next_multiple_of(step)))
}
