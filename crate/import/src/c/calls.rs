//! What each call does: send, wait, or lead into a function of the file.

use super::evaluate::constant;
use super::functions::{level_parameter, mode_among};
use super::machine::{Machine, Ran};
use super::memory::{Place, Value};
use super::output::Item;
use super::roles::{self, Role};
use super::syntax::{Call, Expression, Function};
use dotglass_emulator::Register;

impl<'a> Machine<'a> {
    pub fn call(&mut self, call: &'a Call<'a>) -> Ran<Value> {
        let outer = std::mem::replace(&mut self.site, call.span);
        let values = call
            .arguments
            .iter()
            .map(|argument| self.evaluate(argument))
            .collect::<Ran<Vec<_>>>()?;
        let result = if call.receiver.is_some_and(|object| self.libraries.contains_key(object)) {
            self.call_library(call, &values).map(|()| Value::Unknown)?
        } else if self.call_i2c(call, &values)? {
            Value::Unknown
        } else if let Some(result) = self.call_well_known(call, &values)? {
            result
        } else {
            self.call_by_role(call, values)?
        };
        self.site = outer;
        Ok(result)
    }

    fn call_well_known(&mut self, call: &Call, values: &[Value]) -> Ran<Option<Value>> {
        let text_length =
            |machine: &Self, text: Value| Some(machine.memory.bytes(text.place()?, None)?.len());
        let pin = call.arguments.iter().rev().nth(1).and_then(Expression::written_name);
        Ok(Some(match (call.name, values, pin) {
            (name, ..)
                if self.calls.defined.contains_key(name) || self.calls.chosen(name).is_some() =>
            {
                return Ok(None);
            }
            ("F" | "PSTR" | "pdMS_TO_TICKS" | "byte" | "char" | "uint8_t", [value], _) => *value,
            ("_BV" | "bit" | "BIT", [Value::Integer(bit @ 0..32)], _) => Value::Integer(1 << bit),
            ("pgm_read_byte" | "pgm_read_byte_near", [pointer], _) => {
                pointer.place().map_or(Value::Unknown, |place| self.read(place))
            }
            ("strlen", [text], _) => {
                let length = text_length(self, *text);
                self.spend(length.unwrap_or(1 << 16) / 8)?;
                length.map_or(Value::Unknown, |length| Value::Integer(length as i64))
            }
            (
                "digitalWrite" | "HAL_GPIO_WritePin" | "gpio_put" | "gpio_set_level",
                [.., level],
                Some(pin),
            ) if self.set_pin(pin, *level)? => Value::Unknown,
            (name, [], _) if self.set_pin_by_name(name)? => Value::Unknown,
            _ => return Ok(None),
        }))
    }

    fn call_by_role(&mut self, call: &'a Call<'a>, values: Vec<Value>) -> Ran<Value> {
        let function = self.calls.defined.get(call.name).copied();
        let (role, is_sure) = match (self.role(call), function) {
            (Some((Role::Follow, _)), Some(function)) => return self.enter(function, values),
            (None | Some((Role::Follow, _)), _) => {
                // It may well fill a buffer, as `sprintf` does.
                let buffer = values.first().filter(|value| {
                    value
                        .place()
                        .is_some_and(|place| place.block as usize >= self.program.texts.len())
                });
                let forgotten = buffer.map_or(0, |buffer| self.memory.forget(*buffer));
                self.complain(call.span, "is not a call that is known to send or to wait");
                return self.spend(forgotten / 8).map(|()| Value::Unknown);
            }
            (Some(known), _) => known,
        };
        let sender = function.filter(|_| matches!(role, Role::Command | Role::Data | Role::Either));
        self.with_selects_of(sender, values.clone(), |machine| {
            let values =
                if role == Role::Either { values } else { what_is_sent(call, sender, values) };
            machine.act(call, (role, is_sure), &values)
        })
    }

    fn act(
        &mut self,
        call: &'a Call<'a>,
        (role, is_sure): (Role, bool),
        values: &[Value],
    ) -> Ran<Value> {
        let register = if role == Role::Command { Register::Command } else { Register::Data };
        match (role, role.unit(), values) {
            (Role::Ignore, ..) => {
                return Ok(Value::Integer(call.name.to_lowercase().contains("ready").into()));
            }
            (Role::Reset, ..) => self.output.add(Item::Reset, call.span),
            (_, Some(unit), [] | [_]) => {
                let factor = roles::factor(call.name);
                let count = values.first().map_or(factor.map(|_| 1.0), |count| count.real());
                let Some(count) = count else { return self.unknown_value(call) };
                self.output.add(
                    Item::Wait((count * factor.unwrap_or(1.0) * unit as f64).round() as u64),
                    call.span,
                );
                if !is_sure && !std::mem::replace(&mut self.output.has_guessed_unit, true) {
                    self.output.assumed(self.source, call.span, "is taken to count milliseconds");
                }
            }
            (Role::Nibble, _, [Value::Integer(value), ..]) => self.strobe(*value),
            (Role::Nibble, _, []) => {
                let Some(port) = self.calls.pins.port else { return self.unknown_value(call) };
                self.output.assumed(
                    self.source,
                    call.span,
                    "is taken to send what a port was last given",
                );
                self.strobe(port);
            }
            (Role::Either, _, [first, second]) => {
                let function = self.calls.defined.get(call.name).copied();
                let takes_level_first = function.and_then(level_parameter) == Some(0);
                let by_place = || {
                    Some((
                        usize::from(!takes_level_first),
                        if takes_level_first { first } else { second }.truth()?,
                    ))
                };
                let Some((index, is_data)) = mode_among(&call.arguments).or_else(by_place) else {
                    return self.unknown_value(call);
                };
                self.send(
                    if is_data { Register::Data } else { Register::Command },
                    values[1 - index],
                    None,
                )?;
            }
            (Role::Command | Role::Data, _, [value]) => {
                if call.arguments.last().and_then(constant).is_some_and(|value| value > 0xFF) {
                    self.complain(call.span, "has a value that is more than a byte, of which the low eight bits are sent");
                }
                self.send(register, *value, None)?
            }
            (Role::Command | Role::Data, _, [buffer, Value::Integer(length @ 0..)])
                if buffer.place().is_some() =>
            {
                self.send(register, *buffer, usize::try_from(*length).ok().or(Some(usize::MAX)))?
            }
            _ if values.contains(&Value::Unknown) => return self.unknown_value(call),
            _ => self.complain(
                call.span,
                &format!("does not have the arguments of a `{}` function", role.name()),
            ),
        }
        Ok(Value::Unknown)
    }

    fn strobe(&mut self, value: i64) {
        let nibble = if value > 0x0F { value >> 4 } else { value };
        self.output.add(Item::Nibble(nibble as u8 & 0x0F), self.site);
    }

    fn unknown_value(&mut self, call: &Call) -> Ran<Value> {
        self.complain(call.span, UNKNOWN_VALUE);
        Ok(Value::Unknown)
    }

    /// A byte, or what a pointer points to: so many bytes, or else a string.
    pub fn send(&mut self, register: Register, value: Value, length: Option<usize>) -> Ran<()> {
        match (value, value.place()) {
            (Value::Integer(byte), _) => self.output.send(register, byte as u8, self.site),
            (_, Some(place)) => self.send_from(register, place, length)?,
            _ => self.complain(self.site, UNKNOWN_VALUE),
        }
        Ok(())
    }

    pub fn send_from(
        &mut self,
        register: Register,
        start: Place,
        length: Option<usize>,
    ) -> Ran<()> {
        for (offset, byte) in (0..).zip(self.bytes_to_send(start, length)?) {
            start.plus(offset).map(|place| self.read(place));
            self.output.send(register, byte, self.site);
        }
        Ok(())
    }

    /// None at all, and a complaint, unless every one is known.
    pub fn bytes_to_send(&mut self, start: Place, length: Option<usize>) -> Ran<Vec<u8>> {
        let bytes = self.memory.bytes(start, length);
        self.spend(bytes.as_ref().map_or(1 << 12, Vec::len))?;
        if bytes.is_none() {
            self.complain(
                self.site,
                "sends bytes that are not known here, or that are past the end of their array",
            );
        }
        Ok(bytes.unwrap_or_default())
    }
}

pub(super) const UNKNOWN_VALUE: &str =
    "needs a value that is not known here, such as a name from another file";

/// The arguments without those that say how or where to send.
fn what_is_sent(call: &Call, sender: Option<&Function>, values: Vec<Value>) -> Vec<Value> {
    let is_aside = |index: usize| {
        let parameter = sender.and_then(|sender| sender.parameters.get(index));
        parameter.is_some_and(|(name, _)| roles::is_aside(name))
            || (index == 0 && is_handle(&call.arguments[0]))
    };
    let kept: Vec<_> =
        (0..values.len()).filter(|index| !is_aside(*index)).map(|index| values[index]).collect();
    if kept.is_empty() { values } else { kept }
}

/// Whether an argument is the device or bus that many drivers pass first.
fn is_handle(argument: &Expression) -> bool {
    let name = if let Expression::Unary("&", inner) = argument {
        inner.written_name()
    } else {
        argument.written_name()
    };
    let name = name.unwrap_or_default().to_lowercase();
    ["dev", "handle", "ctx", "spi", "i2c", "u8x8", "u8g"].iter().any(|part| name.contains(part))
        || matches!(&name[..], "lcd" | "oled" | "display" | "disp")
}
