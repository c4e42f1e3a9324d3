//! Reading what follows a keyword, with errors that say what was expected.

use crate::FULL;
use crate::error::{listed, nearest, quoted};
use crate::lexer::{Kind, Lexer, Token};
use crate::{Error, literal};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND, SECOND};
use dotglass_emulator::Span;
use std::ops::RangeInclusive;

pub(super) struct Operands<'a> {
    lexer: Lexer<'a>,
    ahead: Option<Token<'a>>,
    /// Of the last token that was taken.
    pub last: Span,
}

/// A word as a name: lower case, and with plain hyphens.
pub(super) fn folded(word: &str) -> String {
    word.chars()
        .take(64)
        .map(|character| match character {
            '‐'..='—' | '−' => '-',
            'µ' | 'μ' | 'Μ' => 'u',
            _ => character,
        })
        .map(|character| character.to_ascii_lowercase())
        .collect()
}

impl<'a> Operands<'a> {
    pub fn new(line: &'a str, offset: usize) -> Self {
        let mut lexer = Lexer::new(line, offset);
        let start = offset as u32;
        Self { ahead: lexer.next(), lexer, last: Span { start, end: start } }
    }

    /// The next token on the line, of whatever statement.
    #[inline]
    pub fn ahead(&self) -> Option<Token<'a>> {
        self.ahead.filter(|token| token.kind != Kind::Comment)
    }

    /// The next token of this statement.
    #[inline]
    pub fn peek(&self) -> Option<Token<'a>> {
        self.ahead.filter(|token| !matches!(token.kind, Kind::Comment | Kind::Close))
    }

    #[inline]
    pub fn skip(&mut self) {
        if let Some(token) = std::mem::replace(&mut self.ahead, self.lexer.next()) {
            self.last = token.span;
        }
    }

    #[inline]
    pub fn take_if(&mut self, accepts: impl FnOnce(&Token) -> bool) -> Option<Token<'a>> {
        self.peek().filter(accepts).inspect(|_| self.skip())
    }

    /// The rest of this statement, without taking it.
    pub fn rest(&self) -> impl Iterator<Item = Token<'a>> {
        self.peek()
            .into_iter()
            .chain(self.lexer.clone())
            .take_while(|token| !matches!(token.kind, Kind::Comment | Kind::Close))
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.take_if(|token| token.text.eq_ignore_ascii_case(word)).is_some()
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.peek() {
            _ if !FULL => Error::wordless(self.last),
            Some(token) if token.kind == Kind::Unclosed => {
                let closed = (token.text.len() < 200).then(|| {
                    words!(
                        "{}{}",
                        token.text,
                        if token.text.starts_with('\'') { '\'' } else { '"' }
                    )
                });
                Error::syntax(token.span, "expected a closing quote before the end of the line")
                    .suggesting(closed)
            }
            Some(token) => {
                Error::syntax(token.span, words!("expected {what}, found {}", quoted(token.text)))
            }
            None => Error::syntax(self.last, words!("expected {what} after this")),
        }
    }

    pub fn word(&mut self, what: &str) -> Result<Token<'a>, Error> {
        self.take_if(|token| token.kind == Kind::Word).ok_or_else(|| self.expected(what))
    }

    pub fn end(&self) -> Result<(), Error> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the line")))
    }

    pub fn choice<T: Copy>(&mut self, choices: &[(&'static str, T)]) -> Result<T, Error> {
        let names = || choices.iter().map(|(name, _)| *name);
        let word = self.peek().map(|token| folded(token.text)).unwrap_or_default();
        let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) else {
            return Err(self
                .expected(&words!("{}", listed(names())))
                .suggesting(nearest(&word, names())));
        };
        self.skip();
        Ok(*value)
    }

    pub fn switch(&mut self) -> Result<bool, Error> {
        self.choice(&[("on", true), ("off", false)])
    }

    pub fn has_number(&self) -> bool {
        self.peek().is_some_and(|token| {
            folded(token.text).starts_with(|first: char| first.is_ascii_digit() || first == '-')
        })
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<i32>) -> Result<i32, Error> {
        let value = self
            .peek()
            .and_then(|token| folded(token.text).parse().ok())
            .filter(|value| range.contains(value));
        let value = value.ok_or_else(|| {
            self.expected(&words!("{what}, in decimal from {} to {}", range.start(), range.end()))
        })?;
        self.skip();
        Ok(value)
    }

    /// One that is too large to hold comes out as the largest, for the limits to refuse.
    pub fn count(&mut self) -> Result<u32, Error> {
        let token = self.take_if(|token| token.text.bytes().all(|digit| digit.is_ascii_digit()));
        Ok(token
            .ok_or_else(|| self.expected("a count in decimal"))?
            .text
            .parse()
            .unwrap_or(u32::MAX))
    }

    pub fn byte(&mut self, what: &str) -> Result<u8, Error> {
        let token = self.word(what)?;
        literal::byte(token.text).ok_or_else(|| literal::not_a_byte(&token))
    }

    pub fn time(&mut self) -> Result<Nanos, Error> {
        let units = [("s", SECOND), ("ms", MILLISECOND), ("us", MICROSECOND), ("ns", 1)];
        self.quantity("a time such as 50ms", &units, "ms")
    }

    pub fn frequency(&mut self, range: RangeInclusive<u32>) -> Result<u32, Error> {
        let start = self.peek().map_or(self.last, |token| token.span);
        let hertz = self.quantity(
            "a rate such as 400kHz",
            &[("Hz", 1), ("kHz", 1_000), ("MHz", 1_000_000)],
            "kHz",
        )?;
        u32::try_from(hertz).ok().filter(|hertz| range.contains(hertz)).ok_or_else(|| {
            Error::syntax(
                start.to(self.last),
                words!("expected a rate from {} Hz to {} kHz", range.start(), range.end() / 1000),
            )
        })
    }

    fn quantity(
        &mut self,
        what: &str,
        units: &[(&'static str, u64)],
        usual: &str,
    ) -> Result<u64, Error> {
        let first = self.word(what)?;
        let (number, unit) = first.text.split_at(
            first
                .text
                .find(|digit: char| !digit.is_ascii_digit() && digit != '.')
                .unwrap_or(first.text.len()),
        );
        let apart =
            if unit.is_empty() { self.take_if(|token| token.kind == Kind::Word) } else { None };
        let unit = folded(apart.map_or(unit, |token| token.text));
        let error = |what: &str| {
            Error::syntax(
                first.span.to(self.last),
                words!("expected {what}, found {}", quoted(first.text)),
            )
        };
        literal::scaled(number, 1).ok_or_else(|| error(what))?;
        let Some((_, size)) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(&unit))
        else {
            let names = || units.iter().map(|(name, _)| *name);
            let meant = match unit.as_str() {
                _ if !FULL => None,
                "" => Some(usual),
                _ => names()
                    .filter(|name| {
                        unit.starts_with(&name.to_ascii_lowercase())
                            || name.to_ascii_lowercase().starts_with(&unit)
                    })
                    .max_by_key(|name| name.len()),
            };
            return Err(error(&words!("a number with one of the units {}", listed(names())))
                .suggesting(meant.map(|unit| words!("{number}{unit}"))));
        };
        literal::scaled(number, *size).ok_or_else(|| error("a smaller number"))
    }
}
