//! Winstar's character modules, from their sheets. They share one pin-out.

use crate::board::{Board, Numbering, Role, Supply};
use crate::module::{Cells, Construction, Crystal, Geometry};
use crate::time::MILLISECOND;
use crate::{Controller, Module, Pin};

/// Winstar's 16 x 4. Rows 2 and 3 continue rows 0 and 1.
pub static WH1604A: Module = Module {
    id: "wh1604a",
    default_part: "WH1604A-TMI-JT#",
    controller: Controller::St7066u,
    width: 80,
    height: 32,
    cells: Some(Cells { columns: 16, rows: 4, run: 16, starts: [0x00, 0x40, 0x10, 0x50] }),
    geometry: Geometry {
        outline: [87_000, 60_000],
        view: [62_000, 26_000],
        active_area: [56_200, 20_800],
        dot: [550, 550],
        pitch: [600, 600],
        cell_pitch: Some([3_550, 5_350]),
        cursor_row: None,
    },
};

/// Winstar's large 16 x 1, wired as two lines of eight.
pub static WH1601L: Module = Module {
    id: "wh1601l",
    default_part: "WH1601L-YGH-CT",
    controller: Controller::St7066u,
    width: 80,
    height: 8,
    cells: Some(Cells { columns: 16, rows: 1, run: 8, starts: [0x00, 0x40, 0, 0] }),
    geometry: Geometry {
        outline: [122_000, 33_000],
        view: [99_000, 13_000],
        active_area: [94_840, 9_660],
        dot: [920, 1_100],
        pitch: [980, 1_160],
        cell_pitch: Some([6_000, 9_660]),
        cursor_row: Some(8_560),
    },
};

/// Winstar's 16 x 2.
pub static WH1602B: Module = Module {
    id: "wh1602b",
    default_part: "WH1602B-YYH-JT",
    controller: Controller::St7066u,
    width: 80,
    height: 16,
    cells: Some(Cells { columns: 16, rows: 2, run: 16, starts: [0x00, 0x40, 0, 0] }),
    geometry: Geometry {
        outline: [80_000, 36_000],
        view: [66_000, 16_000],
        active_area: [56_200, 11_500],
        dot: [550, 650],
        pitch: [600, 700],
        cell_pitch: Some([3_550, 5_950]),
        cursor_row: None,
    },
};

/// Winstar's 20 x 4. Its outline and view area are unverified.
pub static WH2004A: Module = Module {
    id: "wh2004a",
    default_part: "WH2004A-YYH-JT",
    controller: Controller::St7066u,
    width: 100,
    height: 32,
    cells: Some(Cells { columns: 20, rows: 4, run: 20, starts: [0x00, 0x40, 0x14, 0x54] }),
    geometry: Geometry {
        outline: [98_000, 60_000],
        view: [77_000, 25_200],
        active_area: [70_400, 20_800],
        dot: [550, 550],
        pitch: [600, 600],
        cell_pitch: Some([3_550, 5_350]),
        cursor_row: None,
    },
};

pub(crate) static BOARDS: &[Board] = &[Board {
    modules: &[&WH1604A, &WH1601L, &WH1602B, &WH2004A],
    buses: super::SHEET.buses,
    pins: PINS,
    supply: Supply::FiveVolts,
    panel_supply: None,
    construction: Construction::Board,
    crystal: Some(Crystal { vop: 4.5, rise: 150 * MILLISECOND, fall: 150 * MILLISECOND }),
    numbering: Numbering::WinstarCharacter,
}];

#[rustfmt::skip]
const PINS: &[Pin] = &[
    Pin::new(1, "VSS", Role::Ground, "Ground"),
    Pin::new(2, "VDD", Role::Supply, "+5 V"),
    Pin::new(3, "VO", Role::Other, "Contrast: about 0.5 V, from a potentiometer"),
    Pin::new(4, "RS", Role::RegisterSelect, "Low for instructions and status, high for data"),
    Pin::new(5, "R/W", Role::ReadWrite, "Low to write; ground it if unused"),
    Pin::new(6, "E", Role::Strobe, "Strobe: a write is taken as it falls"),
    Pin::data(7, "DB0", 0, Role::Open, "Data; leave open on a four-bit bus"),
    Pin::data(8, "DB1", 1, Role::Open, "Data; leave open on a four-bit bus"),
    Pin::data(9, "DB2", 2, Role::Open, "Data; leave open on a four-bit bus"),
    Pin::data(10, "DB3", 3, Role::Open, "Data; leave open on a four-bit bus"),
    Pin::data(11, "DB4", 4, Role::Open, "Data"),
    Pin::data(12, "DB5", 5, Role::Open, "Data"),
    Pin::data(13, "DB6", 6, Role::Open, "Data"),
    Pin::data(14, "DB7", 7, Role::Open, "Data, and the busy flag"),
    Pin::new(15, "A", Role::BacklightAnode, "Backlight anode"),
    Pin::new(16, "K", Role::Ground, "Backlight cathode"),
];
