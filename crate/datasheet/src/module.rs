//! The modules. Each is described in its controller's folder, from its maker's sheet.

use crate::board::Board;
use crate::{Bus, Controller, Nanos, Pin};

macro_rules! export_modules {
    ($($(#[$doc:meta])* $name:ident { folder: $folder:ident $($rest:tt)* })*) => {
        $(pub use crate::controllers::$folder::modules::*;)*
    };
}
crate::for_each_controller!(export_modules);

/// A display module.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// Its name in scripts: the start of its part number, in lower case.
    pub id: &'static str,
    /// The part that the id stands for.
    pub default_part: &'static str,
    /// Its controller.
    pub controller: Controller,
    /// Dots across, not counting gaps between characters.
    pub width: u16,
    /// Dots down.
    pub height: u16,
    /// Its character cells, if it has any.
    pub cells: Option<Cells>,
    /// Its measurements.
    pub geometry: Geometry,
}

/// A grid of 5 x 8 character cells and their DDRAM addresses.
///
/// ```
/// # use dotglass_datasheet::module::WH1601L;
/// let cells = WH1601L.cells.unwrap();
/// assert_eq!((cells.address(7, 0), cells.address(8, 0)), (0x07, 0x40));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    /// Characters across.
    pub columns: u8,
    /// Characters down.
    pub rows: u8,
    /// Cells with consecutive addresses.
    pub(crate) run: u8,
    /// The address of each such run, in reading order.
    pub(crate) starts: [u8; 4],
}

impl Cells {
    /// Dots across one cell.
    pub const WIDTH: usize = 5;
    /// Dots down one cell.
    pub const HEIGHT: usize = 8;

    /// The DDRAM address that a cell shows while the display is not shifted.
    pub const fn address(&self, column: u8, row: u8) -> u8 {
        // No row has more than two runs, which spares small chips a division.
        let (run, offset) = if column < self.run {
            (row, column)
        } else {
            (row.wrapping_add(1), column - self.run)
        };
        self.starts[(run & 3) as usize].wrapping_add(offset)
    }

    /// The column and row that show an address while the display is not shifted.
    #[inline]
    pub fn position(&self, address: u8) -> Option<(u8, u8)> {
        let runs = if self.run < self.columns { 2 } else { self.rows };
        (0..runs).find_map(|index| {
            let offset = address.wrapping_sub(self.starts[usize::from(index & 3)]);
            let place = if self.run < self.columns {
                (index * self.run + offset.min(self.run), 0)
            } else {
                (offset, index)
            };
            (offset < self.run).then_some(place)
        })
    }

    /// Every column and row, in reading order.
    pub fn positions(self) -> impl Iterator<Item = (u8, u8)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (column, row)))
    }
}

/// A width and a height in micrometres.
pub type Size = [u32; 2];

/// A module's measurements in micrometres.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Geometry {
    /// The whole module.
    pub outline: Size,
    /// The window in the bezel.
    pub view: Size,
    /// From the first dot's corner to the last one's. The tests check the other figures against it.
    #[doc(hidden)]
    pub active_area: Size,
    /// One dot.
    pub dot: Size,
    /// From one dot to the next.
    pub pitch: Size,
    /// From one character cell to the next.
    pub cell_pitch: Option<Size>,
    /// How far below the top of its cell the eighth row starts, where it is set apart.
    pub cursor_row: Option<u32>,
}

/// How a module is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// Glass in a metal bezel on a circuit board.
    Board,
    /// The controller sits on the glass, which has leads.
    ChipOnGlass,
    /// A bare panel with a flat cable.
    Oled,
}

/// The typical figures of an LCD's liquid crystal, at 25 °C.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crystal {
    /// The voltage that it is made for: VDD - VO, or VLCD.
    pub vop: f32,
    /// The time that a dot takes to turn on.
    pub rise: Nanos,
    /// And to turn off.
    pub fall: Nanos,
}

impl Module {
    /// The board that it is built on.
    #[doc(hidden)]
    pub const fn board(&self) -> &'static Board {
        // A search and not a field, so that firmware which names a module links no pin tables.
        let mut boards = self.controller.boards();
        while let [board, rest @ ..] = boards {
            if board.carries(self) {
                return board;
            }
            boards = rest;
        }
        panic!("a module is missing from its controller's BOARDS")
    }

    /// How it is built.
    pub const fn construction(&self) -> Construction {
        self.board().construction
    }

    /// Its liquid crystal; `None` for an OLED.
    pub const fn crystal(&self) -> Option<Crystal> {
        self.board().crystal
    }

    /// Its connector, from pin 1.
    pub fn pins(&self) -> impl Iterator<Item = Pin> + use<> {
        self.board().pins.iter().copied()
    }

    /// Its buses; the first is the default.
    pub const fn buses(&self) -> &'static [Bus] {
        self.board().buses
    }
}

/// Every module.
pub static ALL: &[&Module] = &list_modules::<{ count_modules() }>();

// The functions below use `while`, because a const fn cannot use iterators.

const fn count_modules() -> usize {
    let mut count = 0;
    while nth_module(count).is_some() {
        count += 1;
    }
    count
}

const fn list_modules<const COUNT: usize>() -> [&'static Module; COUNT] {
    let mut modules = [nth_module(0).unwrap(); COUNT];
    let mut index = 1;
    while index < COUNT {
        modules[index] = nth_module(index).unwrap();
        index += 1;
    }
    modules
}

/// Counts through each controller's boards, and each board's modules.
const fn nth_module(mut index: usize) -> Option<&'static Module> {
    let mut controllers = Controller::ALL;
    while let [controller, other_controllers @ ..] = controllers {
        let mut boards = controller.boards();
        while let [board, other_boards @ ..] = boards {
            if index < board.modules.len() {
                return Some(board.modules[index]);
            }
            index -= board.modules.len();
            boards = other_boards;
        }
        controllers = other_controllers;
    }
    None
}
