//! A transfer and its outcome, in words.

use crate::bus::UNDRIVEN;
use crate::{Action, Cell, Device, Event, Outcome, Transfer};
use dotglass_datasheet::{Bus, Chips, Register, control};

impl Device {
    /// What the transfer that this device has just taken did.
    #[doc(hidden)]
    pub fn meaning(&self, transfer: &Transfer, outcome: &Outcome) -> String {
        let chip = self.chip.inspect();
        match outcome.event {
            Event::Framing => self.framing(transfer.action, outcome.answer),
            Event::Control(byte) => format!(
                "Control byte: {} {}",
                if byte & control::SINGLE == 0 { "the rest is" } else { "one byte of" },
                if byte & control::DATA == 0 { "commands" } else { "data" },
            ),
            Event::HalfByte(_) => "First half of a byte".into(),
            Event::Instruction { opcode, index, byte } => {
                match self.setup.controller().instruction(opcode) {
                    Some(instruction) => {
                        instruction.describe_from(index.into(), &[byte]).to_string()
                    }
                    None => String::new(),
                }
            }
            Event::Unknown(byte) => {
                format!("{byte:02X} is no {} instruction", self.setup.controller().name())
            }
            Event::Wrote { byte, cell, twin } => {
                let also =
                    twin.map(|twin| format!(" and {}", chip.name_cell(twin))).unwrap_or_default();
                format!("Write {} to {}{also}", self.name_byte(byte, cell), chip.name_cell(cell))
            }
            Event::Status(status) => {
                format!("Status {status:02X}: {}", chip.describe_status(status))
            }
            Event::Read { byte, cell: Some(cell) } => {
                format!("Read {} from {}", self.name_byte(byte, cell), chip.name_cell(cell))
            }
            Event::Read { byte, cell: None } => {
                format!("Read {byte:02X}: stale, as a dummy read is")
            }
            Event::Reset => {
                "Reset: the registers go back to their defaults, and RAM is kept".into()
            }
            Event::Refused(refusal) => format!("Ignored: {}", refusal.cause()),
        }
    }

    /// The byte in hex, after its character if it is one.
    fn name_byte(&self, byte: u8, cell: Cell) -> String {
        let characters = self.characters();
        let is_code = characters.is_some_and(|characters| characters.holds_code(cell));
        match self.setup.part.rom() {
            Some(rom) if is_code => format!("'{}' ({byte:02X})", rom.text(byte)),
            _ => format!("{byte:02X}"),
        }
    }

    fn framing(&self, action: Action, answer: Option<u8>) -> String {
        let wiring = &self.setup.wiring;
        match action {
            Action::I2cStart { address, read } => {
                format!(
                    "Start {} address {address:02X}",
                    if read { "reading" } else { "writing to" }
                )
            }
            Action::I2cWrite(port) if wiring.bus == Bus::Pcf8574 => format!(
                "Port: RS {}, R/W {}, E {}, DB7-4 {:X}, backlight {}",
                u8::from(wiring.pins.register(port) == Register::Data),
                u8::from(port & wiring.pins.read_bit() != 0),
                u8::from(port & wiring.pins.strobe_bit() != 0),
                wiring.pins.nibble(port),
                if wiring.pins.lights(port) { "on" } else { "off" },
            ),
            Action::I2cRead => {
                let port = answer.unwrap_or(UNDRIVEN);
                format!("Port reads {port:02X}: DB7-4 {:X}", wiring.pins.nibble(port))
            }
            Action::Select(Chips::First) => "Select the left half".into(),
            Action::Select(Chips::Second) => "Select the right half".into(),
            Action::Select(Chips::Both) => "Select both halves".into(),
            Action::Select(Chips::None) => "Select neither half".into(),
            _ => "Stop".into(),
        }
    }
}
