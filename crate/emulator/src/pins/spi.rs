//! The serial modes: most significant bit first, taken as the clock rises.

use super::{Core, Line, Observer};
use crate::Action;
use dotglass_datasheet::limits::Interval;
use dotglass_datasheet::{Bus, Nanos, Register};

#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    shifted: u16,
    bits: u8,
    rose: Option<Nanos>,
    finished: Option<Nanos>,
}

impl Words {
    pub fn step(&mut self, core: &mut Core, observer: Observer) {
        let bus = core.device.setup.wiring.bus;
        let listening = core.listens(core.levels);
        if core.changed(Line::Cs) && !listening {
            core.watch.since(Interval::SelectHold, self.rose);
        }
        if core.changed(Line::Rs) {
            core.watch.since(Interval::AddressHold, self.finished);
        }
        if !listening || (bus == Bus::SpiUc && core.changed(Line::Rs)) {
            self.bits = 0;
        }
        if !listening {
            return;
        }
        if core.changed(Line::SerialData) {
            core.watch.since(Interval::DataHold, self.rose);
        }
        if core.fell(Line::Clock) {
            core.watch.since(Interval::Pulse, self.rose);
        }
        if core.rose(Line::Clock) {
            self.take_bit(core, bus, observer);
        }
    }

    fn take_bit(&mut self, core: &mut Core, bus: Bus, observer: Observer) {
        core.watch.since_change(Interval::Idle, Line::Clock);
        core.watch.since_change(Interval::DataSetUp, Line::SerialData);
        core.watch.since_change(Interval::SelectSetUp, Line::Cs);
        core.watch.since(Interval::Cycle, self.rose.replace(core.watch.now));
        self.shifted = self.shifted << 1 | u16::from(core.levels.is_high(Line::SerialData));
        self.bits += 1;
        if self.bits < if bus == Bus::Spi3 { 9 } else { 8 } {
            return;
        }
        core.watch.since_change(Interval::AddressSetUp, Line::Rs);
        (self.bits, self.finished) = (0, self.rose);
        let register = match bus {
            Bus::Spi3 if self.shifted & 0x100 == 0 => Register::Command,
            Bus::Spi3 => Register::Data,
            _ => core.levels.register(),
        };
        core.deliver(Action::Write(register, self.shifted as u8), observer);
    }
}
