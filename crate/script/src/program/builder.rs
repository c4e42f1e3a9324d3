//! Adding operations, and refusing a program past the limits before any of it runs.

use super::{Entry, Op, Program, Source, Target};
use crate::{Error, limits};
use dotglass_emulator::{Action, Register, Span, Step, Wiring};

#[derive(Clone, Copy, Debug, Default)]
struct Cost {
    transfers: u64,
    /// Waits, loop passes and whatever else takes time and sends nothing.
    others: u64,
}

impl Cost {
    /// This, and so many times another.
    fn plus(self, more: Self, times: u64) -> Self {
        let add = |have: u64, more: u64| have.saturating_add(more.saturating_mul(times));
        Self {
            transfers: add(self.transfers, more.transfers),
            others: add(self.others, more.others),
        }
    }

    /// Refuses a cost that is past the limit.
    fn check(self, span: Span) -> Result<Self, Error> {
        let what = if self.transfers > limits::TRANSFERS {
            "transfers"
        } else if self.others > limits::TRANSFERS {
            "waits and loop passes"
        } else {
            return Ok(self);
        };
        Err(Error::limit(span, words!("this takes the script past the limit of 50 million {what}")))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub program: Program,
    total: Cost,
    loops: Vec<OpenLoop>,
}

#[derive(Debug)]
struct OpenLoop {
    /// The index of its `Repeat`.
    start: usize,
    /// The program's total cost before it.
    before: Cost,
}

/// The transfers that an I2C transaction has besides its bytes.
const I2C_START_AND_STOP: u64 = 2;

/// How many transfers some framing takes.
fn count_sent(framing: impl FnOnce(&mut dyn FnMut(Action))) -> u64 {
    let mut count = 0;
    framing(&mut |_| count += 1);
    count
}

/// How many transfers it takes to write so many bytes.
fn transfers_to_write(wiring: &Wiring, target: Target, bytes: u64) -> u64 {
    let register = match target {
        Target::I2c(_) => return bytes + I2C_START_AND_STOP,
        Target::Bytes(register) | Target::Nibbles(register) => register,
    };
    let each = if matches!(target, Target::Nibbles(_)) {
        count_sent(|mut send| wiring.write_nibble(register, 0, &mut send))
    } else {
        count_sent(|mut send| wiring.write(register, 0, &mut send))
    };
    let opening = count_sent(|mut send| wiring.open(register, &mut send));
    let closing = count_sent(|mut send| wiring.close(&mut send));
    opening + bytes * each + closing
}

/// How many transfers it takes to read so many times.
fn transfers_to_read(wiring: &Wiring, source: Source, reads: u64) -> u64 {
    let each = match source {
        Source::I2c(_) => return reads + I2C_START_AND_STOP,
        Source::Bytes(register) => count_sent(|mut send| wiring.read(register, &mut send)),
        Source::Nibbles(register) => count_sent(|mut send| wiring.read_nibble(register, &mut send)),
    };
    reads * each
}

impl Builder {
    pub fn push(&mut self, wiring: &Wiring, op: Op, span: Span) -> Result<(), Error> {
        let transfers = match &op {
            Op::Write { target, items } => {
                let bytes =
                    self.program.items(items).iter().map(|item| u64::from(item.count)).sum();
                transfers_to_write(wiring, *target, bytes)
            }
            Op::Block { target, bytes, .. } => {
                transfers_to_write(wiring, *target, bytes.len() as u64)
            }
            Op::Dump { bytes } => {
                transfers_to_write(wiring, Target::Bytes(Register::Data), bytes.len() as u64)
            }
            Op::Read { source, count } => transfers_to_read(wiring, *source, u64::from(*count)),
            Op::Step(Step::Send(_)) => 1,
            _ => 0,
        };
        let others = if transfers == 0 { 1 } else { 0 };
        self.total = self.total.plus(Cost { transfers, others }, 1).check(span)?;
        self.program.ops.push(Entry { op, span });
        Ok(())
    }

    pub fn open_loop(&mut self, span: Span) {
        self.loops.push(OpenLoop { start: self.program.ops.len(), before: self.total });
        // `close_loop` fills in the count.
        self.program.ops.push(Entry { op: Op::Repeat { times: 1 }, span });
    }

    /// If the loop is too long, its body is left to run once.
    pub fn close_loop(&mut self, times: u64) -> Result<(), Error> {
        let Some(OpenLoop { start, before }) = self.loops.pop() else { return Ok(()) };
        let ops = &mut self.program.ops;
        let one_pass = Cost {
            transfers: self.total.transfers - before.transfers,
            // The end of a pass is a step too.
            others: self.total.others - before.others + 1,
        };
        let total = before.plus(one_pass, times).check(ops[start].span);
        if times == 0 {
            ops.truncate(start);
        } else if times == 1 || total.is_err() {
            ops.remove(start);
        } else {
            ops[start].op = Op::Repeat { times };
            ops.push(Entry { op: Op::End, span: Span::default() });
        }
        self.total = total?;
        Ok(())
    }

    /// Loops that are still open run once.
    pub fn finish(mut self) -> Program {
        while let Some(open) = self.loops.pop() {
            self.program.ops.remove(open.start);
        }
        Program { size: self.total.transfers + self.total.others, ..self.program }
    }
}
