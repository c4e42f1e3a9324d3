//! The registers and the RAM, under the datasheet's names.

use super::chip::{Nt7108, WIDTH};
use super::{COLUMNS, PAGES, STATUS_BUSY, STATUS_OFF, STATUS_RESET};
use crate::emulation::Cell;
use crate::emulation::inspect::memory::{Grid, RowLabel};
use crate::emulation::inspect::register::{flag, hex, number};
use crate::emulation::inspect::{Characters, EarlyWrite, Inspect, Memory, RegisterValue};
use crate::{Chips, Nanos};
use std::ops::Range;

impl Inspect for Nt7108 {
    fn registers(&self, now: Nanos) -> Vec<RegisterValue> {
        let mut both = Vec::new();
        for (chip, half) in self.halves.iter().enumerate() {
            let registers = [
                flag("CS", !self.selected.includes(chip), ["selected", "not selected"]),
                flag("D", half.display_on, ["display off", "display on"]),
                number("X", half.page, "page"),
                number("Y", half.column, "column"),
                number("Z", half.start_line, "start line"),
                flag("BUSY", now < half.busy_until, ["ready", "busy"]),
                hex("Output", &[half.output.byte], "what the next read returns"),
            ];
            for mut register in registers {
                register.name = format!("{} ({})", register.name, chip + 1);
                both.push(register);
            }
        }
        both
    }

    fn ram(&self) -> &[u8] {
        &self.ram
    }

    fn memories(&self, on_glass: &[bool]) -> Vec<Memory> {
        let pointers = [self.halves[0].cell(0), self.halves[1].cell(1)];
        let half = |name, first| Grid {
            name,
            first,
            stride: WIDTH as Cell,
            columns: COLUMNS.into(),
            rows: PAGES.into(),
            label: RowLabel::Numbered("page"),
        };
        vec![
            half("Chip 1", 0).read(&self.ram, on_glass, &pointers),
            half("Chip 2", COLUMNS.into()).read(&self.ram, on_glass, &pointers),
        ]
    }

    fn name_cell(&self, cell: Cell) -> String {
        let page = usize::from(cell) / WIDTH;
        let x = usize::from(cell) % WIDTH;
        let chip = x / usize::from(COLUMNS) + 1;
        let column = x % usize::from(COLUMNS);
        format!("chip {chip}, page {page}, column {column}")
    }

    fn describe_status(&self, status: u8) -> String {
        let busy = if status & STATUS_BUSY == 0 { "ready" } else { "busy" };
        let display = if status & STATUS_OFF == 0 { "on" } else { "off" };
        let resetting = if status & STATUS_RESET == 0 { "" } else { ", resetting" };
        format!("{busy}, display {display}{resetting}")
    }

    fn selection(&self) -> Option<Chips> {
        Some(self.selected)
    }

    fn characters(&self) -> Option<&dyn Characters> {
        None
    }

    fn cells_cleared_by(&self, _opcode: u8) -> Range<Cell> {
        0..0
    }

    fn is_reset_command(&self, _opcode: u8) -> bool {
        false
    }

    fn early_write(&self) -> EarlyWrite {
        EarlyWrite::MayBeLost
    }

    #[inline(always)]
    fn busy_until(&self) -> [Option<Nanos>; 2] {
        let until = |chip: usize| {
            if self.selected.includes(chip) { Some(self.halves[chip].busy_until) } else { None }
        };
        [until(0), until(1)]
    }
}
