//! Loops, and how far to follow one that does not end.

use super::evaluate::constant;
use super::lexer::Token;
use super::machine::{Flow, Machine, Ran, UNKNOWN_CONDITION};
use super::memory::Value;
use super::syntax::{Loop, Statement};

/// A loop that takes this many and calls nothing is there to pass the time.
const IDLE_STEPS: usize = 400_000;

fn is_call(pair: &[Token]) -> bool {
    pair[1].is("(")
        && pair[0].name().is_some_and(|name| {
            !matches!(name, "for" | "while" | "if") && !name.to_lowercase().contains("nop")
        })
}

impl<'a> Machine<'a> {
    pub fn repeat(&mut self, parts: &'a Loop<'a>, statement: &'a Statement<'a>) -> Ran<Flow> {
        let tokens = self.tokens(statement)?;
        let has = |word| tokens.iter().any(|token| token.is(word));
        let is_idle = !tokens.windows(2).any(is_call);
        let is_endless =
            parts.test.as_ref().is_none_or(|test| constant(test).is_some_and(|value| value != 0));
        let (can_break, can_end) = (has("break"), has("break") || has("return"));
        let (first_step, doubts) = (self.steps, self.doubts);
        if let Some(start) = &parts.start {
            self.execute(start)?;
        }
        for passes in 1_usize.. {
            let test = parts.test.as_ref().filter(|_| parts.tests_first || passes > 1);
            match test.map_or(Ok(Value::Integer(1)), |test| self.evaluate(test))?.truth() {
                Some(true) => {}
                Some(false) => break,
                None => return self.leave_out(statement, UNKNOWN_CONDITION).map(|()| Flow::Next),
            }
            match self.execute(&parts.body)? {
                Flow::Break => break,
                flow @ Flow::Return(_) => return Ok(flow),
                _ => {}
            }
            parts.step.iter().try_for_each(|step| self.evaluate(step).map(drop))?;
            let is_long = self.steps - first_step > IDLE_STEPS;
            // What would end it is among what was not understood, as a key press is.
            let may_end = can_end && self.doubts > doubts;
            if is_endless && (!can_end || may_end || is_long) {
                if !is_idle || self.entered > 1 {
                    let fate =
                        if may_end { "has no end that is known here" } else { "does not end" };
                    let count = if passes == 1 { "once".into() } else { format!("{passes} times") };
                    let what = format!("{fate}, and is followed {count}");
                    self.output.assumed(self.source, statement.span, &what);
                }
                self.has_halted |= !may_end;
                return Ok(if may_end && can_break {
                    Flow::Next
                } else {
                    Flow::Return(Value::Unknown)
                });
            }
            if is_idle && is_long {
                let why = "is a long loop that calls nothing, and its time is not known";
                return self.leave_out(statement, why).map(|()| Flow::Next);
            }
        }
        Ok(Flow::Next)
    }
}
