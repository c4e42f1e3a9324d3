//! Working out expressions.

use super::machine::{Machine, Ran};
use super::memory::{Place, Value};
use super::syntax::{Expression, Type};

/// The value of an expression of literals alone, as after `#if`.
pub(super) fn constant(expression: &Expression) -> Option<i64> {
    match expression {
        Expression::Integer(value) => Some(*value),
        Expression::Character(code) => Some((*code).into()),
        Expression::Named(_, inner) => constant(inner),
        Expression::Unary(operator, inner) => {
            unary(operator, Value::Integer(constant(inner)?))?.integer()
        }
        Expression::Binary(operator, pair) => {
            integers(operator, constant(&pair.0)?, constant(&pair.1)?)
        }
        Expression::Name(name) => well_known(name).integer(),
        _ => None,
    }
}

fn well_known(name: &str) -> Value {
    match name {
        "true" | "TRUE" | "HIGH" | "GPIO_PIN_SET" | "portTICK_PERIOD_MS" | "portTICK_RATE_MS" => {
            Value::Integer(1)
        }
        "false" | "FALSE" | "LOW" | "GPIO_PIN_RESET" | "NULL" => Value::Integer(0),
        "BIN" => Value::Integer(2),
        "OCT" => Value::Integer(8),
        "DEC" => Value::Integer(10),
        "HEX" => Value::Integer(16),
        _ => Value::Unknown,
    }
}

fn unary(operator: &str, value: Value) -> Option<Value> {
    Some(match (operator, value) {
        ("!", _) => Value::Integer((!value.truth()?).into()),
        ("-", Value::Real(real)) => Value::Real(-real),
        ("-", _) => Value::Integer(value.integer()?.wrapping_neg()),
        ("~", _) => Value::Integer(!value.integer()?),
        _ => value,
    })
}

fn compare<T: PartialOrd>(operator: &str, left: T, right: T) -> Option<i64> {
    let holds = match operator {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        ">" => left > right,
        "<=" => left <= right,
        ">=" => left >= right,
        _ => return None,
    };
    Some(holds.into())
}

fn integers(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "<<" => left.checked_shl(right.try_into().ok()?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "&&" => Some((left != 0 && right != 0).into()),
        "||" => Some((left != 0 || right != 0).into()),
        _ => compare(operator, left, right),
    }
}

fn operate(operator: &str, left: Value, right: Value) -> Option<Value> {
    if let (Value::Integer(left), Value::Integer(right)) = (left, right) {
        return integers(operator, left, right).map(Value::Integer);
    }
    Some(match (operator, left.place(), right.place()) {
        (",", ..) => right,
        ("+", Some(place), None) => Value::Pointer(place.plus(right.integer()?)?),
        ("-", Some(place), None) => Value::Pointer(place.plus(right.integer()?.checked_neg()?)?),
        (_, Some(left), Some(right)) if left.block == right.block => {
            Value::Integer(integers(operator, left.index.into(), right.index.into())?)
        }
        ("==" | "!=", Some(_), None) if right == Value::Integer(0) => {
            Value::Integer((operator == "!=").into())
        }
        _ => match (operator, left.real()?, right.real()?) {
            ("+", left, right) => Value::Real(left + right),
            ("-", left, right) => Value::Real(left - right),
            ("*", left, right) => Value::Real(left * right),
            ("/", left, right) => Value::Real(left / right),
            (_, left, right) => Value::Integer(compare(operator, left, right)?),
        },
    })
}

impl<'a> Machine<'a> {
    pub fn evaluate(&mut self, expression: &'a Expression<'a>) -> Ran<Value> {
        Ok(self.nested(|machine| machine.value_of(expression))?.unwrap_or(Value::Unknown))
    }

    fn value_of(&mut self, expression: &'a Expression<'a>) -> Ran<Option<Value>> {
        Ok(match expression {
            Expression::Integer(value) => Some(Value::Integer(*value)),
            Expression::Character(code) => Some(Value::Integer((*code).into())),
            Expression::Real(value) => Some(Value::Real(*value)),
            Expression::Text(block) => Some(Value::Array(*block)),
            Expression::Named(_, inner) => Some(self.evaluate(inner)?),
            Expression::Name(name) => Some(
                self.variable(name)?
                    .map_or_else(|| well_known(name), |place| self.memory.get(place)),
            ),
            Expression::Unary("*", _) | Expression::Member(..) => {
                self.place_of(expression)?.map(|place| self.read(place))
            }
            Expression::Unary("&", inner) => self.place_of(inner)?.map(Value::Pointer),
            Expression::Unary(operator, inner) => unary(operator, self.evaluate(inner)?),
            Expression::Binary(operator @ ("&&" | "||"), pair) => {
                match self.evaluate(&pair.0)?.truth() {
                    Some(settled) if settled == (*operator == "||") => {
                        Some(Value::Integer(settled.into()))
                    }
                    Some(_) => {
                        self.evaluate(&pair.1)?.truth().map(|truth| Value::Integer(truth.into()))
                    }
                    None => None,
                }
            }
            Expression::Binary(",", pair) => {
                self.evaluate(&pair.0).and_then(|_| self.evaluate(&pair.1)).map(Some)?
            }
            Expression::Binary(operator, pair) => {
                operate(operator, self.evaluate(&pair.0)?, self.evaluate(&pair.1)?)
            }
            Expression::Assign(operator, pair) => self.assign(*operator, &pair.0, &pair.1)?,
            Expression::Count(step, is_after, inner) => self.place_of(inner)?.and_then(|place| {
                let old = self.memory.get(place);
                let new = self
                    .memory
                    .set(place, operate("+", old, Value::Integer(*step)).unwrap_or(Value::Unknown));
                if *is_after { Some(old) } else { new }
            }),
            Expression::Choice(parts) => match self.evaluate(&parts[0])?.truth() {
                Some(truth) => Some(self.evaluate(&parts[if truth { 1 } else { 2 }])?),
                None => None,
            },
            Expression::Cast(kind, inner) => Some(self.evaluate(inner)?.stored_as(*kind)),
            Expression::SizeOf(inner) => match &**inner {
                Expression::Text(block) => {
                    Some(Value::Integer(self.memory.0[*block].values.len() as i64))
                }
                _ => self
                    .place_of(inner)?
                    .and_then(|place| self.memory.size(place))
                    .map(Value::Integer),
            },
            Expression::Call(call) => Some(self.call(call)?),
            Expression::Unknown => None,
        })
    }

    /// A table's comment goes with the byte that is sent next.
    pub fn read(&mut self, place: Place) -> Value {
        self.output.beside_next.extend(self.memory.comments(place).into_iter().flatten().take(4));
        self.last_read = Some(place);
        self.memory.get(place)
    }

    fn place_of(&mut self, expression: &'a Expression<'a>) -> Ran<Option<Place>> {
        Ok(match expression {
            Expression::Name(name) => self.variable(name)?,
            Expression::Named(_, inner) => self.place_of(inner)?,
            Expression::Unary("*", inner) => self.evaluate(inner)?.place(),
            Expression::Member(inner, name) => {
                let offset = self.program.members.get(name).copied().flatten();
                self.evaluate(inner)?
                    .place()
                    .zip(offset)
                    .and_then(|(place, offset)| place.plus(offset))
            }
            _ => None,
        })
    }

    fn assign(
        &mut self,
        operator: Option<&str>,
        target: &'a Expression<'a>,
        source: &'a Expression<'a>,
    ) -> Ran<Option<Value>> {
        let (value, place) = (self.evaluate(source)?, self.place_of(target)?);
        let stored = place.and_then(|place| {
            let value = operator
                .map_or(Some(value), |operator| operate(operator, self.memory.get(place), value));
            self.memory.set(place, value.unwrap_or(Value::Unknown))
        });
        match (stored, target.written_name(), operator) {
            (Some(_), ..) => {}
            (_, Some(name), None) if self.set_pin(name, value)? => {}
            // A fragment's counter is declared in the part that was not copied.
            (_, Some(name), None)
                if name.len() <= 4
                    && name.chars().all(|letter| letter.is_ascii_lowercase())
                    && crate::names::pin_of(name).is_none() =>
            {
                self.declare_as(name, Type::Integer { bytes: 4, signed: true }, value);
            }
            (_, name, _) => {
                if name.and_then(crate::names::pin_of).is_none() {
                    self.calls.pins.port = value.integer().filter(|_| operator.is_none());
                }
                self.complain(
                    self.site,
                    "sets a pin, a register or something else that this file does not declare",
                )
            }
        }
        Ok(Some(stored.unwrap_or(value)))
    }
}
