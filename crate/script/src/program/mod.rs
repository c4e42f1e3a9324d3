//! A script as a list of operations. Loops and repeats stay folded, so it is about the size of the text.

mod builder;
mod steps;

pub(crate) use builder::Builder;
pub use steps::Steps;

use crate::scene::{Call, Pen};
use dotglass_datasheet::Register;
use dotglass_emulator::{Span, Step};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub ops: Vec<(Op, Span)>,
    /// What was typed, each with its own place in the text.
    pub items: Vec<Item>,
    /// What the drivers made, and what dumps hold.
    pub bytes: Vec<u8>,
    /// How many transfers and other steps it comes to.
    pub size: u64,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Write(Target, Range<u32>),
    /// Some of `bytes`, with a pause in nanoseconds after each.
    Block(Target, Range<u32>, u32),
    /// Some of `bytes`, as data. In the text each is a space and two digits, straight after the span.
    Dump(Range<u32>),
    Read(Source, u32),
    Step(Step),
    Repeat(u64),
    End,
    /// A driver statement. It makes no steps: the blocks beside it do.
    Call(Rc<Call>, Pen),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    /// Bytes for a register, which the bus frames.
    Bytes(Register),
    Nibbles(Register),
    I2c(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Bytes(Register),
    Nibbles(Register),
    I2c(u8),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub span: Span,
    pub count: u32,
    pub byte: u8,
}

impl Program {
    pub fn items(&self, range: &Range<u32>) -> &[Item] {
        &self.items[range.start as usize..range.end as usize]
    }

    /// Whether a `nibble` statement's second strobe follows its first at once.
    pub fn is_pair(&self, range: &Range<u32>) -> bool {
        matches!(
            self.items(range),
            [Item { count: 2, .. }] | [Item { count: 1, .. }, Item { count: 1, .. }]
        )
    }
}
