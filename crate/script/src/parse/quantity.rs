//! Operands that are a number with a unit: times and rates.

use super::operands::{Operands, folded};
use crate::error::{listed, quoted};
use crate::lexer::Kind;
use crate::{Error, FULL, literal};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND, SECOND};

struct Unit {
    name: &'static str,
    /// In nanoseconds or in hertz.
    size: u64,
}

const TIME_UNITS: [Unit; 4] = [
    Unit { name: "s", size: SECOND },
    Unit { name: "ms", size: MILLISECOND },
    Unit { name: "us", size: MICROSECOND },
    Unit { name: "ns", size: 1 },
];

const RATE_UNITS: [Unit; 3] = [
    Unit { name: "Hz", size: 1 },
    Unit { name: "kHz", size: 1_000 },
    Unit { name: "MHz", size: 1_000_000 },
];

const HIGHEST_HERTZ: u64 = 1_000_000_000;

impl Operands<'_> {
    pub fn time(&mut self) -> Result<Nanos, Error> {
        self.quantity("a time such as 50ms", &TIME_UNITS, "ms")
    }

    /// In hertz.
    pub fn frequency(&mut self) -> Result<u32, Error> {
        let start = self.next_span();
        let hertz = self.quantity("a rate such as 400kHz", &RATE_UNITS, "kHz")?;
        if hertz == 0 || hertz > HIGHEST_HERTZ {
            let message = words!("expected a rate from 1 Hz to {} kHz", HIGHEST_HERTZ / 1000);
            return Err(Error::syntax(start.to(self.last), message));
        }
        Ok(hertz as u32)
    }

    /// `usual_unit` is suggested for a number that has none.
    fn quantity(&mut self, what: &str, units: &[Unit], usual_unit: &str) -> Result<u64, Error> {
        let first = self.word(what)?;
        let starts_unit = |character: char| !character.is_ascii_digit() && character != '.';
        let number_length = first.text.find(starts_unit).unwrap_or(first.text.len());
        let (number, mut unit_name) = first.text.split_at(number_length);
        // The unit may be a word of its own, as in `5 ms`.
        if unit_name.is_empty()
            && let Some(token) = self.take_if(|token| token.kind == Kind::Word)
        {
            unit_name = token.text;
        }
        let unit_name = folded(unit_name);

        let expected = |what: &str| {
            let message = words!("expected {what}, found {}", quoted(first.text));
            Error::syntax(first.span.to(self.last), message)
        };
        if literal::scaled(number, 1).is_none() {
            return Err(expected(what));
        }
        let Some(unit) = units.iter().find(|unit| unit.name.eq_ignore_ascii_case(&unit_name))
        else {
            let names = units.iter().map(|unit| unit.name);
            let error = expected(&words!("a number with one of the units {}", listed(names)));
            if !FULL {
                return Err(error);
            }
            let meant = if unit_name.is_empty() {
                Some(usual_unit)
            } else {
                similar_unit(&unit_name, units)
            };
            return Err(error.suggesting(meant.map(|unit| words!("{number}{unit}"))));
        };
        literal::scaled(number, unit.size).ok_or_else(|| expected("a smaller number"))
    }
}

/// The longest unit that starts a word, as with `msec`, or that the word is the start of.
fn similar_unit(word: &str, units: &[Unit]) -> Option<&'static str> {
    let is_similar = |name: &&str| {
        let name = name.to_ascii_lowercase();
        word.starts_with(&name) || name.starts_with(word)
    };
    units.iter().map(|unit| unit.name).filter(is_similar).max_by_key(|name| name.len())
}
