//! Mistakes with commands of more than one byte, on a chip that takes arguments with D/C low.

use super::{Edit, Finding, Mark, Observed, Tally};
use crate::emulation::{Action, Event, Refusal, Span};
use crate::instruction::Encoded;
use crate::{Controller, Register};

/// More edits than this are no longer a fix that anyone would want in a script.
const MOST_EDITS: usize = 400;
/// The longest command, with its arguments.
const MOST_BYTES: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Arguments {
    /// How many arguments the host still means to send. Unlike the chip, this counts data bytes.
    expected: usize,
    /// The command that they belong to.
    opcode: u8,
    /// Arguments that came as data, with their command.
    sent_as_data: Tally<u8>,
    spans_sent_as_data: Vec<Span>,
    /// The latest command, as far as the chip has had it.
    pub bytes: Encoded,
    /// Where each of those bytes came from.
    pub marks: [Mark; MOST_BYTES],
}

impl Arguments {
    #[inline]
    pub fn observe(&mut self, observed: &Observed) {
        match (observed.event, observed.action) {
            (Event::Wrote { .. }, _) => self.take_data(observed.mark),
            (Event::Instruction { index, byte, .. }, _) => {
                self.take_command(observed, byte);
                if index == 0 {
                    self.bytes = Encoded::default();
                }
                self.bytes.push(byte);
                self.marks[usize::from(index) % MOST_BYTES] = observed.mark;
            }
            (Event::Unknown(byte), _) => self.take_command(observed, byte),
            // A locked chip ignores these, but they still show what the host meant.
            (Event::Refused(Refusal::Locked), Action::Write(register, byte)) => match register {
                Register::Data => self.take_data(observed.mark),
                Register::Command => self.take_command(observed, byte),
            },
            (Event::Reset, _) => *self = Self::default(),
            _ => {}
        }
    }

    /// Whether the host has sent every argument of its last command.
    pub fn is_between_commands(&self) -> bool {
        self.expected == 0
    }

    fn take_data(&mut self, mark: Mark) {
        if self.expected == 0 {
            return;
        }
        self.expected -= 1;
        self.sent_as_data.add(mark, self.opcode);
        let spans = &mut self.spans_sent_as_data;
        if spans.len() < MOST_EDITS && !spans.contains(&mark.span) {
            spans.push(mark.span);
        }
    }

    fn take_command(&mut self, observed: &Observed, byte: u8) {
        if self.expected > 0 {
            self.expected -= 1;
        } else {
            self.expected = count_arguments(observed.setup.controller(), byte);
            self.opcode = byte;
        }
    }

    /// `pending` is the command that the chip is waiting to have arguments for, if any.
    pub fn report(&self, controller: Controller, pending: Option<u8>, found: &mut Vec<Finding>) {
        if let Some(first) = self.sent_as_data.first {
            let name = name_command(controller, first.detail);
            let finding = first.mark.finding(
                "argument-sent-as-data",
                format!("{name} is waiting for an argument, and this comes as data. It is drawn, and the next command is swallowed in its place."),
                "On this controller arguments go with D/C low, like the command.",
            );
            let edits = self.spans_sent_as_data.iter().copied().map(Edit::AsCommand);
            found.push(finding.fixed_by("Send the arguments as commands", edits));
        }
        if let Some(opcode) = pending {
            let name = name_command(controller, opcode);
            let sent = self.bytes.len() - 1;
            let needed = count_arguments(controller, opcode);
            found.push(self.marks[0].finding(
                "unfinished-command",
                format!("{name} has had {sent} of its {needed} argument bytes. It has no effect, and will swallow whatever command comes next."),
                "Send the rest, with D/C low.",
            ));
        }
    }
}

fn count_arguments(controller: Controller, opcode: u8) -> usize {
    controller.instruction(opcode).map_or(0, |instruction| instruction.arguments())
}

/// As in "Set Contrast (81)".
pub(crate) fn name_command(controller: Controller, opcode: u8) -> String {
    let name = controller.instruction(opcode).map_or("The command", |instruction| instruction.name);
    format!("{name} ({opcode:02X})")
}
