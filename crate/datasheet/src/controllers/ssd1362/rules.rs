//! The values that the datasheet allows for each argument.

use super::chip::Ssd1362;
use super::{COLUMNS, Command, ROWS, is_valid_grey_table};
use crate::Controller;
use crate::emulation::checks::arguments::{Arguments, name_command};
use crate::emulation::checks::{Finding, Mark};

const COLUMN_RULE: &str = "Columns count bytes of two dots, from 00 to 7F.";
const ROW_RULE: &str = "Rows run from 00 to 3F.";
/// Bits 3 and 5 of the re-map.
const RESERVED_REMAP_BITS: u8 = 0x28;

#[derive(Clone, Debug, Default)]
pub(super) struct BadArguments {
    /// At most one for each command: a later and better use of it takes the entry away.
    listed: Vec<BadArgument>,
    /// Whether a bad window has been set and not drawn through yet. Once it has, setting a good one
    /// no longer takes its entry away.
    is_window_unused: bool,
}

#[derive(Clone, Debug)]
struct BadArgument {
    command: Command,
    opcode: u8,
    mark: Mark,
    rule: &'static str,
}

struct BrokenRule {
    /// 1 for the command's first argument, and so on.
    argument: usize,
    rule: &'static str,
}

impl BadArguments {
    pub fn note_drawing(&mut self) {
        self.is_window_unused = false;
    }

    /// Takes a command that the chip has just had the last byte of.
    pub fn check(&mut self, command: Command, sent: &Arguments, chip: &Ssd1362) {
        if command == Command::SetLinearGreyTable {
            self.listed.retain(|bad| !matches!(bad.command, Command::SetGreyTable(_)));
        }
        let opcode = sent.bytes[0];
        let is_window =
            matches!(command, Command::SetColumnAddress { .. } | Command::SetRowAddress { .. });
        if !is_window || self.is_window_unused {
            self.listed.retain(|bad| bad.opcode != opcode);
        }
        let Some(broken) = broken_rule(command, &sent.bytes[1..], chip.registers.driven_rows)
        else {
            return;
        };
        if let Some(bad) = self.listed.iter_mut().find(|bad| bad.opcode == opcode) {
            bad.mark.count += 1;
            return;
        }
        let mark = sent.marks[broken.argument];
        self.listed.push(BadArgument { command, opcode, mark, rule: broken.rule });
        if is_window {
            self.is_window_unused = true;
        }
    }

    pub fn report(&self, found: &mut Vec<Finding>) {
        for bad in &self.listed {
            let name = name_command(Controller::Ssd1362, bad.opcode);
            let message = format!(
                "{name} does not allow this value, and the datasheet does not say what the glass then shows."
            );
            found.push(bad.mark.finding("bad-argument", message, bad.rule));
        }
    }
}

/// The first rule that a command's arguments break. They are given as they were sent, because
/// `command` has lost the bits that the chip drops.
fn broken_rule(command: Command, arguments: &[u8], driven_rows: u8) -> Option<BrokenRule> {
    use Command::*;
    let in_first = |rule| Some(BrokenRule { argument: 1, rule });
    let in_second = |rule| Some(BrokenRule { argument: 2, rule });
    match (command, arguments) {
        (SetColumnAddress { .. }, [COLUMNS..=0xFF, _]) => in_first(COLUMN_RULE),
        (SetColumnAddress { .. }, [_, COLUMNS..=0xFF]) => in_second(COLUMN_RULE),
        (SetRowAddress { .. } | SetStartLine(_) | SetOffset(_), [ROWS..=0xFF, ..]) => {
            in_first(ROW_RULE)
        }
        (SetRowAddress { .. }, [_, ROWS..=0xFF]) => in_second(ROW_RULE),
        (SetColumnAddress { first, last } | SetRowAddress { first, last }, _) if first > last => {
            in_second("A window's first value must not be above its last.")
        }
        (SetRemap(bits), _) if bits & RESERVED_REMAP_BITS != 0 => {
            in_first("Bits 3 and 5 of the re-map must be 0.")
        }
        // The area after a reset is allowed with any number of rows.
        (SetScrollArea { .. }, [0, ROWS]) => None,
        (SetScrollArea { .. }, &[fixed, scrolling])
            if u16::from(fixed) + u16::from(scrolling) > driven_rows.into() =>
        {
            in_second("The fixed and the scrolling rows together must not exceed the rows driven.")
        }
        (SetMultiplex(_), [0..=2] | [ROWS..=0xFF]) => {
            in_first("The argument is the number of rows less one, from 03 to 3F.")
        }
        (SetRegulator(_) | SetPrechargeCapacitor(_), [2..=0xFF]) => {
            in_first("The argument is 00 or 01.")
        }
        (SetInternalReference(_), _) if arguments != &command.encode()[1..] => {
            in_first("The argument is 8E for a resistor on IREF, or 9E for none.")
        }
        (SetLock(_), _) if arguments != &command.encode()[1..] => {
            in_first("The argument is 12 to unlock, or 16 to lock.")
        }
        (SetPhaseLength(phases), _) if phases >> 4 == 0 || phases & 0x0F == 0 => {
            in_first("Each phase lasts from 1 to 15.")
        }
        (SetClock(clock), _) if clock & 0x0F > 8 => {
            in_first("The divider, in the low nibble, runs from 0 to 8.")
        }
        (SetSecondPrecharge(_), [0] | [0x10..=0xFF]) => {
            in_first("The second pre-charge lasts from 01 to 0F.")
        }
        (SetPrechargeVoltage(_), [0x20..=0xFF]) => {
            in_first("The pre-charge level runs from 00 to 1F.")
        }
        (SetVcomh(_), [8..=0xFF]) => in_first("The VCOMH level runs from 00 to 07."),
        (SetGreyTable(widths), _) if !is_valid_grey_table(&widths) => Some(BrokenRule {
            argument: first_bad_level(&widths),
            rule: "The fifteen widths must rise strictly, from above 0 to above 140 (8C).",
        }),
        _ => None,
    }
}

/// The first level whose width does not rise. If they all do, it is the last that is too narrow.
fn first_bad_level(widths: &[u8; 15]) -> usize {
    let mut before = 0;
    for (index, width) in widths.iter().enumerate() {
        if *width <= before {
            return index + 1;
        }
        before = *width;
    }
    widths.len()
}
