//! As much of C's grammar as display code uses.

use super::lexer::{Comment, Token};
use dotglass_emulator::Span;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Program<'a> {
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Comment<'a>>,
    pub texts: Vec<Vec<u8>>,
    pub oddities: Vec<(Span, &'static str)>,
    /// Declarations, and in a fragment the statements outside any function.
    pub top: Vec<Statement<'a>>,
    pub functions: Vec<Function<'a>>,
    /// Each struct member's place, unless two structs disagree.
    pub members: HashMap<&'a str, Option<i64>>,
}

pub(super) struct Function<'a> {
    pub name: &'a str,
    pub parameters: Vec<(&'a str, Type)>,
    pub result: Type,
    pub body: Statement<'a>,
}

/// How a number is stored. An `int` is taken to have 32 bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Type {
    Integer {
        bytes: u8,
        signed: bool,
    },
    /// A plain `char`, which Arduino prints as a letter. It is unsigned, as on ARM and in most 8-bit projects.
    Character,
    Real,
    /// A pointer, or a type from another file.
    Other,
}

impl Type {
    /// In bytes, for a whole number.
    pub fn size(self) -> Option<u8> {
        match self {
            Self::Integer { bytes, .. } => Some(bytes),
            Self::Character => Some(1),
            Self::Real | Self::Other => None,
        }
    }
}

pub(super) struct Statement<'a> {
    pub kind: Does<'a>,
    pub span: Span,
    pub tokens: Range<usize>,
    /// The comments above it.
    pub before: Range<usize>,
    /// The comments in and beside it.
    pub beside: Range<usize>,
}

pub(super) enum Does<'a> {
    Nothing,
    Evaluate(Expression<'a>),
    Declare(Vec<Variable<'a>>),
    /// A C++ object with its class and its constructor's arguments.
    Construct(&'a str, &'a str, Vec<Expression<'a>>),
    Block(Vec<Statement<'a>>),
    If(Expression<'a>, Box<Statement<'a>>, Option<Box<Statement<'a>>>),
    Loop(Box<Loop<'a>>),
    Switch(Expression<'a>, Box<Statement<'a>>),
    /// `None` for `default`.
    Case(Option<Expression<'a>>),
    Break,
    Continue,
    Return(Option<Expression<'a>>),
    Unknown,
}

pub(super) struct Loop<'a> {
    pub start: Option<Statement<'a>>,
    pub test: Option<Expression<'a>>,
    pub step: Option<Expression<'a>>,
    pub body: Statement<'a>,
    pub tests_first: bool,
}

pub(super) struct Variable<'a> {
    pub name: &'a str,
    pub kind: Type,
    pub is_static: bool,
    /// Outermost first; `None` for `[]`.
    pub sizes: Vec<Option<Expression<'a>>>,
    pub value: Option<Initial<'a>>,
}

pub(super) enum Initial<'a> {
    One(Expression<'a>),
    /// Each with the comments that follow it.
    List(Vec<(Initial<'a>, Range<u32>)>),
}

pub(super) enum Expression<'a> {
    Integer(i64),
    Character(u8),
    Real(f64),
    Text(usize),
    Name(&'a str),
    /// What was written as the name of a macro.
    Named(&'a str, Box<Self>),
    Unary(&'static str, Box<Self>),
    Binary(&'static str, Box<(Self, Self)>),
    /// With its operator, if it is `+=` or the like.
    Assign(Option<&'static str>, Box<(Self, Self)>),
    /// `++` or `--`, and whether it stands after its operand.
    Count(i64, bool, Box<Self>),
    Choice(Box<[Self; 3]>),
    Cast(Type, Box<Self>),
    SizeOf(Box<Self>),
    Member(Box<Self>, &'a str),
    Call(Box<Call<'a>>),
    Unknown,
}

pub(super) struct Call<'a> {
    /// The object, in `lcd.print()`.
    pub receiver: Option<&'a str>,
    pub name: &'a str,
    pub arguments: Vec<Expression<'a>>,
    pub span: Span,
}

impl<'a> Expression<'a> {
    /// Itself, with any macro's name taken off.
    pub fn plain(&self) -> &Self {
        if let Self::Named(_, inner) = self { inner.plain() } else { self }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.plain(), Self::Text(_))
    }

    /// The name that was written, be it a variable's or a macro's.
    pub fn written_name(&self) -> Option<&'a str> {
        if let Self::Name(name) | Self::Named(name, _) = self { Some(name) } else { None }
    }
}
