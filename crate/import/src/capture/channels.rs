//! Which channel is which pin, and which buses those pins could be.

use crate::names::{PINS, Pin, pin_of};
use crate::{Error, Request};
use dotglass_datasheet::board::Role;
use dotglass_emulator::{Bus, Levels, Line, Setup};

const fn bit(line: Line) -> u16 {
    1 << line.index()
}

/// A capture's channels, each with its pin if it has one.
#[derive(Default)]
pub(super) struct Channels {
    pub names: Vec<String>,
    pub pins: Vec<Option<Pin>>,
    /// The lines whose channels show them upside down.
    pub inverted: u16,
}

/// The number in a name such as `Channel 3` or `D3`, which an analyser gives by itself.
fn default_number(name: &str) -> Option<usize> {
    let prefix = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let is_default = matches!(
        prefix.trim_end_matches([' ', '_']).to_lowercase().as_str(),
        "" | "d" | "ch" | "channel"
    );
    name[prefix.len()..].parse().ok().filter(|_| is_default)
}

impl Channels {
    /// Each pin goes by the request, or else by the first channel that has its name.
    pub fn new(names: Vec<String>, request: &Request) -> Result<Self, Error> {
        let mut channels = Self { pins: vec![None; names.len()], names, inverted: 0 };
        let mut settled = 0;
        for connection in &request.pins {
            let line = bit(connection.pin.line);
            if settled & line != 0 {
                return Err(Error::mapping(format!(
                    "two channels are given for {}",
                    connection.pin.name
                )));
            }
            settled |= line;
            let Some(wanted) = &connection.channel else { continue };
            let index = channels.find(wanted)?;
            if let Some(other) = channels.pins[index].replace(connection.pin) {
                let message = format!(
                    "channel {wanted} is given for both {} and {}",
                    other.name, connection.pin.name
                );
                return Err(Error::mapping(message));
            }
            channels.inverted |= if connection.inverted { line } else { 0 };
        }
        if request.has_all_pins {
            return Ok(channels);
        }
        channels.extend_data_lines(&mut settled);
        for (name, pin) in
            channels.names.iter().zip(&mut channels.pins).filter(|(_, pin)| pin.is_none())
        {
            *pin = pin_of(name).filter(|pin| settled & bit(pin.line) == 0);
            settled |= pin.map_or(0, |pin| bit(pin.line));
        }
        Ok(channels)
    }

    fn has_default_names(&self) -> bool {
        self.names.iter().all(|name| name.is_empty() || default_number(name).is_some())
    }

    fn find(&self, wanted: &str) -> Result<usize, Error> {
        let by_name = self.names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        let by_place = |number: usize| (number < self.names.len()).then_some(number);
        let by_number = |number| match self.has_default_names() {
            true => self.names.iter().position(|name| default_number(name) == Some(number)),
            false => by_place(number),
        };
        let found = match wanted.strip_prefix('@') {
            Some(place) => place.parse().ok().and_then(by_place),
            None => by_name.or_else(|| wanted.parse().ok().and_then(by_number)),
        };
        found.ok_or_else(|| {
            Error::mapping(format!("there is no channel {wanted}. {}", self.listed()))
        })
    }

    /// `d4=2` alone stands for `d4=2,d5=3,d6=4,d7=5`, unless other channels have those names.
    fn extend_data_lines(&mut self, settled: &mut u16) {
        let only = (*settled & 0xFF).is_power_of_two() && *settled & 0x11 != 0;
        let first = self
            .pins
            .iter()
            .position(|pin| pin.is_some_and(|pin| matches!(pin.line, Line::Data(_))));
        let Some(first) = first.filter(|_| only) else { return };
        let default_names = self.has_default_names();
        let later = PINS
            .iter()
            .skip_while(|pin| Some(**pin) != self.pins[first])
            .skip(1)
            .copied()
            .collect::<Vec<_>>();
        for (index, pin) in (first + 1..self.pins.len()).zip(later) {
            if self.pins[index].is_some()
                || (!default_names && pin_of(&self.names[index]).is_some())
            {
                return;
            }
            (self.pins[index], *settled) = (Some(pin), *settled | bit(pin.line));
        }
    }

    /// For each channel, the bit of its line; 0 where it has none.
    pub fn bits(&self) -> Vec<u16> {
        self.pins.iter().map(|pin| pin.map_or(0, |pin| bit(pin.line))).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.pins.iter().flatten().any(|pin| pin.name == name)
    }

    fn recorded(&self) -> u16 {
        self.bits().iter().fold(0, |all, bit| all | bit)
    }

    pub fn listed(&self) -> String {
        let numbered = !self.has_default_names();
        let named = self.names.iter().enumerate().filter(|(_, name)| !name.is_empty()).take(32);
        let name = |(index, name): (usize, &String)| {
            let name: String =
                name.chars().take(24).filter(|letter| !letter.is_control()).collect();
            if numbered { format!("{index}: {name}") } else { name }
        };
        format!("The channels are {}", named.map(name).collect::<Vec<_>>().join(", "))
    }

    /// How these channels would be wired to a module, or the pins that it lacks.
    pub fn harness(&self, setup: &Setup) -> Result<Harness, Vec<&'static str>> {
        let (bus, recorded) = (setup.wiring.bus, self.recorded());
        let mut sources: [Option<usize>; 16] =
            std::array::from_fn(|line| Some(line).filter(|line| recorded >> line & 1 == 1));
        let mut borrow = |line: Line, from: u8| {
            sources[line.index()] = sources[line.index()].or(sources[usize::from(from)])
        };
        let needed: Vec<_> = if bus.is_spi() || bus.is_i2c() {
            // A bare controller takes a serial bus on two of its data pins. Otherwise channels
            // that are called D0 and D1 are taken in that order.
            let data_line = |role| setup.module().board().pin(role)?.data_line;
            if recorded & 0xF0 == 0
                && !self.has_default_names()
                && recorded & (bit(Line::E) | bit(Line::Rw)) == 0
            {
                borrow(Line::Clock, data_line(Role::Clock).unwrap_or(0));
                borrow(Line::SerialData, data_line(Role::SerialData).unwrap_or(1));
            }
            let names: &[_] = match bus {
                Bus::Spi3 => &["sck", "mosi"],
                _ if bus.is_spi() => &["rs", "sck", "mosi"],
                _ => &["scl", "sda"],
            };
            names.to_vec()
        } else {
            let lines = setup.data_lines();
            // Programs often call their four data lines 0 to 3, whichever those are on the module.
            if lines == (4..8) && recorded & 0xFF == 0x0F {
                lines.clone().for_each(|line| borrow(Line::Data(line), line ^ 4));
            }
            let strobe = if setup.wiring.is_8080() { "wr" } else { "e" };
            let data = PINS
                .iter()
                .filter(|pin| matches!(pin.line, Line::Data(bit) if lines.contains(&bit)));
            ["rs", strobe].into_iter().chain(data.map(|pin| pin.name)).collect()
        };
        let lacks =
            |name: &&str| pin_of(name).is_some_and(|pin| sources[pin.line.index()].is_none());
        let missing: Vec<_> = needed.into_iter().filter(lacks).collect();
        if !missing.is_empty() {
            return Err(missing);
        }
        if bus.is_i2c() {
            // There CS is grounded, and D/C is an address strap.
            (sources[Line::Cs.index()], sources[Line::Rs.index()]) = (None, None);
        }
        let wired =
            sources.iter().enumerate().filter_map(|(line, source)| Some((line, (*source)?)));
        let (straight, moved): (Vec<_>, Vec<_>) = wired.partition(|(line, source)| line == source);
        let mask =
            |lines: &[(usize, usize)]| lines.iter().fold(0, |mask, (line, _)| mask | 1 << line);
        let tied = Levels::idle(setup).0 & !(mask(&straight) | mask(&moved));
        Ok(Harness { tied, straight: mask(&straight), moved })
    }

    /// Whether the channels' names speak against a bus that they could carry.
    pub fn rule_out(&self, setup: &Setup) -> bool {
        let has_select = self.has("cs") || self.has("cs1");
        let by_bus = match setup.wiring.bus {
            Bus::I8080Bits8 | Bus::I8080Bits4 => self.has("e"),
            Bus::M6800Bits8 | Bus::M6800Bits4 => self.has("wr") && !self.has("e"),
            Bus::Spi3 => self.has("rs") || (self.has("scl") && !has_select),
            Bus::SpiUc => has_select,
            Bus::I2c | Bus::Pcf8574 => has_select || self.has("mosi"),
            _ => false,
        };
        let lacks = |role| setup.module().board().pin(role).is_none();
        let by_module =
            (has_select && lacks(Role::Select)) || (self.has("cs2") && lacks(Role::SecondSelect));
        by_bus || by_module
    }
}

/// From the recorded lines to a module's. What was not recorded is tied.
#[derive(Clone)]
pub(super) struct Harness {
    tied: u16,
    straight: u16,
    /// Each line with the recorded one that stands in for it.
    moved: Vec<(usize, usize)>,
}

impl Harness {
    #[inline]
    pub fn levels(&self, recorded: u16) -> Levels {
        let moved = self
            .moved
            .iter()
            .fold(0, |levels, (line, source)| levels | (recorded >> source & 1) << line);
        Levels(self.tied | recorded & self.straight | moved)
    }
}
