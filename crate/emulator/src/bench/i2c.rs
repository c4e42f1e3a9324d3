//! The bench's I2C peripheral.

use super::Bench;
use crate::Line;
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::SECOND;
use embedded_hal::i2c::{ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

const DEFAULT_HERTZ: u32 = 100_000;
/// The host leaves SDA high for a whole byte, so that the device can drive it.
const RELEASED: u8 = 0xFF;

fn quarter_period(hertz: u32) -> Nanos {
    SECOND / (4 * Nanos::from(hertz.max(1)))
}

fn is_read(operation: &Operation) -> bool {
    matches!(operation, Operation::Read(_))
}

/// An I2C peripheral.
#[derive(Clone)]
pub struct I2c {
    bench: Bench,
    quarter_period: Nanos,
}

impl I2c {
    pub(super) fn new(bench: Bench) -> Self {
        Self { bench, quarter_period: quarter_period(DEFAULT_HERTZ) }
    }

    /// The same at another rate.
    pub fn at(self, hertz: u32) -> Self {
        Self { quarter_period: quarter_period(hertz), ..self }
    }

    /// Waits a quarter of a period and sets a line. Returns whether SDA is then high.
    fn step(&self, line: Line, high: bool) -> bool {
        let mut wires = self.bench.wires.borrow_mut();
        wires.wait(self.quarter_period);
        wires.set(line, high);
        wires.is_high(Line::SerialData)
    }

    /// SDA falls while SCL is high.
    fn start(&self) {
        self.step(Line::SerialData, true);
        self.step(Line::Clock, true);
        self.step(Line::SerialData, false);
        self.step(Line::Clock, false);
    }

    /// SDA rises while SCL is high.
    fn stop(&self) {
        self.step(Line::SerialData, false);
        self.step(Line::Clock, true);
        self.step(Line::SerialData, true);
        self.step(Line::SerialData, true);
    }

    /// Sends a bit, and returns SDA as it was in the middle of the clock pulse.
    fn exchange_bit(&self, high: bool) -> bool {
        self.step(Line::SerialData, high);
        self.step(Line::Clock, true);
        let received = self.step(Line::Clock, true);
        self.step(Line::Clock, false);
        received
    }

    fn exchange_byte(&self, byte: u8) -> u8 {
        let mut received = 0;
        for index in (0..8).rev() {
            let bit = self.exchange_bit(((byte >> index) & 1) == 1);
            received = (received << 1) | u8::from(bit);
        }
        received
    }

    fn send(&self, byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
        self.exchange_byte(byte);
        // The host releases SDA, and the device acknowledges by pulling it low.
        let acknowledged = !self.exchange_bit(true);
        if acknowledged { Ok(()) } else { Err(ErrorKind::NoAcknowledge(source)) }
    }

    fn receive(&self, is_last: bool) -> u8 {
        let byte = self.exchange_byte(RELEASED);
        // The host pulls SDA low to acknowledge every byte but the last.
        self.exchange_bit(is_last);
        byte
    }

    /// All of a transaction but its stop. Neighbouring operations in one direction share a start.
    fn perform(&self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        for group in operations.chunk_by_mut(|first, second| is_read(first) == is_read(second)) {
            let read_bit = u8::from(is_read(&group[0]));
            self.start();
            self.send((address << 1) | read_bit, NoAcknowledgeSource::Address)?;
            let mut to_read = Vec::new();
            for operation in group {
                match operation {
                    Operation::Write(bytes) => {
                        for byte in bytes.iter() {
                            self.send(*byte, NoAcknowledgeSource::Data)?;
                        }
                    }
                    Operation::Read(bytes) => to_read.extend(bytes.iter_mut()),
                }
            }
            let count = to_read.len();
            for (index, byte) in to_read.into_iter().enumerate() {
                *byte = self.receive(index + 1 == count);
            }
        }
        Ok(())
    }
}

impl ErrorType for I2c {
    type Error = ErrorKind;
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        let result = self.perform(address, operations);
        self.stop();
        result
    }
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        embedded_hal::i2c::I2c::transaction(self, address, operations)
    }
}
