//! Following the statements, as far as they depend on nothing outside the file.

use super::expressions::ASSIGNMENTS;
use super::functions::Calls;
use super::lexer::Token;
use super::liquid_crystal::Library;
use super::memory::{Memory, Place, Value};
use super::output::Output;
use super::syntax::{Does, Expression, Function, Program, Statement, Type};
use crate::{Error, Request};
use dotglass_emulator::Span;
use std::collections::HashMap;

const MOST_STEPS: usize = 40_000_000;
const DEEPEST: usize = 300;

/// The error is a limit, with the statement that reached it.
pub(super) type Ran<T> = Result<T, (Span, Error)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

pub(super) struct Machine<'a> {
    pub program: &'a Program<'a>,
    pub source: &'a str,
    pub memory: Memory,
    pub output: Output,
    pub calls: Calls<'a>,
    pub libraries: HashMap<&'a str, Library>,
    /// The statement that is being followed.
    pub site: Span,
    /// The element that was read last, which tells an expression's type.
    pub last_read: Option<Place>,
    /// The block of each `static` variable, by the address of its declaration.
    pub statics: HashMap<usize, usize>,
    /// So many blocks outlive their scope, for the sake of those.
    pub lasting_blocks: usize,
    /// A loop that never ends has been reached, and nothing after it is.
    pub has_halted: bool,
    /// How many functions have been entered and not left.
    pub entered: usize,
    pub steps: usize,
    /// How often something was not understood.
    pub doubts: usize,
    globals: HashMap<&'a str, usize>,
    locals: Vec<(&'a str, usize)>,
    /// Where the current function's locals start; `None` outside any block.
    frame: Option<usize>,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program<'a>, source: &'a str, request: &'a Request) -> Self {
        let (mut memory, libraries, site, globals, locals): (Memory, _, _, _, _) =
            Default::default();
        program.texts.iter().for_each(|text| _ = memory.add_text(text));
        let (output, calls) = (Output::new(program.comments.len()), Calls::new(program, request));
        Self {
            program,
            source,
            memory,
            output,
            calls,
            libraries,
            site,
            globals,
            locals,
            last_read: None,
            statics: HashMap::new(),
            lasting_blocks: 0,
            has_halted: false,
            entered: 0,
            frame: None,
            steps: 0,
            depth: 0,
            doubts: 0,
        }
    }

    pub fn run(&mut self) -> Ran<()> {
        self.program.oddities.iter().for_each(|(span, oddity)| self.complain(*span, oddity));
        for statement in &self.program.top {
            self.execute(statement)?;
            self.has_halted = false;
        }
        for function in self.starting_points() {
            self.enter(function, Vec::new())?;
            self.has_halted &= function.name == "setup";
        }
        self.abandon_transaction();
        self.send_tables()
    }

    pub fn spend(&mut self, steps: usize) -> Ran<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MOST_STEPS {
            return Err((
                self.site,
                Error::limit("following this takes more than the limit of 40 million steps"),
            ));
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        self.spend(1)?;
        if self.depth == DEEPEST {
            return Err((
                self.site,
                Error::limit("calls and blocks are nested past the limit of 300 deep"),
            ));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// `what` goes on from the code itself, as in "is not C".
    pub fn complain(&mut self, span: Span, what: &str) {
        self.doubts += 1;
        self.output.not_understood(self.source, span, what);
    }

    pub fn is_global(&self) -> bool {
        self.frame.is_none()
    }

    pub fn declare_as(&mut self, name: &'a str, kind: Type, value: Value) {
        let block = self.memory.add(kind, vec![value]);
        self.name_block(name, block);
    }

    pub fn name_block(&mut self, name: &'a str, block: usize) {
        if self.is_global() {
            _ = self.globals.insert(name, block)
        } else {
            self.locals.push((name, block))
        }
    }

    pub fn variable(&mut self, name: &str) -> Ran<Option<Place>> {
        let first = self.frame.unwrap_or(self.locals.len());
        self.spend((self.locals.len() - first) / 8)?;
        let local = self.locals[first..]
            .iter()
            .rev()
            .find(|(listed, _)| *listed == name)
            .map(|(_, block)| block);
        Ok(local.or_else(|| self.globals.get(name)).and_then(|block| Value::Array(*block).place()))
    }

    /// What is declared within is dropped afterwards.
    fn in_scope<T>(&mut self, frame: usize, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        let (locals, blocks, outer) =
            (self.locals.len(), self.memory.0.len(), self.frame.replace(frame));
        let result = work(self);
        self.locals.truncate(locals);
        self.memory.0.truncate(blocks.max(self.lasting_blocks));
        self.frame = outer;
        result
    }

    pub fn enter(&mut self, function: &'a Function<'a>, arguments: Vec<Value>) -> Ran<Value> {
        self.entered += 1;
        let flow = self.in_scope(self.locals.len(), |machine| {
            machine.spend(function.parameters.len())?;
            for (index, (name, kind)) in function.parameters.iter().enumerate() {
                let value = arguments.get(index).copied().unwrap_or(Value::Unknown);
                machine.declare_as(name, *kind, value.place().map_or(value, Value::Pointer));
            }
            machine.execute(&function.body)
        })?;
        self.entered -= 1;
        Ok(if let Flow::Return(value) = flow {
            value.stored_as(function.result)
        } else {
            Value::Unknown
        })
    }

    pub fn execute(&mut self, statement: &'a Statement<'a>) -> Ran<Flow> {
        if self.has_halted {
            return Ok(Flow::Return(Value::Unknown));
        }
        let (outer, items) =
            (std::mem::replace(&mut self.site, statement.span), self.output.items.len());
        self.output.comment(statement.before.clone(), false);
        let flow = self.nested(|machine| machine.follow(statement))?;
        let has_own_line =
            matches!(statement.kind, Does::Evaluate(_)) && self.output.has_statement_since(items);
        self.output.comment(statement.beside.clone(), has_own_line);
        self.site = outer;
        Ok(flow)
    }

    fn sequence(&mut self, statements: &'a [Statement<'a>]) -> Ran<Flow> {
        self.in_scope(self.frame.unwrap_or(self.locals.len()), |machine| {
            let mut flows = statements.iter().map(|statement| machine.execute(statement));
            flows.find(|flow| !matches!(flow, Ok(Flow::Next))).unwrap_or(Ok(Flow::Next))
        })
    }

    fn follow(&mut self, statement: &'a Statement<'a>) -> Ran<Flow> {
        match &statement.kind {
            Does::Nothing | Does::Case(_) => {}
            Does::Evaluate(expression) => self.perform(expression)?,
            Does::Declare(variables) => {
                variables.iter().try_for_each(|variable| self.declare(variable))?
            }
            Does::Construct(class, name, arguments) => self.construct(class, name, arguments)?,
            Does::Block(statements) => return self.sequence(statements),
            Does::If(test, then, otherwise) => match (self.evaluate(test)?.truth(), otherwise) {
                (Some(true), _) => return self.execute(then),
                (Some(false), Some(otherwise)) => return self.execute(otherwise),
                (Some(false), None) => {}
                (None, _) => self.leave_out(statement, UNKNOWN_CONDITION)?,
            },
            Does::Loop(parts) => return self.repeat(parts, statement),
            Does::Switch(value, body) => return self.switch(value, body, statement),
            Does::Break => return Ok(Flow::Break),
            Does::Continue => return Ok(Flow::Continue),
            Does::Return(value) => {
                return Ok(Flow::Return(
                    value.as_ref().map_or(Ok(Value::Unknown), |value| self.evaluate(value))?,
                ));
            }
            Does::Unknown => self.leave_out(statement, "is not C that is understood here")?,
        }
        Ok(Flow::Next)
    }

    fn perform(&mut self, expression: &'a Expression<'a>) -> Ran<()> {
        let plain = expression.plain();
        // As `LCD_RST_LOW;`, whose name says more than the register that it sets.
        if expression.written_name().map_or(Ok(false), |name| self.set_pin_by_name(name))? {
            return Ok(());
        }
        let (before, value) = (self.doubts, self.evaluate(plain)?);
        let has_effect = matches!(plain, Expression::Call(_) | Expression::Assign(..));
        if value == Value::Unknown
            && !has_effect
            && self.doubts == before
            && !matches!(plain, Expression::Count(..) | Expression::Cast(..))
        {
            self.complain(self.site, "uses something that this file does not define");
        }
        Ok(())
    }

    pub fn tokens(&mut self, statement: &Statement) -> Ran<&'a [Token<'a>]> {
        self.spend(statement.tokens.len() / 4)?;
        Ok(&self.program.tokens[statement.tokens.clone()])
    }

    /// Whatever the statement might have set is unknown from here on.
    pub fn leave_out(&mut self, statement: &Statement, why: &str) -> Ran<()> {
        self.complain(statement.span, why);
        let tokens = self.tokens(statement)?;
        let changes = |token: &Token| {
            token.is("++") || token.is("--") || ASSIGNMENTS.iter().any(|mark| token.is(mark))
        };
        for (index, token) in tokens.iter().enumerate() {
            let Some(place) = token.name().map_or(Ok(None), |name| self.variable(name))? else {
                continue;
            };
            let after = &tokens[index + 1..];
            let element_end =
                after.iter().take(32).position(|token| token.is("]")).filter(|_| after[0].is("["));
            if element_end.and_then(|end| after.get(end + 1)).is_some_and(changes) {
                let forgotten = self.memory.forget(self.memory.get(place));
                self.spend(forgotten / 8)?;
            } else if after.first().is_some_and(changes)
                || tokens[..index].last().is_some_and(|last| last.is("++") || last.is("--"))
            {
                self.memory.set(place, Value::Unknown);
            }
        }
        Ok(())
    }

    fn switch(
        &mut self,
        value: &'a Expression<'a>,
        body: &'a Statement<'a>,
        statement: &Statement,
    ) -> Ran<Flow> {
        let (Value::Integer(value), Does::Block(statements)) = (self.evaluate(value)?, &body.kind)
        else {
            return self.leave_out(statement, UNKNOWN_CONDITION).map(|()| Flow::Next);
        };
        self.spend(statements.len())?;
        let mut chosen =
            statements.iter().position(|statement| matches!(statement.kind, Does::Case(None)));
        for (index, case) in statements.iter().enumerate() {
            let Does::Case(Some(label)) = &case.kind else { continue };
            match self.evaluate(label)?.integer() {
                Some(label) if label == value => chosen = Some(index),
                Some(_) => continue,
                None => return self.leave_out(statement, UNKNOWN_CONDITION).map(|()| Flow::Next),
            }
            break;
        }
        let flow = self.sequence(&statements[chosen.unwrap_or(statements.len())..])?;
        Ok(if flow == Flow::Break { Flow::Next } else { flow })
    }
}

pub(super) const UNKNOWN_CONDITION: &str =
    "depends on a value that is not known here, so all that it controls is left out";
