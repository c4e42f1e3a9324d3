//! The WO240128A, from Winstar's sheet.

use crate::Bus::{I8080Bits8, M6800Bits4, M6800Bits8, Spi3, Spi4, SpiUc};
use crate::board::{Board, Numbering, Role, Supply};
use crate::module::{Construction, Crystal, Geometry};
use crate::time::MILLISECOND;
use crate::{Controller, Module, Pin};

/// Winstar's 240 x 128 chip-on-glass module.
pub static WO240128A: Module = Module {
    id: "wo240128a",
    default_part: "WO240128A-TFH#",
    controller: Controller::Uc1608,
    width: 240,
    height: 128,
    cells: None,
    geometry: Geometry {
        outline: [98_700, 67_700],
        view: [92_000, 53_000],
        active_area: [83_975, 44_775],
        dot: [325, 325],
        pitch: [350, 350],
        cell_pitch: None,
        cursor_row: None,
    },
};

pub(crate) static BOARDS: &[Board] = &[Board {
    modules: &[&WO240128A],
    buses: super::SHEET.buses,
    pins: PINS,
    supply: Supply::ThreeVolts,
    panel_supply: None,
    construction: Construction::ChipOnGlass,
    crystal: Some(Crystal { vop: 15.5, rise: 200 * MILLISECOND, fall: 250 * MILLISECOND }),
    numbering: Numbering::WinstarGraphic,
}];

#[rustfmt::skip]
const PINS: &[Pin] = &[
    Pin::new(1, "VB1-", Role::Other, "Bias capacitor, to VB1+"),
    Pin::new(2, "VB1+", Role::Other, "Bias capacitor, to VB1-"),
    Pin::new(3, "VB0-", Role::Other, "Bias capacitor, to VB0+"),
    Pin::new(4, "VB0+", Role::Other, "Bias capacitor, to VB0-"),
    Pin::new(5, "VLCD", Role::Other, "Panel supply: a capacitor to ground"),
    Pin::new(6, "VBIAS", Role::Other, "Reference: a small bypass capacitor"),
    Pin::new(7, "VSS", Role::Ground, "Ground"),
    Pin::new(8, "VDD", Role::Supply, "2.7 to 3.6 V; no pin takes 5 V"),
    Pin::data(9, "D7", 7, Role::HighOn(&[Spi4, Spi3, SpiUc]), "Data; high on SPI, low on a four-bit bus"),
    Pin::data(10, "D6", 6, Role::HighOn(&[SpiUc]), "Data; high for spi-uc, low for the other SPI modes"),
    Pin::data(11, "D5", 5, Role::Ground, "Data"),
    Pin::data(12, "D4", 4, Role::Ground, "Data"),
    Pin::data(13, "D3", 3, Role::SerialData, "Data; SDA on SPI"),
    Pin::data(14, "D2", 2, Role::Ground, "Data"),
    Pin::data(15, "D1", 1, Role::Ground, "Data"),
    Pin::data(16, "D0", 0, Role::Clock, "Data; SCK on SPI"),
    Pin::new(17, "WR1", Role::Strobe, "E or RD; ground on SPI"),
    Pin::new(18, "WR0", Role::ReadWrite, "R/W or WR; ground on SPI"),
    Pin::new(19, "CD", Role::RegisterSelect, "Low for commands, high for data; ground on spi3"),
    Pin::new(20, "RST", Role::Reset, "Low resets; may be tied to VDD"),
    Pin::new(21, "CS", Role::Select, "Select, active HIGH"),
    Pin::new(22, "BM0", Role::HighOn(&[Spi3, M6800Bits8, M6800Bits4]), "Bus mode strap"),
    Pin::new(23, "BM1", Role::HighOn(&[M6800Bits8, I8080Bits8]), "Bus mode strap"),
];
