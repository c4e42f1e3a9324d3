//! From a file's bytes to text, however an editor saved it.

use crate::lexer::{Kind, Lexer};
use crate::{Error, limits};
use dotglass_emulator::Span;

/// The text with `\n` for every line break, and an error if some of it could not be read.
///
/// A legacy code page cannot be told from its bytes, so it is allowed only in comments.
pub fn decode(file: &[u8]) -> (String, Option<Error>) {
    if file.len() > limits::SOURCE_SIZE {
        return (String::new(), Some(Error::too_large()));
    }
    let (text, damaged) = match file {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, _, 0..8, ..] => utf16(file, u16::from_le_bytes),
        [0, 1..0x80, 0..8, _, ..] => utf16(file, u16::from_be_bytes),
        _ => utf8(file),
    };
    let text = text.trim_end_matches('\0');
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    let error = |span, message| Some(Error { code: "encoding", ..Error::syntax(span, message) });
    if text.contains('\0') {
        return (String::new(), error(Span::default(), "this is a binary file, and not a script"));
    }
    let message = "this is not UTF-8 or UTF-16, and a legacy encoding such as Windows-1251 or Shift-JIS cannot be \
                   told from its bytes: save the file as UTF-8";
    let error = damaged
        .then(|| damage_outside_comments(&text))
        .flatten()
        .and_then(|span| error(span, message));
    (text, error)
}

fn utf8(bytes: &[u8]) -> (String, bool) {
    let text = String::from_utf8_lossy(bytes);
    let damaged = matches!(text, std::borrow::Cow::Owned(_));
    (text.into_owned(), damaged)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    checked(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    checked(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn checked(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> (String, bool) {
    // Half a unit at the end is mostly a line break that another tool appended.
    let cut_off = rest.iter().any(|byte| !matches!(byte, 0 | b'\n' | 0x1A)).then_some(None);
    let text: String = characters
        .chain(cut_off)
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect();
    let damaged = text.contains(char::REPLACEMENT_CHARACTER);
    (text, damaged)
}

fn damage_outside_comments(text: &str) -> Option<Span> {
    let mut offset = 0;
    text.split_inclusive('\n').find_map(|line| {
        let mut tokens = Lexer::new(line, offset);
        offset += line.len();
        tokens.find_map(|token| {
            let start = token.span.start + token.text.find(char::REPLACEMENT_CHARACTER)? as u32;
            (token.kind != Kind::Comment).then_some(Span { start, end: start + 3 })
        })
    })
}
