//! The pins of a board's connector.

use crate::Bus;

/// One pin of a module's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// Counted from 1.
    pub number: usize,
    /// The sheet's name for it.
    pub name: &'static str,
    /// What to connect to it.
    pub purpose: &'static str,
    /// Which of DB0 to DB7 it is on a parallel bus.
    #[doc(hidden)]
    pub data_line: Option<u8>,
    /// What it does. For a data pin, this is what it does on a bus that does not use its data line.
    #[doc(hidden)]
    pub role: Role,
}

/// What a pin has to be connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Ground.
    Ground,
    /// The logic supply.
    Supply,
    /// The logic supply, through a resistor.
    BacklightAnode,
    /// A negative voltage that the module makes, for its contrast potentiometer.
    ContrastSupply,
    /// RS, D/I, CD or D/C. On I2C it is the lowest bit of the address.
    RegisterSelect,
    /// R/W on a 6800 bus, and WR on an 8080 one.
    ReadWrite,
    /// E on a 6800 bus, and RD on an 8080 one.
    Strobe,
    /// The chip select, or the left half's.
    Select,
    /// The right half's chip select.
    SecondSelect,
    /// Reset, active low.
    Reset,
    /// SCK or SCL.
    Clock,
    /// SDIN or SDA.
    SerialData,
    /// The output that acknowledges on I2C, joined to SDA. It is grounded on other buses.
    I2cAcknowledge,
    /// A strap: high on these buses, and low on the others.
    HighOn(&'static [Bus]),
    /// Nothing.
    Open,
    /// Something that only the pin's `purpose` describes, such as a capacitor.
    Other,
}

impl Pin {
    pub(crate) const fn new(
        number: usize,
        name: &'static str,
        role: Role,
        purpose: &'static str,
    ) -> Self {
        Self { number, name, purpose, data_line: None, role }
    }

    /// A pin that is data line `line` on a parallel bus, and has the role `otherwise` on other buses.
    pub(crate) const fn data(
        number: usize,
        name: &'static str,
        line: u8,
        otherwise: Role,
        purpose: &'static str,
    ) -> Self {
        Self { number, name, purpose, data_line: Some(line), role: otherwise }
    }
}
