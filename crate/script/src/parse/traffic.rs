//! The statements that put bytes on the bus as they are written.

use super::Parser;
use super::operands::Operands;
use crate::lexer::{Kind, Token};
use crate::literal::{self, Unit};
use crate::program::{Item, Op, Source, Target};
use crate::{Error, error::listed};
use dotglass_datasheet::{Bus, Chips, Register};
use dotglass_emulator::{Action, Setup, Span, Step};
use std::ops::Range;

/// Enough to count, and not enough to matter.
const MOST_MISSING: usize = 1000;

/// Refuses a statement that this bus cannot carry, and says which could.
fn require(setup: &Setup, span: Span, what: &str, can: fn(Bus) -> bool) -> Result<(), Error> {
    if can(setup.wiring.bus) {
        return Ok(());
    }
    if !crate::FULL {
        return Err(Error::wordless(span));
    }
    let others =
        listed(setup.module().buses().iter().filter(|bus| can(**bus)).map(|bus| bus.name()));
    let advice = if others.is_empty() {
        "and nor does any other of this module's".into()
    } else {
        words!("so choose `bus` {others}")
    };
    Err(Error::syntax(span, words!("the {} bus has no {what}, {advice}", setup.wiring.bus.name())))
}

impl Parser {
    pub(super) fn traffic(
        &mut self,
        keyword: &str,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let start = operands.last;
        let written = [("cmd", Register::Command), ("data", Register::Data)];
        let op = match keyword {
            "cmd" => return self.write(Target::Bytes(Register::Command), operands, setup),
            "data" => return self.write(Target::Bytes(Register::Data), operands, setup),
            "nibble" => {
                require(setup, start, "nibbles", Bus::carries_nibbles)?;
                if !operands.take_word("read") {
                    return self.write(
                        Target::Nibbles(operands.choice(&written)?),
                        operands,
                        setup,
                    );
                }
                read(operands, Source::Nibbles)?
            }
            "i2c" => {
                require(setup, start, "I2C transactions", Bus::is_i2c)?;
                let reads = operands.take_word("read");
                let address = operands.byte("an I2C address")?;
                if address > 0x7F {
                    let error = Error::syntax(
                        operands.last,
                        "expected a seven-bit I2C address, which is at most 7F",
                    );
                    return Err(error.suggesting(Some(words!("{:02X}", address >> 1))));
                }
                if !reads {
                    return self.write(Target::I2c(address), operands, setup);
                }
                require(setup, start, "reads", Bus::can_read)?;
                Op::Read(Source::I2c(address), optional_count(operands)?.max(1))
            }
            "read" => {
                require(setup, start, "reads", Bus::can_read)?;
                if setup.wiring.bus == Bus::Pcf8574 && setup.wiring.pins.rw.is_none() {
                    return Err(Error::syntax(
                        start,
                        "this backpack has R/W tied low, so it cannot read",
                    ));
                }
                read(operands, Source::Bytes)?
            }
            "chip" => {
                let choices = [Chips::First, Chips::Second, Chips::Both, Chips::None]
                    .map(|chips| (chips.name(), chips));
                Op::Step(Step::Send(Action::Select(operands.choice(&choices)?)))
            }
            _ => Op::Step(Step::Send(Action::Reset)),
        };
        self.add(op, start.to(operands.last), operands)
    }

    pub(super) fn bare_bytes(
        &mut self,
        first: Token,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let register = if first.kind == Kind::Text { Register::Data } else { Register::Command };
        let is_text = |token: &Token| token.kind == Kind::Text && register == Register::Command;
        if let Some(text) = operands.rest().find(is_text) {
            let message = "bytes alone are commands and text alone is data: put them on two lines, or start with `data`";
            return Err(Error::syntax(text.span, message));
        }
        // With no keyword, any framing belongs to the first character.
        operands.last = Span {
            end: first.span.start + first.text.chars().next().map_or(0, char::len_utf8) as u32,
            ..first.span
        };
        self.write(Target::Bytes(register), operands, setup)
    }

    fn write(
        &mut self,
        target: Target,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let head = operands.last;
        if operands.peek().is_none() && !matches!(target, Target::I2c(_)) {
            return Err(operands.expected("a byte"));
        }
        let items = self.items(operands, setup)?;
        let too_wide = |item: &&Item| item.byte > 0x0F && matches!(target, Target::Nibbles(_));
        if let Some(item) = self.builder.program.items(&items).iter().find(too_wide) {
            let error = Error::syntax(item.span, "expected a nibble, which is one hex digit");
            return Err(error.suggesting(Some(words!(
                "{:X} {:X}",
                item.byte >> 4,
                item.byte & 0x0F
            ))));
        }
        self.add(Op::Write(target, items), head, operands)
    }

    /// Reads bytes, characters and texts up to the end of the statement.
    pub(super) fn items(
        &mut self,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<Range<u32>, Error> {
        let first = self.builder.program.items.len();
        while let Some(token) = operands.peek() {
            let before = self.builder.program.items.len();
            match token.kind {
                Kind::Word => {
                    let byte =
                        literal::byte(token.text).ok_or_else(|| literal::not_a_byte(&token))?;
                    self.builder.program.items.push(Item { span: token.span, count: 1, byte });
                }
                Kind::Text | Kind::Character => self.text_items(&token, setup)?,
                _ => return Err(operands.expected("a byte")),
            }
            operands.skip();
            if operands.take_if(|token| token.kind == Kind::Star).is_some() {
                let (count, items) = (operands.count()?, &mut self.builder.program.items);
                let span = token.span.to(operands.last);
                let [item] = &mut items[before..] else {
                    return Err(Error::syntax(
                        span,
                        "`*` repeats one byte: for more, use `repeat N {`",
                    ));
                };
                (item.span, item.count) = (span, count);
                items.truncate(before + usize::from(count > 0));
            }
        }
        Ok(first as u32..self.builder.program.items.len() as u32)
    }

    fn text_items(&mut self, token: &Token, setup: &Setup) -> Result<(), Error> {
        let units = literal::units(token)?;
        if token.kind == Kind::Character && units.len() != 1 {
            let inside = token.text.trim_matches(['\'', '‘', '’', '‚']);
            let error = Error::syntax(token.span, "expected one character between single quotes");
            return Err(
                error.suggesting((1..200).contains(&inside.len()).then(|| words!("\"{inside}\"")))
            );
        }
        for (unit, span) in units {
            let span = if token.kind == Kind::Character { token.span } else { span };
            let mut push = |bytes: &[u8]| {
                self.builder.program.items.extend(bytes.iter().map(|byte| Item {
                    span,
                    count: 1,
                    byte: *byte,
                }))
            };
            match (unit, setup.part.rom()) {
                (Unit::Code(code), _) => push(&[code]),
                (Unit::Character(character), None) => {
                    push(character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                (Unit::Character(character), Some(rom)) => match rom.encode(character) {
                    Some(codes) => push(&codes),
                    None => {
                        // As a C string would send it, which is the trap worth showing.
                        let sent = if character.is_ascii() { character as u8 } else { b'?' };
                        push(&[sent]);
                        self.note_missing(span, character, sent);
                    }
                },
            }
        }
        Ok(())
    }

    pub(super) fn note_missing(&mut self, span: Span, character: char, sent: u8) {
        if self.errors.is_empty() && self.missing.len() < MOST_MISSING {
            self.missing.push((span, character, sent));
        }
    }
}

fn read(operands: &mut Operands, source: fn(Register) -> Source) -> Result<Op, Error> {
    let register = operands.choice(&[("status", Register::Command), ("data", Register::Data)])?;
    Ok(Op::Read(source(register), optional_count(operands)?))
}

pub(super) fn optional_count(operands: &mut Operands) -> Result<u32, Error> {
    if operands.peek().is_some() { operands.count() } else { Ok(1) }
}
