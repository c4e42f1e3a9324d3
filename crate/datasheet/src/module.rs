//! The modules: one row of data each, from their makers' sheets.

use crate::time::MILLISECOND;
use crate::{Bus, Controller, Nanos, Pin, pins};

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
    run: u8,
    /// The address of each such run, in reading order.
    starts: [u8; 4],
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
    /// How it is built.
    pub const fn construction(&self) -> Construction {
        match self.controller {
            Controller::St7066u | Controller::Nt7108 => Construction::Board,
            Controller::Uc1608 => Construction::ChipOnGlass,
            Controller::Ssd1362 => Construction::Oled,
        }
    }

    /// Its liquid crystal; `None` for an OLED.
    pub const fn crystal(&self) -> Option<Crystal> {
        let (vop, rise, fall) = match self.controller {
            Controller::St7066u => (4.5, 150, 150),
            Controller::Nt7108 => (8.51, 200, 150),
            Controller::Uc1608 => (15.5, 200, 250),
            Controller::Ssd1362 => return None,
        };
        Some(Crystal { vop, rise: rise * MILLISECOND, fall: fall * MILLISECOND })
    }

    /// Its connector, from pin 1.
    pub fn pins(&self) -> impl Iterator<Item = Pin> + use<> {
        pins::parse(match self.controller {
            Controller::St7066u => pins::CHARACTER,
            Controller::Nt7108 => pins::WDG0151,
            Controller::Uc1608 => pins::WO240128A,
            Controller::Ssd1362 => pins::REX025664A,
        })
    }

    /// Its buses; the first is the default.
    pub const fn buses(&self) -> &'static [Bus] {
        self.controller.buses()
    }

    const fn characters(
        id: &'static str,
        default_part: &'static str,
        cells: Cells,
        geometry: Geometry,
    ) -> Self {
        Self {
            id,
            default_part,
            controller: Controller::St7066u,
            width: cells.columns as u16 * Cells::WIDTH as u16,
            height: cells.rows as u16 * Cells::HEIGHT as u16,
            cells: Some(cells),
            geometry,
        }
    }
}

impl Geometry {
    const fn new(outline: Size, view: Size, dot: Size, pitch: Size) -> Self {
        Self { outline, view, dot, pitch, cell_pitch: None, cursor_row: None }
    }
}

/// Every module.
pub static ALL: &[&Module] =
    &[&WH1604A, &WH1601L, &WH1602B, &WH2004A, &WDG0151, &WO240128A, &REX025664A];

/// Winstar's 16 x 4. Rows 2 and 3 continue rows 0 and 1.
pub static WH1604A: Module = Module::characters(
    "wh1604a",
    "WH1604A-TMI-JT#",
    Cells { columns: 16, rows: 4, run: 16, starts: [0x00, 0x40, 0x10, 0x50] },
    Geometry {
        cell_pitch: Some([3_550, 5_350]),
        ..Geometry::new([87_000, 60_000], [62_000, 26_000], [550, 550], [600, 600])
    },
);

/// Winstar's large 16 x 1, wired as two lines of eight.
pub static WH1601L: Module = Module::characters(
    "wh1601l",
    "WH1601L-YGH-CT",
    Cells { columns: 16, rows: 1, run: 8, starts: [0x00, 0x40, 0, 0] },
    Geometry {
        cell_pitch: Some([6_000, 9_660]),
        cursor_row: Some(8_560),
        ..Geometry::new([122_000, 33_000], [99_000, 13_000], [920, 1_100], [980, 1_160])
    },
);

/// Winstar's 16 x 2.
pub static WH1602B: Module = Module::characters(
    "wh1602b",
    "WH1602B-YYH-JT",
    Cells { columns: 16, rows: 2, run: 16, starts: [0x00, 0x40, 0, 0] },
    Geometry {
        cell_pitch: Some([3_550, 5_950]),
        ..Geometry::new([80_000, 36_000], [66_000, 16_000], [550, 650], [600, 700])
    },
);

/// Winstar's 20 x 4. Its outline and view area are unverified.
pub static WH2004A: Module = Module::characters(
    "wh2004a",
    "WH2004A-YYH-JT",
    Cells { columns: 20, rows: 4, run: 20, starts: [0x00, 0x40, 0x14, 0x54] },
    Geometry {
        cell_pitch: Some([3_550, 5_350]),
        ..Geometry::new([98_000, 60_000], [77_000, 25_200], [550, 550], [600, 600])
    },
);

/// Winstar's 128 x 64, with two NT7108 chips and tall dots.
pub static WDG0151: Module = Module {
    id: "wdg0151",
    default_part: "WDG0151-TMI-V#N00",
    controller: Controller::Nt7108,
    width: 128,
    height: 64,
    cells: None,
    geometry: Geometry::new([78_000, 70_000], [62_000, 44_000], [420, 580], [440, 600]),
};

/// Winstar's 240 x 128 chip-on-glass module.
pub static WO240128A: Module = Module {
    id: "wo240128a",
    default_part: "WO240128A-TFH#",
    controller: Controller::Uc1608,
    width: 240,
    height: 128,
    cells: None,
    geometry: Geometry::new([98_700, 67_700], [92_000, 53_000], [325, 325], [350, 350]),
};

/// Raystar's 256 x 64 OLED. Its sheet gives no view area: this one is 1 mm around the dots.
pub static REX025664A: Module = Module {
    id: "rex025664a",
    default_part: "REX025664AWAP3N00000",
    controller: Controller::Ssd1362,
    width: 256,
    height: 64,
    cells: None,
    geometry: Geometry::new([60_500, 19_000], [53_180, 14_780], [180, 180], [200, 200]),
};
