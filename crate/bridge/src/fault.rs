//! The ways in which a connection can fail.

use crate::board::Board;
use crate::message::{Status, VERSION, fault_code};
use std::fmt;

/// Why a connection has ended. It prints as what happened and what to do.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Nothing came in reply to the hello.
    Silent,
    /// Bytes came, but no greeting.
    OtherFirmware,
    /// The greeting has this earlier version of the protocol.
    OldFirmware(u8),
    /// The greeting is from this board, and not from the one that was chosen.
    OtherBoard(&'static Board),
    /// The board has restarted since its greeting.
    Restarted,
    /// Batches were sent many times, and nothing came back.
    StoppedAnswering,
    /// Batches were sent many times, and bytes came back, but no batch was reported as run.
    Noisy,
    /// The module did not acknowledge on I2C. With the address that does answer, if any.
    NoAcknowledge(Option<u8>),
    /// SDA or SCL is held low.
    I2cStuck,
    /// The board did not understand a batch.
    Refused,
}

impl Fault {
    /// The fault that a status reports, if any.
    pub(crate) fn of_status(status: &Status) -> Option<Self> {
        match status.fault_code {
            fault_code::NONE => None,
            // The detail is an address that answers, or 0 if none does.
            fault_code::NO_ACKNOWLEDGE => match status.fault_detail {
                0 => Some(Self::NoAcknowledge(None)),
                address => Some(Self::NoAcknowledge(Some(address))),
            },
            fault_code::I2C_STUCK => Some(Self::I2cStuck),
            _ => Some(Self::Refused),
        }
    }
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
