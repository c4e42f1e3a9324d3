//! The statements that describe the module. They come before any traffic.

use super::bus;
use super::operands::{Operands, folded};
use crate::error::{listed, nearest, quoted};
use crate::{Error, Options};
use dotglass_datasheet::{Part, module};
use dotglass_emulator::{Setup, Span, Wiring};

/// A piece of an id that is this long, such as `1604`, is enough to suggest that module.
const SHORTEST_ID_PIECE: usize = 4;

/// What the header's lines have said so far.
#[derive(Debug, Default)]
pub(super) struct Header {
    part: Option<Part>,
    wiring: Option<Setting<Wiring>>,
    noise: Option<bool>,
    /// In hertz.
    oscillator: Option<Setting<u32>>,
}

/// A value that the module may turn out not to take, with the place to report that at.
#[derive(Clone, Copy, Debug)]
struct Setting<T> {
    value: T,
    span: Span,
}

fn module_ids() -> impl Iterator<Item = &'static str> {
    module::ALL.iter().map(|module| module.id)
}

/// What follows `module`, or is given to `--module`.
pub(crate) fn part(text: &str, span: Span) -> Result<Part, Error> {
    let name = folded(text);
    let error = match Part::parse(&name) {
        Ok(part) => return Ok(part),
        Err(error) => error,
    };
    if !crate::FULL || !error.is_unknown_module() {
        return Err(Error::syntax(span, words!("{} is not a part number: {error}", quoted(text))));
    }
    let ids = listed(module_ids());
    let message = words!("expected {ids}, or a full part number, found {}", quoted(text));
    Err(Error::syntax(span, message).suggesting(similar_id(&name)))
}

fn similar_id(name: &str) -> Option<&'static str> {
    if name.len() >= SHORTEST_ID_PIECE
        && let Some(id) = module_ids().find(|id| id.contains(name))
    {
        return Some(id);
    }
    let before_options = name.split('-').next()?;
    nearest(before_options, module_ids())
}

impl Header {
    pub fn has_module(&self, options: &Options) -> bool {
        self.part.or(options.part).or(options.fallback_part).is_some()
    }

    /// Reads the operands of `module`, `bus`, `noise` or `oscillator`.
    pub fn read(
        &mut self,
        keyword: &str,
        operands: &mut Operands,
        options: &Options,
    ) -> Result<(), Error> {
        let overridden = (keyword == "module" && options.part.is_some())
            || (keyword == "bus" && options.wiring.is_some());
        if overridden {
            while operands.peek().is_some() {
                operands.skip();
            }
            return Ok(());
        }

        let start = operands.next_span();
        // `module` and `bus` may come again, if they say the same.
        let conflicts = match keyword {
            "module" => {
                let token = operands.word("a module's id or part number")?;
                let part = part(token.text, token.span)?;
                let earlier = self.part.replace(part);
                earlier.is_some_and(|earlier| earlier != part)
            }
            "bus" => {
                let wiring = bus::wiring(operands)?;
                let earlier = self.wiring.replace(Setting { value: wiring, span: start });
                earlier.is_some_and(|earlier| earlier.value != wiring)
            }
            "noise" => {
                let earlier = self.noise.replace(operands.switch()?);
                earlier.is_some()
            }
            _ => {
                let hertz = operands.frequency()?;
                let span = start.to(operands.last);
                let earlier = self.oscillator.replace(Setting { value: hertz, span });
                earlier.is_some()
            }
        };
        if conflicts {
            return Err(Error::syntax(start, words!("a script can have only one `{keyword}`")));
        }
        Ok(())
    }

    /// The setup, as far as it is valid, and what is wrong with the rest.
    pub fn setup(&self, options: &Options, first_traffic: Span) -> (Setup, Option<Error>) {
        let part = options.part.or(self.part).or(options.fallback_part);
        let mut setup = Setup::new(part.unwrap_or(Part::default_for(module::ALL[0])));
        setup.noise = options.noise.or(self.noise).unwrap_or(true);
        let error = if part.is_some() {
            self.configure(&mut setup, options).err()
        } else {
            let message =
                words!("expected a `module` line first, with one of {}", listed(module_ids()));
            Some(Error::syntax(first_traffic, message))
        };
        (setup, error)
    }

    fn configure(&self, setup: &mut Setup, options: &Options) -> Result<(), Error> {
        self.set_wiring(setup, options)?;
        self.set_oscillator(setup)
    }

    fn set_wiring(&self, setup: &mut Setup, options: &Options) -> Result<(), Error> {
        let from_options = options.wiring.map(|value| Setting { value, span: Span::default() });
        let Some(Setting { value: wiring, span }) = from_options.or(self.wiring) else {
            return Ok(());
        };
        let module = setup.module();
        if module.buses().contains(&wiring.bus) {
            setup.wiring = wiring;
            return Ok(());
        }

        let names = module.buses().iter().map(|bus| bus.name());
        let message = words!(
            "the {} has no {} bus: expected {}",
            module.id,
            wiring.bus.name(),
            listed(names)
        );
        let error = Error::syntax(span, message);
        if from_options.is_some() {
            // There is no text for a suggestion to replace.
            return Err(error);
        }
        let similar = module.buses().iter().find(|bus| bus.is_i2c() == wiring.bus.is_i2c());
        Err(error.suggesting(similar.map(|bus| bus.name())))
    }

    fn set_oscillator(&self, setup: &mut Setup) -> Result<(), Error> {
        let Some(Setting { value: hertz, span }) = self.oscillator else { return Ok(()) };
        let controller = setup.controller();
        let name = controller.name();
        let Some(range) = controller.oscillator_range() else {
            let message = words!("the {name} is never busy, so its oscillator cannot be set");
            return Err(Error::syntax(span, message));
        };
        if !range.contains(&hertz) {
            let lowest = range.start() / 1000;
            let highest = range.end() / 1000;
            return Err(Error::syntax(
                span,
                words!("the {name} runs at {lowest} to {highest} kHz"),
            ));
        }
        setup.oscillator = Some(hertz);
        Ok(())
    }
}
