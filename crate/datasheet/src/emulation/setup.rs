//! What is on the bench before any byte is sent.

use crate::{Bus, Controller, Module, Part, PinMap};
use std::fmt;
use std::ops::Range;

/// A module and how it is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// The module.
    pub part: Part,
    /// The bus.
    pub wiring: Wiring,
    /// Whether RAM that a reset does not clear powers up as repeatable noise, not zeros.
    pub noise: bool,
    /// The controller's oscillator in hertz, if it is not the datasheet's typical one.
    pub oscillator: Option<u32>,
}

impl Setup {
    /// A part on its default bus.
    pub fn new(part: Part) -> Self {
        Self { part, wiring: Wiring::new(part.module().buses()[0]), noise: true, oscillator: None }
    }

    /// The same on another bus.
    pub fn on(self, bus: Bus) -> Self {
        Self { wiring: Wiring::new(bus), ..self }
    }

    /// The part's module.
    #[inline]
    pub fn module(&self) -> &'static Module {
        self.part.module()
    }

    /// The module's controller.
    #[inline]
    pub fn controller(&self) -> Controller {
        self.module().controller
    }

    /// The data lines that a parallel bus uses.
    #[doc(hidden)]
    #[inline]
    pub fn data_lines(&self) -> Range<u8> {
        if !self.wiring.bus.carries_nibbles() {
            return 0..8;
        }
        // A caller can name a bus that the chip lacks. The upper four lines are the usual ones.
        let first = self.controller().first_nibble_line().unwrap_or(4);
        first..first + 4
    }
}

/// A bus with its straps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wiring {
    /// The bus.
    pub bus: Bus,
    /// The I2C address. With none given, the device answers to any that it could have.
    pub address: Option<u8>,
    /// The wiring of a PCF8574 backpack.
    pub pins: PinMap,
}

impl Wiring {
    /// A bus, wired the usual way.
    pub fn new(bus: Bus) -> Self {
        Self { bus, address: None, pins: PinMap::STANDARD }
    }

    /// The I2C address that the host sends to.
    pub fn host_address(&self) -> u8 {
        self.address.or(self.bus.usual_address()).unwrap_or_default()
    }

    /// Whether the device answers to an I2C address.
    #[doc(hidden)]
    pub fn acknowledges(&self, address: u8) -> bool {
        match self.address {
            Some(own) => own == address,
            None => self.bus.can_have_address(address),
        }
    }

    /// Whether the bus has separate read and write strobes.
    #[doc(hidden)]
    #[inline]
    pub fn is_8080(&self) -> bool {
        matches!(self.bus, Bus::I8080Bits8 | Bus::I8080Bits4)
    }
}

/// As the `bus` statement takes it.
impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.bus.name())?;
        if self.bus == Bus::Pcf8574 && self.pins != PinMap::STANDARD {
            write_pin_map(f, self.pins)?;
        }
        if let Some(address) = self.address {
            write!(f, " address={address:02X}")?;
        }
        Ok(())
    }
}

/// A map's name if it has one, and otherwise each of its pins.
fn write_pin_map(f: &mut fmt::Formatter<'_>, pins: PinMap) -> fmt::Result {
    if let Some((name, _)) = PinMap::NAMED.iter().find(|(_, named)| *named == pins) {
        return write!(f, " {name}");
    }
    let or_none = |pin: Option<u8>| pin.map_or("none".into(), |pin| pin.to_string());
    let PinMap { rs, e, data: [d4, d5, d6, d7], .. } = pins;
    let rw = or_none(pins.rw);
    let backlight = or_none(pins.backlight);
    let not = if pins.backlight_active_low { "!" } else { "" };
    write!(f, " rs={rs} rw={rw} e={e} d4={d4} d5={d5} d6={d6} d7={d7} bl={not}{backlight}")
}
