//! Finding a statement in the text, and putting lines into it.

use crate::edit::insertion;
use crate::lexer::{Kind, Lexer, Token};
use crate::{Keyword, TextEdit};
use dotglass_emulator::Span;

pub(super) struct Statement<'a> {
    pub indent: &'a str,
    /// The keyword, and what else has to be repeated to go on with the same kind of bytes.
    pub head: Vec<Token<'a>>,
    /// The bytes and texts that follow the head.
    pub operands: Vec<Token<'a>>,
    /// `None` for bytes or text alone.
    pub keyword: Option<&'static str>,
}

impl<'a> Statement<'a> {
    /// The statement that holds an offset.
    pub fn at(text: &'a str, offset: u32) -> Option<Self> {
        let before = text.get(..offset as usize)?;
        let line_start = before.rfind('\n').map_or(0, |index| index + 1);
        let line = text[line_start..].lines().next()?;
        let indent = &line[..line.len() - line.trim_start().len()];

        // With braces, a line can have several statements.
        let tokens: Vec<_> = Lexer::new(line, line_start).collect();
        let mut statements =
            tokens.split(|token| matches!(token.kind, Kind::Open | Kind::Close | Kind::Comment));
        let tokens =
            statements.find(|tokens| tokens.last().is_some_and(|last| last.span.end > offset))?;

        let keyword = Keyword::find(tokens[0].text).map(|keyword| keyword.name);
        let head_length = match keyword {
            None => 0,
            Some("cmd" | "data") => 1,
            // As in `nibble cmd` and `i2c 3C`.
            Some("nibble" | "i2c") => tokens.len().min(2),
            Some(_) => tokens.len(),
        };
        let (head, operands) = tokens.split_at(head_length);
        Some(Self { indent, head: head.into(), operands: operands.into(), keyword })
    }

    fn start(&self) -> u32 {
        let first = self.head.first().or(self.operands.first());
        first.map_or(0, |token| token.span.start)
    }

    /// What a line has to start with to go on with this statement.
    fn head_text(&self) -> String {
        let starts_with_text = self.operands.first().is_some_and(|first| first.kind == Kind::Text);
        if self.keyword.is_none() && starts_with_text {
            return "data ".into();
        }
        let mut text = String::new();
        for token in &self.head {
            text.push_str(token.text);
            text.push(' ');
        }
        text
    }

    /// The space between an operand, which is not the first, and the one before it.
    pub fn gap_before(&self, index: usize) -> Span {
        Span { start: self.operands[index - 1].span.end, end: self.operands[index].span.start }
    }

    /// Puts lines before the byte at an offset, cutting the statement in two if that is not its first.
    pub fn insert(&self, offset: u32, lines: &str, can_cut_i2c: bool) -> TextEdit {
        let line_break = format!("\n{}", self.indent);
        let lines = lines.replace('\n', &line_break) + &line_break;
        if self.keyword == Some("i2c") && !can_cut_i2c {
            return insertion(self.start(), lines);
        }
        let holds_offset = |token: &Token| token.span.start <= offset && offset < token.span.end;
        let Some(index) = self.operands.iter().position(holds_offset) else {
            return insertion(self.start(), lines);
        };

        let token = self.operands[index];
        let head = self.head_text();
        let quote_length = token.text.chars().next().map_or(0, char::len_utf8) as u32;
        if token.kind == Kind::Text && offset > token.span.start + quote_length {
            // Inside a text: close it, and open it again after the new lines.
            return insertion(offset, format!("\"{line_break}{lines}{head}\""));
        }
        if index == 0 {
            return insertion(self.start(), lines);
        }
        TextEdit { span: self.gap_before(index), text: format!("{line_break}{lines}{head}") }
    }
}
