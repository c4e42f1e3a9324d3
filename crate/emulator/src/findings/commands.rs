//! Commands that this controller does not have, and whose they may be.

use super::{Finding, Mark, Seen, Tally};
use crate::{Action, Register};
use crate::{Device, Event, Refusal};
use dotglass_datasheet::Controller;

/// A start-up is over within this many command bytes.
const START_UP: usize = 96;

/// Byte sequences that give another chip's start-up away, and how many of them it takes.
struct Signature {
    chip: &'static str,
    needed: usize,
    patterns: &'static [&'static [u8]],
}

#[rustfmt::skip]
const SIGNATURES: &[Signature] = &[
    Signature { chip: "SSD1306", needed: 2, patterns: &[
        &[0x8D, 0x14], &[0x8D, 0x10], &[0xD5, 0x80], &[0xD5, 0xF0], &[0xDA, 0x12], &[0xDA, 0x02], &[0xD9, 0xF1],
        &[0xD9, 0x22], &[0xDB, 0x40], &[0xDB, 0x20], &[0xD3, 0x00], &[0x20, 0x00],
    ] },
    Signature { chip: "SSD1322", needed: 3, patterns: &[
        &[0xCA], &[0xB4], &[0xC1], &[0xC7], &[0xD1], &[0x5C], &[0x15, 0x75, 0x5C], &[0x75, 0x5C],
    ] },
    Signature { chip: "ST7920", needed: 2, patterns: &[&[0x34], &[0x36], &[0x34, 0x36], &[0x36, 0x80, 0x80]] },
    Signature { chip: "ST7565", needed: 3, patterns: &[
        &[0xA2], &[0xA3], &[0x2F], &[0xF8, 0x00], &[0xA0, 0xC8], &[0xA1, 0xC0], &[0xA0, 0xC0], &[0xA1, 0xC8],
        &[0x2C], &[0x2E], &[0xA0], &[0xA1],
    ] },
    Signature { chip: "HD44780", needed: 3, patterns: &[
        &[0x38], &[0x33, 0x32], &[0x0C], &[0x0E], &[0x0F], &[0x01], &[0x06], &[0x38, 0x0C],
    ] },
];

#[derive(Clone, Debug, Default)]
pub(super) struct Commands {
    unknown: Tally<u8>,
    /// The first command bytes, arguments and all.
    stream: Vec<(u8, Mark)>,
    /// Whether each of those was refused or taken as an instruction of its own.
    opcodes: Vec<bool>,
}

impl Commands {
    #[inline]
    pub fn observe(&mut self, seen: &Seen) {
        let (byte, opcode) = match (seen.event, seen.action) {
            (Event::Instruction { byte, index, .. }, _) => (byte, index == 0),
            (Event::Unknown(byte), _) => {
                self.unknown.add(seen.mark, byte);
                (byte, true)
            }
            (Event::Refused(Refusal::Locked), Action::Write(Register::Command, byte)) => {
                (byte, true)
            }
            _ => return,
        };
        if self.stream.len() < START_UP {
            self.stream.push((byte, seen.mark));
            self.opcodes.push(opcode);
        }
    }

    pub fn forgive_before(&mut self, index: usize) {
        self.unknown.0.take_if(|(mark, _)| mark.index < index);
    }

    pub fn report(&self, device: &Device, found: &mut Vec<Finding>) {
        let own = device.setup.controller();
        if let Some((chip, mark)) =
            SIGNATURES.iter().find_map(|signature| self.recognise(signature, own))
        {
            let own = own.name();
            found.push(mark.finding(
                "wrong-controller",
                format!("These look like commands for the {chip}. This module has the {own}, which makes something else of them."),
                format!("Use a driver or start-up written for the {own}."),
            ));
        }
        if let Some((mark, byte)) = self.unknown.0 {
            found.push(mark.finding(
                "unknown-command",
                format!("The {} has no instruction {byte:02X}, so nothing is known to happen.", own.name()),
                "Check it against the instruction table. It may be an argument too many, or another chip's command.",
            ));
        }
    }

    fn recognise(&self, signature: &Signature, own: Controller) -> Option<(&'static str, Mark)> {
        let find = |pattern: &[u8]| {
            self.stream
                .windows(pattern.len())
                .position(|window| window.iter().map(|(byte, _)| byte).eq(pattern))
        };
        let places: Vec<_> =
            signature.patterns.iter().filter_map(|pattern| find(pattern)).collect();
        let alien = |place: &usize| match (own, signature.chip) {
            // Every byte means something to a character controller, but these addresses it lacks.
            (Controller::St7066u, "HD44780") => false,
            (Controller::St7066u, "ST7920") => find(&[0x36, 0x80, 0x80]).is_some(),
            (Controller::St7066u, _) => {
                find(&[0xAF]).is_some()
                    && [0x0C, 0x0E, 0x0F].iter().all(|on| find(&[*on]).is_none())
            }
            _ => self.opcodes[*place] && own.instruction(self.stream[*place].0).is_none(),
        };
        let place = places.iter().copied().filter(alien).min()?;
        // One stray byte in a start-up that is otherwise this chip's own is only an unknown command.
        let own_start_up = match own {
            Controller::Ssd1362 => find(&[0xA0, 0xC3]).is_some(),
            Controller::Uc1608 => (0xE8..=0xEB).any(|bias| find(&[bias]).is_some()),
            Controller::Nt7108 => find(&[0x3F]).is_some() && find(&[0xB8]).is_some(),
            _ => false,
        };
        (places.len() >= signature.needed && !own_start_up)
            .then_some((signature.chip, self.stream[place].1))
    }
}
