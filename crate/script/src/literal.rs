//! Bytes, numbers, quantities and quoted text.

use crate::Error;
use crate::error::quoted;
use crate::lexer::Token;
use dotglass_emulator::Span;

/// A byte in any of its spellings, but for a quoted character.
///
/// ```
/// # use dotglass_script::parse_byte;
/// for spelling in ["38", "0x38", "0X38", "38h", "$38", "0b00111000", "B00111000"] {
///     assert_eq!(parse_byte(spelling), Some(0x38));
/// }
/// assert_eq!((parse_byte("0B"), parse_byte("100")), (Some(0x0B), None));
/// ```
#[inline]
pub fn byte(word: &str) -> Option<u8> {
    let (digits, radix) = match word.as_bytes() {
        digits @ [_, b'0'..=b'9' | b'A'..=b'F' | b'a'..=b'f'] if digits[0] != b'$' => (digits, 16),
        [b'0', b'x' | b'X', digits @ ..]
        | [b'$', digits @ ..]
        | [digits @ .., b'h' | b'H']
        | digits @ [_] => (digits, 16),
        [b'0', b'b' | b'B', digits @ ..] => (digits, 2),
        [b'b' | b'B', digits @ ..] if digits.len() == 8 => (digits, 2),
        _ => return None,
    };
    let mut digits = digits
        .iter()
        .filter(|digit| **digit != b'_')
        .map(|digit| char::from(*digit).to_digit(radix));
    let first = digits.next()?? as u8;
    digits.try_fold(first, |value, digit| value.checked_mul(radix as u8)?.checked_add(digit? as u8))
}

/// Why a word is not a byte, and what it may have been meant for.
pub(crate) fn not_a_byte(token: &Token) -> Error {
    if !crate::FULL {
        return Error::wordless(token.span);
    }
    let word = token.text;
    let expected = |hint: &str| {
        Error::syntax(token.span, words!("expected a byte in hex, found {}{hint}", quoted(word)))
    };
    let retyped = word
        .trim_end_matches([';', '.', ':', ')'])
        .replace(['O', 'o'], "0")
        .replace(['l', 'I'], "1");
    let digits = word.trim_start_matches("0x");
    if let Ok(decimal @ 100..) = word.parse::<u8>() {
        expected(": a byte has two digits, and they are never decimal")
            .suggesting(Some(words!("{decimal:02X}")))
    } else if word.len() == 8 && byte(&words!("0b{word}")).is_some() {
        expected(": binary starts with 0b").suggesting(Some(words!("0b{word}")))
    } else if digits.len() > 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        let pairs: Vec<_> = digits.as_bytes().chunks(2).map(String::from_utf8_lossy).collect();
        expected(": a byte is at most FF").suggesting(
            (digits.len().is_multiple_of(2) && digits.len() <= 64).then(|| pairs.join(" ")),
        )
    } else if byte(&retyped).is_some() {
        expected("").suggesting(Some(retyped))
    } else if word.contains('#') {
        expected(": a comment needs a space before it")
            .suggesting((word.len() <= 64).then(|| word.replacen('#', " #", 1)))
    } else {
        expected("").suggesting(
            (word.len() <= 64 && word.chars().all(char::is_alphanumeric))
                .then(|| words!("\"{word}\"")),
        )
    }
}

/// A decimal number, which may have a fraction, times a unit. It is rounded up, and `None` if it is
/// no number or too large.
pub(crate) fn scaled(number: &str, unit: u64) -> Option<u64> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let fraction = fraction.trim_end_matches('0');
    if !number.bytes().any(|digit| digit.is_ascii_digit()) || fraction.len() > 9 {
        return None;
    }
    let value = |digits: &str| {
        digits.chars().try_fold(0_u64, |value, digit| {
            value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        })
    };
    value(whole)?
        .checked_mul(unit)?
        .checked_add((value(fraction)? * unit).div_ceil(10_u64.pow(fraction.len() as u32)))
}

/// One piece of a quoted text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Character(char),
    /// `\xNN`, which no ROM translates.
    Code(u8),
}

/// What is between a token's quotes, with each piece's place.
pub(crate) fn units(token: &Token) -> Result<Vec<(Unit, Span)>, Error> {
    let mut characters = token.text.char_indices();
    characters.next();
    characters.next_back();
    let mut units: Vec<(Unit, Span)> = Vec::new();
    while let Some((start, character)) = characters.next() {
        let unit = if character == '\\' {
            escape(&mut characters)
        } else {
            Some(Unit::Character(plain(character)))
        };
        let span = Span {
            start: token.span.start + start as u32,
            end: token.span.start + characters.offset() as u32,
        };
        let unit = unit.ok_or_else(|| {
            let message = "expected an escape: \\\\, \\\", \\', \\n, \\r, \\0 to \\7, or \\x and two hex digits";
            Error::syntax(span, message).suggesting(Some(words!("\\{}", &token.text[start..characters.offset()])))
        })?;
        match (units.last_mut(), unit) {
            (Some((Unit::Character(base), first)), Unit::Character(mark))
                if compose(*base, mark).is_some() =>
            {
                (*base, first.end) = (compose(*base, mark).unwrap_or(*base), span.end);
            }
            (_, Unit::Character('\u{200B}' | '\u{2060}' | '\u{FEFF}')) => {}
            _ => units.push((unit, span)),
        }
    }
    Ok(units)
}

fn plain(character: char) -> char {
    match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ' ',
        '‘' | '’' => '\'',
        other => other,
    }
}

fn escape(characters: &mut std::str::CharIndices) -> Option<Unit> {
    let mut next = || characters.next().map(|(_, character)| character);
    Some(match next()? {
        'n' => Unit::Character('\n'),
        'r' => Unit::Character('\r'),
        slot @ '0'..='7' => Unit::Code(slot as u8 - b'0'),
        'x' | 'X' => Unit::Code((next()?.to_digit(16)? * 16 + next()?.to_digit(16)?) as u8),
        '“' | '”' => Unit::Character('"'),
        quote @ ('\\' | '"' | '\'' | '‘' | '’') => Unit::Character(plain(quote)),
        _ => return None,
    })
}

/// Joins a letter and its accent, as macOS stores them apart. Only what a ROM or font has is listed.
fn compose(base: char, mark: char) -> Option<char> {
    let (bases, composed) = match mark {
        '\u{300}' => ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        '\u{301}' => ("AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
        '\u{302}' => ("AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        '\u{303}' => ("ANOano", "ÃÑÕãñõ"),
        '\u{306}' => ("ИиУу", "ЙйЎў"),
        '\u{308}' => ("AEIOUaeiouyЕеІі", "ÄËÏÖÜäëïöüÿЁёЇї"),
        '\u{30A}' => ("Aa", "Åå"),
        '\u{327}' => ("Cc", "Çç"),
        _ => return None,
    };
    composed.chars().nth(bases.chars().position(|listed| listed == base)?)
}
