//! The program that a driver's traffic is written into.

use crate::Error;
use crate::program::{Builder, Entry, Op, Program, Target};
use dotglass_emulator::{Span, Step, Wiring};
use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

#[derive(Debug)]
pub(super) struct Recording {
    pub builder: Builder,
    pub wiring: Wiring,
    /// The statement that the driver is working for.
    pub span: Span,
    /// The limit that has been passed. Nothing is recorded after that.
    pub error: Option<Error>,
    /// Whether to drop the drivers' traffic, because only their calls are wanted.
    pub calls_only: bool,
}

impl Recording {
    pub fn push(&mut self, op: Op, span: Span) {
        if self.error.is_none() {
            self.error = self.builder.push(&self.wiring, op, span).err();
        }
    }

    /// Records one write of a driver's, whose bytes may come in pieces.
    pub fn block<'a>(&mut self, target: Target, pieces: impl IntoIterator<Item = &'a [u8]>) {
        if self.calls_only || self.error.is_some() {
            return;
        }
        let all_bytes = &mut self.builder.program.bytes;
        let start = all_bytes.len() as u32;
        for piece in pieces {
            all_bytes.extend_from_slice(piece);
        }
        let bytes = start..all_bytes.len() as u32;
        self.push(Op::Block { target, bytes, pause: 0 }, self.span);
    }

    /// Records a step of a driver's.
    pub fn step(&mut self, step: Step) {
        if !self.calls_only {
            self.push(Op::Step(step), self.span);
        }
    }

    /// Records a driver's delay. Slow controllers get one after every byte, and a run of such bytes
    /// is stored as one block.
    pub fn delay(&mut self, nanoseconds: u32) {
        if self.join_last_byte_to_run(nanoseconds) {
            return;
        }
        // A lone byte starts a run.
        if let Some(last) = self.builder.program.ops.last_mut()
            && let Op::Block { target: Target::Bytes(_), bytes, pause } = &mut last.op
            && bytes.len() == 1
            && *pause == 0
        {
            *pause = nanoseconds;
            return;
        }
        self.step(Step::Wait(nanoseconds.into()));
    }

    /// If the last op is a lone byte, and the op before it is a run of like bytes with this pause,
    /// makes the two one. Returns whether it did.
    fn join_last_byte_to_run(&mut self, nanoseconds: u32) -> bool {
        // On I2C each block is a transaction, so two cannot be joined.
        if self.wiring.bus.is_i2c() {
            return false;
        }
        let ops = &mut self.builder.program.ops;
        let [.., Entry { op: before, span: run_span }, last] = ops.as_mut_slice() else {
            return false;
        };
        let Op::Block { target: run_target, bytes: run, pause: run_pause } = before else {
            return false;
        };
        let Op::Block { target, bytes, pause: 0 } = &last.op else { return false };
        let continues_run = bytes.len() == 1
            && bytes.start == run.end
            && *target == *run_target
            && nanoseconds == *run_pause
            && last.span == *run_span;
        if continues_run {
            run.end = bytes.end;
            ops.pop();
        }
        continues_run
    }
}

/// A recording with several writers: each clone writes to the same one.
#[derive(Clone, Debug)]
pub(super) struct SharedRecording {
    recording: Rc<RefCell<Recording>>,
}

/// Always equal, so that comparing two drivers compares their state and not what they have sent.
impl PartialEq for SharedRecording {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl SharedRecording {
    pub fn new(builder: Builder, wiring: Wiring, calls_only: bool) -> Self {
        let recording =
            Recording { builder, wiring, span: Span::default(), error: None, calls_only };
        Self { recording: Rc::new(RefCell::new(recording)) }
    }

    pub fn borrow(&self) -> Ref<'_, Recording> {
        self.recording.borrow()
    }

    pub fn borrow_mut(&self) -> RefMut<'_, Recording> {
        self.recording.borrow_mut()
    }

    /// Takes the program out, with the limit that cut it short if one did.
    pub fn finish(&self) -> (Program, Option<Error>) {
        let mut recording = self.borrow_mut();
        let builder = std::mem::take(&mut recording.builder);
        (builder.finish(), recording.error.take())
    }
}
