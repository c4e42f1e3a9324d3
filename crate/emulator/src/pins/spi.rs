//! Decoding the SPI buses: most significant bit first, taken as the clock rises.

use super::connector::{Connector, Observer};
use super::levels::Line;
use crate::Action;
use dotglass_datasheet::limits::Interval;
use dotglass_datasheet::{Bus, Nanos, Register};

/// The first bit of a nine-bit word, which stands for the D/C line.
pub(super) const DATA_FLAG: u16 = 1 << 8;

pub(super) fn bits_in_word(bus: Bus) -> u8 {
    if bus == Bus::Spi3 { 9 } else { 8 }
}

#[derive(Clone, Debug, Default)]
pub(super) struct SpiDecoder {
    shift_register: u16,
    /// How many bits of this word have come.
    bits: u8,
    clock_rose_at: Option<Nanos>,
    word_ended_at: Option<Nanos>,
}

impl SpiDecoder {
    pub fn step(&mut self, connector: &mut Connector, observer: Observer) {
        let bus = connector.device.setup.wiring.bus;
        let is_listening = connector.is_listening();
        if connector.changed(Line::Cs) && !is_listening {
            connector.watch.check_since(Interval::SelectHold, self.clock_rose_at);
        }
        if connector.changed(Line::Rs) {
            connector.watch.check_since(Interval::AddressHold, self.word_ended_at);
            // On this bus an edge on CD restarts the byte.
            if bus == Bus::SpiUc {
                self.bits = 0;
            }
        }
        if !is_listening {
            self.bits = 0;
            return;
        }
        if connector.changed(Line::SerialData) {
            connector.watch.check_since(Interval::DataHold, self.clock_rose_at);
        }
        if connector.fell(Line::Clock) {
            connector.watch.check_since(Interval::Pulse, self.clock_rose_at);
        }
        if connector.rose(Line::Clock) {
            self.take_bit(connector);
            if self.bits >= bits_in_word(bus) {
                self.end_word(connector, bus, observer);
            }
        }
    }

    fn take_bit(&mut self, connector: &mut Connector) {
        let watch = &mut connector.watch;
        watch.check_since_change(Interval::Idle, Line::Clock);
        watch.check_since_change(Interval::DataSetUp, Line::SerialData);
        watch.check_since_change(Interval::SelectSetUp, Line::Cs);
        watch.check_since(Interval::Cycle, self.clock_rose_at);
        self.clock_rose_at = Some(watch.now);

        let bit = connector.levels.is_high(Line::SerialData);
        self.shift_register = (self.shift_register << 1) | u16::from(bit);
        self.bits += 1;
    }

    fn end_word(&mut self, connector: &mut Connector, bus: Bus, observer: Observer) {
        connector.watch.check_since_change(Interval::AddressSetUp, Line::Rs);
        self.bits = 0;
        self.word_ended_at = self.clock_rose_at;
        let register = match bus {
            Bus::Spi3 if (self.shift_register & DATA_FLAG) == 0 => Register::Command,
            Bus::Spi3 => Register::Data,
            _ => connector.levels.register(),
        };
        connector.deliver(Action::Write(register, self.shift_register as u8), observer);
    }
}
