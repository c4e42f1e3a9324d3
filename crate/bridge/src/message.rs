//! The messages of the protocol in docs/hardware.md, as bytes and back.

use crate::batch::BatchLimits;
use std::ops::RangeInclusive;

/// Of the protocol.
pub(crate) const VERSION: u8 = 1;

// The first byte of each message.
const HELLO: u8 = 0x01;
const BATCH: u8 = 0x02;
const GREETING: u8 = 0x81;
const STATUS: u8 = 0x82;
const NOT_GREETED: u8 = 0x83;

/// Tells a greeting from other firmware's output.
const SIGNATURE: &[u8] = b"dotg";
/// A greeting that offers a smaller batch, or another number of slots, is ignored.
const SMALLEST_BATCH: u8 = 64;
const SLOTS: RangeInclusive<u8> = 1..=64;

/// The fault codes of a status. Any other means that the board did not understand a batch.
pub(crate) mod fault_code {
    pub const NONE: u8 = 0;
    pub const NO_ACKNOWLEDGE: u8 = 2;
    pub const I2C_STUCK: u8 = 3;
}

pub(crate) fn hello() -> Vec<u8> {
    vec![HELLO, VERSION]
}

pub(crate) fn batch(sequence: u8, operations: &[u8]) -> Vec<u8> {
    let mut message = vec![BATCH, sequence];
    message.extend(operations);
    message
}

/// A message from the board.
pub(crate) enum Reply<'a> {
    Greeting {
        capacity: Capacity,
        family: u8,
    },
    /// A greeting from an earlier version, of which no more is read.
    OldGreeting {
        version: u8,
    },
    Status(Status<'a>),
    /// The board has restarted since it greeted.
    NotGreeted,
}

/// What the board has room for.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    pub batch: BatchLimits,
    /// How many batches it can hold at once.
    pub slots: usize,
}

pub(crate) struct Status<'a> {
    /// The sequence number of the first batch that has not run.
    pub next_to_run: u8,
    /// The sequence number of the only batch that the board will take.
    pub next_to_accept: u8,
    /// Whether this status is the reply to a frame that the board did not take.
    pub rejected: bool,
    pub fault_code: u8,
    pub fault_detail: u8,
    /// What the last batch read.
    pub answers: &'a [u8],
}

impl<'a> Reply<'a> {
    /// Returns `None` for anything that is not one of the board's messages.
    pub fn parse(message: &'a [u8]) -> Option<Self> {
        let (kind, body) = message.split_first()?;
        match *kind {
            GREETING => Self::parse_greeting(body),
            STATUS => Self::parse_status(body),
            NOT_GREETED => Some(Self::NotGreeted),
            _ => None,
        }
    }

    fn parse_greeting(body: &[u8]) -> Option<Self> {
        let (&version, rest) = body.strip_prefix(SIGNATURE)?.split_first()?;
        if version < VERSION {
            return Some(Self::OldGreeting { version });
        }
        let &[batch_size, slots, most_answers, family, ..] = rest else { return None };
        if batch_size < SMALLEST_BATCH || !SLOTS.contains(&slots) || most_answers == 0 {
            return None;
        }
        let batch = BatchLimits { bytes: batch_size.into(), answers: most_answers.into() };
        Some(Self::Greeting { capacity: Capacity { batch, slots: slots.into() }, family })
    }

    fn parse_status(body: &'a [u8]) -> Option<Self> {
        let (header, answers) = body.split_first_chunk()?;
        let [next_to_run, next_to_accept, rejected, fault_code, fault_detail] = *header;
        let rejected = rejected != 0;
        let status =
            Status { next_to_run, next_to_accept, rejected, fault_code, fault_detail, answers };
        Some(Self::Status(status))
    }
}
