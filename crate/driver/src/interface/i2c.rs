use super::{AsyncInterface, Interface, Register};
use dotglass_datasheet::control;
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, Operation};
use embedded_hal_async::{delay::DelayNs as AsyncDelayNs, i2c::I2c as AsyncI2c};

/// Several I2C peripherals count a transaction's bytes in eight bits.
const LONGEST: usize = 254;

/// A controller's own I2C, in which a control byte stands for D/C.
#[derive(Clone, Debug, PartialEq)]
pub struct I2c<B, D> {
    i2c: B,
    delay: D,
    address: u8,
}

impl<B, D> I2c<B, D> {
    /// A controller at a seven-bit address: 0x3C with its D/C pin low, or 0x3D.
    pub const fn new(i2c: B, address: u8, delay: D) -> Self {
        Self { i2c, delay, address }
    }

    /// Gives the peripherals back.
    pub fn release(self) -> (B, D) {
        (self.i2c, self.delay)
    }
}

fn framed(register: Register, bytes: &[u8]) -> impl Iterator<Item = [Operation<'_>; 2]> {
    let control: &[u8] = if register == Register::Data { &[control::DATA] } else { &[0] };
    bytes.chunks(LONGEST).map(move |chunk| [Operation::Write(control), Operation::Write(chunk)])
}

impl<B: i2c::I2c, D: DelayNs> Interface for I2c<B, D> {
    type Error = B::Error;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), B::Error> {
        framed(register, bytes)
            .try_for_each(|mut operations| self.i2c.transaction(self.address, &mut operations))
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds);
    }
}

impl<B: AsyncI2c, D: AsyncDelayNs> AsyncInterface for I2c<B, D> {
    type Error = B::Error;

    async fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), B::Error> {
        for mut operations in framed(register, bytes) {
            self.i2c.transaction(self.address, &mut operations).await?;
        }
        Ok(())
    }

    async fn delay_us(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds).await;
    }
}
