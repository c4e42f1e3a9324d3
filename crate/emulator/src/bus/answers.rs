//! The bytes that a host makes of its reads.

use crate::{Action, Outcome, Span, Transfer, Wiring};
use dotglass_datasheet::Bus;

/// Pairs up nibbles as the host would, which is not how a controller that is out of step does.
#[derive(Clone, Copy, Debug)]
pub struct Answers {
    wiring: Wiring,
    high: Option<(Span, u8)>,
}

impl Answers {
    /// For reads on this wiring.
    pub fn new(wiring: Wiring) -> Self {
        Self { wiring, high: None }
    }

    /// The byte that this transfer completes, if any. Lines that nobody drives read high.
    pub fn take(&mut self, transfer: &Transfer, outcome: &Outcome) -> Option<u8> {
        let lines = outcome.answer.unwrap_or(0xFF);
        let nibble = match transfer.action {
            Action::Read(_) => return Some(lines),
            Action::ReadNibble(_) => lines & 0x0F,
            Action::I2cRead if self.wiring.bus == Bus::Pcf8574 => self.wiring.pins.nibble(lines),
            _ => return None,
        };
        match self.high.take() {
            Some((span, high)) if span == transfer.span => Some(high << 4 | nibble),
            _ => {
                self.high = Some((transfer.span, nibble));
                None
            }
        }
    }
}
