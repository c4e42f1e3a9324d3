//! From a file's bytes to text, however an editor saved it.

use crate::lexer::{Kind, Lexer};
use crate::{Error, limits};
use dotglass_emulator::Span;
use std::borrow::Cow;

/// What DOS editors put at the end of a file.
const END_OF_FILE: u8 = 0x1A;

struct Decoded {
    text: String,
    /// Whether U+FFFD stands in the text for bytes that were not valid.
    damaged: bool,
}

/// The text with `\n` for every line break, and an error if some of it could not be read.
///
/// A legacy code page cannot be told from its bytes, so it is allowed only in comments.
pub fn decode(file: &[u8]) -> (String, Option<Error>) {
    if file.len() > limits::SOURCE_SIZE {
        return (String::new(), Some(Error::too_large()));
    }
    let decoded = decode_by_first_bytes(file);
    let text = decoded.text.trim_end_matches('\0');
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    if text.contains('\0') {
        let error = encoding_error(Span::default(), "this is a binary file, and not a script");
        return (String::new(), Some(error));
    }
    if decoded.damaged
        && let Some(span) = damage_outside_comments(&text)
    {
        let message = "this is not UTF-8 or UTF-16, and a legacy encoding such as Windows-1251 or Shift-JIS cannot be \
                       told from its bytes: save the file as UTF-8";
        return (text, Some(encoding_error(span, message)));
    }
    (text, None)
}

fn encoding_error(span: Span, message: &str) -> Error {
    Error { code: "encoding", ..Error::syntax(span, message) }
}

fn decode_by_first_bytes(file: &[u8]) -> Decoded {
    match file {
        // Byte order marks.
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // UTF-16 with no mark: an ASCII character, and then one below U+0800, such as Cyrillic.
        [1..0x80, 0, _, 0..8, ..] => utf16(file, u16::from_le_bytes),
        [0, 1..0x80, 0..8, _, ..] => utf16(file, u16::from_be_bytes),
        _ => utf8(file),
    }
}

fn utf8(bytes: &[u8]) -> Decoded {
    let text = String::from_utf8_lossy(bytes);
    // The text is copied only if something had to be replaced.
    let damaged = matches!(text, Cow::Owned(_));
    Decoded { text: text.into_owned(), damaged }
}

fn utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, leftover) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(read_unit));
    collect(characters.map(Result::ok), leftover)
}

fn utf32(bytes: &[u8], read_unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, leftover) = bytes.as_chunks();
    let characters = units.iter().copied().map(read_unit).map(char::from_u32);
    collect(characters, leftover)
}

/// Joins characters, with `None` for each invalid one. `leftover` is the part of a code unit that
/// the file ends with, if any.
fn collect(characters: impl Iterator<Item = Option<char>>, leftover: &[u8]) -> Decoded {
    let mut text: String =
        characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    // Tools append these single bytes without regard to the encoding, so they are no damage.
    let is_appended = |byte: &u8| matches!(*byte, 0 | b'\n' | END_OF_FILE);
    if !leftover.iter().all(is_appended) {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    let damaged = text.contains(char::REPLACEMENT_CHARACTER);
    Decoded { text, damaged }
}

/// The first U+FFFD that is not in a comment.
fn damage_outside_comments(text: &str) -> Option<Span> {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        for token in Lexer::new(line, offset) {
            if token.kind != Kind::Comment
                && let Some(index) = token.text.find(char::REPLACEMENT_CHARACTER)
            {
                let start = token.span.start + index as u32;
                let end = start + char::REPLACEMENT_CHARACTER.len_utf8() as u32;
                return Some(Span { start, end });
            }
        }
        offset += line.len();
    }
    None
}
