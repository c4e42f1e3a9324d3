//! Quoted text: its escapes, and what word processors do to its characters.

use crate::Error;
use crate::lexer::Token;
use dotglass_emulator::Span;
use std::str::CharIndices;

/// One piece of a quoted text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symbol {
    Character(char),
    /// `\xNN`, which no ROM translates.
    Code(u8),
}

/// A symbol, and where it is written.
pub(crate) struct Written {
    pub symbol: Symbol,
    pub span: Span,
}

/// What is between a token's quotes.
pub(crate) fn unquote(token: &Token) -> Result<Vec<Written>, Error> {
    let mut characters = token.text.char_indices();
    // Drop both quotes.
    characters.next();
    characters.next_back();

    let mut symbols: Vec<Written> = Vec::new();
    while let Some((start, character)) = characters.next() {
        let symbol = if character == '\\' {
            escape(&mut characters)
        } else {
            Some(Symbol::Character(plain(character)))
        };
        let end = characters.offset();
        let span =
            Span { start: token.span.start + start as u32, end: token.span.start + end as u32 };
        let Some(symbol) = symbol else {
            let message = "expected an escape: \\\\, \\\", \\', \\n, \\r, \\0 to \\7, or \\x and two hex digits";
            let with_two_backslashes = words!("\\{}", &token.text[start..end]);
            return Err(Error::syntax(span, message).suggesting(Some(with_two_backslashes)));
        };
        if let Symbol::Character(character) = symbol {
            if let Some(last) = symbols.last_mut()
                && let Symbol::Character(base) = last.symbol
                && let Some(accented) = compose(base, character)
            {
                last.symbol = Symbol::Character(accented);
                last.span.end = span.end;
                continue;
            }
            if is_invisible(character) {
                continue;
            }
        }
        symbols.push(Written { symbol, span });
    }
    Ok(symbols)
}

/// The zero-width space, the word joiner and the byte order mark.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// ASCII in place of a no-break space or a curly apostrophe.
fn plain(character: char) -> char {
    match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ' ',
        '‘' | '’' => '\'',
        other => other,
    }
}

/// Reads what follows a backslash.
fn escape(characters: &mut CharIndices) -> Option<Symbol> {
    let mut next = || characters.next().map(|(_, character)| character);
    Some(match next()? {
        'n' => Symbol::Character('\n'),
        'r' => Symbol::Character('\r'),
        slot @ '0'..='7' => Symbol::Code(slot as u8 - b'0'),
        'x' | 'X' => {
            let high = next()?.to_digit(16)?;
            let low = next()?.to_digit(16)?;
            Symbol::Code((high * 16 + low) as u8)
        }
        '“' | '”' => Symbol::Character('"'),
        quote @ ('\\' | '"' | '\'' | '‘' | '’') => Symbol::Character(plain(quote)),
        _ => return None,
    })
}

/// Joins a letter and its accent, as macOS stores them apart. Only what a ROM or font has is listed.
fn compose(base: char, accent: char) -> Option<char> {
    let (bases, composed) = match accent {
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
    let index = bases.chars().position(|listed| listed == base)?;
    composed.chars().nth(index)
}
