//! What the words in a function's body say of it, before it is followed.

use super::evaluate::constant;
use super::lexer::{Kind, Token};
use super::syntax::Expression;
use crate::names::{pin_of, words};

/// The transmit registers of the 8051, AVR and PIC.
const SERIAL_REGISTERS: [&str; 6] = ["SBUF", "S2BUF", "UDR", "UDR0", "TXREG", "TX1REG"];

fn names<'a>(token: &Token<'a>) -> impl Iterator<Item = &'a str> {
    token.alias.into_iter().chain(token.name())
}

pub(super) fn mentions_pin(tokens: &[Token], pins: &[&str]) -> bool {
    tokens.iter().flat_map(names).filter_map(pin_of).any(|pin| pins.contains(&pin.name))
}

pub(super) fn uses_serial_port(tokens: &[Token]) -> bool {
    tokens.iter().flat_map(names).any(|name| {
        SERIAL_REGISTERS.contains(&name)
            || words(name).iter().any(|word| matches!(&word[..], "uart" | "usart"))
    })
}

/// Each function that is called, with the first token of its arguments.
pub(super) fn callees<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = (&'a str, Kind<'a>)> {
    let call = |three: &[Token<'a>]| Some((three[0].name()?, three[2].kind));
    tokens.windows(3).filter(|three| three[1].is("(")).filter_map(call)
}

/// The one level that some code gives RS or D/C.
pub(super) fn register_level(tokens: &[Token]) -> Option<bool> {
    let sets_direction = |statement: &[Token]| {
        let starts = ["DDR", "TRIS", "pinMode"];
        statement.iter().flat_map(names).any(|name| starts.iter().any(|start| name.contains(start)))
    };
    let mut levels = tokens
        .split(|token| token.is(";") || token.is("{") || token.is("}"))
        .filter(|statement| mentions_pin(statement, &["rs"]) && !sets_direction(statement))
        .map(level_set_by);
    levels.next()?.filter(|first| levels.all(|level| level == Some(*first)))
}

/// As in `RS = 1`, `digitalWrite(DC, LOW)`, `PORTB |= 1 << RS` or `LCD_RS_Clr()`.
fn level_set_by(statement: &[Token]) -> Option<bool> {
    let has = |mark| statement.iter().any(|token| token.is(mark));
    if has("|=") || has("&=") {
        return Some(has("|="));
    }
    let mut backwards = statement.iter().rev().filter(|token| !token.is(")") && !token.is("("));
    let (last, before) = (backwards.next()?, backwards.next());
    let value = match last.kind {
        Kind::Integer(value) => Some(value),
        Kind::Name(name) => constant(&Expression::Name(name)),
        _ => None,
    };
    // In `sbi(PORTB, RS)` the last is the pin's number.
    let is_level = before.is_some_and(|before| before.is("=") || before.is(","))
        && (last.span == statement[0].span || !mentions_pin(&[*last], &["rs"]));
    let by_name = names(&statement[0]).flat_map(words).find_map(|word| match &word[..] {
        "high" | "hi" | "h" | "sbi" | "setb" => Some(true),
        "low" | "lo" | "l" | "cbi" | "clr" | "clear" | "reset" | "clrb" => Some(false),
        _ => None,
    });
    // `set` is weaker, since `gpio_set_level(DC, 0)` has it too.
    let says_set = || names(&statement[0]).flat_map(words).any(|word| word == "set");
    let takes_level = names(&statement[0]).flat_map(words).any(|word| word == "level");
    by_name
        .or(value.filter(|_| is_level).map(|value| value != 0))
        .or_else(|| (says_set() && !takes_level).then_some(true))
}
