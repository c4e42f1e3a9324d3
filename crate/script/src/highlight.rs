//! Colouring a line, with the parser's own lexer.

use crate::Keyword;
use crate::lexer::{Kind, Lexer};
use crate::literal::byte;
use std::ops::Range;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Class {
    Keyword,
    Command,
    Data,
    Text,
    Number,
    Name,
    Comment,
}

/// The tokens of a line, as ranges of its bytes.
pub fn highlight(line: &str) -> Vec<(Range<usize>, Class)> {
    // What a word that could be a byte is, at this point of the statement.
    let mut bytes = None;
    let (mut in_statement, mut counting) = (false, false);
    let classify = |token: crate::lexer::Token| {
        let keyword = Keyword::find(token.text)
            .filter(|keyword| !in_statement || matches!(keyword.name, "cmd" | "data" | "read"));
        let class = match (token.kind, keyword) {
            (Kind::Comment, _) => Class::Comment,
            (Kind::Text | Kind::Character | Kind::Unclosed, _) => Class::Text,
            (Kind::Open | Kind::Close, _) => Class::Keyword,
            (Kind::Star, _) => Class::Number,
            (Kind::Word, Some(keyword)) => {
                bytes = match keyword.name {
                    "cmd" => Some(Class::Command),
                    "data" | "i2c" => Some(Class::Data),
                    _ => None,
                };
                Class::Keyword
            }
            (Kind::Word, None) => {
                if !in_statement {
                    bytes = Some(Class::Command);
                }
                let numeric =
                    token.text.starts_with(|first: char| first.is_ascii_digit() || first == '-');
                let other = if numeric { Class::Number } else { Class::Name };
                bytes.filter(|_| !counting && byte(token.text).is_some()).unwrap_or(other)
            }
        };
        (in_statement, counting) =
            (!matches!(token.kind, Kind::Open | Kind::Close), token.kind == Kind::Star);
        (token.span.range(), class)
    };
    Lexer::new(line, 0).map(classify).collect()
}
