//! Addresses that nobody answers, and backpacks that are wired otherwise.

use super::{Edit, Finding, Mark, Seen, Tally};
use crate::chip::AnyChip;
use crate::{Action, Bus, Device, Event, PinMap, Refusal, Setup, Transfer, Wiring};

/// A start-up through a backpack is over within this many transfers.
const START_UP: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(super) struct I2c {
    /// An address that was refused, and has had no bytes yet. That much is only a scan of the bus.
    probe: Option<(Mark, u8)>,
    probes: Tally<u8>,
    refused: Tally<u8>,
    first_answered: Option<Mark>,
    /// The same module under each other pin map.
    rivals: Vec<(&'static str, Device)>,
    started: bool,
}

/// Whether a character controller has been brought up through a backpack.
fn is_started(device: &Device) -> bool {
    matches!(&device.chip, AnyChip::St7066u(chip) if chip.display_on && !chip.eight_bit && chip.half_byte.is_none())
}

impl I2c {
    pub fn new(device: &Device) -> Self {
        let Setup { wiring, .. } = device.setup;
        let others = PinMap::NAMED
            .iter()
            .filter(|(_, pins)| wiring.bus == Bus::Pcf8574 && *pins != wiring.pins);
        let rival = |pins| Device::new(Setup { wiring: Wiring { pins, ..wiring }, ..device.setup });
        Self {
            rivals: others.map(|(name, pins)| (*name, rival(*pins))).collect(),
            ..Self::default()
        }
    }

    #[inline]
    pub fn observe(&mut self, seen: &Seen) {
        match (seen.action, seen.event == Event::Refused(Refusal::NoAcknowledge)) {
            (Action::I2cStart { address, .. }, true) => {
                self.probe = Some((seen.mark, address));
                self.probes.add(seen.mark, address);
            }
            (Action::I2cStart { .. }, false) => _ = self.first_answered.get_or_insert(seen.mark),
            (_, true) => self
                .probe
                .take()
                .into_iter()
                .for_each(|(mark, address)| self.refused.add(mark, address)),
            _ => {}
        }
        if !self.rivals.is_empty() && seen.mark.index < START_UP {
            self.try_other_maps(seen);
        }
    }

    fn try_other_maps(&mut self, seen: &Seen) {
        // Rubbish can pass through a started state, but it does not also write sensibly from there.
        self.started = is_started(seen.device)
            || (self.started && matches!(seen.event, Event::Framing | Event::HalfByte(_)));
        for (_, rival) in &mut self.rivals {
            rival.apply(&Transfer {
                time: rival.ready_at(),
                span: seen.mark.span,
                action: seen.action,
            });
        }
    }

    pub fn report(&self, device: &Device, found: &mut Vec<Finding>) {
        let wiring = device.setup.wiring;
        if let Some((mark, address)) =
            self.refused.0.or(self.probes.0.filter(|_| self.first_answered.is_none()))
        {
            found.push(no_acknowledge(mark, address, &wiring));
        }
        let rival = self.rivals.iter().find(|(_, rival)| is_started(rival) && !self.started);
        if let (Some((name, rival)), Some(mark)) = (rival, self.first_answered) {
            let finding = mark.finding(
                "backpack-mismatch",
                format!("These bytes start the module on a backpack with the {name} pin map. On this one they reach the wrong pins."),
                format!("Tell the driver this backpack's pin map, or choose `bus {}`.", rival.setup.wiring),
            );
            found.push(
                finding
                    .fixed_by(format!("Use the {name} pin map"), [Edit::Bus(rival.setup.wiring)]),
            );
        }
    }
}

fn no_acknowledge(mark: Mark, address: u8, wiring: &Wiring) -> Finding {
    let message = format!(
        "Nothing answers to I2C address {address:02X}, so none of this reaches the module."
    );
    // A HAL that shifts an eight-bit address once more loses its top bit.
    if let Some(meant) = Some(address >> 1).filter(|meant| wiring.acknowledges(*meant)) {
        let help = format!(
            "{address:02X} is the eight-bit form of {meant:02X}. Give the seven-bit address."
        );
        return mark.finding("no-acknowledge", message, help).fixed_by_byte(address, meant);
    }
    let help = match (wiring.address, wiring.bus) {
        (Some(own), _) => format!("The module is at {own:02X}."),
        (None, Bus::I2c) => "The SSD1362 is at 3C or 3D.".into(),
        (None, _) => "A PCF8574 is at 20 to 27, and a PCF8574A at 38 to 3F.".into(),
    };
    mark.finding("no-acknowledge", message, help)
}
