//! Adding operations, and refusing a program past the limits before any of it runs.

use super::{Op, Program, Source, Target};
use crate::{Error, limits};
use dotglass_emulator::{Action, Register, Span, Step, Wiring};

#[derive(Clone, Copy, Debug, Default)]
struct Cost {
    transfers: u64,
    /// Waits, loop passes and whatever else takes time and sends nothing.
    others: u64,
}

impl Cost {
    fn plus(self, more: Self, times: u64) -> Self {
        let add = |have: u64, more: u64| have.saturating_add(more.saturating_mul(times));
        Self {
            transfers: add(self.transfers, more.transfers),
            others: add(self.others, more.others),
        }
    }

    fn check(self, span: Span) -> Result<Self, Error> {
        let what =
            if self.transfers > limits::TRANSFERS { "transfers" } else { "waits and loop passes" };
        if self.transfers.max(self.others) <= limits::TRANSFERS {
            return Ok(self);
        }
        Err(Error::limit(span, words!("this takes the script past the limit of 50 million {what}")))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub program: Program,
    total: Cost,
    /// Where each open loop's `Repeat` is, and the total before it.
    loops: Vec<(usize, Cost)>,
}

/// How many transfers some framing takes.
fn count(framing: impl FnOnce(&mut dyn FnMut(Action))) -> u64 {
    let mut count = 0;
    framing(&mut |_| count += 1);
    count
}

impl Builder {
    pub fn push(&mut self, wiring: &Wiring, op: Op, span: Span) -> Result<(), Error> {
        let written = |target, bytes: u64| {
            let (each, around) = match target {
                Target::I2c(_) => return bytes + 2,
                Target::Bytes(register) => {
                    (count(|mut send| wiring.write(register, 0, &mut send)), register)
                }
                Target::Nibbles(register) => {
                    (count(|mut send| wiring.write_nibble(register, 0, &mut send)), register)
                }
            };
            bytes * each
                + count(|mut send| wiring.open(around, &mut send))
                + count(|mut send| wiring.close(&mut send))
        };
        let transfers = match op {
            Op::Write(target, ref items) => written(
                target,
                self.program.items(items).iter().map(|item| u64::from(item.count)).sum(),
            ),
            Op::Block(target, ref bytes, _) => written(target, bytes.len() as u64),
            Op::Dump(ref bytes) => written(Target::Bytes(Register::Data), bytes.len() as u64),
            Op::Read(Source::Bytes(register), reads) => {
                u64::from(reads) * count(|mut send| wiring.read(register, &mut send))
            }
            Op::Read(Source::Nibbles(register), reads) => {
                u64::from(reads) * count(|mut send| wiring.read_nibble(register, &mut send))
            }
            Op::Read(Source::I2c(_), reads) => u64::from(reads) + 2,
            Op::Step(Step::Send(_)) => 1,
            _ => 0,
        };
        self.total =
            self.total.plus(Cost { transfers, others: (transfers == 0).into() }, 1).check(span)?;
        self.program.ops.push((op, span));
        Ok(())
    }

    pub fn open_loop(&mut self, span: Span) {
        self.loops.push((self.program.ops.len(), self.total));
        self.program.ops.push((Op::Repeat(1), span));
    }

    /// If the loop is too long, its body is left to run once.
    pub fn close_loop(&mut self, times: u64) -> Result<(), Error> {
        let Some((start, before)) = self.loops.pop() else { return Ok(()) };
        let (ops, span) = (&mut self.program.ops, Span::default());
        let pass = Cost {
            transfers: self.total.transfers - before.transfers,
            others: self.total.others - before.others + 1,
        };
        let total = before.plus(pass, times).check(ops[start].1);
        match (times, &total) {
            (0, _) => ops.truncate(start),
            (1, _) | (_, Err(_)) => _ = ops.remove(start),
            _ => {
                ops[start].0 = Op::Repeat(times);
                ops.push((Op::End, span));
            }
        }
        self.total = total?;
        Ok(())
    }

    /// Loops that are still open run once.
    pub fn finish(mut self) -> Program {
        while let Some((start, _)) = self.loops.pop() {
            self.program.ops.remove(start);
        }
        Program { size: self.total.transfers + self.total.others, ..self.program }
    }
}
