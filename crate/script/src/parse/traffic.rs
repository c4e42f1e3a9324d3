//! The statements that put bytes on the bus as they are written.

use super::Parser;
use super::operands::Operands;
use crate::Error;
use crate::error::listed;
use crate::lexer::{Kind, Token};
use crate::program::{Item, Op, Source, Target};
use dotglass_datasheet::{Bus, Chips, Register};
use dotglass_emulator::{Action, Setup, Span, Step};

const HIGHEST_I2C_ADDRESS: u8 = 0x7F;
const HIGHEST_NIBBLE: u8 = 0x0F;

/// Refuses a statement that this bus cannot carry, and says which could.
fn require(setup: &Setup, span: Span, what: &str, can: fn(Bus) -> bool) -> Result<(), Error> {
    if can(setup.wiring.bus) {
        return Ok(());
    }
    if !crate::FULL {
        return Err(Error::wordless(span));
    }
    let able = setup.module().buses().iter().filter(|bus| can(**bus));
    let others = listed(able.map(|bus| bus.name()));
    let advice = if others.is_empty() {
        "and nor does any other of this module's".into()
    } else {
        words!("so choose `bus` {others}")
    };
    Err(Error::syntax(span, words!("the {} bus has no {what}, {advice}", setup.wiring.bus.name())))
}

impl Parser {
    /// Reads what follows `cmd`, `data`, `nibble`, `i2c`, `read`, `chip` or `reset`.
    pub(super) fn traffic(
        &mut self,
        keyword: &str,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let start = operands.last;
        let op = match keyword {
            "cmd" => return self.write(Target::Bytes(Register::Command), operands, setup),
            "data" => return self.write(Target::Bytes(Register::Data), operands, setup),
            "nibble" => {
                require(setup, start, "nibbles", Bus::carries_nibbles)?;
                if !operands.take_word("read") {
                    let choices = [("cmd", Register::Command), ("data", Register::Data)];
                    let register = operands.choice(&choices)?;
                    return self.write(Target::Nibbles(register), operands, setup);
                }
                read(operands, Source::Nibbles)?
            }
            "i2c" => {
                require(setup, start, "I2C transactions", Bus::is_i2c)?;
                let is_read = operands.take_word("read");
                let address = i2c_address(operands)?;
                if !is_read {
                    return self.write(Target::I2c(address), operands, setup);
                }
                require(setup, start, "reads", Bus::can_read)?;
                let count = operands.optional_count()?.max(1);
                Op::Read { source: Source::I2c(address), count }
            }
            "read" => {
                require(setup, start, "reads", Bus::can_read)?;
                if setup.wiring.bus == Bus::Pcf8574 && setup.wiring.pins.rw.is_none() {
                    let message = "this backpack has R/W tied low, so it cannot read";
                    return Err(Error::syntax(start, message));
                }
                read(operands, Source::Bytes)?
            }
            "chip" => {
                let choices = [Chips::First, Chips::Second, Chips::Both, Chips::None]
                    .map(|chips| (chips.name(), chips));
                let chips = operands.choice(&choices)?;
                Op::Step(Step::Send(Action::Select(chips)))
            }
            _ => Op::Step(Step::Send(Action::Reset)),
        };
        self.add(op, start.to(operands.last), operands)
    }

    /// Reads a statement with no keyword. It is data if it starts with a text, and otherwise commands.
    pub(super) fn bare_bytes(
        &mut self,
        first: Token,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let register = if first.kind == Kind::Text { Register::Data } else { Register::Command };
        if register == Register::Command
            && let Some(text) = operands.rest().find(|token| token.kind == Kind::Text)
        {
            let message = "bytes alone are commands and text alone is data: put them on two lines, or start with `data`";
            return Err(Error::syntax(text.span, message));
        }
        // The opening of a write belongs to its keyword. Here the first character stands for that.
        let start = first.span.start;
        let length = first.text.chars().next().map_or(0, char::len_utf8);
        operands.last = Span { start, end: start + length as u32 };
        self.write(Target::Bytes(register), operands, setup)
    }

    fn write(
        &mut self,
        target: Target,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let head = operands.last;
        let may_be_empty = matches!(target, Target::I2c(_));
        if operands.peek().is_none() && !may_be_empty {
            return Err(operands.expected("a byte"));
        }
        let items = self.items(operands, setup)?;
        if matches!(target, Target::Nibbles(_)) {
            require_nibbles(self.builder.program.items(&items))?;
        }
        self.add(Op::Write { target, items }, head, operands)
    }
}

fn require_nibbles(items: &[Item]) -> Result<(), Error> {
    for item in items {
        if item.byte > HIGHEST_NIBBLE {
            let error = Error::syntax(item.span, "expected a nibble, which is one hex digit");
            let high = item.byte >> 4;
            let low = item.byte & 0x0F;
            return Err(error.suggesting(Some(words!("{high:X} {low:X}"))));
        }
    }
    Ok(())
}

fn i2c_address(operands: &mut Operands) -> Result<u8, Error> {
    let address = operands.byte("an I2C address")?;
    if address > HIGHEST_I2C_ADDRESS {
        let message = "expected a seven-bit I2C address, which is at most 7F";
        // Datasheets often give the address with the R/W bit after it.
        let without_direction = words!("{:02X}", address >> 1);
        return Err(Error::syntax(operands.last, message).suggesting(Some(without_direction)));
    }
    Ok(address)
}

/// Reads what follows `read` or `nibble read`.
fn read(operands: &mut Operands, source: fn(Register) -> Source) -> Result<Op, Error> {
    let register = operands.choice(&[("status", Register::Command), ("data", Register::Data)])?;
    let count = operands.optional_count()?;
    Ok(Op::Read { source: source(register), count })
}
