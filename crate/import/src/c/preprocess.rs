//! `#define` and `#if`. Included files are not read, so what they define stays unknown.

use super::lexer::{Kind, Scanned, Token};
use super::{evaluate, parser, roles};
use crate::Error;
use dotglass_emulator::Span;
use std::collections::HashMap;
use std::rc::Rc;

const DEEPEST: usize = 64;
const SPARE_TOKENS: usize = 4_000_000;

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
}

#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, Rc<Macro<'a>>>,
    /// The macros that are being expanded, which do not expand again.
    active: Vec<&'a str>,
    /// For each open `#if`: whether it is passing lines, and whether a branch has been taken.
    conditions: Vec<(bool, bool)>,
    /// How many more tokens expansion may make.
    budget: usize,
}

pub(super) fn run(mut scanned: Scanned) -> Result<Scanned, Error> {
    let tokens = std::mem::take(&mut scanned.tokens);
    let mut state =
        Preprocessor { budget: SPARE_TOKENS + 2 * tokens.len(), ..Preprocessor::default() };
    let (mut rest, mut dropped) = (&tokens[..], Vec::new());
    while let Some(first) = rest.first() {
        let opens_directive = |token: &Token| token.starts_line && token.is("#");
        let is_directive = opens_directive(first);
        let length = rest[1..].iter().position(|token| {
            if is_directive { token.starts_line } else { opens_directive(token) }
        });
        let (piece, after) = rest.split_at(length.map_or(rest.len(), |length| length + 1));
        let span = first.span.to(piece[piece.len() - 1].span);
        if is_directive {
            scanned.oddities.extend(state.directive(&piece[1..])?.map(|oddity| (span, oddity)));
        } else if state.is_passing() {
            state.expand(piece, &mut scanned.tokens)?;
        }
        if is_directive || !state.is_passing() {
            dropped.push((
                span.start,
                after.first().map_or(u32::MAX, |next| next.span.start),
                state.is_passing(),
            ));
        }
        rest = after;
    }
    scanned.comments.retain(|comment| {
        let around =
            dropped[..dropped.partition_point(|(start, ..)| *start <= comment.start)].last();
        around
            .is_none_or(|(_, end, passing)| comment.start >= *end || (*passing && !comment.trails))
    });
    Ok(scanned)
}

impl<'a> Preprocessor<'a> {
    fn is_passing(&self) -> bool {
        self.conditions.last().is_none_or(|(passing, _)| *passing)
    }

    /// Returns what was not understood of it.
    fn directive(&mut self, line: &[Token<'a>]) -> Result<Option<&'static str>, Error> {
        let (word, name) = (
            line.first().and_then(Token::name).unwrap_or_default(),
            line.get(1).and_then(Token::name),
        );
        match (word, name) {
            ("if" | "ifdef" | "ifndef" | "elif" | "else", _) => {
                let taken = match word {
                    "elif" | "else" => self.conditions.pop().is_none_or(|(_, taken)| taken),
                    _ => !self.is_passing(),
                };
                let holds = match word {
                    _ if taken => Some(false),
                    "else" => Some(true),
                    "ifdef" | "ifndef" => {
                        name.map(|name| self.macros.contains_key(name) == (word == "ifdef"))
                    }
                    _ => self.condition(&line[1..])?,
                };
                self.conditions.push((holds == Some(true), taken || holds == Some(true)));
                let is_foreign = |token: &Token| {
                    token.name().is_some_and(|name| {
                        name != "defined"
                            && name != "__cplusplus"
                            && !self.macros.contains_key(name)
                    })
                };
                if !taken
                    && holds != Some(true)
                    && (holds.is_none() || line[1..].iter().any(is_foreign))
                {
                    return Ok(Some(
                        "depends on something that this file does not define, so what follows it is left out",
                    ));
                }
            }
            ("endif", _) => _ = self.conditions.pop(),
            _ if !self.is_passing() => {}
            ("define", Some(name)) => self.define(name, line[1].span, &line[2..]),
            ("undef", Some(name)) => _ = self.macros.remove(name),
            ("include" | "pragma", _) => {}
            _ => return Ok(Some("is not a directive that is understood")),
        }
        Ok(None)
    }

    fn define(&mut self, name: &'a str, span: Span, rest: &[Token<'a>]) {
        let has_parameters =
            rest.first().is_some_and(|next| next.is("(") && next.span.start == span.end);
        let end = rest.iter().position(|token| token.is(")")).filter(|_| has_parameters);
        let parameters =
            end.map(|end| rest[..end].iter().filter_map(Token::name).collect::<Vec<_>>());
        let body = rest[end.map_or(0, |end| end + 1)..].to_vec();
        // `#define lcd_cmd(x) send(x, 0)` says more by its name than by its body.
        let says_role = |name| roles::by_name(name).is_some_and(|(_, is_sure)| is_sure);
        let is_sender = parameters.as_ref().is_some_and(|list| list.len() == 1)
            && says_role(name)
            && body.iter().any(|token| token.is("(") || token.is("="))
            && body.first().is_some_and(|first| !first.is("("))
            && !body.iter().filter_map(Token::name).any(says_role);
        if !is_sender {
            self.macros.insert(name, Rc::new(Macro { parameters, body }));
        }
    }

    fn condition(&mut self, line: &[Token<'a>]) -> Result<Option<bool>, Error> {
        let (mut plain, mut asked) = (line.to_vec(), false);
        plain.retain_mut(|token| match token.name() {
            Some("defined") => {
                asked = true;
                false
            }
            Some(name) if std::mem::take(&mut asked) => {
                token.kind = Kind::Integer(self.macros.contains_key(name).into());
                true
            }
            _ => true,
        });
        let mut tokens = Vec::new();
        self.expand(&plain, &mut tokens)?;
        tokens
            .iter_mut()
            .filter(|token| token.name().is_some())
            .for_each(|token| token.kind = Kind::Integer(0));
        Ok(parser::expression(tokens)
            .and_then(|expression| evaluate::constant(&expression))
            .map(|value| value != 0))
    }

    fn expand(&mut self, mut tokens: &[Token<'a>], out: &mut Vec<Token<'a>>) -> Result<(), Error> {
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            self.spend(1)?;
            let name = token.name().filter(|name| !self.active.contains(name));
            let Some((name, found)) =
                name.and_then(|name| Some((name, self.macros.get(name)?.clone())))
            else {
                out.push(*token);
                continue;
            };
            if self.active.len() == DEEPEST {
                return Err(Error::limit("macros are nested past the limit of 64 deep"));
            }
            let (mut body, mut span) = (found.body.clone(), token.span);
            if let Some(parameters) = &found.parameters {
                let Some((arguments, length)) = self.arguments(rest)? else {
                    out.push(*token);
                    continue;
                };
                (span, tokens, body) =
                    (span.to(rest[length - 1].span), &rest[length..], Vec::new());
                for part in &found.body {
                    let argument = parameters
                        .iter()
                        .position(|parameter| part.is(parameter))
                        .and_then(|index| arguments.get(index));
                    self.spend(parameters.len() + argument.map_or(0, Vec::len))?;
                    body.extend_from_slice(
                        argument.map_or(std::slice::from_ref(part), Vec::as_slice),
                    );
                }
            }
            let first = out.len();
            self.active.push(name);
            self.expand(&body, out)?;
            self.active.pop();
            for (index, made) in out[first..].iter_mut().enumerate() {
                let alias = if found.parameters.is_none() { Some(name) } else { made.alias };
                *made =
                    Token { span, alias, starts_line: token.starts_line && index == 0, ..*made };
            }
        }
        Ok(())
    }

    /// The expanded arguments in brackets at the start of some tokens, and how many tokens they take.
    #[allow(clippy::type_complexity)]
    fn arguments(
        &mut self,
        tokens: &[Token<'a>],
    ) -> Result<Option<(Vec<Vec<Token<'a>>>, usize)>, Error> {
        let (mut arguments, mut depth, mut start) = (Vec::new(), 0, 1);
        for (index, token) in tokens.iter().enumerate() {
            self.spend(1)?;
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            if index == 0 && depth != 1 {
                break;
            }
            if depth == 0 || (depth == 1 && token.is(",")) {
                let mut argument = Vec::new();
                // An unnamed level, so that arguments within arguments count as nesting.
                self.active.push("");
                self.expand(&tokens[start..index], &mut argument)?;
                self.active.pop();
                arguments.push(argument);
                start = index + 1;
            }
            if depth == 0 {
                return Ok(Some((arguments, index + 1)));
            }
        }
        Ok(None)
    }

    fn spend(&mut self, tokens: usize) -> Result<(), Error> {
        let left = self.budget.checked_sub(tokens);
        self.budget = left.ok_or_else(|| {
            Error::limit("the macros expand past the limit of 4 million extra tokens")
        })?;
        Ok(())
    }
}
