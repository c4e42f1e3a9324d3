//! From RAM to this module's glass.

use super::{Registers, Ssd1362};
use crate::Dots;
use dotglass_datasheet::ssd1362::{COLUMNS, DisplayMode, ROWS, remap};

const BANK: usize = 128;

impl Registers {
    /// The RAM row on a row of the glass, if that row is driven.
    pub fn ram_row(&self, y: usize) -> Option<usize> {
        let rows = usize::from(ROWS);
        let common = if self.remaps(remap::REVERSE_ROWS) { rows - 1 - y } else { y };
        let position = (common + usize::from(self.offset)) % rows;
        let (fixed, scrolling) = (usize::from(self.fixed_rows), usize::from(self.scrolling_rows));
        let row = match position.checked_sub(fixed) {
            Some(below) if below < scrolling => {
                fixed + (below + usize::from(self.start_line)) % scrolling
            }
            _ => position,
        };
        (position < self.driven_rows.into()).then_some(row % rows)
    }

    /// The dot of a RAM row, counting low nibbles first, on a column of the glass.
    pub fn ram_dot(&self, x: usize) -> usize {
        // The glass takes its columns from the two banks of pins in turn, starting on the right.
        let from_right = 2 * BANK - 1 - x;
        let pin = from_right / 2 + BANK * (from_right % 2);
        let pin = if self.remaps(remap::SWAP_BANKS) { pin ^ BANK } else { pin };
        if self.remaps(remap::SPLIT) { 2 * (pin % BANK) + pin / BANK } else { pin }
    }
}

impl Ssd1362 {
    pub(super) fn scan_row(&self, y: usize, levels: &mut [u8]) {
        let registers = &self.registers;
        let Some(row) = registers.on_since.and(registers.ram_row(y)) else { return };
        let bytes = &self.ram[row * usize::from(COLUMNS)..][..COLUMNS.into()];
        let (kept, flipped) = match registers.mode {
            DisplayMode::Normal => (Dots::ON, 0),
            DisplayMode::AllOn => (0, Dots::ON),
            DisplayMode::AllOff => (0, 0),
            DisplayMode::Inverse => (Dots::ON, Dots::ON),
        };
        if registers.remaps(remap::SPLIT) {
            // The usual case, in which each byte is two neighbours, is worth a loop of its own.
            let left_shift = 4 * (registers.ram_dot(0) % 2);
            for (pair, byte) in levels.as_chunks_mut().0.iter_mut().zip(bytes.iter().rev()) {
                *pair = [left_shift, 4 - left_shift].map(|shift| (byte >> shift & kept) ^ flipped);
            }
            return;
        }
        for (x, level) in levels.iter_mut().enumerate() {
            let dot = registers.ram_dot(x);
            *level = (bytes[dot / 2] >> (4 * (dot % 2)) & kept) ^ flipped;
        }
    }
}
