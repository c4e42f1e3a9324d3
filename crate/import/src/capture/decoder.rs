//! From changes of level to transfers. The first changes are held back, to try each bus on them.

use super::channels::{Channels, Harness};
use super::clock;
use super::traffic::Traffic;
use crate::names::pin_of;
use crate::{Error, Note, Request, guess, too_many_transfers};
use dotglass_datasheet::Nanos;
use dotglass_emulator::{Action, Bus, Line, Part, Setup, Socket, Wiring};
use dotglass_script::limits;

const HELD_CHANGES: usize = 200_000;

pub(super) struct Decoder<'a> {
    pub request: &'a Request,
    pub notes: Vec<Note>,
    pub guesses: Vec<(String, Option<String>)>,
    /// The module and bus, if the file names them.
    pub hints: (Option<Part>, Option<Wiring>),
    /// The sample period, if the file gives it.
    pub resolution: Option<Nanos>,
    channels: Channels,
    origin: Option<i64>,
    last: u16,
    held: Vec<(Nanos, u16)>,
    chosen: Option<Probe>,
}

/// One module on one bus, listening to the capture.
struct Probe {
    harness: Harness,
    socket: Socket,
    traffic: Traffic,
    /// An I2C address whose acknowledge is yet to come.
    addressed: Option<u8>,
}

impl Probe {
    #[inline]
    fn take(&mut self, time: Nanos, recorded: u16) {
        let levels = self.harness.levels(recorded);
        if let Some(address) = self.addressed.take_if(|_| levels.is_high(Line::Clock)) {
            self.traffic.acknowledged[usize::from(address)] |= !levels.is_high(Line::SerialData);
        }
        self.socket.drive(time, levels, &mut |transfer, _, _| {
            if let Action::I2cStart { address, .. } = transfer.action {
                self.addressed = Some(address);
            }
            self.traffic.log.push((transfer.time, transfer.action));
        });
    }
}

impl<'a> Decoder<'a> {
    pub fn new(request: &'a Request) -> Self {
        let (notes, guesses, hints, channels, held) = Default::default();
        Self {
            request,
            notes,
            guesses,
            hints,
            resolution: None,
            channels,
            origin: None,
            last: 0,
            held,
            chosen: None,
        }
    }

    /// Takes the channels' names, and returns the bit that each has in a change: 0 if it is unused.
    pub fn connect(&mut self, names: Vec<String>) -> Result<Vec<u16>, Error> {
        // If the request cannot be met, the form starts again from the names.
        self.guesses = names
            .iter()
            .map(|name| (name.clone(), pin_of(name).map(|pin| pin.name.into())))
            .collect();
        self.channels = Channels::new(names, self.request)?;
        for ((_, guess), pin) in self.guesses.iter_mut().zip(&self.channels.pins) {
            *guess = pin.map(|pin| pin.name.into());
        }
        self.wirings().map(|_| self.channels.bits())
    }

    /// Takes the levels from some time on, in nanoseconds. Times must not go back.
    #[inline]
    pub fn change(&mut self, time: i64, levels: u16) -> Result<(), Error> {
        if self.origin.is_some() && levels == self.last {
            return Ok(());
        }
        self.last = levels;
        let (time, levels) =
            (time.abs_diff(*self.origin.get_or_insert(time)), levels ^ self.channels.inverted);
        match &mut self.chosen {
            Some(probe) if probe.traffic.log.len() as u64 > limits::TRANSFERS => {
                return Err(too_many_transfers());
            }
            Some(probe) => probe.take(time, levels),
            None => {
                self.held.push((time, levels));
                if self.held.len() == HELD_CHANGES {
                    self.chosen = Some(self.choose()?);
                }
            }
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<Traffic, Error> {
        let Probe { socket, traffic, .. } = self.chosen.take().map_or_else(|| self.choose(), Ok)?;
        let names_module = matches!(self.hints, (Some(_), Some(_)));
        Ok(Traffic { broken: socket.violations().into(), names_module, ..traffic })
    }

    /// Every module and bus that the request and the channels allow, likeliest first.
    fn wirings(&self) -> Result<Vec<(Setup, Harness)>, Error> {
        let mut setups = guess::setups(self.request, self.hints)?;
        let is_free = self.request.wiring.is_none() && self.hints.1.is_none();
        let fits = |setup: &Setup| self.channels.harness(setup).map(|harness| (*setup, harness));
        if is_free && setups.iter().any(|setup| !self.channels.rule_out(setup)) {
            setups.retain(|setup| !self.channels.rule_out(setup));
        }
        let wirings: Vec<_> = setups.iter().flat_map(fits).collect();
        let lacks = |setup: &Setup| Some((setup.wiring.bus, fits(setup).err()?));
        let is_hinted = |(bus, _): &(Bus, _)| match bus {
            _ if bus.is_spi() => self.channels.has("sck") || self.channels.has("mosi"),
            _ if bus.is_i2c() => self.channels.has("scl") || self.channels.has("sda"),
            _ => {
                ["e", "rw", "wr", "rd"].iter().any(|pin| self.channels.has(pin))
                    || self.channels.has("rs") && self.channels.has("d7")
            }
        };
        match setups
            .iter()
            .filter_map(lacks)
            .filter(|lack| !is_free || is_hinted(lack))
            .min_by_key(|(_, pins)| pins.len())
        {
            _ if !wirings.is_empty() => Ok(wirings),
            Some((bus, pins)) => Err(Error::mapping(format!(
                "no channel is known for {}, which the {} bus needs. {}",
                pins.join(", ").to_uppercase(),
                bus.name(),
                self.channels.listed()
            ))),
            None => Err(Error::mapping(format!(
                "the channels' names do not say which pins they are. {}",
                self.channels.listed()
            ))),
        }
    }

    fn choose(&mut self) -> Result<Probe, Error> {
        let held = std::mem::take(&mut self.held);
        let [(_, first), changes @ ..] = &held[..] else {
            return Err(Error::format("the capture has no samples"));
        };
        let gaps = changes.windows(2).map(|pair| pair[1].0 - pair[0].0);
        let resolution = self.resolution.unwrap_or_else(|| clock::sample_period(gaps));
        let listen = |(setup, harness): (Setup, Harness)| {
            let socket = Socket::new(setup, resolution).starting_at(harness.levels(*first));
            let traffic = Traffic::new(setup, self.origin.unwrap_or(0));
            let mut probe = Probe { harness, socket, traffic, addressed: None };
            changes.iter().for_each(|(time, levels)| probe.take(*time, *levels));
            probe
        };
        let probes = self.wirings()?.into_iter().map(listen);
        let probe = probes
            .min_by_key(|probe| probe.traffic.misfit(self.request))
            .expect("there is a wiring");
        if probe.traffic.setup.wiring.bus == Bus::Spi3
            && self.request.wiring.is_none()
            && has_eight_bit_words(&held)
        {
            return Err(Error::mapping(format!(
                "this is SPI with eight-bit words, and no channel is known for D/C, which tells commands from data. {}",
                self.channels.listed()
            )));
        }
        Ok(probe)
    }
}

/// Judged by the clock pulses between one change of the select and the next.
fn has_eight_bit_words(changes: &[(Nanos, u16)]) -> bool {
    let high = |levels: u16, line: Line| levels >> line.index() & 1 == 1;
    let frames =
        changes.chunk_by(|before, after| high(before.1, Line::Cs) == high(after.1, Line::Cs));
    let pulses = |frame: &[(Nanos, u16)]| {
        frame.windows(2).filter(|pair| high(!pair[0].1 & pair[1].1, Line::Clock)).count()
    };
    frames
        .map(pulses)
        .map(|count| i32::from(count % 8 == 0) - i32::from(count % 9 == 0))
        .sum::<i32>()
        > 0
}
