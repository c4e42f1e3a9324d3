use super::Bench;
use crate::Line;
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::SECOND;
use embedded_hal::i2c::{ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

/// An I2C peripheral.
#[derive(Clone)]
pub struct I2c {
    bench: Bench,
    quarter_period: Nanos,
}

impl I2c {
    pub(super) fn new(bench: Bench) -> Self {
        Self { bench, quarter_period: 2_500 }
    }

    /// The same at another rate.
    pub fn at(self, hertz: u32) -> Self {
        Self { quarter_period: SECOND / (4 * Nanos::from(hertz.max(1))), ..self }
    }

    /// Sets lines a quarter of a period apart, and returns SDA as it was while the clock was high.
    fn play(&self, changes: [(Line, bool); 4]) -> bool {
        let mut wires = self.bench.0.borrow_mut();
        let mut seen = [true; 4];
        for ((line, high), seen) in changes.into_iter().zip(&mut seen) {
            wires.wait(self.quarter_period);
            wires.set(line, high);
            *seen = wires.is_high(Line::SerialData);
        }
        seen[2]
    }

    fn bit(&self, high: bool) -> bool {
        self.play([
            (Line::SerialData, high),
            (Line::Clock, true),
            (Line::Clock, true),
            (Line::Clock, false),
        ])
    }

    fn byte(&self, byte: u8) -> u8 {
        (0..8).rev().fold(0, |seen, bit| seen << 1 | u8::from(self.bit(byte >> bit & 1 == 1)))
    }

    fn send(&self, byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
        self.byte(byte);
        if self.bit(true) { Err(ErrorKind::NoAcknowledge(source)) } else { Ok(()) }
    }

    fn exchange(&self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        let reads = |operation: &Operation| matches!(operation, Operation::Read(_));
        for group in operations.chunk_by_mut(|a, b| reads(a) == reads(b)) {
            self.play([
                (Line::SerialData, true),
                (Line::Clock, true),
                (Line::SerialData, false),
                (Line::Clock, false),
            ]);
            self.send(address << 1 | u8::from(reads(&group[0])), NoAcknowledgeSource::Address)?;
            let mut incoming = Vec::new();
            for operation in group {
                match operation {
                    Operation::Write(bytes) => bytes
                        .iter()
                        .try_for_each(|byte| self.send(*byte, NoAcknowledgeSource::Data))?,
                    Operation::Read(bytes) => incoming.extend(bytes.iter_mut()),
                }
            }
            for (left, byte) in (0..incoming.len()).rev().zip(incoming) {
                *byte = self.byte(0xFF);
                self.bit(left == 0);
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
        let result = self.exchange(address, operations);
        self.play([
            (Line::SerialData, false),
            (Line::Clock, true),
            (Line::SerialData, true),
            (Line::SerialData, true),
        ]);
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
