//! Parsing expressions.

use super::lexer::Kind;
use super::parser::Parser;
use super::syntax::{Call, Expression, Type};

/// Loosest first.
const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
pub(super) const ASSIGNMENTS: [&str; 11] =
    ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

pub(super) fn binary<'a>(
    operator: &'static str,
    left: Expression<'a>,
    right: Expression<'a>,
) -> Expression<'a> {
    Expression::Binary(operator, Box::new((left, right)))
}

impl<'a> Parser<'a> {
    fn mark(&self) -> Option<&'static str> {
        if let Kind::Mark(mark) = self.peek(0)?.kind { Some(mark) } else { None }
    }

    pub fn expression(&mut self) -> Option<Expression<'a>> {
        self.nested(|parser| {
            let mut expression = parser.assignment()?;
            while parser.take(",") {
                parser.descend()?;
                expression = binary(",", expression, parser.assignment()?);
            }
            Some(expression)
        })
    }

    pub fn assignment(&mut self) -> Option<Expression<'a>> {
        self.nested(|parser| {
            let left = parser.operation(0)?;
            if parser.take("?") {
                let chosen = parser.expression().filter(|_| parser.take(":"))?;
                return Some(Expression::Choice(Box::new([left, chosen, parser.assignment()?])));
            }
            let Some(mark) = parser.mark().filter(|mark| ASSIGNMENTS.contains(mark)) else {
                return Some(left);
            };
            parser.position += 1;
            let operator = mark.strip_suffix('=').filter(|operator| !operator.is_empty());
            Some(Expression::Assign(operator, Box::new((left, parser.assignment()?))))
        })
    }

    fn operation(&mut self, loosest: usize) -> Option<Expression<'a>> {
        let mut left = self.nested(Self::operand)?;
        while let Some(mark) = self.mark()
            && let Some(level) = OPERATORS
                .iter()
                .position(|marks| marks.contains(&mark))
                .filter(|level| *level >= loosest)
        {
            self.position += 1;
            self.descend()?;
            left = binary(mark, left, self.nested(|parser| parser.operation(level + 1))?);
        }
        Some(left)
    }

    /// Keeps a macro's name where the operand is all of that macro, as a pin's or a mode's is.
    fn operand(&mut self) -> Option<Expression<'a>> {
        let (first, operand) = (self.peek(0)?, self.unary()?);
        let is_whole = self.last_span() == first.span
            && self.peek(0).is_none_or(|next| next.span != first.span);
        Some(match first.alias.filter(|_| is_whole) {
            Some(alias) => Expression::Named(alias, Box::new(operand)),
            None => operand,
        })
    }

    fn bracketed_type(&mut self) -> Option<Type> {
        let start = self.position;
        if self.take("(")
            && self.peek(0).and_then(|token| token.name()).is_some_and(|word| self.is_type(word))
        {
            let (words, is_pointer) = self.words();
            let is_variable = words.len() == 1
                && self.peek(1).is_some_and(
                    |next| matches!(next.kind, Kind::Mark(mark) if !"(*&-~!".contains(mark)),
                );
            if (!is_variable || self.program.tokens[start.saturating_sub(1)].is("sizeof"))
                && self.take(")")
            {
                return Some(if is_pointer { Type::Other } else { self.type_of(&words) });
            }
        }
        self.position = start;
        None
    }

    fn unary(&mut self) -> Option<Expression<'a>> {
        let inner = |parser: &mut Self| parser.nested(Self::operand).map(Box::new);
        if self.take("sizeof") {
            return Some(match self.bracketed_type() {
                Some(kind) => kind
                    .size()
                    .map_or(Expression::Unknown, |bytes| Expression::Integer(bytes.into())),
                None => Expression::SizeOf(inner(self)?),
            });
        }
        if let Some(kind) = self.bracketed_type() {
            return Some(Expression::Cast(kind, inner(self)?));
        }
        let Some(mark @ ("++" | "--" | "-" | "+" | "~" | "!" | "*" | "&")) = self.mark() else {
            return self.postfix();
        };
        self.position += 1;
        Some(match mark {
            "++" | "--" => {
                Expression::Count(if mark == "++" { 1 } else { -1 }, false, inner(self)?)
            }
            _ => Expression::Unary(mark, inner(self)?),
        })
    }

    pub fn arguments(&mut self) -> Option<Vec<Expression<'a>>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.take(")") {
            arguments.push(self.assignment().filter(|_| self.take(",") || self.sees(")"))?);
        }
        Some(arguments)
    }

    fn primary(&mut self) -> Option<Expression<'a>> {
        let token =
            self.peek(0).filter(|token| !matches!(token.kind, Kind::Mark(mark) if mark != "("))?;
        self.position += 1;
        Some(match token.kind {
            Kind::Integer(value) => Expression::Integer(value),
            Kind::Character(code) => Expression::Character(code),
            Kind::Real(value) => Expression::Real(value),
            Kind::Name(name) => Expression::Name(name),
            Kind::Text(first)
                if self.peek(0).is_some_and(|next| matches!(next.kind, Kind::Text(_))) =>
            {
                let mut joined = self.program.texts.get(first)?.clone();
                while let Some(Kind::Text(next)) =
                    self.peek(0).map(|token| token.kind).filter(|_| joined.len() < 1 << 16)
                {
                    joined.extend_from_slice(&self.program.texts[next]);
                    self.position += 1;
                }
                self.program.texts.push(joined);
                Expression::Text(self.program.texts.len() - 1)
            }
            Kind::Text(index) => Expression::Text(index),
            Kind::Mark(_) => self.expression().filter(|_| self.take(")"))?,
            Kind::Invalid => return None,
        })
    }

    fn postfix(&mut self) -> Option<Expression<'a>> {
        let (start, mut expression) = (self.peek(0)?.span, self.primary()?);
        let pointed_to = |pointer| Expression::Unary("*", Box::new(pointer));
        while let Some(mark @ ("(" | "[" | "." | "->" | "::" | "++" | "--")) = self.mark() {
            self.descend()?;
            self.position += usize::from(mark != "(");
            expression = match mark {
                "(" => {
                    let (receiver, name) = match expression {
                        Expression::Name(name) => (None, name),
                        Expression::Member(object, name) => {
                            (Some(object.written_name().unwrap_or("")), name)
                        }
                        _ => return None,
                    };
                    let arguments = self.arguments()?;
                    Expression::Call(Box::new(Call {
                        receiver,
                        name,
                        arguments,
                        span: start.to(self.last_span()),
                    }))
                }
                "[" => pointed_to(binary(
                    "+",
                    expression,
                    self.expression().filter(|_| self.take("]"))?,
                )),
                "++" | "--" => {
                    Expression::Count(if mark == "++" { 1 } else { -1 }, true, Box::new(expression))
                }
                _ => {
                    let member = self.peek(0)?.name()?;
                    self.position += 1;
                    Expression::Member(
                        Box::new(if mark == "->" { pointed_to(expression) } else { expression }),
                        member,
                    )
                }
            };
        }
        Some(expression)
    }
}
