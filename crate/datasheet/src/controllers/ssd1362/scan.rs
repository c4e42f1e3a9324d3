//! From RAM to this module's glass.

use super::chip::Ssd1362;
use super::registers::Registers;
use super::{COLUMNS, DisplayMode, ROWS, remap};
use crate::emulation::FULLY_ON;

/// The segment pins on each side of the chip.
const BANK: usize = 128;

impl Registers {
    /// The RAM row on a row of the glass, if that row is driven.
    pub fn ram_row(&self, y: usize) -> Option<usize> {
        let rows = usize::from(ROWS);
        let common = if self.remaps(remap::REVERSE_ROWS) { rows - 1 - y } else { y };
        let position = (common + usize::from(self.offset)) % rows;
        let fixed = usize::from(self.fixed_rows);
        let scrolling = usize::from(self.scrolling_rows);
        let row = match position.checked_sub(fixed) {
            Some(below) if below < scrolling => {
                fixed + (below + usize::from(self.start_line)) % scrolling
            }
            _ => position,
        };
        if position < self.driven_rows.into() { Some(row % rows) } else { None }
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
        if registers.on_since.is_none() {
            return;
        }
        let Some(row) = registers.ram_row(y) else { return };
        let bytes = &self.ram[row * usize::from(COLUMNS)..][..COLUMNS.into()];
        // Masks and not a `match` for each dot, which would be slower.
        let kept = match registers.mode {
            DisplayMode::Normal | DisplayMode::Inverse => FULLY_ON,
            DisplayMode::AllOn | DisplayMode::AllOff => 0,
        };
        let flipped = match registers.mode {
            DisplayMode::Inverse | DisplayMode::AllOn => FULLY_ON,
            DisplayMode::Normal | DisplayMode::AllOff => 0,
        };
        let shown = |byte: u8, shift: usize| ((byte >> shift) & kept) ^ flipped;
        if registers.remaps(remap::SPLIT) {
            // The usual case, in which each byte is two neighbours, is worth a loop of its own.
            let left_shift = 4 * (registers.ram_dot(0) % 2);
            let (pairs, _) = levels.as_chunks_mut();
            for (pair, byte) in pairs.iter_mut().zip(bytes.iter().rev()) {
                *pair = [shown(*byte, left_shift), shown(*byte, 4 - left_shift)];
            }
            return;
        }
        for (x, level) in levels.iter_mut().enumerate() {
            let dot = registers.ram_dot(x);
            *level = shown(bytes[dot / 2], 4 * (dot % 2));
        }
    }
}
