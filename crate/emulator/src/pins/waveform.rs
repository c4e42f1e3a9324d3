//! The other way: from a transfer to the edges that make it.

use super::{Levels, Line};
use crate::{Action, Event, Outcome, Refusal, Setup};
use dotglass_datasheet::{Bus, Controller, Nanos, Register};

/// Draws transfers as an ideal host would drive them, with the device's answers on the lines.
#[derive(Clone, Debug)]
pub struct Waveform {
    setup: Setup,
    levels: Levels,
}

impl Waveform {
    /// Starts with the lines idle.
    pub fn new(setup: Setup) -> Self {
        Self { setup, levels: Levels::idle(&setup) }
    }

    /// The lines that the bus uses besides its data lines, under the module's names for them.
    pub fn control_lines(&self) -> Vec<(&'static str, Line)> {
        let (bus, controller) = (self.setup.wiring.bus, self.setup.controller());
        let (rs, selects): (_, &[_]) = match controller {
            Controller::St7066u => ("RS", &[]),
            Controller::Nt7108 => ("D/I", &[("CS1", Line::Cs), ("CS2", Line::Cs2)]),
            Controller::Uc1608 => ("CD", &[("CS", Line::Cs)]),
            _ => ("D/C", &[("CS", Line::Cs)]),
        };
        let others: &[_] = match bus {
            _ if bus.is_i2c() => return vec![("SCL", Line::Clock), ("SDA", Line::SerialData)],
            Bus::Spi3 => &[("SCK", Line::Clock), ("SDA", Line::SerialData)],
            _ if bus.is_spi() => &[(rs, Line::Rs), ("SCK", Line::Clock), ("SDA", Line::SerialData)],
            _ if self.setup.wiring.is_8080() => {
                &[(rs, Line::Rs), ("WR", Line::Rw), ("RD", Line::E)]
            }
            _ => &[(rs, Line::Rs), ("R/W", Line::Rw), ("E", Line::E)],
        };
        [selects, others].concat()
    }

    /// The levels after each change, at times counted from the start of a transfer that lasts
    /// `duration`.
    pub fn edges(
        &mut self,
        action: Action,
        outcome: &Outcome,
        duration: Nanos,
    ) -> Vec<(Nanos, Levels)> {
        let answer = outcome.answer.unwrap_or(0xFF);
        let refused = outcome.event == Event::Refused(Refusal::NoAcknowledge);
        let with_acknowledge =
            |byte: u8, declined: bool| u16::from(byte) << 1 | u16::from(declined);
        // Four to each strobe or clock pulse.
        let mut quarters = Vec::new();
        match action {
            Action::Write(register, byte) if self.setup.wiring.bus.is_spi() => {
                let data = register == Register::Data;
                let bits = if self.setup.wiring.bus == Bus::Spi3 { 9 } else { 8 };
                self.levels = self.levels.with(Line::Rs, data && bits == 8);
                self.shift(&mut quarters, u16::from(data) << 8 | u16::from(byte), bits);
            }
            Action::Write(register, value) | Action::WriteNibble(register, value) => {
                self.strobe(&mut quarters, register, false, value);
            }
            Action::Read(register) | Action::ReadNibble(register) => {
                self.strobe(&mut quarters, register, true, answer)
            }
            Action::I2cStart { address, read } => {
                let clock = self.levels.is_high(Line::Clock);
                self.serial(
                    &mut quarters,
                    [(clock, true), (true, true), (true, false), (false, false)],
                );
                self.shift(
                    &mut quarters,
                    with_acknowledge(address << 1 | u8::from(read), refused),
                    9,
                );
            }
            Action::I2cWrite(byte) => self.shift(&mut quarters, with_acknowledge(byte, refused), 9),
            Action::I2cRead => self.shift(&mut quarters, with_acknowledge(answer, true), 9),
            Action::I2cStop => self
                .serial(&mut quarters, [(false, false), (true, false), (true, true), (true, true)]),
            Action::Select(chips) => {
                self.levels = self
                    .levels
                    .with(Line::Cs, !chips.includes(0))
                    .with(Line::Cs2, !chips.includes(1));
                quarters.push(self.levels);
            }
            Action::Reset => {
                return vec![(0, self.levels.with(Line::Reset, false)), (duration, self.levels)];
            }
        }
        let count = quarters.len() as Nanos;
        (0..).zip(quarters).map(|(index, levels)| (index * duration / count, levels)).collect()
    }

    fn serial(&mut self, quarters: &mut Vec<Levels>, states: [(bool, bool); 4]) {
        for (clock, data) in states {
            self.levels = self.levels.with(Line::Clock, clock).with(Line::SerialData, data);
            quarters.push(self.levels);
        }
    }

    fn shift(&mut self, quarters: &mut Vec<Levels>, word: u16, bits: u32) {
        for bit in (0..bits).rev().map(|index| word >> index & 1 == 1) {
            self.serial(quarters, [(false, bit), (true, bit), (true, bit), (false, bit)]);
        }
    }

    fn strobe(&mut self, quarters: &mut Vec<Levels>, register: Register, read: bool, value: u8) {
        let rest = self
            .levels
            .with(Line::Rs, register == Register::Data)
            .with_data(self.setup.data_lines(), value);
        let (rest, active) = match (self.setup.wiring.is_8080(), read) {
            (true, _) => (rest, rest.with(if read { Line::E } else { Line::Rw }, false)),
            (false, _) => {
                (rest.with(Line::Rw, read), rest.with(Line::Rw, read).with(Line::E, true))
            }
        };
        self.levels = rest;
        quarters.extend([rest, active, active, rest]);
    }
}
