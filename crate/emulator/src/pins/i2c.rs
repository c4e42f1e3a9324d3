//! Decoding I2C: starts, stops, bytes and acknowledges.

use super::connector::{Connector, Observer};
use super::levels::{Levels, Line};
use crate::bus::UNDRIVEN;
use crate::{Action, Event, Refusal};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::limits::Interval;

/// The clock pulses of a byte are counted from 1. This one carries its last bit.
const LAST_BIT: u8 = 8;
/// This one carries its acknowledge.
const ACKNOWLEDGE: u8 = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    Address,
    Writing,
    /// The address asked for a read, which starts after its acknowledge.
    AboutToRead,
    /// With the byte that the device is shifting out.
    Reading(u8),
    /// The host has declined another byte.
    ReadOver,
}

#[derive(Clone, Debug, Default)]
pub(super) struct I2cDecoder {
    phase: Phase,
    shift_register: u8,
    /// How often the clock has risen in this byte.
    pulses: u8,
    clock_rose_at: Option<Nanos>,
    /// The time of the start condition, until the clock first falls.
    started_at: Option<Nanos>,
    stopped_at: Option<Nanos>,
}

impl I2cDecoder {
    pub fn step(&mut self, connector: &mut Connector, observer: Observer) {
        let clock_stays_high =
            connector.before.is_high(Line::Clock) && connector.levels.is_high(Line::Clock);
        let is_idle = self.phase == Phase::Idle;
        if clock_stays_high && connector.fell(Line::SerialData) {
            self.start(connector);
        } else if clock_stays_high && connector.rose(Line::SerialData) && !is_idle {
            self.stop(connector, observer);
        } else if !is_idle {
            self.step_in_byte(connector, observer);
        }
    }

    fn start(&mut self, connector: &mut Connector) {
        connector.watch.check_since(Interval::BusFree, self.stopped_at);
        self.phase = Phase::Address;
        self.pulses = 0;
        self.started_at = Some(connector.watch.now);
        self.clock_rose_at = None;
    }

    fn stop(&mut self, connector: &mut Connector, observer: Observer) {
        connector.watch.check_since(Interval::StopSetUp, self.clock_rose_at);
        self.phase = Phase::Idle;
        self.stopped_at = Some(connector.watch.now);
        connector.deliver(Action::I2cStop, observer);
    }

    fn step_in_byte(&mut self, connector: &mut Connector, observer: Observer) {
        if connector.rose(Line::Clock) {
            self.take_bit(connector);
        } else if connector.fell(Line::Clock) {
            connector.watch.check_since(Interval::StartHold, self.started_at.take());
            let holds_sda_low = self.end_pulse(connector, observer);
            connector.held_low = Levels::default().with(Line::SerialData, holds_sda_low);
        } else if connector.changed(Line::SerialData) && (1..LAST_BIT).contains(&self.pulses) {
            // Next to an acknowledge this is not checked, as it may be the device that moves SDA.
            connector.watch.check_since_change(Interval::DataHold, Line::Clock);
        }
    }

    fn take_bit(&mut self, connector: &mut Connector) {
        connector.watch.check_since_change(Interval::DataSetUp, Line::SerialData);
        connector.watch.check_since(Interval::Cycle, self.clock_rose_at);
        self.clock_rose_at = Some(connector.watch.now);

        let bit = connector.levels.is_high(Line::SerialData);
        self.shift_register = (self.shift_register << 1) | u8::from(bit);
        self.pulses += 1;
    }

    /// The clock has fallen. Returns whether the device holds SDA low until it next falls.
    fn end_pulse(&mut self, connector: &mut Connector, observer: Observer) -> bool {
        let byte = self.shift_register;
        let last_bit_is_high = (byte & 1) == 1;
        if self.pulses == LAST_BIT && self.phase == Phase::Address {
            let read = last_bit_is_high;
            self.phase = if read { Phase::AboutToRead } else { Phase::Writing };
            let start = Action::I2cStart { address: byte >> 1, read };
            return acknowledges(connector, start, observer);
        }
        if self.pulses == LAST_BIT && self.phase == Phase::Writing {
            return acknowledges(connector, Action::I2cWrite(byte), observer);
        }
        if self.pulses >= ACKNOWLEDGE {
            self.pulses = 0;
            match self.phase {
                // The host left SDA high, so it wants no more.
                Phase::Reading(_) if last_bit_is_high => self.phase = Phase::ReadOver,
                Phase::AboutToRead | Phase::Reading(_) => {
                    let answer = connector.deliver(Action::I2cRead, observer).answer;
                    self.phase = Phase::Reading(answer.unwrap_or(UNDRIVEN));
                }
                _ => {}
            }
        }
        self.next_bit_out_is_low()
    }

    fn next_bit_out_is_low(&self) -> bool {
        match self.phase {
            Phase::Reading(answer) if self.pulses < LAST_BIT => {
                // The most significant bit goes first.
                let next_bit = 0x80 >> self.pulses;
                (answer & next_bit) == 0
            }
            _ => false,
        }
    }
}

/// Gives the device an address or a byte, and returns whether it acknowledges.
fn acknowledges(connector: &mut Connector, action: Action, observer: Observer) -> bool {
    connector.deliver(action, observer).event != Event::Refused(Refusal::NoAcknowledge)
}
