//! Reading what follows a keyword, with errors that say what was expected.

use crate::FULL;
use crate::error::{listed, nearest, quoted};
use crate::lexer::{Kind, Lexer, Token};
use crate::{Error, literal};
use dotglass_emulator::Span;
use std::ops::RangeInclusive;

/// No name has more characters than this.
const LONGEST_NAME: usize = 64;
/// Quotes are suggested only for a text of fewer bytes than this.
pub(super) const TOO_LONG_TO_QUOTE: usize = 200;

/// The tokens of a line that have yet to be read.
pub(super) struct Operands<'a> {
    lexer: Lexer<'a>,
    ahead: Option<Token<'a>>,
    /// The place of the last token that was taken.
    pub last: Span,
}

/// A word as a name: in lower case, with `-` for any dash and `u` for micro.
pub(super) fn folded(word: &str) -> String {
    let fold = |character: char| match character {
        '‐'..='—' | '−' => '-',
        'µ' | 'μ' | 'Μ' => 'u',
        _ => character.to_ascii_lowercase(),
    };
    word.chars().take(LONGEST_NAME).map(fold).collect()
}

#[inline]
fn ends_statement(token: &Token) -> bool {
    matches!(token.kind, Kind::Comment | Kind::Close)
}

fn unclosed_quote(token: &Token) -> Error {
    let error = Error::syntax(token.span, "expected a closing quote before the end of the line");
    if token.text.len() >= TOO_LONG_TO_QUOTE {
        return error;
    }
    let quote = if token.text.starts_with('\'') { '\'' } else { '"' };
    error.suggesting(Some(words!("{}{quote}", token.text)))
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
        self.ahead.filter(|token| !ends_statement(token))
    }

    /// The place of this statement's next token, or of its last if there is no more.
    pub fn next_span(&self) -> Span {
        self.peek().map_or(self.last, |token| token.span)
    }

    #[inline]
    pub fn skip(&mut self) {
        if let Some(token) = std::mem::replace(&mut self.ahead, self.lexer.next()) {
            self.last = token.span;
        }
    }

    #[inline]
    pub fn take_if(&mut self, accepts: impl FnOnce(&Token) -> bool) -> Option<Token<'a>> {
        let token = self.peek()?;
        if !accepts(&token) {
            return None;
        }
        self.skip();
        Some(token)
    }

    /// The rest of this statement, without taking it.
    pub fn rest(&self) -> impl Iterator<Item = Token<'a>> {
        let rest_of_line = self.peek().into_iter().chain(self.lexer.clone());
        rest_of_line.take_while(|token| !ends_statement(token))
    }

    /// Takes the next token if it is this word, and returns whether it was.
    pub fn take_word(&mut self, word: &str) -> bool {
        self.take_if(|token| token.text.eq_ignore_ascii_case(word)).is_some()
    }

    /// The error for a next token that is missing, or is not what it should be.
    pub fn expected(&self, what: &str) -> Error {
        if !FULL {
            return Error::wordless(self.last);
        }
        match self.peek() {
            Some(token) if token.kind == Kind::Unclosed => unclosed_quote(&token),
            Some(token) => {
                Error::syntax(token.span, words!("expected {what}, found {}", quoted(token.text)))
            }
            None => Error::syntax(self.last, words!("expected {what} after this")),
        }
    }

    pub fn word(&mut self, what: &str) -> Result<Token<'a>, Error> {
        self.take_if(|token| token.kind == Kind::Word).ok_or_else(|| self.expected(what))
    }

    /// Refuses anything more in this statement.
    pub fn end(&self) -> Result<(), Error> {
        if self.peek().is_some() {
            return Err(self.expected("the end of the line"));
        }
        Ok(())
    }

    /// Takes one of some names, and returns the value that is listed with it.
    pub fn choice<T: Copy>(&mut self, choices: &[(&'static str, T)]) -> Result<T, Error> {
        let word = self.peek().map(|token| folded(token.text)).unwrap_or_default();
        let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) else {
            let names = || choices.iter().map(|(name, _)| *name);
            let error = self.expected(&words!("{}", listed(names())));
            return Err(error.suggesting(nearest(&word, names())));
        };
        self.skip();
        Ok(*value)
    }

    pub fn switch(&mut self) -> Result<bool, Error> {
        self.choice(&[("on", true), ("off", false)])
    }

    /// Whether the next token starts as a number does.
    pub fn has_number(&self) -> bool {
        let Some(token) = self.peek() else { return false };
        folded(token.text).starts_with(|first: char| first.is_ascii_digit() || first == '-')
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<i32>) -> Result<i32, Error> {
        let parsed = self.peek().and_then(|token| folded(token.text).parse().ok());
        if let Some(value) = parsed
            && range.contains(&value)
        {
            self.skip();
            return Ok(value);
        }
        Err(self.expected(&words!("{what}, in decimal from {} to {}", range.start(), range.end())))
    }

    /// A count that is too large for a `u32` comes out as the largest, which the limits then refuse.
    pub fn count(&mut self) -> Result<u32, Error> {
        let is_decimal = |token: &Token| token.text.bytes().all(|digit| digit.is_ascii_digit());
        let Some(token) = self.take_if(is_decimal) else {
            return Err(self.expected("a count in decimal"));
        };
        Ok(token.text.parse().unwrap_or(u32::MAX))
    }

    /// A count that ends its statement, and is 1 if it is left out.
    pub fn optional_count(&mut self) -> Result<u32, Error> {
        if self.peek().is_some() { self.count() } else { Ok(1) }
    }

    pub fn byte(&mut self, what: &str) -> Result<u8, Error> {
        let token = self.word(what)?;
        literal::byte(token.text).ok_or_else(|| literal::not_a_byte(&token))
    }
}
