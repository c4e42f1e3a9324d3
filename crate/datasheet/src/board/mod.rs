//! What a controller is mounted on. Two boards can share a chip, and differ in all of this.

pub(crate) mod pin;

pub use pin::Role;

use crate::module::{Construction, Crystal};
use crate::{Bus, Module, Pin};

/// A board or a flat cable, with its connector and its kind of glass.
#[derive(Debug)]
pub struct Board {
    /// The modules that are built on it.
    pub modules: &'static [&'static Module],
    /// The buses that it brings out; the first is the default.
    pub buses: &'static [Bus],
    /// Its connector, from pin 1.
    pub pins: &'static [Pin],
    /// The voltage of its logic.
    pub supply: Supply,
    /// A second supply that the user has to provide for an OLED.
    pub panel_supply: Option<PanelSupply>,
    /// How it is built.
    pub construction: Construction,
    /// Its liquid crystal; `None` for an OLED.
    pub crystal: Option<Crystal>,
    /// How its part numbers are read.
    pub numbering: Numbering,
}

/// The voltage of a board's logic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// 5 V. It may not take 3.3 V for a high level.
    FiveVolts,
    /// 3.3 V. It is damaged by 5 V.
    ThreeVolts,
}

/// The supply of an OLED's panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PanelSupply {
    /// The pin's name.
    pub pin: &'static str,
    /// Its voltage.
    pub volts: u8,
}

/// A maker's scheme of part numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// The id, then backlight, glass and polariser, then the font: `-TMI-JT`.
    WinstarCharacter,
    /// The same without a font.
    WinstarGraphic,
    /// The id, then a letter for the colour and for each option, with no dashes.
    RaystarOled,
}

impl Board {
    /// The first pin with a role.
    pub fn pin(&self, role: Role) -> Option<&'static Pin> {
        self.pins.iter().find(|pin| pin.role == role)
    }

    pub(crate) const fn carries(&self, module: &Module) -> bool {
        let mut modules = self.modules;
        while let [listed, rest @ ..] = modules {
            if is_same_text(listed.id, module.id) {
                return true;
            }
            modules = rest;
        }
        false
    }
}

/// `==` on text cannot be used in a const fn.
const fn is_same_text(left: &str, right: &str) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let mut index = 0;
    while index < left.len() {
        if left.as_bytes()[index] != right.as_bytes()[index] {
            return false;
        }
        index += 1;
    }
    true
}
