//! Variables, arrays, types and functions.

use super::expressions::binary;
use super::liquid_crystal::is_library;
use super::parser::Parser;
use super::syntax::{Does, Expression, Function, Initial, Type, Variable};

const INT: Type = Type::Integer { bytes: 4, signed: true };
const OTHER_TYPE_WORDS: [&str; 7] =
    ["void", "const", "volatile", "struct", "enum", "bool", "typedef"];
/// The most tokens in a list of parameters that is looked through.
const LONGEST_HEAD: usize = 200;

/// A type by one of its words: `uint8_t`, `uchar`, `u16`, `BYTE`, `long`.
fn number_type(word: &str) -> Option<Type> {
    let lower = word.to_ascii_lowercase();
    let name = lower.trim_end_matches("_t");
    let (signed, bytes) = match name {
        "char" => return Some(Type::Character),
        "float" | "double" => return Some(Type::Real),
        "uchar" | "byte" | "u8" | "uint8" | "int8u" => (false, 1),
        "int8" | "s8" | "i8" => (true, 1),
        "ushort" | "u16" | "uint16" | "int16u" => (false, 2),
        "short" | "int16" | "s16" | "i16" => (true, 2),
        "unsigned" | "uint" | "ulong" | "u32" | "uint32" => (false, 4),
        "int" | "long" | "signed" | "int32" | "s32" | "i32" => (true, 4),
        _ => return None,
    };
    Some(Type::Integer { bytes, signed })
}

impl<'a> Parser<'a> {
    pub fn is_type(&self, word: &str) -> bool {
        self.types.contains_key(word)
            || OTHER_TYPE_WORDS.contains(&word)
            || word.ends_with("_t")
            || number_type(word).is_some()
    }

    pub fn type_of(&self, words: &[&str]) -> Type {
        let types = words
            .iter()
            .filter_map(|word| self.types.get(word).copied().or_else(|| number_type(word)));
        let kind = types.min_by_key(|kind| kind.size()).unwrap_or(Type::Other);
        match (kind.size(), words.iter().find(|word| matches!(**word, "signed" | "unsigned"))) {
            (Some(bytes), Some(sign)) => Type::Integer { bytes, signed: *sign == "signed" },
            _ => kind,
        }
    }

    pub fn sees_declaration(&self) -> bool {
        let [Some(first), Some(second)] = [self.peek(0), self.peek(1)] else { return false };
        let Some(name) = first.name() else { return false };
        let is_pointer = second.is("*")
            && self.peek(2).is_some_and(|third| third.name().is_some() || third.is("*"));
        (second.name().is_some() && (!second.starts_line || self.is_type(name)))
            || is_pointer
            || (matches!(name, "enum" | "struct") && second.is("{"))
            || self.body_after_brackets(1).is_some()
    }

    /// How far ahead a function's body is, if its parameters start so far ahead.
    fn body_after_brackets(&self, open: usize) -> Option<usize> {
        self.peek(open).filter(|token| token.is("("))?;
        let close = (open..open + LONGEST_HEAD)
            .find(|ahead| self.peek(*ahead).is_none_or(|token| token.is(")")))?;
        // Keil puts `interrupt 1` here.
        let is_trailer = |ahead: usize| {
            self.peek(ahead).is_some_and(|token| {
                !token.starts_line && !token.is("{") && !token.is(";") && !token.is(")")
            })
        };
        (close + 1..close + 6)
            .find(|ahead| !is_trailer(*ahead))
            .filter(|ahead| self.peek(*ahead).is_some_and(|token| token.is("{")))
    }

    /// Names, and whether a `*` stands among them.
    pub fn words(&mut self) -> (Vec<&'a str>, bool) {
        let (mut words, mut is_pointer) = (Vec::new(), false);
        while let Some(token) =
            self.peek(0).filter(|token| token.name().is_some() || token.is("*") || token.is("::"))
        {
            words.extend(token.name());
            is_pointer |= token.is("*");
            self.position += 1;
        }
        (words, is_pointer)
    }

    pub fn declaration(&mut self) -> Option<Does<'a>> {
        let ((mut words, mut is_pointer), mut variables) = (self.words(), Vec::new());
        if self.take("{") {
            if words.contains(&"enum") {
                variables = self.enumerators()?
            } else {
                self.members(&words)?
            }
            let (more, star) = self.words();
            if more.is_empty() {
                return self.take(";").then_some(Does::Declare(variables));
            }
            words.extend(more);
            is_pointer = star;
        }
        let mut name = words.pop()?;
        let base = self.type_of(&words);
        if let Some(class) = words.last().filter(|class| is_library(class) && !is_pointer)
            && self.body_after_brackets(0).is_none()
        {
            return self.object(class, name);
        }
        if self.sees("(") {
            return self.function(name, &words, if is_pointer { Type::Other } else { base });
        }
        loop {
            let mut variable = Variable {
                name,
                kind: if is_pointer { Type::Other } else { base },
                is_static: words.contains(&"static"),
                sizes: Vec::new(),
                value: None,
            };
            while self.take("[") {
                self.descend()?;
                variable.sizes.push(if self.sees("]") { None } else { Some(self.expression()?) });
                self.expect("]")?;
            }
            if self.take("=") {
                variable.value = Some(self.initial()?);
            }
            if words.contains(&"typedef") {
                self.types.insert(name, variable.kind);
            } else if !words.iter().any(|word| matches!(*word, "extern" | "sbit" | "sfr")) {
                variables.push(variable);
            }
            if !self.take(",") {
                return self.end_of_statement().map(|()| Does::Declare(variables));
            }
            let (more, star) = self.words();
            (name, is_pointer) = (*more.last()?, star);
        }
    }

    fn enumerators(&mut self) -> Option<Vec<Variable<'a>>> {
        let mut variables: Vec<Variable> = Vec::new();
        while !self.take("}") {
            let name = self.words().0.pop()?;
            let following = |last: &Variable<'a>| {
                binary("+", Expression::Name(last.name), Expression::Integer(1))
            };
            let value = if self.take("=") {
                self.assignment()?
            } else {
                variables.last().map_or(Expression::Integer(0), following)
            };
            variables.push(Variable {
                name,
                kind: INT,
                is_static: false,
                sizes: Vec::new(),
                value: Some(Initial::One(value)),
            });
            self.take(",");
        }
        Some(variables)
    }

    fn members(&mut self, words: &[&str]) -> Option<()> {
        let mut place = 0;
        while words.contains(&"struct") && !self.take("}") {
            let Does::Declare(members) = self.nested(Self::declaration)? else { return None };
            for member in members {
                let known = self.program.members.entry(member.name).or_insert(Some(place));
                known.take_if(|known| *known != place);
                place += 1;
            }
        }
        (place > 0).then_some(())
    }

    fn initial(&mut self) -> Option<Initial<'a>> {
        if !self.take("{") {
            return self.assignment().map(Initial::One);
        }
        let mut items = Vec::new();
        while !self.take("}") {
            let first = self.comments_up_to(self.peek(0)?.span.start).start;
            let item = self.nested(Self::initial).filter(|_| self.take(",") || self.sees("}"))?;
            items.push((item, first as u32..self.comments_beside().end as u32));
        }
        Some(Initial::List(items))
    }

    /// What follows the name in `Class name(…);`, `Class name = Class(…);` or `Class name;`.
    fn object(&mut self, class: &'a str, name: &'a str) -> Option<Does<'a>> {
        if self.take("=") {
            self.expect(class)?;
        }
        let arguments = if self.sees(";") { Vec::new() } else { self.arguments()? };
        self.take(";").then_some(Does::Construct(class, name, arguments))
    }

    /// A definition or a prototype.
    fn function(&mut self, name: &'a str, words: &[&'a str], result: Type) -> Option<Does<'a>> {
        let Some(body) = self.body_after_brackets(0).map(|ahead| self.position + ahead) else {
            let end = (0..LONGEST_HEAD)
                .find(|ahead| self.peek(*ahead).is_some_and(|token| token.is(";")))?;
            self.position += end + 1;
            // `foo bar(1);` may be a call with a stray word before it.
            return words.iter().any(|word| self.is_type(word)).then_some(Does::Nothing);
        };
        let mut parameters = Vec::new();
        while self.take("(") || self.take(",") {
            let (mut words, mut is_pointer) = self.words();
            while self.position < body && !self.sees(",") && !self.sees(")") {
                is_pointer |= self.sees("[");
                self.position += 1;
            }
            let name = words.pop().filter(|name| *name != "void");
            parameters.extend(
                name.map(|name| {
                    (name, if is_pointer { Type::Other } else { self.type_of(&words) })
                }),
            );
        }
        self.position = body;
        let body = self.statement();
        self.program.functions.push(Function { name, parameters, result, body });
        Some(Does::Nothing)
    }
}
