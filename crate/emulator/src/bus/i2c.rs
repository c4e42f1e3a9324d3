//! The device's end of I2C: the SSD1362's control bytes, and the PCF8574 backpack.
//!
//! The expander's port powers up all ones, so the first write lets E fall. That ends a read which
//! began while the controller was in its power-on reset, and this model takes it to do nothing.
//! When E falls together with other lines, the controller sees their levels from before.

use crate::{Event, Outcome, Refusal, Wiring};
use dotglass_datasheet::control;
use dotglass_datasheet::emulation::Chip;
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
    /// The next byte is a control byte, or on a backpack the expander's outputs.
    Writing,
    Reading,
    /// One byte goes to this register, and then another control byte comes.
    OneByte(Register),
    /// Every byte up to the stop goes to this register.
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
                    if (byte & control::DATA) == 0 { Register::Command } else { Register::Data };
                self.state = if (byte & control::SINGLE) == 0 {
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
        let mut held_low = 0;
        if let Some(nibble) = self.driven {
            // The XOR cancels every bit that is not a data pin's.
            let other_pins = pins.port(Register::Command, 0, false);
            held_low = pins.port(Register::Command, !nibble, false) ^ other_pins;
        }
        Outcome::answering(self.port & !held_low, Event::Framing)
    }

    fn set_port(&mut self, pins: &PinMap, chip: &mut dyn Chip, now: Nanos, port: u8) -> Outcome {
        let before = std::mem::replace(&mut self.port, port);
        let e_is_high = |port: u8| (port & pins.strobe_bit()) != 0;
        let rw_is_high = |port: u8| (port & pins.read_bit()) != 0;
        // The controller drives the data lines only while E is high in a read.
        if !(e_is_high(port) && rw_is_high(port)) {
            self.driven = None;
        }
        let e_fell = e_is_high(before) && !e_is_high(port);
        let e_rose = !e_is_high(before) && e_is_high(port);
        if e_fell && !rw_is_high(before) {
            chip.write_nibble(now, pins.register(before), pins.nibble(before))
        } else if e_rose && rw_is_high(port) {
            let outcome = chip.read_nibble(now, pins.register(port));
            self.driven = outcome.answer;
            outcome.event.into()
        } else {
            Event::Framing.into()
        }
    }
}
