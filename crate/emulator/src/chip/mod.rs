//! The controllers, and what they have in common.

pub(crate) mod nt7108;
pub(crate) mod ssd1362;
pub(crate) mod st7066u;
pub(crate) mod uc1608;

use crate::{Cell, Drive, Moment, Outcome, Refusal, Setup};
use dotglass_datasheet::{Chips, Controller, Nanos, Register};

/// A controller wired to its glass.
pub(crate) trait Chip {
    fn write(&mut self, now: Nanos, register: Register, byte: u8) -> Outcome;

    fn read(&mut self, now: Nanos, register: Register) -> Outcome;

    fn write_nibble(&mut self, _now: Nanos, _register: Register, _nibble: u8) -> Outcome {
        Refusal::NotWired.into()
    }

    fn read_nibble(&mut self, _now: Nanos, _register: Register) -> Outcome {
        Refusal::NotWired.into()
    }

    fn select(&mut self, _chips: Chips) -> Outcome {
        Refusal::NotWired.into()
    }

    fn reset(&mut self, _now: Nanos) -> Outcome {
        Refusal::NotWired.into()
    }

    /// When a host that keeps to the datasheet may next send.
    fn ready_at(&self) -> Nanos;

    /// Fills in one row of the glass, which starts out dark.
    fn scan(&self, y: usize, moment: Moment, levels: &mut [u8]);

    /// The RAM that a dot is driven from; `None` where the dot is not driven at all.
    fn source(&self, x: usize, y: usize) -> Option<Cell>;

    fn drive(&self, moment: Moment) -> Drive;

    /// When the glass next changes with no help from the host.
    fn next_change(&self, _now: Nanos) -> Option<Nanos> {
        None
    }

    /// A cell in the datasheet's terms, such as "page 2, column 5".
    fn name_cell(&self, cell: Cell) -> String;

    /// A status byte in words.
    fn describe_status(&self, status: u8) -> String;
}

/// Any of the controllers. An enum and not a box, so that it can be cloned and looked into.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnyChip {
    St7066u(st7066u::St7066u),
    Nt7108(nt7108::Pair),
    Uc1608(uc1608::Uc1608),
    Ssd1362(ssd1362::Ssd1362),
}

impl AnyChip {
    pub fn new(setup: &Setup) -> Self {
        match setup.controller() {
            Controller::St7066u => Self::St7066u(st7066u::St7066u::new(setup)),
            Controller::Nt7108 => Self::Nt7108(nt7108::Pair::new(setup)),
            Controller::Uc1608 => Self::Uc1608(uc1608::Uc1608::new(setup)),
            Controller::Ssd1362 => Self::Ssd1362(ssd1362::Ssd1362::new(setup)),
            other => unimplemented!("the {} needs a later dotglass-emulator", other.name()),
        }
    }

    #[inline]
    pub fn get(&self) -> &dyn Chip {
        match self {
            Self::St7066u(chip) => chip,
            Self::Nt7108(chip) => chip,
            Self::Uc1608(chip) => chip,
            Self::Ssd1362(chip) => chip,
        }
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut dyn Chip {
        match self {
            Self::St7066u(chip) => chip,
            Self::Nt7108(chip) => chip,
            Self::Uc1608(chip) => chip,
            Self::Ssd1362(chip) => chip,
        }
    }
}

/// The register between RAM and the bus. A read returns it and then refills it, which is why the
/// graphic chips need a dummy read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Latch {
    pub byte: u8,
    /// Where the byte came from, while it is still the one that a read should return.
    pub cell: Option<Cell>,
}

impl Latch {
    pub fn holding(byte: u8, cell: Cell) -> Self {
        Self { byte, cell: Some(cell) }
    }

    pub fn outcome(self) -> Outcome {
        Outcome::answering(self.byte, crate::Event::Read { byte: self.byte, cell: self.cell })
    }
}

/// The level of a monochrome dot.
pub(crate) fn level(on: bool) -> u8 {
    if on { crate::Dots::ON } else { 0 }
}
