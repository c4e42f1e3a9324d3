//! The bench's GPIO pins.

use super::Bench;
use crate::Line;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use std::convert::Infallible;

/// A GPIO pin. It reads like an open-drain one: set it high to see what the module drives.
#[derive(Clone)]
pub struct Pin {
    pub(super) bench: Bench,
    pub(super) line: Line,
}

impl Pin {
    pub(super) fn write(&self, high: bool) -> Result<(), Infallible> {
        let mut wires = self.bench.wires.borrow_mut();
        wires.now += wires.pin_time;
        wires.set(self.line, high);
        Ok(())
    }

    pub(super) fn read(&self) -> bool {
        let mut wires = self.bench.wires.borrow_mut();
        wires.now += wires.pin_time;
        wires.is_high(self.line)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.write(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.write(true)
    }
}

impl StatefulOutputPin for Pin {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.bench.wires.borrow().socket.levels().is_high(self.line))
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_set_high().map(|high| !high)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.read())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.read())
    }
}
