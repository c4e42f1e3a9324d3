use crate::chip::AnyChip;
use crate::chip::st7066u::CGRAM;
use crate::{Cell, Device};

/// A RAM as a grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Memory {
    /// The datasheet's name for it.
    pub name: &'static str,
    /// A label for each row.
    pub rows: Vec<String>,
    /// Row by row.
    pub cells: Vec<Cell>,
    /// What each of those holds.
    pub bytes: Vec<u8>,
    /// Whether each drives any dot.
    pub on_glass: Vec<bool>,
    /// The cells that address counters point at.
    pub pointers: Vec<Cell>,
}

/// Every RAM of a device.
pub fn memories(device: &Device) -> Vec<Memory> {
    let (ram, pointers) = match &device.chip {
        AnyChip::St7066u(chip) => (&chip.ram, vec![chip.cell()]),
        AnyChip::Nt7108(pair) => (&pair.ram, vec![pair.halves[0].cell(0), pair.halves[1].cell(1)]),
        AnyChip::Uc1608(chip) => (&chip.ram, chip.registers.cell().into_iter().collect()),
        AnyChip::Ssd1362(chip) => (&chip.ram, vec![chip.registers.cell()]),
    };
    let module = device.setup.module();
    let mut shown = vec![false; ram.len()];
    for y in 0..module.height.into() {
        (0..module.width.into())
            .filter_map(|x| device.source(x, y))
            .for_each(|cell| shown[usize::from(cell)] = true);
    }
    if module.cells.is_some() {
        let slots: Vec<_> = (0..CGRAM.into())
            .filter(|cell| shown[*cell] && ram[*cell] < 0x10)
            .map(|cell| ram[cell] & 7)
            .collect();
        slots
            .into_iter()
            .for_each(|slot| shown[usize::from(CGRAM) + 8 * usize::from(slot)..][..8].fill(true));
    }

    let grid = |name,
                first: Cell,
                stride: Cell,
                [columns, rows]: [Cell; 2],
                label: fn(Cell, Cell) -> String| {
        let cells: Vec<_> = (0..rows)
            .flat_map(|row| (0..columns).map(move |column| first + row * stride + column))
            .collect();
        Memory {
            name,
            rows: (0..rows).map(|row| label(row, first + row * stride)).collect(),
            bytes: cells.iter().map(|cell| ram[usize::from(*cell)]).collect(),
            on_glass: cells.iter().map(|cell| shown[usize::from(*cell)]).collect(),
            pointers: pointers.clone(),
            cells,
        }
    };
    let (address, page) = (|_, cell| format!("{cell:02X}"), |row, _| format!("page {row}"));
    match &device.chip {
        AnyChip::St7066u(chip) => vec![
            grid("DDRAM", 0, if chip.two_lines { 0x40 } else { 40 }, [40, 2], address),
            grid("CGRAM", CGRAM, 8, [8, 8], |row, _| format!("glyph {row}")),
        ],
        AnyChip::Nt7108(_) => {
            vec![grid("Chip 1", 0, 128, [64, 8], page), grid("Chip 2", 64, 128, [64, 8], page)]
        }
        AnyChip::Uc1608(_) => vec![grid("Display RAM", 0, 240, [240, 16], page)],
        AnyChip::Ssd1362(chip) => {
            // As the host would read it back: the upright re-map stores each row backwards.
            let mut memory = grid("GDDRAM", 0, 128, [128, 64], |row, _| format!("row {row}"));
            memory.bytes.iter_mut().for_each(|byte| *byte = chip.registers.reorder(*byte));
            if chip.registers.remaps(dotglass_datasheet::ssd1362::remap::REVERSE_COLUMNS) {
                memory.cells.chunks_mut(128).for_each(<[_]>::reverse);
                memory.bytes.chunks_mut(128).for_each(<[_]>::reverse);
                memory.on_glass.chunks_mut(128).for_each(<[_]>::reverse);
            }
            vec![memory]
        }
    }
}

impl Device {
    /// A character controller's address counter, while that points into DDRAM.
    #[doc(hidden)]
    pub fn ddram_address(&self) -> Option<u8> {
        if let AnyChip::St7066u(chip) = &self.chip {
            (!chip.in_cgram).then_some(chip.address)
        } else {
            None
        }
    }

    /// The halves that are selected, on a module with two chips.
    #[doc(hidden)]
    pub fn selection(&self) -> Option<dotglass_datasheet::Chips> {
        if let AnyChip::Nt7108(pair) = &self.chip { Some(pair.selected) } else { None }
    }

    /// A cell in the datasheet's terms, such as "page 2, column 5".
    #[doc(hidden)]
    pub fn name_cell(&self, cell: Cell) -> String {
        self.chip.get().name_cell(cell)
    }
}
