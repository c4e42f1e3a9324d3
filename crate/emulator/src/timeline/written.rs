//! Which cells of RAM a stretch of a run writes, so that a search for a cell's writer can skip the
//! other stretches.

use crate::{Cell, Device, Event};
use std::ops::Range;

const CELLS_IN_WORD: Cell = 64;
/// Enough for 8,192 cells. Higher cells share these bits, which only makes a search replay more.
const WORDS: usize = 128;

/// A set of cells, with a bit for each.
#[derive(Clone, Debug)]
pub(super) struct WrittenCells {
    words: [u64; WORDS],
}

#[inline(always)]
fn word_of(cell: Cell) -> usize {
    usize::from(cell / CELLS_IN_WORD) % WORDS
}

#[inline(always)]
fn bit_of(cell: Cell) -> u64 {
    1 << (cell % CELLS_IN_WORD)
}

impl WrittenCells {
    pub const NONE: Self = Self { words: [0; WORDS] };

    #[inline(always)]
    pub fn insert(&mut self, cell: Cell, twin: Option<Cell>) {
        self.words[word_of(cell)] |= bit_of(cell);
        if let Some(twin) = twin {
            self.words[word_of(twin)] |= bit_of(twin);
        }
    }

    /// Adds the cells that an event writes.
    #[inline]
    pub fn note(&mut self, event: Event, device: &Device) {
        if let Event::Wrote { cell, twin, .. } = event {
            self.insert(cell, twin);
        }
        for cell in cleared_by(event, device) {
            self.insert(cell, None);
        }
    }

    /// Adds the cells of another set.
    pub fn merge(&mut self, other: &Self) {
        for (word, other_word) in self.words.iter_mut().zip(&other.words) {
            *word |= other_word;
        }
    }

    pub fn contains(&self, cell: Cell) -> bool {
        (self.words[word_of(cell)] & bit_of(cell)) != 0
    }
}

/// Whether an event writes a cell.
#[inline]
pub(super) fn writes(event: Event, cell: Cell, device: &Device) -> bool {
    match event {
        Event::Wrote { cell: first, twin, .. } => first == cell || twin == Some(cell),
        _ => cleared_by(event, device).contains(&cell),
    }
}

/// The cells that an instruction such as Clear Display overwrites.
#[inline]
fn cleared_by(event: Event, device: &Device) -> Range<Cell> {
    match event {
        Event::Instruction { opcode, .. } => device.chip.cells_cleared_by(opcode),
        _ => 0..0,
    }
}
