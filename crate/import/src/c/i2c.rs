//! I2C writes that the source makes itself, through Arduino's `Wire` or a vendor's SDK.

use super::machine::{Machine, Ran};
use super::memory::Value;
use super::output::Item;
use super::syntax::Call;
use dotglass_emulator::{Bus, Span};

/// On an AVR, `Wire` drops what a transaction has beyond this.
const AVR_WIRE_BUFFER: usize = 32;

/// One write, from start to stop.
pub(super) struct Transaction {
    pub address: u8,
    pub bytes: Vec<u8>,
}

/// What `Wire` has been given since `beginTransmission`.
pub(super) struct Unsent {
    /// `None` once it is known to be left out.
    transaction: Option<Transaction>,
    site: Span,
}

impl Machine<'_> {
    /// Returns whether it is one of these calls.
    pub fn call_i2c(&mut self, call: &Call, values: &[Value]) -> Ran<bool> {
        if self.calls.chosen(call.name).is_some() {
            return Ok(false);
        }
        if matches!(call.receiver, Some("Wire" | "Wire1" | "TinyWireM")) {
            return self.call_wire(call, values);
        }
        // ST's HAL takes the address with room for the R/W bit.
        let (address, shift, control, buffer, length) = match (call.name, values) {
            (name, _) if self.calls.defined.contains_key(name) => return Ok(false),
            ("HAL_I2C_Master_Transmit", [_, address, buffer, length, _]) => {
                (address, 1, None, buffer, length)
            }
            ("HAL_I2C_Mem_Write", [_, address, control, _, buffer, length, _]) => {
                (address, 1, Some(control), buffer, length)
            }
            (
                "i2c_write_blocking" | "i2c_master_write_to_device",
                [_, address, buffer, length, _],
            ) => (address, 0, None, buffer, length),
            _ => return Ok(false),
        };
        let mut transaction = self.start(address.integer().map(|address| address >> shift));
        if let Some(control) = control {
            self.extend(&mut transaction, *control, None)?;
        }
        self.extend(&mut transaction, *buffer, Some(*length))?;
        transaction
            .into_iter()
            .for_each(|transaction| self.output.write_i2c(transaction, call.span));
        Ok(true)
    }

    fn call_wire(&mut self, call: &Call, values: &[Value]) -> Ran<bool> {
        match (call.name, values) {
            ("begin", _) => {}
            ("setClock", [Value::Integer(hertz @ 1000..=3_400_000)]) => {
                self.output.add(Item::I2cClock(*hertz as u32), call.span)
            }
            ("beginTransmission", [address]) => {
                self.abandon_transaction();
                let transaction = self.start(address.integer());
                self.calls.unsent = Some(Unsent { transaction, site: call.span });
            }
            ("write" | "send", [value, length @ ..]) if length.len() <= 1 => {
                let Some(mut unsent) = self.calls.unsent.take() else { return Ok(false) };
                self.extend(&mut unsent.transaction, *value, length.first().copied())?;
                self.calls.unsent = Some(unsent);
            }
            ("endTransmission", _) => {
                let Some(Unsent { transaction, site }) = self.calls.unsent.take() else {
                    return Ok(false);
                };
                let Some(transaction) = transaction else { return Ok(true) };
                if transaction.bytes.len() > AVR_WIRE_BUFFER {
                    let what =
                        "is taken to send every byte. On an AVR, Wire keeps only the first 32";
                    self.output.assumed(self.source, call.span, what);
                }
                self.output.write_i2c(transaction, site);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Lists what `Wire` was given and never told to send.
    pub fn abandon_transaction(&mut self) {
        if let Some(Unsent { transaction: Some(_), site }) = self.calls.unsent.take() {
            self.complain(site, "has no `endTransmission`, so nothing is sent");
        }
    }

    fn start(&mut self, address: Option<i64>) -> Option<Transaction> {
        let Some(address) = address.map(|address| address as u8 & 0x7F) else {
            self.complain(self.site, "needs an I2C address that is not known here");
            return None;
        };
        // An address that is shifted once too often or too seldom is a mistake worth showing.
        let could_be_display = [address, address >> 1, address << 1]
            .into_iter()
            .any(|address| Bus::Pcf8574.can_have_address(address));
        if !could_be_display {
            self.output.for_other_device(self.source, self.site, address);
        }
        could_be_display.then(|| Transaction { address, bytes: Vec::new() })
    }

    /// By a byte, a string, or so many bytes of a buffer.
    fn extend(
        &mut self,
        transaction: &mut Option<Transaction>,
        value: Value,
        length: Option<Value>,
    ) -> Ran<()> {
        let Some(Transaction { bytes, .. }) = transaction else { return Ok(()) };
        let count = length.map(|length| usize::try_from(length.integer()?).ok());
        match (value, value.place(), count) {
            (Value::Integer(byte), _, None) => bytes.push(byte as u8),
            (_, Some(start), None | Some(Some(_))) => {
                for (offset, byte) in (0..).zip(self.bytes_to_send(start, count.flatten())?) {
                    // Reading an element carries its comment over.
                    start.plus(offset).map(|place| self.read(place));
                    bytes.push(byte);
                }
            }
            _ => self.complain(self.site, super::calls::UNKNOWN_VALUE),
        }
        Ok(())
    }
}
