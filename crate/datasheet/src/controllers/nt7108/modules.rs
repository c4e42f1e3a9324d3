//! The WDG0151, from Winstar's sheet.

use crate::board::{Board, Numbering, Role, Supply};
use crate::module::{Construction, Crystal, Geometry};
use crate::time::MILLISECOND;
use crate::{Controller, Module, Pin};

/// Winstar's 128 x 64, with two NT7108 chips and tall dots.
pub static WDG0151: Module = Module {
    id: "wdg0151",
    default_part: "WDG0151-TMI-V#N00",
    controller: Controller::Nt7108,
    width: 128,
    height: 64,
    cells: None,
    geometry: Geometry {
        outline: [78_000, 70_000],
        view: [62_000, 44_000],
        active_area: [56_300, 38_380],
        dot: [420, 580],
        pitch: [440, 600],
        cell_pitch: None,
        cursor_row: None,
    },
};

pub(crate) static BOARDS: &[Board] = &[Board {
    modules: &[&WDG0151],
    buses: super::SHEET.buses,
    pins: PINS,
    supply: Supply::FiveVolts,
    panel_supply: None,
    construction: Construction::Board,
    crystal: Some(Crystal { vop: 8.51, rise: 200 * MILLISECOND, fall: 150 * MILLISECOND }),
    numbering: Numbering::WinstarGraphic,
}];

#[rustfmt::skip]
const PINS: &[Pin] = &[
    Pin::new(1, "CS1", Role::Select, "Low selects the left half"),
    Pin::new(2, "CS2", Role::SecondSelect, "Low selects the right half"),
    Pin::new(3, "VSS", Role::Ground, "Ground"),
    Pin::new(4, "VDD", Role::Supply, "+5 V"),
    Pin::new(5, "VO", Role::Other, "Contrast: about -3.5 V, from a potentiometer fed by VEE"),
    Pin::new(6, "D/I", Role::RegisterSelect, "Low for instructions and status, high for data"),
    Pin::new(7, "R/W", Role::ReadWrite, "Low to write; ground it if unused"),
    Pin::new(8, "E", Role::Strobe, "Strobe: a write is taken as it falls"),
    Pin::data(9, "DB0", 0, Role::Ground, "Data"),
    Pin::data(10, "DB1", 1, Role::Ground, "Data"),
    Pin::data(11, "DB2", 2, Role::Ground, "Data"),
    Pin::data(12, "DB3", 3, Role::Ground, "Data"),
    Pin::data(13, "DB4", 4, Role::Ground, "Data"),
    Pin::data(14, "DB5", 5, Role::Ground, "Data"),
    Pin::data(15, "DB6", 6, Role::Ground, "Data"),
    Pin::data(16, "DB7", 7, Role::Ground, "Data, and the busy flag"),
    Pin::new(17, "RST", Role::Reset, "Low resets both chips"),
    Pin::new(18, "VEE", Role::ContrastSupply, "Output of the negative supply"),
    Pin::new(19, "A", Role::BacklightAnode, "Backlight anode"),
    Pin::new(20, "K", Role::Ground, "Backlight cathode"),
];
