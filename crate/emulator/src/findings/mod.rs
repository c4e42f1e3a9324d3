//! Why the glass is blank: mistakes, found from the transfers alone.
//!
//! Each check watches every transfer and reports at the end, so that it can judge the outcome. A
//! false alarm costs more than a miss, so where intent is unclear a check keeps quiet.

mod character;
mod commands;
mod finding;
mod graphic;
mod i2c;
mod timing;

pub use finding::{CODES, Edit, Finding, Fix, Place, Severity};

use crate::chip::AnyChip;
use crate::{Action, Cell, Device, Event, Outcome, Span, Transfer, Violation};
use dotglass_datasheet::Nanos;
use finding::{Mark, Tally};

/// A transfer, and the device as it left it.
#[derive(Clone, Copy)]
struct Seen<'a> {
    mark: Mark,
    action: Action,
    event: Event,
    device: &'a Device,
}

/// Watches a device's traffic.
#[derive(Clone, Debug)]
pub struct Checker {
    transfers: usize,
    commands: commands::Commands,
    timing: timing::Timing,
    i2c: i2c::I2c,
    family: Family,
}

#[derive(Clone, Debug)]
enum Family {
    Character(Box<character::Character>),
    Graphic(Box<graphic::Graphic>),
}

/// Causes that garble all that follows, most fundamental first. With one of them, only it and the
/// findings about time are told.
const ROOT_CAUSES: [&str; 4] =
    ["backpack-mismatch", "wrong-controller", "argument-sent-as-data", "nibble-out-of-step"];
const ABOUT_TIME: [&str; 3] = ["power-on-too-soon", "write-while-busy", "bus-timing"];
/// What any command that never arrived may lead to.
const AFTER_LOST_COMMANDS: [&str; 9] = [
    "not-initialised",
    "display-off",
    "one-line-mode",
    "no-resync",
    "half-off",
    "mirrored",
    "ram-never-written",
    "off-glass",
    "still-in-cgram",
];

impl Checker {
    /// For a device at power-on.
    pub fn new(device: &Device) -> Self {
        let family = match &device.chip {
            AnyChip::St7066u(_) => Family::Character(Box::default()),
            _ => Family::Graphic(Box::default()),
        };
        let (timing, i2c) = (timing::Timing::new(device), i2c::I2c::new(device));
        Self { transfers: 0, commands: Default::default(), timing, i2c, family }
    }

    /// Takes a transfer that the device has just taken.
    #[inline]
    pub fn observe(&mut self, transfer: &Transfer, outcome: &Outcome, device: &Device) {
        let mark =
            Mark { span: transfer.span, index: self.transfers, time: transfer.time, count: 1 };
        let seen = Seen { mark, action: transfer.action, event: outcome.event, device };
        self.transfers += 1;
        self.timing.observe(&seen);
        self.i2c.observe(&seen);
        self.commands.observe(&seen);
        match &mut self.family {
            Family::Graphic(graphic) => graphic.observe(&seen),
            Family::Character(character) => {
                if let Some(since) = character.observe(&seen) {
                    self.timing.forgive_before(since);
                    self.commands.forgive_before(since);
                }
            }
        }
    }

    /// Does what `observe` would for a byte-wide RAM write, if that is only one more in a sound run of
    /// them. Otherwise it does nothing, and returns false.
    #[inline(always)]
    pub(crate) fn passes_write(
        &mut self,
        time: Nanos,
        span: Span,
        byte: u8,
        (cell, twin): (Cell, Option<Cell>),
        device: &Device,
    ) -> bool {
        let is_steady = match &self.family {
            Family::Graphic(graphic) => graphic.is_steady,
            Family::Character(character) => character.is_steady,
        };
        if !is_steady || !self.timing.passes_write(time, span, device) {
            return false;
        }
        let mark = Mark { span, index: self.transfers, time, count: 1 };
        self.transfers += 1;
        match (&mut self.family, &device.chip) {
            (Family::Character(character), AnyChip::St7066u(chip)) => {
                character.note_write(mark, byte, cell, chip)
            }
            (Family::Graphic(graphic), chip) => graphic.note_write(mark, byte, (cell, twin), chip),
            _ => {}
        }
        true
    }

    /// Notes a character of a script that the ROM lacks, which the bytes alone cannot show.
    pub fn note_missing(&mut self, span: Span, character: char, sent: u8) {
        if let Family::Character(checks) = &mut self.family {
            checks.missing.add(Mark { span, count: 1, ..Mark::default() }, (character, sent));
        }
    }

    /// Notes a broken limit that a script reports, which its transfers cannot show.
    pub fn note_measured(&mut self, span: Span, violation: Violation) {
        self.timing.measured.push((span, violation));
    }

    /// The findings if the traffic ends here, worst first.
    pub fn findings(&self, device: &Device, violations: &[Violation]) -> Vec<Finding> {
        let mut found = Vec::new();
        self.timing.report(device, violations, &mut found);
        self.i2c.report(device, &mut found);
        self.commands.report(device, &mut found);
        let mut commands_lost = self.timing.lost_a_command();
        match &self.family {
            Family::Character(character) => character.report(device, &mut found),
            Family::Graphic(graphic) => {
                graphic.report(device, &mut found);
                commands_lost |= graphic.lost_a_command;
            }
        }

        let has = |found: &[Finding], code: &str| found.iter().any(|finding| finding.code == code);
        if self.timing.lost_a_strobe() {
            found.retain(|finding| finding.code != "nibble-out-of-step");
        }
        if let Some(cause) = ROOT_CAUSES.into_iter().find(|code| has(&found, code)) {
            let keeps_time = cause != "backpack-mismatch";
            found.retain(|finding| {
                finding.code == cause || (keeps_time && ABOUT_TIME.contains(&finding.code))
            });
        }
        if commands_lost || has(&found, "no-acknowledge") {
            found.retain(|finding| !AFTER_LOST_COMMANDS.contains(&finding.code));
        }
        found.sort_by_key(|finding| (finding.severity, finding.transfer));
        found
    }
}

/// `display-off`, for any controller.
fn display_off(at: Mark, explicit: bool, switch_on: u8) -> Finding {
    let message = if explicit {
        "This switches the display off and nothing switches it back on, so what is drawn does not show."
    } else {
        "The display is never switched on, so this is stored and the glass stays blank."
    };
    at.finding("display-off", message, format!("Send {switch_on:02X} to switch it on."))
}
