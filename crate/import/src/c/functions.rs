//! The functions of a file: the role that each has, and those at which reading starts.

use super::bodies;
use super::i2c::Unsent;
use super::lexer::{Kind, Token};
use super::machine::{Machine, Ran};
use super::pins::Pins;
use super::roles::{self, Role};
use super::syntax::{Call, Does, Expression, Function, Program};
use crate::{Note, Request};
use dotglass_emulator::Register;
use std::collections::{HashMap, HashSet};

/// The functions of a file, and the roles that they have been given.
pub(super) struct Calls<'a> {
    request: &'a Request,
    pub defined: HashMap<&'a str, &'a Function<'a>>,
    /// With whether the role is beyond doubt.
    roles: HashMap<&'a str, Option<(Role, bool)>>,
    /// In the order in which they were first called.
    seen: Vec<&'a str>,
    pub pins: Pins,
    pub unsent: Option<Unsent>,
}

impl<'a> Calls<'a> {
    pub fn new(program: &'a Program<'a>, request: &'a Request) -> Self {
        let defined = program.functions.iter().map(|function| (function.name, function)).collect();
        let (roles, seen, pins, unsent) = Default::default();
        Self { request, defined, roles, seen, pins, unsent }
    }

    pub fn chosen(&self, name: &str) -> Option<Role> {
        self.request.calls.iter().rfind(|(listed, _)| listed == name).map(|(_, role)| *role)
    }
}

impl<'a> Machine<'a> {
    pub fn role(&mut self, call: &'a Call<'a>) -> Option<(Role, bool)> {
        if let Some(known) = self.calls.roles.get(call.name) {
            return *known;
        }
        let role =
            self.calls.chosen(call.name).map(|role| (role, true)).or_else(|| self.guess_role(call));
        self.calls.roles.insert(call.name, role);
        self.calls.seen.push(call.name);
        role
    }

    fn guess_role(&self, call: &Call) -> Option<(Role, bool)> {
        let is_foreign = call
            .receiver
            .is_some_and(|object| object.starts_with("Serial") || matches!(object, "Wire" | "SPI"));
        let named = roles::by_name(call.name).filter(|_| !is_foreign);
        let has_mode = call.arguments.len() == 2
            && roles::could_send(call.name)
            && !is_foreign
            && mode_among(&call.arguments).is_some();
        let Some(function) = self.calls.defined.get(call.name) else {
            // Arduino's `delay` is in milliseconds; one that a file defines is anyone's guess.
            return has_mode
                .then_some((Role::Either, true))
                .or(named.map(|(role, is_sure)| (role, is_sure || call.name == "delay")));
        };
        if has_mode || level_parameter(function).is_some() {
            return Some((Role::Either, true));
        }
        Some(self.judge_body(function, named).unwrap_or((Role::Follow, true)))
    }

    /// `None` if it is to be followed.
    fn judge_body(&self, function: &Function, named: Option<(Role, bool)>) -> Option<(Role, bool)> {
        let body = &self.program.tokens[function.body.tokens.clone()];
        let is_sender = |name: &str| match self.calls.chosen(name) {
            Some(role) => matches!(role, Role::Command | Role::Data | Role::Either | Role::Follow),
            None => roles::is_sender(name),
        };
        let sent: Vec<_> = bodies::callees(body)
            .filter(|(name, _)| *name != function.name && is_sender(name))
            .collect();
        let leads_on = !sent.is_empty()
            || body.iter().filter_map(Token::name).any(|name| self.libraries.contains_key(name));
        let sends_its_own =
            sent.iter().any(|(_, first)| !matches!(first, Kind::Name(_) | Kind::Mark(_)));
        let parameters = function.parameters.iter().filter(|(name, _)| !roles::is_aside(name));
        let takes_byte = function.parameters.len() == 1 || parameters.count() == 1;
        let level = bodies::register_level(body);
        match (named, level) {
            (Some((Role::Command | Role::Data, true)), Some(_)) if takes_byte => named,
            (_, None) if bodies::uses_serial_port(body) => None,
            (Some((Role::Command, true)), _) if takes_byte && !sends_its_own => named,
            _ if leads_on => None,
            (Some((Role::Ignore | Role::Nibble, _)), _) => named,
            (Some((role, _)), _) if role.unit().is_some() => named.filter(|_| {
                !function.parameters.is_empty() || roles::factor(function.name).is_some()
            }),
            (_, Some(level)) if takes_byte => {
                Some((if level { Role::Data } else { Role::Command }, true))
            }
            (Some((Role::Command | Role::Data, true) | (Role::Reset, _)), _) => named,
            _ => None,
        }
    }

    /// Each function that was called, with its role.
    pub fn guesses(&self) -> Vec<(String, Option<String>)> {
        let role = |name| {
            self.calls.roles.get(name).copied().flatten().map(|(role, _)| role.name().into())
        };
        self.calls.seen.iter().map(|name| (name.to_string(), role(name))).collect()
    }

    /// `main`, or `setup` and one pass of `loop`; in a fragment, the functions that nothing calls.
    pub fn starting_points(&mut self) -> Vec<&'a Function<'a>> {
        let named = |names: &[&str]| {
            names
                .iter()
                .filter_map(|name| self.calls.defined.get(name).copied())
                .collect::<Vec<_>>()
        };
        if let Some(found) = [named(&["main"]), named(&["app_main"]), named(&["setup", "loop"])]
            .into_iter()
            .find(|found| !found.is_empty())
        {
            return found;
        }
        let bodies = self.program.functions.iter().map(|function| &function.body);
        let statements = bodies.chain(
            self.program.top.iter().filter(|statement| !matches!(statement.kind, Does::Nothing)),
        );
        let used: HashSet<_> = statements
            .flat_map(|statement| &self.program.tokens[statement.tokens.clone()])
            .filter_map(Token::name)
            .collect();
        let mut unused: Vec<_> = self
            .program
            .functions
            .iter()
            .filter(|function| !used.contains(function.name))
            .collect();
        unused.sort_by_key(|function| !function.name.to_lowercase().contains("ini"));
        let has_choice = unused.len() > 1 || self.output.has_statement_since(0);
        unused.retain(|function| {
            let suits = !has_choice
                || (function.parameters.is_empty()
                    && !roles::undoes(function.name)
                    && roles::by_name(function.name).is_none());
            let role = self.calls.chosen(function.name).unwrap_or(if suits {
                Role::Follow
            } else {
                Role::Ignore
            });
            self.calls.roles.insert(function.name, Some((role, true)));
            self.calls.seen.push(function.name);
            if has_choice {
                let fate =
                    if role == Role::Follow { "is followed all the same" } else { "is left out" };
                self.output.note(
                    Note::assumed(format!("Nothing calls `{}`, which {fate}.", function.name)),
                    function.body.span,
                );
            }
            role == Role::Follow
        });
        unused
    }

    /// A table with no code to send it is sent whole, once it has been given a role.
    pub fn send_tables(&mut self) -> Ran<()> {
        if self.output.has_sent() {
            return Ok(());
        }
        for statement in &self.program.top {
            let Does::Declare(variables) = &statement.kind else { continue };
            for name in variables
                .iter()
                .filter(|variable| variable.sizes.len() == 1)
                .map(|variable| variable.name)
            {
                let role = self.calls.chosen(name);
                self.calls.roles.insert(name, role.map(|role| (role, true)));
                self.calls.seen.push(name);
                let table = self.variable(name)?.and_then(|place| self.memory.get(place).place());
                let register = match role {
                    Some(Role::Command) => Register::Command,
                    Some(Role::Data) => Register::Data,
                    _ => continue,
                };
                self.site = statement.span;
                let length = table
                    .and_then(|table| Some(self.memory.0.get(table.block as usize)?.values.len()));
                table.map_or(Ok(()), |table| self.send_from(register, table, length))?;
            }
        }
        Ok(())
    }
}

/// Which of two arguments is a constant such as `OLED_CMD`, and whether that stands for data.
pub(super) fn mode_among(arguments: &[Expression]) -> Option<(usize, bool)> {
    (0..2)
        .rev()
        .find_map(|index| Some((index, roles::means_data(arguments.get(index)?.written_name()?)?)))
}

/// Which of a function's two parameters is the level of RS.
pub(super) fn level_parameter(function: &Function) -> Option<usize> {
    let mut names = function.parameters.iter().map(|(name, _)| *name);
    names
        .rposition(|name| roles::is_level(name, function.name))
        .filter(|_| function.parameters.len() == 2)
}
