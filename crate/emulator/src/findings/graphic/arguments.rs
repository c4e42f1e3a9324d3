//! Commands of more than one byte.

use super::{Edit, Finding, Mark, Seen, Tally};
use crate::chip::AnyChip;
use crate::{Action, Device, Event, Refusal, Register, Span};
use dotglass_datasheet::Controller;
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::ssd1362::is_valid_grey_table;

const MOST_EDITS: usize = 400;

#[derive(Clone, Debug, Default)]
pub(super) struct Arguments {
    /// Arguments that the host still means to send. Unlike the chip, this counts data bytes.
    owed: usize,
    owed_to: u8,
    as_data: Tally<u8>,
    misplaced: Vec<Span>,
    bytes: Encoded,
    marks: [Mark; 16],
    /// By opcode, since a later and better use replaces it.
    bad: Vec<(u8, Mark, &'static str)>,
    /// A bad window stands once it has been written through.
    window_unused: bool,
}

impl Arguments {
    #[inline]
    pub fn observe(&mut self, seen: &Seen) {
        match (seen.event, seen.action) {
            (Event::Wrote { .. }, _) if self.owed == 0 => self.window_unused = false,
            (Event::Wrote { .. }, _)
            | (Event::Refused(Refusal::Locked), Action::Write(Register::Data, _)) => {
                self.take_data(seen)
            }
            (Event::Instruction { opcode, index, byte }, _) => {
                self.take_command(seen, byte);
                self.collect(seen, opcode, index, byte);
            }
            (Event::Unknown(byte), _)
            | (Event::Refused(Refusal::Locked), Action::Write(_, byte)) => {
                self.take_command(seen, byte)
            }
            (Event::Reset, _) => *self = Self::default(),
            _ => {}
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.owed == 0 && !self.window_unused
    }

    fn take_data(&mut self, seen: &Seen) {
        let Some(owed) = self.owed.checked_sub(1) else { return };
        self.owed = owed;
        self.as_data.add(seen.mark, self.owed_to);
        if self.misplaced.len() < MOST_EDITS && !self.misplaced.contains(&seen.mark.span) {
            self.misplaced.push(seen.mark.span);
        }
    }

    fn take_command(&mut self, seen: &Seen, byte: u8) {
        if self.owed > 0 {
            self.owed -= 1;
        } else {
            let instruction = seen.device.setup.controller().instruction(byte);
            (self.owed, self.owed_to) =
                (instruction.map_or(0, |instruction| instruction.arguments()), byte);
        }
    }

    fn collect(&mut self, seen: &Seen, opcode: u8, index: u8, byte: u8) {
        if index == 0 {
            self.bytes = Encoded::default();
        }
        self.bytes.push(byte);
        self.marks[usize::from(index) % 16] = seen.mark;
        let AnyChip::Ssd1362(chip) = &seen.device.chip else { return };
        // B9 brings the default grey table back.
        self.bad.retain(|(listed, ..)| (*listed, opcode) != (0xB8, 0xB9));
        if index == 0 || !chip.pending.is_empty() {
            return;
        }
        let window = matches!(opcode, 0x15 | 0x75);
        self.bad.retain(|(listed, ..)| *listed != opcode || (window && !self.window_unused));
        if let Some((argument, rule)) = broken_rule(&self.bytes, chip.registers.driven_rows) {
            match self.bad.iter_mut().find(|(listed, ..)| *listed == opcode) {
                Some((_, mark, _)) => mark.count += 1,
                None => {
                    self.bad.push((opcode, self.marks[argument], rule));
                    self.window_unused |= window;
                }
            }
        }
    }

    pub fn report(&self, device: &Device, found: &mut Vec<Finding>) {
        let name = |opcode: u8| name(device.setup.controller(), opcode);
        if let Some((mark, opcode)) = self.as_data.0 {
            let finding = mark.finding(
                "argument-sent-as-data",
                format!("{} is waiting for an argument, and this comes as data. It is drawn, and the next command is swallowed in its place.", name(opcode)),
                "On this controller arguments go with D/C low, like the command.",
            );
            found.push(finding.fixed_by(
                "Send the arguments as commands",
                self.misplaced.iter().copied().map(Edit::AsCommand),
            ));
        }
        let waiting = match &device.chip {
            AnyChip::Ssd1362(chip) => chip.pending.first().copied(),
            AnyChip::Uc1608(chip) => chip.pending,
            _ => None,
        };
        if let Some(opcode) = waiting {
            let needed = device
                .setup
                .controller()
                .instruction(opcode)
                .map_or(0, |instruction| instruction.arguments());
            found.push(self.marks[0].finding(
                "unfinished-command",
                format!("{} has had {} of its {needed} argument bytes. It has no effect, and will swallow whatever command comes next.", name(opcode), self.bytes.len() - 1),
                "Send the rest, with D/C low.",
            ));
        }
        for (opcode, mark, rule) in &self.bad {
            let message = format!(
                "{} does not allow this value, and the datasheet does not say what the glass then shows.",
                name(*opcode)
            );
            found.push(mark.finding("bad-argument", message, *rule));
        }
    }
}

fn name(controller: Controller, opcode: u8) -> String {
    format!(
        "{} ({opcode:02X})",
        controller.instruction(opcode).map_or("The command", |instruction| instruction.name)
    )
}

/// Which byte of an SSD1362 command is wrong, and the rule that it breaks.
fn broken_rule(command: &[u8], driven_rows: u8) -> Option<(usize, &'static str)> {
    const COLUMNS: &str = "Columns count bytes of two dots, from 00 to 7F.";
    const ROWS: &str = "Rows run from 00 to 3F.";
    Some(match *command {
        [0x15, 0x80..=0xFF, _] => (1, COLUMNS),
        [0x15, _, 0x80..=0xFF] => (2, COLUMNS),
        [0x75, 0x40..=0xFF, _] | [0xA1 | 0xA2, 0x40..=0xFF] => (1, ROWS),
        [0x75, _, 0x40..=0xFF] => (2, ROWS),
        [0x15 | 0x75, first, last] if first > last => {
            (2, "A window's first value must not be above its last.")
        }
        [0xA0, bits] if bits & 0x28 != 0 => (1, "Bits 3 and 5 of the re-map must be 0."),
        [0xA3, fixed, scrolling]
            if u16::from(fixed) + u16::from(scrolling) > driven_rows.into()
                && (fixed, scrolling) != (0, 64) =>
        {
            (2, "The fixed and the scrolling rows together must not exceed the rows driven.")
        }
        [0xA8, ..3 | 0x40..=0xFF] => {
            (1, "The argument is the number of rows less one, from 03 to 3F.")
        }
        [0xAB, 2..=0xFF] | [0xBD, 2..=0xFF] => (1, "The argument is 00 or 01."),
        [0xAD, value] if value | 0x10 != 0x9E => {
            (1, "The argument is 8E for a resistor on IREF, or 9E for none.")
        }
        [0xB1, phases] if phases < 0x10 || phases & 0x0F == 0 => {
            (1, "Each phase lasts from 1 to 15.")
        }
        [0xB3, clock] if clock & 0x0F > 8 => {
            (1, "The divider, in the low nibble, runs from 0 to 8.")
        }
        [0xB6, 0 | 0x10..=0xFF] => (1, "The second pre-charge lasts from 01 to 0F."),
        [0xBC, 0x20..=0xFF] => (1, "The pre-charge level runs from 00 to 1F."),
        [0xBE, 8..=0xFF] => (1, "The VCOMH level runs from 00 to 07."),
        [0xFD, value] if value | 4 != 0x16 => (1, "The argument is 12 to unlock, or 16 to lock."),
        [0xB8, ref widths @ ..] if !is_valid_grey_table(widths.try_into().ok()?) => {
            let fall = (1..16)
                .find(|level| command[*level] <= if *level == 1 { 0 } else { command[level - 1] });
            (
                fall.unwrap_or(15),
                "The fifteen widths must rise strictly, from above 0 to above 140 (8C).",
            )
        }
        _ => return None,
    })
}
