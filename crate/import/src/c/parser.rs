//! Statements. One that cannot be parsed becomes [`Does::Unknown`], and parsing goes on after it.

use super::lexer::{Kind, Scanned, Token};
use super::syntax::{Does, Expression, Loop, Program, Statement, Type};
use dotglass_emulator::Span;
use std::collections::HashMap;
use std::ops::Range;

const DEEPEST: usize = 120;

#[derive(Default)]
pub(super) struct Parser<'a> {
    pub program: Program<'a>,
    pub position: usize,
    pub types: HashMap<&'a str, Type>,
    next_comment: usize,
    depth: usize,
}

pub(super) fn parse(Scanned { mut tokens, comments, texts, oddities }: Scanned) -> Program {
    tokens.retain(|token| !token.is("PROGMEM"));
    let mut parser = Parser {
        program: Program { tokens, comments, texts, oddities, ..Program::default() },
        ..Parser::default()
    };
    while parser.peek(0).is_some() {
        // What is left of `extern "C" {`, or of a function whose start was not copied.
        if !parser.take("}") {
            let statement = parser.statement();
            parser.program.top.push(statement);
        }
    }
    let before = parser.comments_up_to(u32::MAX);
    let last = Statement {
        kind: Does::Nothing,
        span: Span::default(),
        tokens: 0..0,
        before,
        beside: 0..0,
    };
    parser.program.top.push(last);
    parser.program
}

pub(super) fn expression(tokens: Vec<Token>) -> Option<Expression> {
    let mut parser =
        Parser { program: Program { tokens, ..Program::default() }, ..Parser::default() };
    parser.expression().filter(|_| parser.peek(0).is_none())
}

impl<'a> Parser<'a> {
    pub fn peek(&self, ahead: usize) -> Option<Token<'a>> {
        self.program.tokens.get(self.position + ahead).copied()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.peek(0).is_some_and(|token| token.is(text))
    }

    pub fn take(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        self.position += usize::from(seen);
        seen
    }

    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.take(text).then_some(())
    }

    pub fn last_span(&self) -> Span {
        self.program.tokens[self.position.saturating_sub(1)].span
    }

    /// Goes one level down, until the enclosing [`nested`](Self::nested) returns.
    pub fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < DEEPEST).then_some(())
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let depth = self.depth;
        let parsed = self.descend().and_then(|()| parse(self));
        self.depth = depth;
        parsed
    }

    pub fn comments_up_to(&mut self, offset: u32) -> Range<usize> {
        let first = self.next_comment;
        self.next_comment += self.program.comments[first..]
            .iter()
            .take_while(|comment| comment.start < offset)
            .count();
        first..self.next_comment
    }

    /// Those in what has just been parsed, and beside it on its last line.
    pub fn comments_beside(&mut self) -> Range<usize> {
        let first = self.comments_up_to(self.last_span().end).start;
        let next = self.peek(0).map_or(u32::MAX, |token| token.span.start);
        let later = self.program.comments[self.next_comment..].iter();
        self.next_comment +=
            later.take_while(|comment| comment.trails && comment.start < next).count();
        first..self.next_comment
    }

    pub fn statement(&mut self) -> Statement<'a> {
        let (first, start) =
            (self.position, self.peek(0).map_or(self.last_span(), |token| token.span));
        let (before, functions) = (self.comments_up_to(start.start), self.program.functions.len());
        let kind = self.nested(Self::statement_kind).unwrap_or_else(|| {
            self.recover(first);
            Does::Unknown
        });
        let (span, tokens, beside) =
            (start.to(self.last_span()), first..self.position, self.comments_beside());
        let mut statement = Statement { kind, span, tokens, before, beside };
        // A function's comments go with its body, to appear where it is called.
        if let (Does::Nothing, [function]) =
            (&statement.kind, &mut self.program.functions[functions..])
        {
            function.body.before = std::mem::take(&mut statement.before);
        }
        statement
    }

    /// Skips to the end of the statement or of the line, whichever comes first outside brackets.
    fn recover(&mut self, first: usize) {
        let (reached, mut depth) = (self.position, 0_usize);
        self.position = first;
        while let Some(token) = self.peek(0) {
            let is_past = self.position > first && self.position >= reached;
            if is_past && depth == 0 && (token.starts_line || token.is("}")) {
                return;
            }
            self.position += 1;
            depth = (depth + usize::from(token.is("{"))).saturating_sub(usize::from(token.is("}")));
            if token.is(";") && depth == 0 && self.position > reached {
                return;
            }
        }
    }

    /// A fragment that is copied from a page may lose a semicolon at the end of a line.
    pub fn end_of_statement(&mut self) -> Option<()> {
        let after_call = self.program.tokens[self.position - 1].is(")");
        let ends_line =
            self.peek(0).is_none_or(|next| next.starts_line && !next.is("{") || next.is("}"));
        (self.take(";") || (after_call && ends_line)).then_some(())
    }

    fn in_brackets(&mut self) -> Option<Expression<'a>> {
        self.expect("(")?;
        self.expression().filter(|_| self.take(")"))
    }

    fn expression_before(&mut self, end: &str) -> Option<Option<Expression<'a>>> {
        let expression = if self.sees(end) { None } else { Some(self.expression()?) };
        self.take(end).then_some(expression)
    }

    fn statement_kind(&mut self) -> Option<Does<'a>> {
        let token = self.peek(0)?;
        let (Kind::Name(word) | Kind::Mark(word)) = token.kind else { return None };
        self.position += 1;
        let looping = |start, test, step, body, tests_first| {
            Does::Loop(Box::new(Loop { start, test, step, body, tests_first }))
        };
        Some(match word {
            ";" => Does::Nothing,
            "{" => {
                let mut statements = Vec::new();
                // A fragment may stop before its last brace.
                while self.peek(0).is_some() && !self.take("}") {
                    statements.push(self.statement());
                }
                let (span, before) = (self.last_span(), self.comments_up_to(self.last_span().end));
                statements.push(Statement {
                    kind: Does::Nothing,
                    span,
                    tokens: 0..0,
                    before,
                    beside: 0..0,
                });
                Does::Block(statements)
            }
            "if" => Does::If(
                self.in_brackets()?,
                Box::new(self.statement()),
                self.take("else").then(|| Box::new(self.statement())),
            ),
            "while" => looping(None, Some(self.in_brackets()?), None, self.statement(), true),
            "do" => {
                let body = self.statement();
                let test = self.expect("while").and_then(|()| self.in_brackets())?;
                self.take(";");
                looping(None, Some(test), None, body, false)
            }
            "for" => {
                self.expect("(")?;
                let start =
                    Some(self.statement()).filter(|start| !matches!(start.kind, Does::Unknown))?;
                looping(
                    Some(start),
                    self.expression_before(";")?,
                    self.expression_before(")")?,
                    self.statement(),
                    true,
                )
            }
            "switch" => Does::Switch(self.in_brackets()?, Box::new(self.statement())),
            "case" | "default" => Does::Case(self.expression_before(":")?),
            "break" => self.expect(";").map(|()| Does::Break)?,
            "continue" => self.expect(";").map(|()| Does::Continue)?,
            "return" => Does::Return(self.expression_before(";")?),
            "goto" | "else" | "class" | "asm" | "__asm" => return None,
            "extern" if matches!(self.peek(0)?.kind, Kind::Text(_)) => {
                self.position += 1;
                self.take("{");
                Does::Nothing
            }
            _ => {
                self.position -= 1;
                if self.sees_declaration() {
                    return self.declaration();
                }
                Does::Evaluate(self.expression().filter(|_| self.end_of_statement().is_some())?)
            }
        })
    }
}
