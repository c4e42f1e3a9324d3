//! Reading the real RAM, and comparing it with the emulator's.
//!
//! The emulator is given the same reads, so mirroring and dummy reads need no care here.

use crate::restart::Sequence;
use dotglass_datasheet::{Chips, Controller};
use dotglass_emulator::Register::Command;
use dotglass_emulator::inspect::memories;
use dotglass_emulator::{
    Action, Answers, Cell, Device, Event, Outcome, Span, Step, Transfer, Wiring,
};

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
    let read_from = |sequence: &mut Sequence, address: &[u8], count| {
        sequence.write(Command, address);
        sequence.read(count);
    };
    match device.setup().controller() {
        Controller::St7066u => {
            let second_half = memories(device)[0].cells[40] as u8;
            let function_set = if wiring.bus.carries_nibbles() { 0x20 } else { 0x30 }
                | if second_half == 0x40 { 0x08 } else { 0 };
            sequence.wake_up();
            read_from(&mut sequence, &[function_set, 0x06, 0x80], 80);
            read_from(&mut sequence, &[0x40], 64);
        }
        Controller::Nt7108 => {
            for chip in [Chips::First, Chips::Second] {
                sequence.send(Action::Select(chip));
                (0xB8..=0xBF).for_each(|page| read_from(&mut sequence, &[page, 0x40], 65));
            }
        }
        Controller::Uc1608 => {
            (0xB0..=0xBF).for_each(|page| read_from(&mut sequence, &[0xEE, page, 0x00, 0x10], 241))
        }
        _ => read_from(&mut sequence, &[0xFD, 0x12, 0x15, 0x00, 0x7F, 0x75, 0x00, 0x3F], 8193),
    }
    sequence.steps
}

#[derive(Default)]
pub(crate) struct Readback {
    /// Each action that the board answers.
    reads: Vec<Action>,
    /// Each whole byte; a dummy read has no cell.
    expected: Vec<(Option<Cell>, u8)>,
}

impl Readback {
    pub fn note(&mut self, action: Action, event: Event) {
        self.reads.extend(
            matches!(action, Action::Read(_) | Action::ReadNibble(_) | Action::I2cRead)
                .then_some(action),
        );
        if let Event::Read { byte, cell } = event {
            self.expected.push((cell, byte));
        }
    }

    pub fn compare(&self, answers: &[u8], device: &Device) -> Comparison {
        let mut pairing = Answers::new(device.setup().wiring);
        let bytes = self.reads.iter().zip(answers).filter_map(|(action, answer)| {
            let transfer = Transfer { time: 0, span: Span::default(), action: *action };
            pairing.take(&transfer, &Outcome { answer: Some(*answer), event: Event::Framing })
        });
        let pairs: Vec<_> = self
            .expected
            .iter()
            .zip(bytes)
            .filter_map(|((cell, emulated), real)| Some(((*cell)?, *emulated, real)))
            .collect();
        let differing = || pairs.iter().filter(|(_, emulated, real)| emulated != real);
        let difference = |(cell, emulated, real): &(Cell, u8, u8)| Difference {
            place: device.name_cell(*cell),
            emulated: *emulated,
            real: *real,
        };

        let lines = device.setup().data_lines();
        let count = differing().count();
        let only_on = |line: &u8| {
            let bit = 1_u8 << (line - lines.start);
            let bits = if lines.len() == 4 { bit * 0x11 } else { bit };
            differing().filter(|(_, emulated, real)| (emulated ^ real) & !bits == 0).count()
        };
        // A bad wire spoils commands too, so it does not account for every difference.
        let suspect = lines.clone().find(|line| count > 3 && 4 * only_on(line) >= 3 * count);
        let hint = match pairs.first() {
            Some((.., first)) if count > 0 && pairs.iter().all(|(.., real)| real == first) => {
                Some(format!(
                    "Every byte reads as {first:02X}, so the module may not be answering. Check its supply, R/W, the strobe and the select."
                ))
            }
            _ => suspect
                .map(|line| format!("Most differences are on DB{line} alone: check that wire.")),
        };
        Comparison {
            compared: pairs.len(),
            differences: differing().map(difference).collect(),
            hint,
        }
    }
}
