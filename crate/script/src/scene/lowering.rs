//! Replacing driver statements by their traffic.
//!
//! A driver has state, so a loop is unrolled until a pass leaves that state as it found it. Every
//! later pass would be the same, and the rest stays a loop.

use super::recorder::Tape;
use super::stage::Stage;
use crate::program::{Builder, Op, Program};
use crate::{Error, limits};
use dotglass_emulator::{Setup, Span};

pub(crate) struct Lowering {
    ops: Vec<(Op, Span)>,
    next: usize,
    tape: Tape,
    stage: Stage,
    loops: Vec<Pass>,
    work: u64,
}

struct Pass {
    /// Where its `Repeat` is.
    start: usize,
    /// With this one.
    left: u64,
    before: Stage,
}

impl Lowering {
    /// With `calls_only`, the result has the drivers' calls in place of their bytes.
    pub fn new(program: Program, setup: &Setup, calls_only: bool) -> Self {
        let mut builder = Builder::default();
        (builder.program.items, builder.program.bytes) = (program.items, program.bytes);
        let tape = Tape::new(builder, setup.wiring, calls_only);
        Self {
            ops: program.ops,
            next: 0,
            stage: Stage::new(setup, &tape),
            tape,
            loops: Vec::new(),
            work: 0,
        }
    }

    /// Does about so much work. Returns whether it is finished.
    pub fn advance(&mut self, work: u64) -> bool {
        let until = self.work.saturating_add(work);
        while self.work < until {
            let Some((op, span)) =
                self.ops.get(self.next).cloned().filter(|_| self.tape.0.borrow().error.is_none())
            else {
                return true;
            };
            self.work += match op {
                Op::Call(call, _) => self.stage.call(&call, span),
                Op::Repeat(times) => self.begin_pass(self.next, times),
                Op::End => self.end_pass(),
                _ => self.stage.pass(&op, span),
            };
            self.next += 1;
            if self.work > limits::DRAWING {
                let span = self.loops.first().map_or(span, |pass| self.ops[pass.start].1);
                let message = "this takes the driver statements past the limit of 400 million dots of drawing";
                self.tape.0.borrow_mut().error.get_or_insert(Error::limit(span, message));
            }
        }
        false
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.next as f32 / self.ops.len() as f32).max(self.work as f32 / limits::DRAWING as f32)
    }

    pub fn finish(mut self) -> (Program, Option<Error>) {
        self.stage.flush();
        self.tape.finish()
    }

    fn begin_pass(&mut self, start: usize, left: u64) -> u64 {
        self.tape.0.borrow_mut().builder.open_loop(self.ops[start].1);
        self.loops.push(Pass { start, left, before: self.stage.clone() });
        self.next = start;
        self.stage.weight()
    }

    fn end_pass(&mut self) -> u64 {
        let Some(Pass { start, left, before }) = self.loops.pop() else { return 0 };
        let times = if before == self.stage { left } else { 1 };
        let closed = self.tape.0.borrow_mut().builder.close_loop(times);
        match closed {
            Ok(()) if left > times => return self.begin_pass(start, left - 1),
            Ok(()) => {}
            Err(error) => self.tape.0.borrow_mut().error = Some(error),
        }
        0
    }
}
