//! The statements that describe the module. They come before any traffic.

use super::operands::{Operands, folded};
use crate::error::{listed, nearest, quoted};
use crate::{Error, Options};
use dotglass_datasheet::{Bus, Part, PinMap, module};
use dotglass_emulator::{Setup, Span, Wiring};

#[derive(Debug, Default)]
pub(super) struct Header {
    part: Option<Part>,
    wiring: Option<(Wiring, Span)>,
    noise: Option<bool>,
    oscillator: Option<(u32, Span)>,
}

fn module_ids() -> impl Iterator<Item = &'static str> {
    module::ALL.iter().map(|module| module.id)
}

pub(crate) fn part(text: &str, span: Span) -> Result<Part, Error> {
    let name = folded(text);
    Part::parse(&name).map_err(|error| {
        if !crate::FULL || !error.is_unknown_module() {
            return Error::syntax(span, words!("{} is not a part number: {error}", quoted(text)));
        }
        let message = words!(
            "expected {}, or a full part number, found {}",
            listed(module_ids()),
            quoted(text)
        );
        let by_size = module_ids().find(|id| name.len() >= 4 && id.contains(&name));
        Error::syntax(span, message)
            .suggesting(by_size.or_else(|| nearest(name.split('-').next()?, module_ids())))
    })
}

/// What follows `bus`, or is given to `--bus`.
pub(crate) fn wiring_from(text: &str) -> Result<Wiring, Error> {
    let mut operands = Operands::new(text, 0);
    wiring(&mut operands).and_then(|wiring| operands.end().map(|()| wiring))
}

fn wiring(operands: &mut Operands) -> Result<Wiring, Error> {
    let mut buses: Vec<_> = Vec::new();
    for bus in module::ALL.iter().flat_map(|module| module.buses()) {
        if !buses.contains(&(bus.name(), *bus)) {
            buses.push((bus.name(), *bus));
        }
    }
    let mut wiring = Wiring::new(operands.choice(&buses)?);
    while let Some(token) = operands.take_if(|_| wiring.bus.is_i2c()) {
        strap(&mut wiring, &folded(token.text)).map_err(|what| {
            Error::syntax(token.span, words!("expected {what}, found {}", quoted(token.text)))
        })?;
    }
    let PinMap { rs, rw, e, data, backlight, .. } = wiring.pins;
    let pins: Vec<_> = [rs, e].into_iter().chain(data).chain(rw).chain(backlight).collect();
    match (1..pins.len()).find(|index| pins[..*index].contains(&pins[*index])) {
        Some(index) => Err(Error::syntax(
            operands.last,
            words!("two lines are on the backpack's pin {}", pins[index]),
        )),
        None => Ok(wiring),
    }
}

fn strap(wiring: &mut Wiring, word: &str) -> Result<(), &'static str> {
    let (name, value) = word.split_once('=').unwrap_or((word, ""));
    if name == "address" {
        let address =
            crate::literal::byte(value).filter(|address| wiring.bus.can_have_address(*address));
        let range = if wiring.bus == Bus::I2c {
            "the address 3C or 3D"
        } else {
            "an address from 20 to 27 or 38 to 3F"
        };
        wiring.address = Some(address.ok_or(range)?);
        return Ok(());
    }
    if wiring.bus != Bus::Pcf8574 {
        return Err("`address=3C`");
    }
    let pin = |value: &str| value.parse().ok().filter(|pin| *pin < 8).ok_or("a pin from 0 to 7");
    let optional = |value: &str| if value == "none" { Ok(None) } else { pin(value).map(Some) };
    let pins = &mut wiring.pins;
    match (name, PinMap::NAMED.iter().find(|(listed, _)| *listed == word)) {
        (_, Some((_, named))) => *pins = *named,
        ("rs", _) => pins.rs = pin(value)?,
        ("rw", _) => pins.rw = optional(value)?,
        ("e", _) => pins.e = pin(value)?,
        ("d4" | "d5" | "d6" | "d7", _) => {
            pins.data[usize::from(name.as_bytes()[1] - b'4')] = pin(value)?
        }
        ("bl", _) => {
            (pins.backlight, pins.backlight_active_low) =
                (optional(value.trim_start_matches('!'))?, value.starts_with('!'))
        }
        _ => {
            return Err(
                "`mjkdz`, `address=27`, or a pin for rs, rw, e, d4 to d7 or bl, as in `rs=0`",
            );
        }
    }
    Ok(())
}

impl Header {
    pub fn has_module(&self, options: &Options) -> bool {
        self.part.or(options.part).or(options.fallback_part).is_some()
    }

    pub fn read(
        &mut self,
        keyword: &str,
        operands: &mut Operands,
        options: &Options,
    ) -> Result<(), Error> {
        let start = operands.peek().map_or(operands.last, |token| token.span);
        let overridden = (keyword == "module" && options.part.is_some())
            || (keyword == "bus" && options.wiring.is_some());
        let repeated = match keyword {
            _ if overridden => {
                while operands.take_if(|_| true).is_some() {}
                false
            }
            "module" => {
                let token = operands.word("a module's id or part number")?;
                let part = part(token.text, token.span)?;
                self.part.replace(part).is_some_and(|before| before != part)
            }
            "bus" => {
                let wiring = wiring(operands)?;
                self.wiring.replace((wiring, start)).is_some_and(|(before, _)| before != wiring)
            }
            "noise" => self.noise.replace(operands.switch()?).is_some(),
            _ => self
                .oscillator
                .replace((operands.frequency(1..=1_000_000_000)?, start.to(operands.last)))
                .is_some(),
        };
        if repeated {
            Err(Error::syntax(start, words!("a script can have only one `{keyword}`")))
        } else {
            Ok(())
        }
    }

    /// The setup, as far as it is sound, and what is wrong with the rest.
    pub fn setup(&self, options: &Options, first_traffic: Span) -> (Setup, Option<Error>) {
        let part = options.part.or(self.part).or(options.fallback_part);
        let mut setup = Setup::new(part.unwrap_or(Part::default_for(module::ALL[0])));
        setup.noise = options.noise.or(self.noise).unwrap_or(true);
        let error = match part {
            Some(_) => self.wire(&mut setup, options).err(),
            None => Some(Error::syntax(
                first_traffic,
                words!("expected a `module` line first, with one of {}", listed(module_ids())),
            )),
        };
        (setup, error)
    }

    fn wire(&self, setup: &mut Setup, options: &Options) -> Result<(), Error> {
        let module = setup.module();
        if let Some((wiring, span)) =
            options.wiring.map(|wiring| (wiring, Span::default())).or(self.wiring)
        {
            if !module.buses().contains(&wiring.bus) {
                let names = listed(module.buses().iter().map(|bus| bus.name()));
                let meant = module
                    .buses()
                    .iter()
                    .find(|bus| bus.is_i2c() == wiring.bus.is_i2c())
                    .filter(|_| options.wiring.is_none());
                let message =
                    words!("the {} has no {} bus: expected {names}", module.id, wiring.bus.name());
                return Err(Error::syntax(span, message).suggesting(meant.map(|bus| bus.name())));
            }
            setup.wiring = wiring;
        }
        if let Some((hertz, span)) = self.oscillator {
            let name = module.controller.name();
            let range = module.controller.oscillator_range();
            let range = range.ok_or_else(|| {
                Error::syntax(
                    span,
                    words!("the {name} is never busy, so its oscillator cannot be set"),
                )
            })?;
            if !range.contains(&hertz) {
                return Err(Error::syntax(
                    span,
                    words!(
                        "the {name} runs at {} to {} kHz",
                        range.start() / 1000,
                        range.end() / 1000
                    ),
                ));
            }
            setup.oscillator = Some(hertz);
        }
        Ok(())
    }
}
