//! Colouring a line, with the parser's own lexer.

use crate::Keyword;
use crate::lexer::{Kind, Lexer, Token};
use crate::literal::byte;
use std::ops::Range;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A statement's keyword, or a brace.
    Keyword,
    /// A byte that is sent as a command.
    Command,
    /// A byte that is sent as data.
    Data,
    /// Anything in quotes.
    Text,
    /// A count, a coordinate or a time.
    Number,
    /// Any other word.
    Name,
    /// A comment, to the end of the line.
    Comment,
}

/// The tokens of a line, as ranges of its bytes.
pub fn highlight(line: &str) -> Vec<(Range<usize>, Class)> {
    let mut context = Context::default();
    let mut classes = Vec::new();
    for token in Lexer::new(line, 0) {
        classes.push((token.span.range(), context.classify(&token)));
    }
    classes
}

/// What the tokens so far say about the next one.
#[derive(Default)]
struct Context {
    /// The class of a word that can be read as a byte, if this statement takes bytes.
    byte_class: Option<Class>,
    /// Whether the statement's first token has gone by.
    in_statement: bool,
    /// Whether the last token was `*`, so that a count comes next.
    after_star: bool,
}

impl Context {
    fn classify(&mut self, token: &Token) -> Class {
        let class = match token.kind {
            Kind::Comment => Class::Comment,
            Kind::Text | Kind::Character | Kind::Unclosed => Class::Text,
            Kind::Open | Kind::Close => Class::Keyword,
            Kind::Star => Class::Number,
            Kind::Word => self.classify_word(token.text),
        };
        self.in_statement = !matches!(token.kind, Kind::Open | Kind::Close);
        self.after_star = token.kind == Kind::Star;
        class
    }

    fn classify_word(&mut self, word: &str) -> Class {
        // Three keywords can also follow another, as in `nibble read data`.
        if let Some(keyword) = Keyword::find(word)
            && (!self.in_statement || matches!(keyword.name, "cmd" | "data" | "read"))
        {
            self.byte_class = match keyword.name {
                "cmd" => Some(Class::Command),
                "data" | "i2c" => Some(Class::Data),
                _ => None,
            };
            return Class::Keyword;
        }
        if !self.in_statement {
            // Bytes with no keyword before them are commands.
            self.byte_class = Some(Class::Command);
        }
        if let Some(class) = self.byte_class
            && !self.after_star
            && byte(word).is_some()
        {
            return class;
        }
        if word.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            Class::Number
        } else {
            Class::Name
        }
    }
}
