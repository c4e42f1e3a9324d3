//! The registers and the RAM, under the datasheet's names.

use super::chip::Ssd1362;
use super::{COLUMNS, Command, DisplayMode, Fade, ROWS, remap};
use crate::emulation::Cell;
use crate::emulation::inspect::memory::{Grid, RowLabel};
use crate::emulation::inspect::register::{flag, hex, number};
use crate::emulation::inspect::{Characters, EarlyWrite, Inspect, Memory, RegisterValue};
use crate::{Chips, Nanos};
use std::ops::Range;

impl Inspect for Ssd1362 {
    fn registers(&self, _now: Nanos) -> Vec<RegisterValue> {
        let registers = &self.registers;
        let mode = match registers.mode {
            DisplayMode::Normal => "normal",
            DisplayMode::AllOn => "all on",
            DisplayMode::AllOff => "all off",
            DisplayMode::Inverse => "inverse",
        };
        let fade = match registers.fade {
            Fade::Off => "off",
            Fade::In => "fade in",
            Fade::Out => "fade out",
            Fade::Blink => "blink",
        };
        vec![
            hex(
                "Column address",
                &[registers.columns.first, registers.columns.last],
                "window, in bytes",
            ),
            hex("Row address", &[registers.rows.first, registers.rows.last], "window"),
            hex("Pointers", &[registers.columns.pointer, registers.rows.pointer], "column and row"),
            flag("Display", registers.on_since.is_some(), ["asleep", "on"]),
            hex("Display mode", &Command::SetDisplayMode(registers.mode).encode(), mode),
            hex("Contrast", &[registers.contrast], "segment current"),
            hex("Re-map", &[registers.remap], "C3 is upright"),
            number("Start line", registers.start_line, "first RAM row scanned"),
            number("Offset", registers.offset, "rows"),
            number("Multiplex", registers.driven_rows, "rows driven"),
            hex(
                "Scroll area",
                &[registers.fixed_rows, registers.scrolling_rows],
                "fixed and scrolling rows",
            ),
            hex("Fade", &[((registers.fade as u8) << 4) | registers.fade_interval], fade),
            flag("Lock", registers.locked, ["unlocked", "locked"]),
            flag("VDD regulator", registers.regulator, ["off", "on"]),
            flag("IREF", registers.internal_reference, ["external", "internal"]),
            hex("Phase length", &[registers.phase_length], "phases 2 and 1"),
            hex("Clock", &[registers.clock], "oscillator and divider"),
            hex("GPIO", &[registers.gpio], "not on the connector"),
            hex(
                "Pre-charge",
                &[registers.precharge_voltage, registers.second_precharge],
                "voltage and second period",
            ),
            flag("VP capacitor", registers.precharge_capacitor, ["none", "fitted"]),
            hex("VCOMH", &[registers.vcomh], "deselect level"),
            hex("Grey table", &registers.greys, "pulse widths"),
            hex("Pending", &self.pending, "command awaiting arguments"),
        ]
    }

    fn ram(&self) -> &[u8] {
        &self.ram
    }

    fn memories(&self, on_glass: &[bool]) -> Vec<Memory> {
        let grid = Grid {
            name: "GDDRAM",
            first: 0,
            stride: COLUMNS.into(),
            columns: COLUMNS.into(),
            rows: ROWS.into(),
            label: RowLabel::Numbered("row"),
        };
        let mut memory = grid.read(&self.ram, on_glass, &[self.registers.cell()]);
        // As the host would read it back: the upright re-map stores each row backwards.
        for byte in &mut memory.bytes {
            *byte = self.registers.reorder(*byte);
        }
        if self.registers.remaps(remap::REVERSE_COLUMNS) {
            reverse_rows(&mut memory.cells);
            reverse_rows(&mut memory.bytes);
            reverse_rows(&mut memory.on_glass);
        }
        vec![memory]
    }

    fn name_cell(&self, cell: Cell) -> String {
        let row = cell / Cell::from(COLUMNS);
        let stored = cell as u8 % COLUMNS;
        // As the host counts columns, which is not as RAM does when they are reversed.
        let is_reversed = self.registers.remaps(remap::REVERSE_COLUMNS);
        let column = if is_reversed { COLUMNS - 1 - stored } else { stored };
        format!("row {row}, column {column}")
    }

    fn describe_status(&self, _status: u8) -> String {
        "the datasheet defines no status bits".into()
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

    fn is_reset_command(&self, _opcode: u8) -> bool {
        false
    }

    fn early_write(&self) -> EarlyWrite {
        EarlyWrite::NeverBusy
    }

    #[inline(always)]
    fn busy_until(&self) -> [Option<Nanos>; 2] {
        [None, None]
    }
}

fn reverse_rows<T>(grid: &mut [T]) {
    for row in grid.chunks_mut(COLUMNS.into()) {
        row.reverse();
    }
}
