//! Bytes and decimal numbers.

use crate::Error;
use crate::error::quoted;
use crate::lexer::Token;

/// No correction is suggested for a word of more bytes than this.
const LONGEST_CORRECTED: usize = 64;
/// A nanosecond is the ninth decimal place of a second.
const MOST_DECIMAL_PLACES: usize = 9;

/// A byte in any of its spellings, but for a quoted character.
///
/// ```
/// # use dotglass_script::parse_byte;
/// for spelling in ["38", "0x38", "0X38", "38h", "$38", "0b00111000", "B00111000"] {
///     assert_eq!(parse_byte(spelling), Some(0x38));
/// }
/// assert_eq!(parse_byte("0B"), Some(0x0B));
/// assert_eq!(parse_byte("100"), None);
/// ```
#[inline]
pub fn byte(word: &str) -> Option<u8> {
    // The usual spelling. It comes first also so that `0B` is hex, and not an empty binary number.
    if let [high, low] = *word.as_bytes()
        && let Some(high) = char::from(high).to_digit(16)
        && let Some(low) = char::from(low).to_digit(16)
    {
        return Some((high * 16 + low) as u8);
    }
    let (digits, radix) = match word.as_bytes() {
        // One digit with a separator before it, as in `_7`.
        digits @ [b'_', low] if low.is_ascii_hexdigit() => (digits, 16),
        [b'0', b'x' | b'X', digits @ ..]
        | [b'$', digits @ ..]
        | [digits @ .., b'h' | b'H']
        | digits @ [_] => (digits, 16),
        [b'0', b'b' | b'B', digits @ ..] => (digits, 2),
        [b'b' | b'B', digits @ ..] if digits.len() == 8 => (digits, 2),
        _ => return None,
    };
    let mut value: Option<u8> = None;
    for &character in digits {
        if character == b'_' {
            continue;
        }
        let digit = char::from(character).to_digit(radix)? as u8;
        let shifted = value.unwrap_or(0).checked_mul(radix as u8)?;
        value = Some(shifted.checked_add(digit)?);
    }
    value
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

    if let Ok(decimal @ 100..) = word.parse::<u8>() {
        let error = expected(": a byte has two digits, and they are never decimal");
        return error.suggesting(Some(words!("{decimal:02X}")));
    }

    if word.len() == 8 && byte(&words!("0b{word}")).is_some() {
        return expected(": binary starts with 0b").suggesting(Some(words!("0b{word}")));
    }

    let digits = word.trim_start_matches("0x");
    if digits.len() > 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        let error = expected(": a byte is at most FF");
        if !digits.len().is_multiple_of(2) || digits.len() > LONGEST_CORRECTED {
            return error;
        }
        let pairs: Vec<_> = digits.as_bytes().chunks(2).map(String::from_utf8_lossy).collect();
        return error.suggesting(Some(pairs.join(" ")));
    }

    // Punctuation that came with a paste, and letters that look like 0 and 1.
    let retyped = word
        .trim_end_matches([';', '.', ':', ')'])
        .replace(['O', 'o'], "0")
        .replace(['l', 'I'], "1");
    if byte(&retyped).is_some() {
        return expected("").suggesting(Some(retyped));
    }

    if word.contains('#') {
        let error = expected(": a comment needs a space before it");
        if word.len() > LONGEST_CORRECTED {
            return error;
        }
        return error.suggesting(Some(word.replacen('#', " #", 1)));
    }

    if word.len() <= LONGEST_CORRECTED && word.chars().all(char::is_alphanumeric) {
        return expected("").suggesting(Some(words!("\"{word}\"")));
    }
    expected("")
}

/// A decimal number, which may have a fraction, times a unit. It is rounded up, and `None` if it is
/// no number or too large.
pub(crate) fn scaled(number: &str, unit: u64) -> Option<u64> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let fraction = fraction.trim_end_matches('0');
    let has_digit = number.bytes().any(|digit| digit.is_ascii_digit());
    if !has_digit || fraction.len() > MOST_DECIMAL_PLACES {
        return None;
    }
    let from_whole = decimal(whole)?.checked_mul(unit)?;
    let denominator = 10_u64.pow(fraction.len() as u32);
    let from_fraction = (decimal(fraction)? * unit).div_ceil(denominator);
    from_whole.checked_add(from_fraction)
}

/// The value of some decimal digits. That of no digits is 0.
fn decimal(digits: &str) -> Option<u64> {
    let mut value = 0_u64;
    for digit in digits.chars() {
        value = value.checked_mul(10)?;
        value = value.checked_add(digit.to_digit(10)?.into())?;
    }
    Some(value)
}
