//! What is on the bench before any byte is sent.

use dotglass_datasheet::{Bus, Controller, Module, Part, PinMap};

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
    pub fn module(&self) -> &'static Module {
        self.part.module()
    }

    /// The module's controller.
    pub fn controller(&self) -> Controller {
        self.module().controller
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
        self.address.map_or(self.bus.can_have_address(address), |own| own == address)
    }
}
