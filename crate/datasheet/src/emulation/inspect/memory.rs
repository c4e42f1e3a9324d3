//! A RAM as the inspector shows it.

use crate::emulation::Cell;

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

/// Which cells make up a [`Memory`].
pub(crate) struct Grid {
    pub name: &'static str,
    pub first: Cell,
    /// From the first cell of one row to that of the next.
    pub stride: Cell,
    pub columns: Cell,
    pub rows: Cell,
    pub label: RowLabel,
}

pub(crate) enum RowLabel {
    /// The address of the row's first cell.
    Address,
    /// A word and the row's number, as in "page 2".
    Numbered(&'static str),
}

impl Grid {
    pub fn read(&self, ram: &[u8], on_glass: &[bool], pointers: &[Cell]) -> Memory {
        let mut labels = Vec::new();
        let mut cells = Vec::new();
        for row in 0..self.rows {
            let start = self.first + row * self.stride;
            labels.push(match self.label {
                RowLabel::Address => format!("{start:02X}"),
                RowLabel::Numbered(word) => format!("{word} {row}"),
            });
            cells.extend(start..start + self.columns);
        }
        Memory {
            name: self.name,
            rows: labels,
            bytes: cells.iter().map(|cell| ram[usize::from(*cell)]).collect(),
            on_glass: cells.iter().map(|cell| on_glass[usize::from(*cell)]).collect(),
            pointers: pointers.to_vec(),
            cells,
        }
    }
}
