//! What follows `bus`: its name, and on I2C the address and a backpack's pins.

use super::operands::{Operands, folded};
use crate::error::quoted;
use crate::{Error, literal};
use dotglass_datasheet::{Bus, PinMap, module};
use dotglass_emulator::Wiring;

/// The PCF8574 has P0 to P7.
const BACKPACK_PINS: u8 = 8;

/// What was expected in place of a word, for the error's message.
type Expected = &'static str;

/// What follows `bus`, or is given to `--bus`.
pub(crate) fn wiring_from(text: &str) -> Result<Wiring, Error> {
    let mut operands = Operands::new(text, 0);
    let wiring = wiring(&mut operands)?;
    operands.end()?;
    Ok(wiring)
}

pub(super) fn wiring(operands: &mut Operands) -> Result<Wiring, Error> {
    let mut wiring = Wiring::new(bus(operands)?);
    while wiring.bus.is_i2c()
        && let Some(token) = operands.peek()
    {
        operands.skip();
        if let Err(what) = set_option(&mut wiring, &folded(token.text)) {
            let message = words!("expected {what}, found {}", quoted(token.text));
            return Err(Error::syntax(token.span, message));
        }
    }
    if let Some(pin) = pin_used_twice(wiring.pins) {
        let message = words!("two lines are on the backpack's pin {pin}");
        return Err(Error::syntax(operands.last, message));
    }
    Ok(wiring)
}

/// Takes the name of a bus of any module.
fn bus(operands: &mut Operands) -> Result<Bus, Error> {
    let mut choices = Vec::new();
    for module in module::ALL {
        for bus in module.buses() {
            let choice = (bus.name(), *bus);
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
    }
    operands.choice(&choices)
}

fn pin_used_twice(pins: PinMap) -> Option<u8> {
    let [d4, d5, d6, d7] = pins.data;
    let lines = [
        Some(pins.rs),
        Some(pins.e),
        Some(d4),
        Some(d5),
        Some(d6),
        Some(d7),
        pins.rw,
        pins.backlight,
    ];
    let mut used = 0_u8;
    for pin in lines {
        let Some(pin) = pin else { continue };
        let bit = 1 << pin;
        if (used & bit) != 0 {
            return Some(pin);
        }
        used |= bit;
    }
    None
}

/// Takes a word such as `address=27`, `mjkdz` or `rs=0`.
fn set_option(wiring: &mut Wiring, word: &str) -> Result<(), Expected> {
    let (name, value) = word.split_once('=').unwrap_or((word, ""));
    if name == "address" {
        wiring.address = Some(address(wiring.bus, value)?);
        return Ok(());
    }
    if wiring.bus != Bus::Pcf8574 {
        return Err("`address=3C`");
    }
    let pins = &mut wiring.pins;
    if let Some((_, named)) = PinMap::NAMED.iter().find(|(listed, _)| *listed == word) {
        *pins = *named;
        return Ok(());
    }
    match name {
        "rs" => pins.rs = pin(value)?,
        "rw" => pins.rw = optional_pin(value)?,
        "e" => pins.e = pin(value)?,
        "d4" => pins.data[0] = pin(value)?,
        "d5" => pins.data[1] = pin(value)?,
        "d6" => pins.data[2] = pin(value)?,
        "d7" => pins.data[3] = pin(value)?,
        "bl" => {
            pins.backlight = optional_pin(value.trim_start_matches('!'))?;
            pins.backlight_active_low = value.starts_with('!');
        }
        _ => {
            return Err(
                "`mjkdz`, `address=27`, or a pin for rs, rw, e, d4 to d7 or bl, as in `rs=0`",
            );
        }
    }
    Ok(())
}

fn address(bus: Bus, value: &str) -> Result<u8, Expected> {
    match literal::byte(value) {
        Some(address) if bus.can_have_address(address) => Ok(address),
        _ if bus == Bus::I2c => Err("the address 3C or 3D"),
        _ => Err("an address from 20 to 27 or 38 to 3F"),
    }
}

fn pin(value: &str) -> Result<u8, Expected> {
    match value.parse() {
        Ok(pin) if pin < BACKPACK_PINS => Ok(pin),
        _ => Err("a pin from 0 to 7"),
    }
}

fn optional_pin(value: &str) -> Result<Option<u8>, Expected> {
    if value == "none" { Ok(None) } else { pin(value).map(Some) }
}
