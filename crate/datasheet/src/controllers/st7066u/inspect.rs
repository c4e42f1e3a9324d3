//! The registers and the RAM, under the datasheet's names.

use super::chip::{BUSY_FLAG, CGRAM, St7066u};
use super::scan::FIRST_ROM_CODE;
use super::{Command, LINE_LENGTH, SECOND_LINE};
use crate::emulation::Cell;
use crate::emulation::inspect::memory::{Grid, RowLabel};
use crate::emulation::inspect::register::{flag, hex, number};
use crate::emulation::inspect::{Characters, EarlyWrite, Inspect, Memory, RegisterValue};
use crate::module::Cells;
use crate::{Chips, Nanos};
use std::ops::Range;

impl Inspect for St7066u {
    fn registers(&self, now: Nanos) -> Vec<RegisterValue> {
        vec![
            hex(
                "AC",
                &[self.address],
                if self.in_cgram { "address in CGRAM" } else { "address in DDRAM" },
            ),
            flag("BF", now < self.busy_until, ["ready", "busy"]),
            flag("DL", self.eight_bit, ["4-bit bus", "8-bit bus"]),
            flag("N", self.two_lines, ["one line", "two lines"]),
            flag("F", self.tall_font, ["5x8 font", "5x11 font"]),
            flag("D", self.display_on, ["display off", "display on"]),
            flag("C", self.cursor, ["cursor off", "cursor on"]),
            flag("B", self.blink, ["blink off", "blink on"]),
            flag("I/D", self.increment, ["counts down", "counts up"]),
            flag("S", self.shift_on_write, ["no shift on write", "shifts on write"]),
            number("Shift", self.shift, "places to the left"),
            hex("DR", &[self.data_register.byte], "data register"),
            hex("Nibble", self.half_byte.as_slice(), "first half of a byte"),
        ]
    }

    fn ram(&self) -> &[u8] {
        &self.ram
    }

    fn memories(&self, on_glass: &[bool]) -> Vec<Memory> {
        let pointers = [self.cell()];
        let ddram = Grid {
            name: "DDRAM",
            first: 0,
            stride: if self.two_lines { SECOND_LINE } else { LINE_LENGTH }.into(),
            columns: LINE_LENGTH.into(),
            rows: 2,
            label: RowLabel::Address,
        };
        let cgram = Grid {
            name: "CGRAM",
            first: CGRAM,
            stride: 8,
            columns: 8,
            rows: 8,
            label: RowLabel::Numbered("glyph"),
        };
        vec![
            ddram.read(&self.ram, on_glass, &pointers),
            cgram.read(&self.ram, &self.with_glyphs_in_use(on_glass), &pointers),
        ]
    }

    fn name_cell(&self, cell: Cell) -> String {
        match cell.checked_sub(CGRAM) {
            Some(address) => format!("CGRAM glyph {}, row {}", address / 8, address % 8),
            None => format!("DDRAM {cell:02X}"),
        }
    }

    fn describe_status(&self, status: u8) -> String {
        let state = if status & BUSY_FLAG == 0 { "ready" } else { "busy" };
        format!("{state}, address {:02X}", status & !BUSY_FLAG)
    }

    fn selection(&self) -> Option<Chips> {
        None
    }

    fn characters(&self) -> Option<&dyn Characters> {
        Some(self)
    }

    fn cells_cleared_by(&self, opcode: u8) -> Range<Cell> {
        if opcode == Command::ClearDisplay.encode() { 0..CGRAM } else { 0..0 }
    }

    fn is_reset_command(&self, _opcode: u8) -> bool {
        false
    }

    fn early_write(&self) -> EarlyWrite {
        EarlyWrite::Lost
    }

    #[inline(always)]
    fn busy_until(&self) -> [Option<Nanos>; 2] {
        [Some(self.busy_until), None]
    }
}

impl St7066u {
    /// Adds the rows of each custom glyph whose code is on the glass.
    fn with_glyphs_in_use(&self, on_glass: &[bool]) -> Vec<bool> {
        let mut in_use = on_glass.to_vec();
        let codes = &self.ram[..CGRAM.into()];
        for (code, is_shown) in codes.iter().zip(on_glass) {
            if *is_shown && *code < FIRST_ROM_CODE {
                let first_row = usize::from(CGRAM) + Cells::HEIGHT * usize::from(code & 7);
                in_use[first_row..first_row + Cells::HEIGHT].fill(true);
            }
        }
        in_use
    }
}

impl Characters for St7066u {
    fn holds_code(&self, cell: Cell) -> bool {
        cell < CGRAM
    }

    fn is_function_set(&self, opcode: u8) -> bool {
        matches!(Command::decode(opcode), Some(Command::FunctionSet { .. }))
    }

    fn is_running_on_four_bits(&self) -> bool {
        self.display_on && !self.eight_bit && self.half_byte.is_none()
    }

    fn glyph_statements(&self, slot: u8, rows: &[u8]) -> String {
        let load = Command::SetCgramAddress(8 * (slot & 7)).encode();
        let cursor = if self.in_cgram { 0 } else { self.address };
        let back = Command::SetDdramAddress(cursor).encode();
        let rows: String = rows.iter().map(|row| format!(" {row:02X}")).collect();
        format!(
            "cmd {load:02X}  # glyph {slot}\ndata{rows}\ncmd {back:02X}  # back to the glass\ndata {slot:02X}"
        )
    }
}
