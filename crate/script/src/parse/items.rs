//! Lists of bytes, characters and texts, with their repeats: `00*8 'A' "text"`.

use super::Parser;
use super::operands::{Operands, TOO_LONG_TO_QUOTE};
use crate::compile::MissingCharacter;
use crate::lexer::{Kind, Token};
use crate::program::Item;
use crate::text::{Symbol, Written, unquote};
use crate::{Error, literal};
use dotglass_emulator::{Setup, Span};
use std::ops::Range;

/// How many characters that the ROM lacks are kept for the findings.
const MOST_MISSING: usize = 1000;

impl Parser {
    /// Reads the rest of the statement into the program's items, and returns where they are.
    pub(super) fn items(
        &mut self,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<Range<u32>, Error> {
        let first = self.builder.program.items.len();
        while let Some(token) = operands.peek() {
            let first_of_token = self.builder.program.items.len();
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
                let count = operands.count()?;
                self.repeat_item(first_of_token, count, token.span.to(operands.last))?;
            }
        }
        Ok(first as u32..self.builder.program.items.len() as u32)
    }

    /// Gives a count to the item at an index, which has to be the last.
    fn repeat_item(&mut self, index: usize, count: u32, span: Span) -> Result<(), Error> {
        let items = &mut self.builder.program.items;
        let [item] = &mut items[index..] else {
            return Err(Error::syntax(span, "`*` repeats one byte: for more, use `repeat N {`"));
        };
        item.span = span;
        item.count = count;
        if count == 0 {
            items.pop();
        }
        Ok(())
    }

    /// Adds a text in the ROM's codes, or in UTF-8 on a module with no ROM.
    fn text_items(&mut self, token: &Token, setup: &Setup) -> Result<(), Error> {
        let symbols = unquote(token)?;
        if token.kind == Kind::Character && symbols.len() != 1 {
            return Err(not_one_character(token));
        }
        for Written { symbol, span } in symbols {
            let span = if token.kind == Kind::Character { token.span } else { span };
            match (symbol, setup.part.rom()) {
                (Symbol::Code(code), _) => self.push_items(&[code], span),
                (Symbol::Character(character), None) => {
                    self.push_items(character.encode_utf8(&mut [0; 4]).as_bytes(), span)
                }
                (Symbol::Character(character), Some(rom)) => match rom.encode(character) {
                    Some(codes) => self.push_items(&codes, span),
                    None => {
                        // ASCII is sent as it is, to show the wrong glyph that a C string would.
                        let sent = if character.is_ascii() { character as u8 } else { b'?' };
                        self.push_items(&[sent], span);
                        self.note_missing(span, character, sent);
                    }
                },
            }
        }
        Ok(())
    }

    fn push_items(&mut self, bytes: &[u8], span: Span) {
        for &byte in bytes {
            self.builder.program.items.push(Item { span, count: 1, byte });
        }
    }

    pub(super) fn note_missing(&mut self, span: Span, character: char, sent: u8) {
        if self.errors.is_empty() && self.missing.len() < MOST_MISSING {
            self.missing.push(MissingCharacter { span, character, sent });
        }
    }

    /// Reads the rest of the statement as bytes, with their repeats written out. It stops at `most`,
    /// so a caller that asks for one more than it takes can tell that there were too many.
    pub(super) fn expanded_bytes(
        &mut self,
        operands: &mut Operands,
        setup: &Setup,
        most: usize,
    ) -> Result<Vec<u8>, Error> {
        let range = self.items(operands, setup)?;
        let items = self.builder.program.items.drain(range.start as usize..);
        let bytes = items.flat_map(|item| std::iter::repeat_n(item.byte, item.count as usize));
        Ok(bytes.take(most).collect())
    }
}

fn not_one_character(token: &Token) -> Error {
    let error = Error::syntax(token.span, "expected one character between single quotes");
    let inside = token.text.trim_matches(['\'', '‘', '’', '‚']);
    if inside.is_empty() || inside.len() >= TOO_LONG_TO_QUOTE {
        return error;
    }
    error.suggesting(Some(words!("\"{inside}\"")))
}
