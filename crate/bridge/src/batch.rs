//! The board's operations, packed into batches.

use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND};
use std::collections::VecDeque;

/// A batch ends once it takes this long, so that the board is never deaf to a change of plan.
const LONGEST: Nanos = 25 * MILLISECOND;
/// The size of the Wire library's buffer.
const MOST_I2C_BYTES: u8 = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Op {
    Configure = 1,
    Clock,
    Wait,
    Reset,
    Select,
    Command,
    Data,
    ReadStatus,
    ReadData,
    I2cWrite,
    I2cRead,
}

/// What one batch may hold.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub bytes: usize,
    pub answers: usize,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub bytes: Vec<u8>,
    pub duration: Nanos,
    pub wants_answers: bool,
    /// Nothing may be sent until it has run.
    pub goes_alone: bool,
    answers: usize,
}

pub(crate) struct Batches {
    pub wants_answers: bool,
    room: Room,
    full: VecDeque<Batch>,
    last: Batch,
    /// Where the operation starts that the next value may join.
    open: Option<usize>,
}

impl Batches {
    pub fn new(room: Room) -> Self {
        Self {
            wants_answers: false,
            room,
            full: VecDeque::new(),
            last: Batch::default(),
            open: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.full.is_empty() && self.last.bytes.is_empty()
    }

    pub fn take(&mut self) -> Option<Batch> {
        self.full.pop_front()
    }

    pub fn end_batch(&mut self) {
        self.open = None;
        self.full
            .extend(Some(std::mem::take(&mut self.last)).filter(|batch| !batch.bytes.is_empty()));
    }

    pub fn end_op(&mut self) {
        self.open = None;
    }

    fn has_room(&self, bytes: usize) -> bool {
        self.last.bytes.len() + bytes <= self.room.bytes
            && self.last.answers < self.room.answers
            && self.last.duration < LONGEST
    }

    pub fn add(&mut self, op: Op, operands: &[u8], duration: Nanos) {
        // With room for a control byte and the value that will follow.
        if !self.has_room(3 + operands.len()) {
            self.end_batch();
        }
        self.open = None;
        self.last.bytes.push(op as u8);
        self.last.bytes.extend(operands);
        self.last.duration += duration;
    }

    pub fn add_timed(&mut self, op: Op, time: Nanos) {
        self.add(op, &(time.div_ceil(MICROSECOND) as u32).to_le_bytes(), time);
    }

    /// Adds as much of a wait as a batch can take, and returns that.
    pub fn add_wait(&mut self, time: Nanos) -> Nanos {
        self.add_timed(Op::Wait, time.min(LONGEST));
        time.min(LONGEST)
    }

    /// Whether the open operation is this one, with a setting that `suits` and room for a value.
    pub fn can_join(&self, op: Op, suits: impl Fn(u8) -> bool) -> bool {
        let most = if op == Op::I2cWrite { MOST_I2C_BYTES } else { u8::MAX };
        let head = self.open.map(|start| &self.last.bytes[start..]);
        self.has_room(1)
            && head.is_some_and(|head| head[0] == op as u8 && suits(head[1]) && head[2] < most)
    }

    /// Starts an operation that has a pause or an address, and a count.
    pub fn open(&mut self, op: Op, setting: u8) {
        self.add(op, &[setting, 0], 0);
        self.open = Some(self.last.bytes.len() - 3);
        // A board is deaf while the Wire library sends.
        self.last.goes_alone |= matches!(op, Op::I2cWrite | Op::I2cRead);
    }

    /// Counts one more into the open operation: a value to write, or else a read.
    pub fn join(&mut self, value: Option<u8>, duration: Nanos) {
        let batch = &mut self.last;
        batch.bytes[self.open.expect("an operation is open") + 2] += 1;
        batch.bytes.extend(value);
        batch.duration += duration;
        batch.answers += usize::from(value.is_none());
        batch.wants_answers |= value.is_none() && self.wants_answers;
        batch.goes_alone |= batch.wants_answers;
    }
}
