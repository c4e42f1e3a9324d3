//! Why the glass is blank: mistakes, found from the transfers alone.
//!
//! The checks here hold for any controller, and each controller's folder has its own. The checker
//! runs them all, and then leaves out findings that only follow from another.

mod commands;
mod i2c;
mod timing;
mod waits;

use crate::{Cell, Device, Drive, Finding, Moment, Outcome, Span, Transfer, Violation};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::emulation::checks::{
    AnyChecks, Ending, Mark, MissingCharacter, Observed, RamWrite, Tally,
};

/// Watches a device's traffic.
#[derive(Clone, Debug)]
pub struct Checker {
    transfers: usize,
    commands: commands::Commands,
    timing: timing::Timing,
    i2c: i2c::I2c,
    missing: Tally<MissingCharacter>,
    /// The controller's own checks.
    own: AnyChecks,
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
        Self {
            transfers: 0,
            commands: commands::Commands::default(),
            timing: timing::Timing::new(device),
            i2c: i2c::I2c::new(device),
            missing: Tally::default(),
            own: AnyChecks::new(&device.chip),
        }
    }

    /// Takes a transfer that the device has just taken.
    #[inline]
    pub fn observe(&mut self, transfer: &Transfer, outcome: &Outcome, device: &Device) {
        let observed = Observed {
            mark: self.next_mark(transfer.time, transfer.span),
            action: transfer.action,
            event: outcome.event,
            setup: &device.setup,
            backpack_port: device.i2c.port,
        };
        self.timing.observe(&observed, device);
        self.i2c.observe(&observed, device);
        self.commands.observe(&observed);
        if let Some(restart) = self.own.observe(&observed, &device.chip) {
            self.timing.forget_before(restart.began_at);
            self.commands.forget_before(restart.began_at);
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
        cell: Cell,
        twin: Option<Cell>,
        device: &Device,
    ) -> bool {
        if !self.own.is_in_data_run() || !self.timing.passes_write(time, span, device) {
            return false;
        }
        let mark = self.next_mark(time, span);
        self.own.note_write(RamWrite { mark, byte, cell, twin }, &device.chip);
        true
    }

    #[inline(always)]
    fn next_mark(&mut self, time: Nanos, span: Span) -> Mark {
        let index = self.transfers;
        self.transfers += 1;
        Mark { span, index, time, count: 1 }
    }

    /// Notes a character of a script that the ROM lacks, which the bytes alone cannot show.
    pub fn note_missing(&mut self, span: Span, character: char, sent: u8) {
        let mark = Mark { span, count: 1, ..Mark::default() };
        self.missing.add(mark, MissingCharacter { character, sent });
    }

    /// Notes a broken limit that a script reports, which its transfers cannot show.
    pub fn note_measured(&mut self, span: Span, violation: Violation) {
        self.timing.note_measured(span, violation);
    }

    /// The findings if the traffic ends here, worst first.
    pub fn findings(&self, device: &Device, violations: &[Violation]) -> Vec<Finding> {
        let mut found = Vec::new();
        self.timing.report(device, violations, &mut found);
        self.i2c.report(device, &mut found);
        self.commands.report(device.setup.controller(), &mut found);
        self.own.report(&device.chip, &self.ending(device), &mut found);
        self.drop_consequences(&mut found);
        found.sort_by_key(|finding| (finding.severity, finding.transfer));
        found
    }

    fn ending<'a>(&self, device: &'a Device) -> Ending<'a> {
        let [opacity_off, opacity_on] = match device.drive(Moment::Settled) {
            Drive::Lcd { voltage, .. } => dotglass_glass::opacity(device.setup.module(), voltage),
            Drive::Oled { .. } => [0.0, 1.0],
        };
        Ending { setup: &device.setup, opacity_off, opacity_on, missing: self.missing }
    }

    fn drop_consequences(&self, found: &mut Vec<Finding>) {
        let has = |found: &[Finding], code: &str| found.iter().any(|finding| finding.code == code);
        if self.timing.has_lost_a_strobe() {
            found.retain(|finding| finding.code != "nibble-out-of-step");
        }
        if let Some(cause) = ROOT_CAUSES.into_iter().find(|code| has(found, code)) {
            // On the wrong pins, the strobes and their times mean nothing.
            let keeps_time = cause != "backpack-mismatch";
            found.retain(|finding| {
                finding.code == cause || (keeps_time && ABOUT_TIME.contains(&finding.code))
            });
        }
        let has_lost_a_command = self.timing.has_lost_a_command()
            || self.own.has_lost_a_command()
            || has(found, "no-acknowledge");
        if has_lost_a_command {
            found.retain(|finding| !AFTER_LOST_COMMANDS.contains(&finding.code));
        }
    }
}
