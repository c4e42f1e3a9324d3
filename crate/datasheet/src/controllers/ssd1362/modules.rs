//! The REX025664A, from Raystar's sheet.

use crate::Bus::{I2c, I8080Bits8, M6800Bits8, Spi3};
use crate::board::{Board, Numbering, PanelSupply, Role, Supply};
use crate::module::{Construction, Geometry};
use crate::{Controller, Module, Pin};

/// Raystar's 256 x 64 OLED. Its sheet gives no view area: this one is 1 mm around the dots.
pub static REX025664A: Module = Module {
    id: "rex025664a",
    default_part: "REX025664AWAP3N00000",
    controller: Controller::Ssd1362,
    width: 256,
    height: 64,
    cells: None,
    geometry: Geometry {
        outline: [60_500, 19_000],
        view: [53_180, 14_780],
        active_area: [51_180, 12_780],
        dot: [180, 180],
        pitch: [200, 200],
        cell_pitch: None,
        cursor_row: None,
    },
};

pub(crate) static BOARDS: &[Board] = &[Board {
    modules: &[&REX025664A],
    buses: super::SHEET.buses,
    pins: PINS,
    supply: Supply::ThreeVolts,
    panel_supply: Some(PanelSupply { pin: "VCC", volts: 12 }),
    construction: Construction::Oled,
    crystal: None,
    numbering: Numbering::RaystarOled,
}];

#[rustfmt::skip]
const PINS: &[Pin] = &[
    Pin::new(1, "NC", Role::Open, "Leave open"),
    Pin::new(2, "VCC", Role::Other, "12 V panel supply"),
    Pin::new(3, "VP", Role::Other, "A capacitor to ground"),
    Pin::new(4, "VCOMH", Role::Other, "A capacitor to ground"),
    Pin::new(5, "VDD", Role::Other, "Core supply, made inside: a capacitor to ground"),
    Pin::new(6, "VCC", Role::Other, "12 V panel supply"),
    Pin::new(7, "IREF", Role::Other, "About 510 kOhm to ground"),
    Pin::new(8, "VCC", Role::Other, "12 V panel supply"),
    Pin::new(9, "NC", Role::Open, "Leave open"),
    Pin::new(10, "VSS", Role::Ground, "Ground"),
    Pin::new(11, "VSS", Role::Ground, "Ground"),
    Pin::new(12, "VCI", Role::Supply, "2.8 to 3.3 V logic supply"),
    Pin::new(13, "BS0", Role::HighOn(&[Spi3]), "Bus strap: high for spi3"),
    Pin::new(14, "BS1", Role::HighOn(&[I2c, I8080Bits8]), "Bus strap: high for I2C and 8080"),
    Pin::new(15, "VCI", Role::Supply, "2.8 to 3.3 V logic supply"),
    Pin::new(16, "BS2", Role::HighOn(&[M6800Bits8, I8080Bits8]), "Bus strap: high for 6800 and 8080"),
    Pin::new(17, "CS", Role::Select, "Select, active low; ground on I2C"),
    Pin::new(18, "RES", Role::Reset, "Low resets"),
    Pin::new(19, "D/C", Role::RegisterSelect, "Low for commands, high for data; address bit on I2C"),
    Pin::new(20, "R/W", Role::ReadWrite, "R/W or WR; ground on a serial bus"),
    Pin::new(21, "RD", Role::Strobe, "E or RD; ground on a serial bus"),
    Pin::data(22, "D0", 0, Role::Clock, "Data; the clock on SPI and I2C"),
    Pin::data(23, "D1", 1, Role::SerialData, "Data; SDIN on SPI, SDA on I2C"),
    Pin::data(24, "D2", 2, Role::I2cAcknowledge, "Data; joined to D1 on I2C"),
    Pin::data(25, "D3", 3, Role::Ground, "Data"),
    Pin::data(26, "D4", 4, Role::Ground, "Data"),
    Pin::data(27, "D5", 5, Role::Ground, "Data"),
    Pin::data(28, "D6", 6, Role::Ground, "Data"),
    Pin::data(29, "D7", 7, Role::Ground, "Data"),
    Pin::new(30, "NC", Role::Open, "Leave open"),
    Pin::new(31, "VCC", Role::Other, "12 V panel supply"),
];
