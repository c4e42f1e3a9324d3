//! The greeting, and getting each batch run exactly once over a line that loses bytes.

use crate::batch::{Batch, Room};
use crate::{BOARDS, Board, frame};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MILLISECOND, SECOND};
use std::collections::VecDeque;
use std::fmt;

/// The line's speed, which an Uno's clock divides exactly.
pub const BAUD: u32 = 500_000;
const VERSION: u8 = 1;

const HELLO: u8 = 1;
const BATCH: u8 = 2;
const GREETING: u8 = 0x81;
const STATUS: u8 = 0x82;
const NOT_GREETED: u8 = 0x83;

/// Opening the port resets many boards, and a bootloader then holds it for a second or two.
const GREETING_TIME: Nanos = 6 * SECOND;
const RETRY_TIME: Nanos = 200 * MILLISECOND;
const MOST_RETRIES_IN_A_ROW: usize = 20;
/// No more is sent while the board has this much to do, so that an edit soon takes over.
const MOST_AHEAD: Nanos = 60 * MILLISECOND;

/// Why a connection has ended. It prints as what happened and what to do.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Fault {
    Silent,
    OtherFirmware,
    OldFirmware(u8),
    OtherBoard(&'static Board),
    Restarted,
    StoppedAnswering,
    Noisy,
    /// With the address that does answer, if any.
    NoAcknowledge(Option<u8>),
    I2cStuck,
    Refused,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UPLOAD: &str = "Upload the bridge sketch, and connect again.";
        match self {
            Self::Silent => write!(f, "The board does not answer. Check that this is its port. {UPLOAD}"),
            Self::OtherFirmware => write!(f, "The board is running other firmware. {UPLOAD}"),
            Self::OldFirmware(version) => write!(f, "The board has version {version} of the bridge, and this page needs {VERSION}. {UPLOAD}"),
            Self::OtherBoard(board) => write!(f, "The board says that it is: {}. Its pins and voltage differ, so choose it, check the wiring, and connect again.", board.name),
            Self::Restarted => f.write_str("The board restarted. Check that its supply can carry the backlight, and connect again."),
            Self::StoppedAnswering => f.write_str("The board stopped answering. Check its cable, and connect again."),
            Self::Noisy => f.write_str("The line is too noisy for anything to get through. Try a shorter cable or another USB socket, and connect again."),
            Self::NoAcknowledge(None) => f.write_str("Nothing acknowledges on I2C. Check SDA, SCL, the pull-ups and the module's supply, and connect again."),
            Self::NoAcknowledge(Some(address)) => write!(
                f,
                "The module does not acknowledge its I2C address, but something answers at {address:02X}. If that is the module, add \
                 address={address:02X} to the bus line, and connect again."
            ),
            Self::I2cStuck => f.write_str("The I2C bus is held low. Check SDA and SCL for a short or a missing pull-up, and connect again."),
            Self::Refused => write!(f, "The board did not understand a batch. {UPLOAD}"),
        }
    }
}

struct Sent {
    frame: Vec<u8>,
    batch: Batch,
}

pub(crate) struct Link {
    pub retries: usize,
    board: &'static Board,
    reader: frame::Reader,
    /// What the board has room for, and how many such batches; known from its greeting.
    capacity: Option<(Room, usize)>,
    fault: Option<Fault>,
    opened: Nanos,
    /// When to send again, if nothing is heard.
    deadline: Nanos,
    /// Since the last progress: whether any byte has come, and how often the deadline has passed.
    heard: bool,
    timeouts: usize,
    unfinished: VecDeque<Sent>,
    /// The sequence number of the first of those.
    first: u8,
    /// How many of them are not to be sent again at the next poll.
    written: usize,
    /// The batch that the board last asked for, which it will ask for again with each later frame.
    asked_for: Option<u8>,
    answers: Vec<u8>,
}

impl Link {
    pub fn new(board: &'static Board, now: Nanos) -> Self {
        let (reader, unfinished, answers) = Default::default();
        Self {
            retries: 0,
            board,
            reader,
            capacity: None,
            fault: None,
            opened: now,
            deadline: now,
            heard: false,
            timeouts: 0,
            unfinished,
            first: 0,
            written: 0,
            asked_for: None,
            answers,
        }
    }

    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    pub fn is_greeted(&self) -> bool {
        self.capacity.is_some()
    }

    pub fn is_idle(&self) -> bool {
        self.unfinished.is_empty()
    }

    /// Returns the answers so far, and drops those that are yet to come.
    pub fn forget_answers(&mut self) -> Vec<u8> {
        self.unfinished.iter_mut().for_each(|sent| sent.batch.wants_answers = false);
        std::mem::take(&mut self.answers)
    }

    fn work_ahead(&self) -> Nanos {
        self.unfinished.iter().map(|sent| sent.batch.duration).sum()
    }

    pub fn receive(&mut self, bytes: &[u8], now: Nanos) {
        self.heard |= !bytes.is_empty();
        for byte in bytes {
            let Some(message) = self.reader.take(*byte).filter(|_| self.fault.is_none()) else {
                continue;
            };
            self.fault = match (&message[..], self.capacity) {
                ([GREETING, b'd', b'o', b't', b'g', version, ..], None) if *version < VERSION => {
                    Some(Fault::OldFirmware(*version))
                }
                (
                    &[
                        GREETING,
                        b'd',
                        b'o',
                        b't',
                        b'g',
                        _,
                        bytes @ 64..=255,
                        slots @ 1..=64,
                        answers @ 1..=255,
                        family,
                        ..,
                    ],
                    None,
                ) => {
                    self.capacity =
                        Some((Room { bytes: bytes.into(), answers: answers.into() }, slots.into()));
                    BOARDS
                        .iter()
                        .find(|board| board.family == family && *board != self.board)
                        .map(Fault::OtherBoard)
                }
                ([NOT_GREETED, ..], Some(_)) => Some(Fault::Restarted),
                (
                    &[STATUS, finished, accepted, rejects, fault, detail, ref answers @ ..],
                    Some(_),
                ) => {
                    self.take_status(finished, (rejects != 0).then_some(accepted), answers, now);
                    match fault {
                        0 => None,
                        2 => Some(Fault::NoAcknowledge((detail != 0).then_some(detail))),
                        3 => Some(Fault::I2cStuck),
                        _ => Some(Fault::Refused),
                    }
                }
                _ => None,
            };
        }
    }

    fn take_status(&mut self, finished: u8, wanted: Option<u8>, answers: &[u8], now: Nanos) {
        let done = usize::from(finished.wrapping_sub(self.first));
        if (1..=self.unfinished.len()).contains(&done) {
            // Nothing is sent after a batch whose answers matter, so they are still the board's last.
            if self.unfinished.drain(..done).any(|sent| sent.batch.wants_answers) {
                self.answers.extend(answers);
            }
            (self.first, self.written) = (finished, self.written.saturating_sub(done));
            (self.heard, self.timeouts) = (false, 0);
            self.deadline = now + RETRY_TIME + self.work_ahead();
        }
        if let Some(wanted) = wanted.filter(|wanted| self.asked_for != Some(*wanted)) {
            let kept = usize::from(wanted.wrapping_sub(self.first));
            if kept < self.written {
                (self.written, self.asked_for, self.retries) =
                    (kept, Some(wanted), self.retries + 1);
            }
        }
    }

    pub fn poll(
        &mut self,
        now: Nanos,
        mut next_batch: impl FnMut(Room) -> Option<Batch>,
    ) -> Vec<u8> {
        let Some((room, slots)) = self.capacity else { return self.greet(now) };
        if now >= self.deadline && !self.is_idle() {
            (self.written, self.retries, self.timeouts) = (0, self.retries + 1, self.timeouts + 1);
            if self.timeouts == MOST_RETRIES_IN_A_ROW {
                self.fault.get_or_insert(if self.heard {
                    Fault::Noisy
                } else {
                    Fault::StoppedAnswering
                });
            }
        }
        if self.fault.is_some() {
            return Vec::new();
        }
        while self.unfinished.len() < slots
            && self.work_ahead() < MOST_AHEAD
            && !self.unfinished.iter().any(|sent| sent.batch.goes_alone)
            && let Some(batch) = next_batch(room)
        {
            let sequence = self.first.wrapping_add(self.unfinished.len() as u8);
            let frame = frame::encode(&[&[BATCH, sequence], &batch.bytes[..]].concat());
            self.unfinished.push_back(Sent { frame, batch });
        }
        let due =
            self.unfinished.range(std::mem::replace(&mut self.written, self.unfinished.len())..);
        if due.len() == 0 {
            return Vec::new();
        }
        // The zero ends any frame whose own was lost.
        let bytes =
            [0].into_iter().chain(due.flat_map(|sent| sent.frame.iter().copied())).collect();
        self.deadline = now + RETRY_TIME + self.work_ahead();
        bytes
    }

    fn greet(&mut self, now: Nanos) -> Vec<u8> {
        if now - self.opened > GREETING_TIME {
            self.fault.get_or_insert(if self.heard { Fault::OtherFirmware } else { Fault::Silent });
        }
        if now < self.deadline || self.fault.is_some() {
            return Vec::new();
        }
        self.deadline = now + RETRY_TIME;
        [vec![0], frame::encode(&[HELLO, VERSION])].concat()
    }
}
