//! One line as tokens. It forgives what word processors and web pages do to spaces and quotes.

use dotglass_emulator::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// In double quotes.
    Text,
    /// In single quotes.
    Character,
    /// A quote that the line does not close.
    Unclosed,
    Star,
    Open,
    Close,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// With its quotes.
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    rest: &'a str,
    /// Of the line's end in the whole text.
    end: usize,
}

fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, ',' | '\u{1A}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// The quotes that can close one that this character opens.
fn closers(opener: char) -> Option<(Kind, &'static [char])> {
    Some(match opener {
        '"' => (Kind::Text, &['"']),
        '“' | '”' | '„' => (Kind::Text, &['”', '“', '"']),
        '«' => (Kind::Text, &['»']),
        '\'' | '‘' | '’' | '‚' => (Kind::Character, &['\'', '’', '‘']),
        _ => return None,
    })
}

/// The length of a quoted text, up to and with the first of these quotes that is not escaped.
fn quoted_length(text: &str, closers: &[char]) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        if closers.contains(&character) {
            return Some(index + character.len_utf8());
        }
        if character == '\\' {
            characters.next();
        }
    }
    None
}

impl<'a> Lexer<'a> {
    /// For a line that starts at `offset` in the whole text.
    pub fn new(line: &'a str, offset: usize) -> Self {
        Self { rest: line, end: offset + line.len() }
    }

    #[inline]
    fn take(&mut self, kind: Kind, length: usize) -> Token<'a> {
        let start = (self.end - self.rest.len()) as u32;
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        Token { kind, text, span: Span { start, end: start + length as u32 } }
    }

    #[cold]
    fn scan(&mut self) -> Option<Token<'a>> {
        self.rest = self.rest.trim_start_matches(is_space);
        let (rest, first) = (self.rest, self.rest.chars().next()?);
        let (kind, length) = match (first, closers(first)) {
            _ if first == '#' || rest.starts_with("//") => (Kind::Comment, rest.trim_end().len()),
            ('*' | '×', _) => (Kind::Star, first.len_utf8()),
            ('{', _) => (Kind::Open, 1),
            ('}', _) => (Kind::Close, 1),
            (_, Some((kind, closers))) => {
                match quoted_length(rest, closers).or_else(|| quoted_length(rest, &['”'])) {
                    Some(length) => (kind, length),
                    None => (Kind::Unclosed, rest.trim_end().len()),
                }
            }
            _ => {
                let ends_word = |(index, character): &(usize, char)| {
                    is_space(*character)
                        || "*×{}".contains(*character)
                        || closers(*character).is_some()
                        || rest[*index..].starts_with("//")
                };
                (
                    Kind::Word,
                    rest.char_indices().find(ends_word).map_or(rest.len(), |(index, _)| index),
                )
            }
        };
        Some(self.take(kind, length))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        // Nearly all of a long script is two digits between spaces.
        if let [b' ', high, low, b' ' | b'\n', ..] = self.rest.as_bytes()
            && high.is_ascii_alphanumeric()
            && low.is_ascii_alphanumeric()
        {
            self.rest = &self.rest[1..];
            return Some(self.take(Kind::Word, 2));
        }
        self.scan()
    }
}
