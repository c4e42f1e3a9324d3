//! A C table of a script's transfers, with the loop that sends it.

use crate::{Error, Script, limits};
use dotglass_datasheet::time::MICROSECOND;
use dotglass_datasheet::{Chips, Register};
use dotglass_emulator::{Action, Host, Step};
use std::fmt::Write;

const BYTES_IN_RECORD: usize = 16;

/// A kind of record: its name, the function that the user supplies, and the call for each byte.
type Kind = (&'static str, &'static str, &'static str);

const WRITE: &str = "void lcd_write(uint8_t is_data, uint8_t byte);";
const NIBBLE: &str = "void lcd_write_nibble(uint8_t is_data, uint8_t nibble); /* one strobe */";
const COMMAND: Kind = ("CMD", WRITE, "lcd_write(0, value)");
const DATA: Kind = ("DATA", WRITE, "lcd_write(1, value)");
const COMMAND_NIBBLE: Kind = ("CMD_NIBBLE", NIBBLE, "lcd_write_nibble(0, value)");
const DATA_NIBBLE: Kind = ("DATA_NIBBLE", NIBBLE, "lcd_write_nibble(1, value)");
const READ: Kind =
    ("READ", "uint8_t lcd_read(uint8_t is_data); /* one strobe */", "lcd_read(value)");
const START: Kind =
    ("I2C_START", "void lcd_i2c_start(uint8_t address_and_direction);", "lcd_i2c_start(value)");
const I2C_WRITE: Kind = ("I2C_WRITE", "void lcd_i2c_write(uint8_t byte);", "lcd_i2c_write(value)");
const I2C_READ: Kind = ("I2C_READ", "uint8_t lcd_i2c_read(void);", "lcd_i2c_read()");
const STOP: Kind = ("I2C_STOP", "void lcd_i2c_stop(void);", "lcd_i2c_stop()");
const SELECT: Kind = (
    "SELECT",
    "void lcd_select(uint8_t halves); /* bit 0 left, bit 1 right */",
    "lcd_select(value)",
);
const RESET: Kind =
    ("RESET", "void lcd_reset(void); /* holds the pin low for 1 ms */", "lcd_reset()");
const DELAY: &str = "void lcd_delay_us(uint32_t microseconds);";
const WAITS: [(u64, Kind); 3] = [
    (1_000_000, ("WAIT_S", DELAY, "lcd_delay_us(value * 1000000UL)")),
    (1_000, ("WAIT_MS", DELAY, "lcd_delay_us(value * 1000UL)")),
    (1, ("WAIT_US", DELAY, "lcd_delay_us(value)")),
];

#[derive(Default)]
struct Table {
    text: String,
    used: Vec<Kind>,
    open: Option<(Kind, Vec<u8>)>,
}

impl Table {
    fn add(&mut self, kind: Kind, value: u8) {
        match &mut self.open {
            Some((open, values)) if open.0 == kind.0 && values.len() < BYTES_IN_RECORD => {
                values.push(value)
            }
            _ => {
                self.close();
                self.open = Some((kind, vec![value]));
            }
        }
    }

    fn close(&mut self) {
        let Some((kind, values)) = self.open.take() else { return };
        if !self.used.contains(&kind) {
            self.used.push(kind);
        }
        _ = write!(self.text, "    LCD_{}, {},", kind.0, values.len());
        for value in values {
            _ = if kind.1 == DELAY {
                write!(self.text, " {value},")
            } else {
                write!(self.text, " 0x{value:02X},")
            };
        }
        self.text.push('\n');
    }

    fn wait(&mut self, nanoseconds: u64) {
        let mut left = nanoseconds.div_ceil(MICROSECOND);
        for (unit, kind) in WAITS {
            while left >= unit && self.text.len() <= limits::SOURCE_SIZE {
                let units = (left / unit).min(250);
                self.add(kind, units as u8);
                left -= units * unit;
            }
        }
    }

    fn send(&mut self, action: Action) {
        let (kind, value) = match action {
            Action::Write(Register::Command, byte) => (COMMAND, byte),
            Action::Write(Register::Data, byte) => (DATA, byte),
            Action::WriteNibble(Register::Command, nibble) => (COMMAND_NIBBLE, nibble),
            Action::WriteNibble(Register::Data, nibble) => (DATA_NIBBLE, nibble),
            Action::Read(register) | Action::ReadNibble(register) => {
                (READ, u8::from(register == Register::Data))
            }
            Action::I2cStart { address, read } => (START, address << 1 | u8::from(read)),
            Action::I2cWrite(byte) => (I2C_WRITE, byte),
            Action::I2cRead => (I2C_READ, 0),
            Action::I2cStop => (STOP, 0),
            Action::Select(chips) => {
                (SELECT, u8::from(chips.includes(0)) | u8::from(chips.includes(1)) << 1)
            }
            Action::Reset => (RESET, 0),
        };
        self.add(kind, value);
    }
}

/// The script as C99. The waits of automatic timing are written out.
pub fn to_c(script: &Script) -> Result<String, Error> {
    let (mut host, mut table, mut idle_since) = (Host::new(script.setup), Table::default(), 0);
    if script.setup.controller() == dotglass_datasheet::Controller::Nt7108 {
        table.send(Action::Select(Chips::Both));
    }
    for (step, span) in script.steps() {
        if let (Step::Send(action) | Step::SendAtOnce(action), Some(_)) =
            (step, host.perform(step, span))
        {
            table
                .wait(host.now().saturating_sub(host.wire_time(action)).saturating_sub(idle_since));
            table.send(action);
            idle_since = host.now();
        }
        if table.text.len() > limits::SOURCE_SIZE {
            return Err(super::too_large());
        }
    }
    table.wait(host.now() - idle_since);
    table.close();

    let mut prototypes: Vec<_> = table.used.iter().map(|kind| kind.1).collect();
    prototypes.sort_unstable();
    prototypes.dedup();
    let names: String = table.used.iter().map(|kind| format!(", LCD_{}", kind.0)).collect();
    let cases: String = table
        .used
        .iter()
        .map(|(name, _, call)| format!("            case LCD_{name}: {call}; break;\n"))
        .collect();
    Ok(format!(
        include_str!("table.c.txt"),
        part = script.setup.part.number(),
        bus = script.setup.wiring,
        prototypes = prototypes.join("\n"),
        names = names,
        records = table.text,
        cases = cases,
    ))
}
