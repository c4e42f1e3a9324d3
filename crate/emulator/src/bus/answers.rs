//! The bytes that a host gets from its reads.

use super::UNDRIVEN;
use crate::{Action, Outcome, Span, Transfer, Wiring};
use dotglass_datasheet::Bus;

/// Joins the nibbles that are read into bytes, as the host would. A controller that is out of step
/// pairs them differently.
#[derive(Clone, Copy, Debug)]
pub struct Answers {
    wiring: Wiring,
    high: Option<HighNibble>,
}

/// The first half of a byte. Only a read from the same place in the source completes it.
#[derive(Clone, Copy, Debug)]
struct HighNibble {
    span: Span,
    value: u8,
}

impl Answers {
    /// For reads on this wiring.
    pub fn new(wiring: Wiring) -> Self {
        Self { wiring, high: None }
    }

    /// The byte that this transfer completes, if any. Lines that nobody drives read high.
    pub fn take(&mut self, transfer: &Transfer, outcome: &Outcome) -> Option<u8> {
        let lines = outcome.answer.unwrap_or(UNDRIVEN);
        let nibble = match transfer.action {
            Action::Read(_) => return Some(lines),
            Action::ReadNibble(_) => lines & 0x0F,
            Action::I2cRead if self.wiring.bus == Bus::Pcf8574 => self.wiring.pins.nibble(lines),
            _ => return None,
        };
        match self.high.take() {
            Some(high) if high.span == transfer.span => Some((high.value << 4) | nibble),
            _ => {
                self.high = Some(HighNibble { span: transfer.span, value: nibble });
                None
            }
        }
    }
}
