//! What a transfer did.

use crate::Register;

/// A byte of a controller's RAM, numbered in that controller's own way.
pub type Cell = u16;

/// The device's response to a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// What the device put on the wires: a byte, or a nibble on a four-bit bus.
    pub answer: Option<u8>,
    /// What the controller made of the transfer.
    pub event: Event,
}

impl From<Event> for Outcome {
    fn from(event: Event) -> Self {
        Self { answer: None, event }
    }
}

impl Outcome {
    /// An event with something on the wires for the host to read.
    pub fn answering(answer: u8, event: Event) -> Self {
        Self { answer: Some(answer), event }
    }
}

/// What the controller made of a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The transfer did not reach the controller's registers: an address, a select, a port level.
    Framing,
    /// An I2C control byte.
    Control(u8),
    /// The first nibble of a byte.
    HalfByte(Register),
    /// A byte of an instruction, which takes effect with its last one.
    Instruction {
        /// The instruction's first byte.
        opcode: u8,
        /// 0 for that byte, 1 for the first argument, and so on.
        index: u8,
        /// This byte.
        byte: u8,
    },
    /// A byte that is no instruction.
    Unknown(u8),
    /// A RAM write.
    Wrote {
        /// The byte, as sent.
        byte: u8,
        /// Where it went.
        cell: Cell,
        /// Where it also went, with two chips selected.
        twin: Option<Cell>,
    },
    /// A status read.
    Status(u8),
    /// A RAM read.
    Read {
        /// The byte.
        byte: u8,
        /// Where it came from; `None` for a dummy or stale read.
        cell: Option<Cell>,
    },
    /// The registers went back to their reset values.
    Reset,
    /// The transfer had no effect.
    Refused(Refusal),
}

/// Why a transfer had no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The controller was still in its power-on reset.
    PoweringOn,
    /// The controller was still executing.
    Busy,
    /// No chip was selected.
    NotSelected,
    /// The command lock was on.
    Locked,
    /// The regulator that powers the RAM was off.
    RegulatorOff,
    /// The address is outside the RAM.
    NoSuchAddress,
    /// The device does not have this I2C address.
    NoAcknowledge,
    /// The bus or module has no line for it.
    NotWired,
}

impl Refusal {
    /// The reason in words.
    pub fn cause(self) -> &'static str {
        match self {
            Self::PoweringOn => "the controller is still powering on",
            Self::Busy => "the controller is busy",
            Self::NotSelected => "no chip is selected",
            Self::Locked => "the command lock is on",
            Self::RegulatorOff => "the VDD regulator is off",
            Self::NoSuchAddress => "RAM has no such address",
            Self::NoAcknowledge => "no device acknowledges this address",
            Self::NotWired => "this module and bus have no line for it",
        }
    }
}

impl From<Refusal> for Outcome {
    fn from(refusal: Refusal) -> Self {
        Event::Refused(refusal).into()
    }
}
