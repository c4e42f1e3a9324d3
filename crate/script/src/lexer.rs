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
    /// `*` or `×`, before a repeat count.
    Star,
    /// `{`.
    Open,
    /// `}`.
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
    /// The offset of the line's end in the whole text.
    end: usize,
}

/// Commas count as spaces, and so do invisible characters: DOS's end of file, the zero-width spaces
/// and direction marks, the word joiner, and the byte order mark.
fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, ',' | '\u{1A}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// What an opening quote starts.
struct Quote {
    kind: Kind,
    /// The quotes that can close it.
    closers: &'static [char],
}

impl Quote {
    fn opened_by(opener: char) -> Option<Self> {
        Some(match opener {
            '"' => Self { kind: Kind::Text, closers: &['"'] },
            '“' | '”' | '„' => Self { kind: Kind::Text, closers: &['”', '“', '"'] },
            '«' => Self { kind: Kind::Text, closers: &['»'] },
            '\'' | '‘' | '’' | '‚' => {
                Self { kind: Kind::Character, closers: &['\'', '’', '‘'] }
            }
            _ => return None,
        })
    }
}

/// The length of the word that a text starts with.
fn word_length(text: &str) -> usize {
    for (index, character) in text.char_indices() {
        let ends_word = is_space(character)
            || "*×{}".contains(character)
            || Quote::opened_by(character).is_some()
            || text[index..].starts_with("//");
        if ends_word {
            return index;
        }
    }
    text.len()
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

    /// Takes a token of any kind.
    #[cold]
    fn scan(&mut self) -> Option<Token<'a>> {
        self.rest = self.rest.trim_start_matches(is_space);
        let rest = self.rest;
        let first = rest.chars().next()?;
        let (kind, length) = match first {
            _ if first == '#' || rest.starts_with("//") => (Kind::Comment, rest.trim_end().len()),
            '*' | '×' => (Kind::Star, first.len_utf8()),
            '{' => (Kind::Open, 1),
            '}' => (Kind::Close, 1),
            _ => match Quote::opened_by(first) {
                None => (Kind::Word, word_length(rest)),
                Some(quote) => {
                    // A word processor may have curled the closing quote alone.
                    let length =
                        quoted_length(rest, quote.closers).or_else(|| quoted_length(rest, &['”']));
                    match length {
                        Some(length) => (quote.kind, length),
                        None => (Kind::Unclosed, rest.trim_end().len()),
                    }
                }
            },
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
