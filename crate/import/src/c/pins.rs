//! The pins that a script can express: reset, and the selects of two halves.

use super::bodies;
use super::machine::{Machine, Ran};
use super::memory::Value;
use super::output::Item;
use super::syntax::Function;
use crate::names::{pin_of, words};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Pins {
    is_in_reset: bool,
    /// Whether CS1 and CS2 are high.
    selects: [bool; 2],
    /// What those were when E last rose.
    strobed: Option<[bool; 2]>,
    /// The last number that was written to something outside the file, as to a port.
    pub port: Option<i64>,
    /// For each sender, whether it sets the selects itself.
    senders: HashMap<String, bool>,
}

impl<'a> Machine<'a> {
    /// Returns whether it is one of those pins.
    pub fn set_pin(&mut self, name: &str, level: Value) -> Ran<bool> {
        self.spend(20)?;
        let (Some(pin), Some(is_high)) = (pin_of(name), level.truth()) else { return Ok(false) };
        let pins = &mut self.calls.pins;
        match pin.name {
            "rst" if std::mem::replace(&mut pins.is_in_reset, !is_high) && is_high => {
                self.output.add(Item::Reset, self.site)
            }
            "rst" => {}
            "cs1" | "cs2" => {
                pins.selects[usize::from(pin.name == "cs2")] = is_high;
                self.select(self.calls.pins.selects);
            }
            "e" if is_high => {
                pins.strobed = Some(pins.selects);
                return Ok(false);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn select(&mut self, levels: [bool; 2]) {
        self.output.add(Item::Select(levels.map(|is_high| !is_high)), self.site);
    }

    /// Does `send` with the halves that a sender's own body selects for its strobe.
    pub fn with_selects_of(
        &mut self,
        function: Option<&'a Function<'a>>,
        arguments: Vec<Value>,
        send: impl FnOnce(&mut Self) -> Ran<Value>,
    ) -> Ran<Value> {
        let Some(function) = function.filter(|function| self.sets_selects(function)) else {
            return send(self);
        };
        let (was_muted, doubts) = (std::mem::replace(&mut self.output.is_muted, true), self.doubts);
        self.calls.pins.strobed = None;
        self.enter(function, arguments)?;
        (self.output.is_muted, self.doubts) = (was_muted, doubts);
        match self.calls.pins.strobed {
            Some(levels) => self.select(levels),
            None => {
                self.complain(function.body.span, "selects a half in a way that is not understood")
            }
        }
        let result = send(self);
        self.select(self.calls.pins.selects);
        result
    }

    /// In its body, or in that of a function which it calls.
    fn sets_selects(&mut self, function: &Function) -> bool {
        let (program, calls) = (self.program, &mut self.calls);
        let body = |function: &Function| &program.tokens[function.body.tokens.clone()];
        let sets = |function: &Function| bodies::mentions_pin(body(function), &["cs1", "cs2"]);
        *calls.pins.senders.entry(function.name.into()).or_insert_with(|| {
            let callees: HashSet<_> =
                bodies::callees(body(function)).map(|(name, _)| name).collect();
            sets(function)
                || callees
                    .iter()
                    .filter_map(|name| calls.defined.get(name))
                    .any(|callee| sets(callee))
        })
    }

    /// As `OLED_RST_Clr()` or `LCD_RES_HIGH`.
    pub fn set_pin_by_name(&mut self, name: &str) -> Ran<bool> {
        self.spend(20)?;
        let words = words(name);
        let level = match words.last().map(String::as_str) {
            Some("set" | "high" | "h" | "hi") => 1,
            Some("clr" | "clear" | "low" | "l" | "lo") => 0,
            _ => return Ok(false),
        };
        let pin = name.rsplit_once('_').map_or(name, |(pin, _)| pin);
        self.set_pin(pin, Value::Integer(level))
    }
}
