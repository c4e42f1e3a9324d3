//! A controller's model: plain state that takes transfers and drives dots.

use super::{Cell, Event, Outcome, Setup};
use crate::{Chips, Controller, Drive, Nanos, Register, controllers};

/// When to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// Once nothing is changing. Whatever blinks is caught lit.
    Settled,
    /// At this time after power-on.
    At(Nanos),
}

/// A controller wired to its glass. This is all of it that the element's small viewer links, so
/// words for people belong in [`Inspect`](super::inspect::Inspect).
///
/// A chip with no line for a transfer answers [`NotWired`](super::Refusal::NotWired).
pub trait Chip {
    /// Takes a strobe of an eight-bit bus, or a serial word.
    fn write(&mut self, now: Nanos, register: Register, byte: u8) -> Outcome;

    /// Answers a read strobe of an eight-bit bus.
    fn read(&mut self, now: Nanos, register: Register) -> Outcome;

    /// Takes a strobe of a four-bit bus.
    fn write_nibble(&mut self, now: Nanos, register: Register, nibble: u8) -> Outcome;

    /// Answers a read strobe of a four-bit bus.
    fn read_nibble(&mut self, now: Nanos, register: Register) -> Outcome;

    /// Takes a change of the selects of a pair of chips.
    fn select(&mut self, chips: Chips) -> Outcome;

    /// Takes a pulse on the reset pin.
    fn reset(&mut self, now: Nanos) -> Outcome;

    /// When a host that keeps to the datasheet may next send.
    fn ready_at(&self) -> Nanos;

    /// Fills in one row of the glass, which starts out dark.
    fn scan(&self, y: usize, moment: Moment, levels: &mut [u8]);

    /// The RAM that a dot is driven from; `None` where the dot is not driven at all.
    fn source(&self, x: usize, y: usize) -> Option<Cell>;

    /// How hard the dots are driven.
    fn drive(&self, moment: Moment) -> Drive;

    /// When the glass next changes with no help from the host.
    fn next_change(&self, now: Nanos) -> Option<Nanos>;

    /// The rows of characters on the glass, if it has characters.
    fn text(&self) -> Option<Vec<String>>;
}

macro_rules! declare_any_chip {
    ($($(#[$doc:meta])* $name:ident { folder: $folder:ident $($rest:tt)* })*) => {
        /// Any of the controllers. An enum and not a box, so that a clone is a snapshot.
        #[derive(Clone, Debug, PartialEq)]
        pub enum AnyChip {
            $($(#[$doc])* $name(controllers::$folder::chip::$name),)*
        }

        impl AnyChip {
            /// A module's controller at power-on.
            pub fn new(setup: &Setup) -> Self {
                match setup.controller() {
                    $(Controller::$name => Self::$name(controllers::$folder::chip::$name::new(setup)),)*
                }
            }

            /// The model.
            #[inline]
            pub fn get(&self) -> &dyn Chip {
                match self {
                    $(Self::$name(chip) => chip,)*
                }
            }

            /// The model, to give it a transfer.
            #[inline]
            pub fn get_mut(&mut self) -> &mut dyn Chip {
                match self {
                    $(Self::$name(chip) => chip,)*
                }
            }

            /// Writes a data byte that takes `duration` on the bus, and moves `now` on to its end. If
            /// `waits` is set, the byte starts once the chip is ready.
            ///
            /// Most of a long script is such writes, so this makes no dynamic call.
            #[inline(always)]
            pub fn write_data(&mut self, now: &mut Nanos, waits: bool, duration: Nanos, byte: u8) -> Event {
                match self {
                    $(Self::$name(chip) => write_data(chip, now, waits, duration, byte),)*
                }
            }
        }
    };
}
crate::for_each_controller!(declare_any_chip);

#[inline(always)]
fn write_data(
    chip: &mut impl Chip,
    now: &mut Nanos,
    waits: bool,
    duration: Nanos,
    byte: u8,
) -> Event {
    let start = if waits { chip.ready_at().max(*now) } else { *now };
    *now = start.saturating_add(duration);
    chip.write(*now, Register::Data, byte).event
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
        Outcome::answering(self.byte, Event::Read { byte: self.byte, cell: self.cell })
    }
}

/// The highest level of a dot.
pub(crate) const FULLY_ON: u8 = 15;

/// The level of a monochrome dot.
pub(crate) fn level(on: bool) -> u8 {
    if on { FULLY_ON } else { 0 }
}
