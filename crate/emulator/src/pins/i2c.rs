//! I2C: starts, stops, bytes and acknowledges.

use super::{Core, Levels, Line, Observer};
use crate::{Action, Event, Refusal};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::limits::Interval;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    Address,
    Writing,
    /// With the byte that the device is shifting out.
    Reading(u8),
    /// The host has declined another byte.
    ReadOver,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Frames {
    phase: Phase,
    shifted: u8,
    /// Rising edges in this byte; the ninth is the acknowledge.
    bits: u8,
    rose: Option<Nanos>,
    started: Option<Nanos>,
    stopped: Option<Nanos>,
}

impl Frames {
    pub fn step(&mut self, core: &mut Core, observer: Observer) {
        let now = core.watch.now;
        let clock_stays_high = core.before.is_high(Line::Clock) && core.levels.is_high(Line::Clock);
        if clock_stays_high && core.fell(Line::SerialData) {
            core.watch.since(Interval::BusFree, self.stopped);
            (self.phase, self.bits, self.started, self.rose) = (Phase::Address, 0, Some(now), None);
        } else if clock_stays_high && core.rose(Line::SerialData) && self.phase != Phase::Idle {
            core.watch.since(Interval::StopSetUp, self.rose);
            (self.phase, self.stopped) = (Phase::Idle, Some(now));
            core.deliver(Action::I2cStop, observer);
        } else if self.phase != Phase::Idle {
            self.step_in_byte(core, observer);
        }
    }

    fn step_in_byte(&mut self, core: &mut Core, observer: Observer) {
        let now = core.watch.now;
        if core.rose(Line::Clock) {
            core.watch.since_change(Interval::DataSetUp, Line::SerialData);
            core.watch.since(Interval::Cycle, self.rose.replace(now));
            self.shifted = self.shifted << 1 | u8::from(core.levels.is_high(Line::SerialData));
            self.bits += 1;
        } else if core.fell(Line::Clock) {
            core.watch.since(Interval::StartHold, self.started.take());
            let low = self.clock_fell(core, observer);
            core.held_low = Levels::default().with(Line::SerialData, low);
        } else if core.changed(Line::SerialData) && (1..8).contains(&self.bits) {
            // Round an acknowledge it may be the device that moves the line.
            core.watch.since_change(Interval::DataHold, Line::Clock);
        }
    }

    /// Whether the device holds SDA low until the clock next falls.
    fn clock_fell(&mut self, core: &mut Core, observer: Observer) -> bool {
        let byte = self.shifted;
        let mut acknowledges =
            |action| core.deliver(action, observer).event != Event::Refused(Refusal::NoAcknowledge);
        match (self.phase, self.bits) {
            (Phase::Address, 8) => {
                let read = byte & 1 == 1;
                let answered = acknowledges(Action::I2cStart { address: byte >> 1, read });
                self.phase = if read { Phase::Reading(0xFF) } else { Phase::Writing };
                // Skips a count, so that the released line is not taken for the host declining a byte.
                self.bits = 9;
                return answered;
            }
            (Phase::Writing, 8) => return acknowledges(Action::I2cWrite(byte)),
            (Phase::Reading(_), 9) if byte & 1 == 1 => {
                (self.phase, self.bits) = (Phase::ReadOver, 0)
            }
            (Phase::Reading(_), 9..) => {
                let answer = core.deliver(Action::I2cRead, observer).answer.unwrap_or(0xFF);
                (self.phase, self.bits) = (Phase::Reading(answer), 0);
            }
            (_, 9..) => self.bits = 0,
            _ => {}
        }
        matches!(self.phase, Phase::Reading(byte) if self.bits < 8 && byte & 0x80 >> self.bits == 0)
    }
}
