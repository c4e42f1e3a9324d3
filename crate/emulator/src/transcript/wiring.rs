//! A wiring as the operands of a script's `bus` statement.

use crate::Wiring;
use dotglass_datasheet::{Bus, PinMap};
use std::fmt;

/// As the `bus` statement takes it.
impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.bus.name())?;
        if self.bus == Bus::Pcf8574 && self.pins != PinMap::STANDARD {
            write_pin_map(f, self.pins)?;
        }
        if let Some(address) = self.address {
            write!(f, " address={address:02X}")?;
        }
        Ok(())
    }
}

/// Writes the map's name if it has one, and otherwise each of its pins.
fn write_pin_map(f: &mut fmt::Formatter<'_>, pins: PinMap) -> fmt::Result {
    if let Some((name, _)) = PinMap::NAMED.iter().find(|(_, named)| *named == pins) {
        return write!(f, " {name}");
    }
    let PinMap { rs, rw, e, data: [d4, d5, d6, d7], backlight, backlight_active_low } = pins;
    let rw = pin_or_none(rw);
    let backlight = pin_or_none(backlight);
    let not = if backlight_active_low { "!" } else { "" };
    write!(f, " rs={rs} rw={rw} e={e} d4={d4} d5={d5} d6={d6} d7={d7} bl={not}{backlight}")
}

fn pin_or_none(pin: Option<u8>) -> String {
    match pin {
        Some(pin) => pin.to_string(),
        None => "none".into(),
    }
}
