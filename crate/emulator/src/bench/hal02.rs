//! The same peripherals for drivers on embedded-hal 0.2.

use super::{Delay, I2c, Pin, Spi};
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND};
use embedded_hal::i2c::ErrorKind;
use embedded_hal_02::blocking::{delay, i2c, spi};
use embedded_hal_02::digital::v2::{InputPin, OutputPin};
use std::convert::Infallible;

impl OutputPin for Pin {
    type Error = Infallible;

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.write(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.write(true)
    }
}

impl InputPin for Pin {
    type Error = Infallible;

    fn is_high(&self) -> Result<bool, Infallible> {
        Ok(self.read())
    }

    fn is_low(&self) -> Result<bool, Infallible> {
        Ok(!self.read())
    }
}

impl<T: Into<u64>> delay::DelayUs<T> for Delay {
    fn delay_us(&mut self, microseconds: T) {
        self.wait(microseconds.into().saturating_mul(MICROSECOND));
    }
}

impl<T: Into<u64>> delay::DelayMs<T> for Delay {
    fn delay_ms(&mut self, milliseconds: T) {
        self.wait(milliseconds.into().saturating_mul(MILLISECOND));
    }
}

impl spi::Write<u8> for Spi {
    type Error = Infallible;

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.shift(words.iter().copied());
        Ok(())
    }
}

impl i2c::Write for I2c {
    type Error = ErrorKind;

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        embedded_hal::i2c::I2c::write(self, address, bytes)
    }
}

impl i2c::Read for I2c {
    type Error = ErrorKind;

    fn read(&mut self, address: u8, bytes: &mut [u8]) -> Result<(), ErrorKind> {
        embedded_hal::i2c::I2c::read(self, address, bytes)
    }
}
