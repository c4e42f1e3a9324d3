//! The registers and the RAM, under the datasheet's names.

use super::chip::Uc1608;
use super::{COLUMNS, Command, PAGES, STATUS_MIRRORED, STATUS_ON, STATUS_RESET};
use crate::emulation::Cell;
use crate::emulation::inspect::memory::{Grid, RowLabel};
use crate::emulation::inspect::register::{flag, hex, number};
use crate::emulation::inspect::{Characters, EarlyWrite, Inspect, Memory, RegisterValue};
use crate::{Chips, Nanos};
use std::ops::Range;

impl Inspect for Uc1608 {
    fn registers(&self, _now: Nanos) -> Vec<RegisterValue> {
        let registers = &self.registers;
        vec![
            number("CA", registers.column, "column address"),
            number("PA", registers.page, "page address"),
            flag("DC2", registers.display_on, ["asleep", "display on"]),
            flag("DC1", registers.all_on, ["shows RAM", "all pixels on"]),
            flag("DC0", registers.inverse, ["normal", "inverse"]),
            flag("MY", registers.mirror_y, ["rows from the bottom", "rows from the top"]),
            flag("MX", registers.mirror_x, ["columns from the left", "columns from the right"]),
            flag("MSF", registers.msb_first, ["bit 0 first", "bit 7 first"]),
            number("SL", registers.start_line, "start line"),
            number("FL", registers.fixed_lines, "pairs of fixed lines"),
            flag("WA", registers.wrap, ["stops at the last column", "wraps"]),
            flag("PID", registers.pages_down, ["pages count up", "pages count down"]),
            flag("CUM", registers.cursor_mode, ["cursor mode off", "cursor mode on"]),
            number("CR", registers.saved_column, "column to return to"),
            flag("MR", registers.all_rows, ["96 rows", "128 rows"]),
            number("TC", registers.temperature_slope, "temperature slope"),
            flag("PC2", registers.pump, ["external VLCD", "internal pump"]),
            number("PC1-0", registers.load, "panel load"),
            number("BR", registers.bias, "bias ratio"),
            number("GN", registers.contrast >> 6, "gain"),
            number("PM", registers.contrast & 0x3F, "potentiometer"),
            hex("Pending", self.pending.as_slice(), "command awaiting its argument"),
        ]
    }

    fn ram(&self) -> &[u8] {
        &self.ram
    }

    fn memories(&self, on_glass: &[bool]) -> Vec<Memory> {
        let grid = Grid {
            name: "Display RAM",
            first: 0,
            stride: COLUMNS.into(),
            columns: COLUMNS.into(),
            rows: PAGES.into(),
            label: RowLabel::Numbered("page"),
        };
        vec![grid.read(&self.ram, on_glass, self.registers.cell().as_slice())]
    }

    fn name_cell(&self, cell: Cell) -> String {
        format!("page {}, column {}", cell / Cell::from(COLUMNS), cell % Cell::from(COLUMNS))
    }

    fn describe_status(&self, status: u8) -> String {
        let display = if status & STATUS_ON == 0 { "asleep" } else { "display on" };
        let mirrored = if status & STATUS_MIRRORED == 0 { "" } else { ", columns mirrored" };
        let resetting = if status & STATUS_RESET == 0 { "" } else { ", resetting" };
        format!("{display}{mirrored}{resetting}")
    }

    fn selection(&self) -> Option<Chips> {
        None
    }

    fn characters(&self) -> Option<&dyn Characters> {
        None
    }

    fn cells_cleared_by(&self, _opcode: u8) -> Range<Cell> {
        0..0
    }

    fn is_reset_command(&self, opcode: u8) -> bool {
        Command::decode(opcode, 0) == Some(Command::SystemReset)
    }

    fn early_write(&self) -> EarlyWrite {
        EarlyWrite::NeverBusy
    }

    #[inline(always)]
    fn busy_until(&self) -> [Option<Nanos>; 2] {
        [None, None]
    }
}
