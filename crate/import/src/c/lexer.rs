//! Source as tokens and comments. It forgives what a PDF or a web page does to spaces and quotes.

use dotglass_emulator::Span;
use encoding_rs::Encoding;
use std::iter::Peekable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Name(&'a str),
    Integer(i64),
    Character(u8),
    Real(f64),
    /// A string literal, by its place in [`Scanned::texts`].
    Text(usize),
    Mark(&'static str),
    Invalid,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    /// For what a macro made, that of the macro's use.
    pub span: Span,
    /// The macro that was written in its place.
    pub alias: Option<&'a str>,
    pub starts_line: bool,
}

impl<'a> Token<'a> {
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Name(own) | Kind::Mark(own) if own == text)
    }

    pub fn name(&self) -> Option<&'a str> {
        if let Kind::Name(name) = self.kind { Some(name) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Comment<'a> {
    pub text: &'a str,
    pub start: u32,
    /// Whether code stands before it on its line.
    pub trails: bool,
}

#[derive(Default)]
pub(super) struct Scanned<'a> {
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Comment<'a>>,
    pub texts: Vec<Vec<u8>>,
    /// What is odd before any of it is parsed.
    pub oddities: Vec<(Span, &'static str)>,
}

/// Longest first.
const MARKS: [&str; 48] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "::", "##", ",", ";", "(", ")", "{", "}", "[", "]",
    "=", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "<", ">", "?", ":", ".",
];

pub(super) fn scan<'a>(source: &'a str, encoding: &'static Encoding) -> Scanned<'a> {
    let (mut scanned, mut rest, mut starts_line) = (Scanned::default(), source, true);
    while let Some(first) = rest.chars().next() {
        let start = (source.len() - rest.len()) as u32;
        let span = |length: usize| Span { start, end: start + length as u32 };
        let line_length = || rest.find('\n').unwrap_or(rest.len());
        let length = if first.is_whitespace() || matches!(first, '\u{1A}' | '\u{200B}' | '\u{FEFF}')
        {
            starts_line |= first == '\n';
            first.len_utf8()
        } else if rest.starts_with("\\\n") {
            2
        } else if starts_line && rest.starts_with("```") {
            line_length()
        } else if let Some(comment) = rest.strip_prefix("//") {
            let end =
                comment.match_indices('\n').find(|(index, _)| !comment[..*index].ends_with('\\'));
            let text = &comment[..end.map_or(comment.len(), |(index, _)| index)];
            if text.contains('\n') {
                scanned.oddities.push((
                    span(line_length()),
                    "ends in a backslash, so the next line is part of the comment",
                ));
            }
            scanned.comments.push(Comment { text, start, trails: !starts_line });
            2 + text.len()
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let text = comment.split("*/").next().unwrap_or_default();
            if text.len() == comment.len() {
                scanned.oddities.push((span(line_length()), "opens a comment that never ends"));
            }
            scanned.comments.push(Comment { text, start, trails: !starts_line });
            rest.len().min(4 + text.len())
        } else {
            let (kind, length) = token(rest, first, encoding, &mut scanned.texts);
            let starts_line = std::mem::take(&mut starts_line);
            scanned.tokens.push(Token { kind, span: span(length), alias: None, starts_line });
            length
        };
        rest = &rest[length..];
    }
    scanned
}

fn token<'a>(
    rest: &'a str,
    first: char,
    encoding: &'static Encoding,
    texts: &mut Vec<Vec<u8>>,
) -> (Kind<'a>, usize) {
    let run = |extra: char| {
        rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_' && next != extra)
            .unwrap_or(rest.len())
    };
    match first {
        '0'..='9' => (number(&rest[..run('.')]).unwrap_or(Kind::Invalid), run('.')),
        'a'..='z' | 'A'..='Z' | '_' => {
            let name = &rest[..run('_')];
            // Arduino's binary.h defines these.
            let binary = name.strip_prefix('B').filter(|digits| (4..=8).contains(&digits.len()));
            let value = binary.and_then(|digits| i64::from_str_radix(digits, 2).ok());
            (value.map_or(Kind::Name(name), Kind::Integer), name.len())
        }
        '"' | '“' | '”' | '\'' | '‘' | '’' => match (literal(rest, first, encoding), first)
        {
            ((Some(bytes), length), '"' | '“' | '”') => {
                texts.push(bytes);
                (Kind::Text(texts.len() - 1), length)
            }
            ((Some(bytes), length), _) if bytes.len() == 1 => (Kind::Character(bytes[0]), length),
            ((Some(bytes), length), _) if !bytes.is_empty() => (
                Kind::Integer(
                    bytes
                        .iter()
                        .fold(0, |value, byte| (value << 8 | i64::from(*byte)) & 0xFFFF_FFFF),
                ),
                length,
            ),
            ((_, length), _) => (Kind::Invalid, length),
        },
        '#' if !rest.starts_with("##") => (Kind::Mark("#"), 1),
        _ => {
            let wide = [('；', ";"), ('（', "("), ('）', ")"), ('，', ","), ('–', "-"), ('−', "-")];
            let wide = wide
                .into_iter()
                .find(|(listed, _)| *listed == first)
                .map(|(_, mark)| (Kind::Mark(mark), first.len_utf8()));
            let mark = MARKS
                .into_iter()
                .find(|mark| rest.starts_with(mark))
                .map(|mark| (Kind::Mark(mark), mark.len()));
            mark.or(wide).unwrap_or((Kind::Invalid, first.len_utf8()))
        }
    }
}

fn number(word: &str) -> Option<Kind<'static>> {
    let word = word.to_ascii_lowercase();
    let digits = word.trim_end_matches(['u', 'l']);
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        _ if digits.contains(['.', 'e']) => {
            return digits.trim_end_matches('f').parse().ok().map(Kind::Real);
        }
        [b'0', _, ..] => (digits, 8),
        _ => (digits, 10),
    };
    u64::from_str_radix(digits, radix).ok().map(|value| Kind::Integer(value as i64))
}

/// The bytes between quotes, if the line closes them, and the length of the whole.
fn literal(rest: &str, opener: char, encoding: &'static Encoding) -> (Option<Vec<u8>>, usize) {
    let closers: &[char] = match opener {
        '"' => &['"'],
        '\'' => &['\''],
        '“' | '”' => &['”', '“', '"'],
        _ => &['’', '‘', '\''],
    };
    let (mut bytes, mut characters) = (Vec::new(), rest.char_indices().skip(1).peekable());
    while let Some((index, character)) = characters.next() {
        match (character, rest.as_bytes().get(index + 1)) {
            ('\n', _) => return (None, index),
            _ if closers.contains(&character) => {
                return (Some(bytes), index + character.len_utf8());
            }
            ('\\', Some(b'0'..=b'7')) => bytes.push(escaped_code(&mut characters, 8, 3)),
            ('\\', _) => match characters.next().map(|(_, escaped)| escaped) {
                // As in C, it takes every hex digit that follows.
                Some('x') => bytes.push(escaped_code(&mut characters, 16, usize::MAX)),
                Some('\n') | None => {}
                Some(escaped) => {
                    let code = "abtnvfr".find(escaped).map(|index| 7 + index as u8);
                    bytes.push(code.unwrap_or(escaped as u8));
                }
            },
            ('\u{A0}', _) => bytes.push(b' '),
            _ => bytes.extend_from_slice(&encoding.encode(character.encode_utf8(&mut [0; 4])).0),
        }
    }
    (None, rest.len())
}

fn escaped_code(
    characters: &mut Peekable<impl Iterator<Item = (usize, char)>>,
    radix: u8,
    most_digits: usize,
) -> u8 {
    let next =
        || characters.next_if(|(_, digit)| digit.is_digit(radix.into()))?.1.to_digit(radix.into());
    std::iter::from_fn(next)
        .take(most_digits)
        .fold(0, |code, digit| code.wrapping_mul(radix).wrapping_add(digit as u8))
}
