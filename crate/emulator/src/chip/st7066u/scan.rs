//! From DDRAM to the glass.
//!
//! The tall font drives eleven commons. These modules wire commons 9 to 16 to their second line, so
//! the last three rows of each glyph appear at the top of the cell that line two would use. That is
//! derived from the duty cycle; no sheet shows it.

use super::{CGRAM, St7066u};
use crate::Moment;
use crate::chip::level;
use dotglass_datasheet::Nanos;
use dotglass_datasheet::module::Cells;
use dotglass_datasheet::st7066u::{LINE_LENGTH, OSCILLATOR, SECOND_LINE};
use dotglass_datasheet::time::SECOND;
use std::fmt::Write;

const ALL_DOTS: u8 = 0x1F;
const BLINK_PHASE: Nanos = 102_400 * SECOND / OSCILLATOR as Nanos;

/// What one row of one cell shows.
#[derive(Clone, Copy)]
pub(crate) struct Shown {
    pub address: u8,
    pub glyph_row: usize,
}

impl St7066u {
    pub(super) fn commons(&self) -> usize {
        match (self.two_lines, self.tall_font) {
            (true, _) => 16,
            (false, true) => 11,
            (false, false) => 8,
        }
    }

    pub(super) fn blink_phase(&self) -> Nanos {
        self.scaled(BLINK_PHASE)
    }

    /// `None` where the row's common is not driven.
    pub fn shown(&self, column: u8, row: u8, cell_row: usize) -> Option<Shown> {
        let unshifted = self.cells.address(column, row);
        let (line, position) = (unshifted & SECOND_LINE, unshifted % SECOND_LINE + self.shift);
        if self.two_lines {
            return Some(Shown { address: line + position % LINE_LENGTH, glyph_row: cell_row });
        }
        let glyph_row = if line == 0 { cell_row } else { cell_row + Cells::HEIGHT };
        (glyph_row < self.commons())
            .then_some(Shown { address: position % (2 * LINE_LENGTH), glyph_row })
    }

    /// One row of the glyph for a character code.
    pub fn pattern(&self, code: u8, glyph_row: usize) -> u8 {
        let cgram = &self.ram[CGRAM.into()..];
        match code {
            0x10.. => self.rom.glyph(code).get(glyph_row).copied().unwrap_or(0),
            _ if self.commons() == 11 => cgram[usize::from(code & 6) * 8 + glyph_row],
            _ => cgram[usize::from(code & 7) * 8 + glyph_row],
        }
    }

    pub(super) fn scan_row(&self, y: usize, moment: Moment, levels: &mut [u8]) {
        if !self.display_on {
            return;
        }
        let blink_lit = match moment {
            Moment::Settled => true,
            Moment::At(now) => (now / self.blink_phase()).is_multiple_of(2),
        };
        let cursor_row = if self.commons() == 11 { 10 } else { 7 };
        // The cursor follows AC even while that points into CGRAM.
        let cursor_address = self.within_map(self.address);
        for (column, dots) in levels.chunks_mut(Cells::WIDTH).enumerate() {
            let Some(shown) =
                self.shown(column as u8, (y / Cells::HEIGHT) as u8, y % Cells::HEIGHT)
            else {
                continue;
            };
            let marked =
                (self.cursor && shown.glyph_row == cursor_row) || (self.blink && blink_lit);
            let pattern = if marked && shown.address == cursor_address {
                ALL_DOTS
            } else {
                self.pattern(self.ram[usize::from(shown.address)], shown.glyph_row)
            };
            for (index, dot) in dots.iter_mut().enumerate() {
                *dot = level(pattern & (0x10 >> index) != 0);
            }
        }
    }

    /// The character code that a cell shows, if it shows one.
    pub fn code_at(&self, column: u8, row: u8) -> Option<u8> {
        let shown =
            self.shown(column, row, 0).filter(|shown| self.display_on && shown.glyph_row == 0)?;
        Some(self.ram[usize::from(shown.address)])
    }

    pub fn text(&self) -> Vec<String> {
        let mut rows = vec![String::new(); self.cells.rows.into()];
        for (column, row) in self.cells.positions() {
            let _ = write!(
                rows[usize::from(row)],
                "{}",
                self.rom.text(self.code_at(column, row).unwrap_or(b' '))
            );
        }
        rows
    }
}
