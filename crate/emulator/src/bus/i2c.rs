//! The device's end of I2C: the SSD1362's control bytes, and the PCF8574 backpack.
//!
//! The expander's port powers up all ones, so the first write lets E fall. That ends a read which
//! began while the controller was in its power-on reset, and this model takes it to do nothing.
//! When E falls together with other lines, the controller sees their levels from before.

use crate::chip::Chip;
use crate::{Event, Outcome, Refusal, Wiring};
use dotglass_datasheet::ssd1362::control;
use dotglass_datasheet::{Bus, Nanos, PinMap, Register};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct I2cPort {
    state: State,
    /// The expander's outputs.
    pub port: u8,
    /// What the controller is driving on DB7 to DB4.
    driven: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    NotAddressed,
    /// On the SSD1362, the next byte is a control byte.
    Writing,
    Reading,
    OneByte(Register),
    Stream(Register),
}

impl I2cPort {
    pub const POWER_ON: Self = Self { state: State::NotAddressed, port: 0xFF, driven: None };

    pub fn start(&mut self, wiring: &Wiring, address: u8, read: bool) -> Outcome {
        if !wiring.acknowledges(address) || (read && !wiring.bus.can_read()) {
            self.state = State::NotAddressed;
            return Refusal::NoAcknowledge.into();
        }
        self.state = if read { State::Reading } else { State::Writing };
        Event::Framing.into()
    }

    pub fn stop(&mut self) -> Outcome {
        self.state = State::NotAddressed;
        Event::Framing.into()
    }

    pub fn write(&mut self, wiring: &Wiring, chip: &mut dyn Chip, now: Nanos, byte: u8) -> Outcome {
        match self.state {
            State::NotAddressed | State::Reading => Refusal::NoAcknowledge.into(),
            State::Writing if wiring.bus == Bus::Pcf8574 => {
                self.set_port(&wiring.pins, chip, now, byte)
            }
            State::Writing => {
                let register =
                    if byte & control::DATA == 0 { Register::Command } else { Register::Data };
                self.state = if byte & control::SINGLE == 0 {
                    State::Stream(register)
                } else {
                    State::OneByte(register)
                };
                Event::Control(byte).into()
            }
            State::OneByte(register) => {
                self.state = State::Writing;
                chip.write(now, register, byte)
            }
            State::Stream(register) => chip.write(now, register, byte),
        }
    }

    pub fn read(&self, pins: &PinMap) -> Outcome {
        if self.state != State::Reading {
            return Refusal::NoAcknowledge.into();
        }
        // The port's high level is only a pull-up, so either side can hold a pin low.
        let held_low = self.driven.map_or(0, |nibble| {
            pins.port(Register::Command, !nibble, false) ^ pins.port(Register::Command, 0, false)
        });
        Outcome::answering(self.port & !held_low, Event::Framing)
    }

    fn set_port(&mut self, pins: &PinMap, chip: &mut dyn Chip, now: Nanos, port: u8) -> Outcome {
        let before = std::mem::replace(&mut self.port, port);
        let strobe = |port| port & pins.strobe_bit() != 0;
        let reading = |port| port & pins.read_bit() != 0;
        if !(strobe(port) && reading(port)) {
            self.driven = None;
        }
        match (strobe(before), strobe(port)) {
            (true, false) if !reading(before) => {
                chip.write_nibble(now, pins.register(before), pins.nibble(before))
            }
            (false, true) if reading(port) => {
                let outcome = chip.read_nibble(now, pins.register(port));
                self.driven = outcome.answer;
                outcome.event.into()
            }
            _ => Event::Framing.into(),
        }
    }
}
