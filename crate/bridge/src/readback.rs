//! Reading the real RAM, and comparing it with the emulator's.
//!
//! The emulator is given the same reads, so mirroring and dummy reads need no care here.

use dotglass_datasheet::emulation::recipes::Sequence;
use dotglass_emulator::{
    Action, Answers, Cell, Device, Event, Outcome, Span, Step, Transfer, Wiring,
};
use std::ops::Range;

/// What was read back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    /// How many bytes.
    pub compared: usize,
    /// Those that differ.
    pub differences: Vec<Difference>,
    /// What the differences suggest, if anything.
    pub hint: Option<String>,
}

/// A byte of RAM that is not as the emulator has it.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Difference {
    pub place: String,
    pub emulated: u8,
    pub real: u8,
}

pub(crate) fn steps(device: &Device, wiring: Wiring) -> Vec<Step> {
    let mut sequence = Sequence::new(wiring);
    device.hardware().read_back(&mut sequence);
    sequence.steps
}

#[derive(Default)]
pub(crate) struct Readback {
    /// Each action that the board answers.
    reads: Vec<Action>,
    /// Each whole byte that the emulator answered.
    expected: Vec<Expected>,
}

struct Expected {
    /// `None` for a dummy read.
    cell: Option<Cell>,
    byte: u8,
}

/// A byte of RAM, as each of the two has it.
struct Compared {
    cell: Cell,
    emulated: u8,
    real: u8,
}

impl Compared {
    fn differing_bits(&self) -> u8 {
        self.emulated ^ self.real
    }
}

impl Readback {
    pub fn note(&mut self, action: Action, event: Event) {
        if matches!(action, Action::Read(_) | Action::ReadNibble(_) | Action::I2cRead) {
            self.reads.push(action);
        }
        if let Event::Read { byte, cell } = event {
            self.expected.push(Expected { cell, byte });
        }
    }

    pub fn compare(&self, answers: &[u8], device: &Device) -> Comparison {
        let real_bytes = self.whole_bytes(answers, device.setup().wiring);
        let mut compared = Vec::new();
        for (expected, real) in self.expected.iter().zip(real_bytes) {
            if let Some(cell) = expected.cell {
                compared.push(Compared { cell, emulated: expected.byte, real });
            }
        }
        let differing: Vec<_> = compared.iter().filter(|byte| byte.differing_bits() != 0).collect();
        let hint = if differing.is_empty() {
            None
        } else {
            no_answer(&compared).or_else(|| bad_wire(&differing, device.setup().data_lines()))
        };
        let difference = |byte: &&Compared| Difference {
            place: device.name_cell(byte.cell),
            emulated: byte.emulated,
            real: byte.real,
        };
        Comparison {
            compared: compared.len(),
            differences: differing.iter().map(difference).collect(),
            hint,
        }
    }

    /// Joins the board's answers, which may be nibbles or a backpack's port, into bytes.
    fn whole_bytes(&self, answers: &[u8], wiring: Wiring) -> Vec<u8> {
        let mut joiner = Answers::new(wiring);
        let mut bytes = Vec::new();
        for (action, answer) in self.reads.iter().zip(answers) {
            let transfer = Transfer { time: 0, span: Span::default(), action: *action };
            bytes.extend(joiner.take(&transfer, &Outcome::answering(*answer, Event::Framing)));
        }
        bytes
    }
}

fn no_answer(compared: &[Compared]) -> Option<String> {
    let first = compared.first()?.real;
    if compared.iter().any(|byte| byte.real != first) {
        return None;
    }
    Some(format!(
        "Every byte reads as {first:02X}, so the module may not be answering. Check its supply, R/W, the strobe and the select."
    ))
}

/// Names a data line that explains three quarters of the differences. A bad wire spoils commands
/// too, so it need not explain them all.
fn bad_wire(differing: &[&Compared], lines: Range<u8>) -> Option<String> {
    const FEWEST_TO_TELL: usize = 4;
    if differing.len() < FEWEST_TO_TELL {
        return None;
    }
    for line in lines.clone() {
        let mut carried: u8 = 1 << (line - lines.start);
        // On a four-bit bus, a line carries a bit of each nibble.
        if lines.len() == 4 {
            carried |= carried << 4;
        }
        let explained =
            differing.iter().filter(|byte| byte.differing_bits() & !carried == 0).count();
        if 4 * explained >= 3 * differing.len() {
            return Some(format!("Most differences are on DB{line} alone: check that wire."));
        }
    }
    None
}
