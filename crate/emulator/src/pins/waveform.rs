//! Encoding: from a transfer to the edges that make it.

use super::levels::{Levels, Line};
use super::spi::{DATA_FLAG, bits_in_word};
use crate::bus::UNDRIVEN;
use crate::{Action, Event, Outcome, Refusal, Setup};
use dotglass_datasheet::board::Role;
use dotglass_datasheet::{Bus, Nanos, Register};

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
        let bus = self.setup.wiring.bus;
        if bus.is_i2c() {
            return vec![("SCL", Line::Clock), ("SDA", Line::SerialData)];
        }
        let board = self.setup.module().board();
        let named = |role, line| board.pin(role).map(|pin| (pin.name, line));
        let mut lines = Vec::new();
        lines.extend(named(Role::Select, Line::Cs));
        lines.extend(named(Role::SecondSelect, Line::Cs2));
        if bus != Bus::Spi3 {
            lines.extend(named(Role::RegisterSelect, Line::Rs));
        }
        if bus.is_spi() {
            lines.extend([("SCK", Line::Clock), ("SDA", Line::SerialData)]);
        } else if self.setup.wiring.is_8080() {
            lines.extend([("WR", Line::Rw), ("RD", Line::E)]);
        } else {
            lines.extend([("R/W", Line::Rw), ("E", Line::E)]);
        }
        lines
    }

    /// The levels after each change, at times counted from the start of a transfer that lasts
    /// `duration`.
    pub fn edges(
        &mut self,
        action: Action,
        outcome: &Outcome,
        duration: Nanos,
    ) -> Vec<(Nanos, Levels)> {
        let answer = outcome.answer.unwrap_or(UNDRIVEN);
        let acknowledged = outcome.event != Event::Refused(Refusal::NoAcknowledge);
        let mut samples = Samples { setup: &self.setup, levels: self.levels, taken: Vec::new() };
        match action {
            Action::Write(register, byte) if self.setup.wiring.bus.is_spi() => {
                samples.spi_word(register, byte);
            }
            Action::Write(register, value) | Action::WriteNibble(register, value) => {
                samples.strobe(Direction::Write, register, value);
            }
            Action::Read(register) | Action::ReadNibble(register) => {
                samples.strobe(Direction::Read, register, answer);
            }
            Action::I2cStart { address, read } => {
                samples.i2c_start();
                samples.i2c_byte((address << 1) | u8::from(read), acknowledged);
            }
            Action::I2cWrite(byte) => samples.i2c_byte(byte, acknowledged),
            // Each read is drawn as the last one, which the host does not acknowledge.
            Action::I2cRead => samples.i2c_byte(answer, false),
            Action::I2cStop => samples.i2c_stop(),
            Action::Select(chips) => {
                // Both selects are active low.
                let levels = self.levels.with(Line::Cs, !chips.includes(0));
                samples.push(levels.with(Line::Cs2, !chips.includes(1)));
            }
            Action::Reset => {
                return vec![(0, self.levels.with(Line::Reset, false)), (duration, self.levels)];
            }
        }
        self.levels = samples.levels;
        let count = samples.taken.len() as Nanos;
        let time_of = |index: usize| index as Nanos * duration / count;
        samples
            .taken
            .into_iter()
            .enumerate()
            .map(|(index, levels)| (time_of(index), levels))
            .collect()
    }
}

const HIGH: bool = true;
const LOW: bool = false;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Write,
    Read,
}

/// The levels during one transfer, evenly spaced: four samples to each strobe or clock pulse.
struct Samples<'a> {
    setup: &'a Setup,
    /// As the last sample left them.
    levels: Levels,
    taken: Vec<Levels>,
}

impl Samples<'_> {
    fn push(&mut self, levels: Levels) {
        self.levels = levels;
        self.taken.push(levels);
    }

    fn push_serial(&mut self, clock: bool, data: bool) {
        self.push(self.levels.with(Line::Clock, clock).with(Line::SerialData, data));
    }

    fn strobe(&mut self, direction: Direction, register: Register, value: u8) {
        let is_read = direction == Direction::Read;
        let mut idle = self
            .levels
            .with(Line::Rs, register == Register::Data)
            .with_data(self.setup.data_lines(), value);
        let active = if self.setup.wiring.is_8080() {
            let rd_or_wr = if is_read { Line::E } else { Line::Rw };
            idle.with(rd_or_wr, LOW)
        } else {
            idle = idle.with(Line::Rw, is_read);
            idle.with(Line::E, HIGH)
        };
        for levels in [idle, active, active, idle] {
            self.push(levels);
        }
    }

    /// Clocks out the lowest `bits` bits of a word, most significant first.
    fn shift_out(&mut self, word: u16, bits: u8) {
        for index in (0..bits).rev() {
            let bit = ((word >> index) & 1) == 1;
            for clock in [LOW, HIGH, HIGH, LOW] {
                self.push_serial(clock, bit);
            }
        }
    }

    fn spi_word(&mut self, register: Register, byte: u8) {
        let bus = self.setup.wiring.bus;
        let is_data = register == Register::Data;
        let mut word = u16::from(byte);
        if is_data && bus == Bus::Spi3 {
            word |= DATA_FLAG;
        }
        self.levels = self.levels.with(Line::Rs, is_data && bus != Bus::Spi3);
        self.shift_out(word, bits_in_word(bus));
    }

    /// SDA falls while SCL is high.
    fn i2c_start(&mut self) {
        self.push_serial(self.levels.is_high(Line::Clock), HIGH);
        self.push_serial(HIGH, HIGH);
        self.push_serial(HIGH, LOW);
        self.push_serial(LOW, LOW);
    }

    /// Eight bits, and a ninth that is low for an acknowledge.
    fn i2c_byte(&mut self, byte: u8, acknowledged: bool) {
        self.shift_out(byte.into(), 8);
        self.shift_out(u16::from(!acknowledged), 1);
    }

    /// SDA rises while SCL is high.
    fn i2c_stop(&mut self) {
        self.push_serial(LOW, LOW);
        self.push_serial(HIGH, LOW);
        self.push_serial(HIGH, HIGH);
        self.push_serial(HIGH, HIGH);
    }
}
