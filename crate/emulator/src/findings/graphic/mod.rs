//! Mistakes on the graphic modules.

mod arguments;
mod halves;
mod settings;

use super::{Edit, Finding, Mark, Place, Seen, Tally, display_off};
use crate::chip::AnyChip;
use crate::{Action, Cell, Device, Event, Refusal, Register};
use dotglass_datasheet::Chips;

/// The largest RAM, the SSD1362's.
const CELLS: usize = 8192;

#[derive(Clone, Debug)]
pub(super) struct Graphic {
    pub lost_a_command: bool,
    /// Whether `note_write` is all that another RAM write needs.
    pub is_steady: bool,
    written: [bool; CELLS],
    first_drawn: Option<Mark>,
    /// The first write since the last reset, and the chips that were selected for it.
    fresh: Option<(Mark, Chips)>,
    /// A stale read that nothing has followed yet.
    dummy: Option<Mark>,
    lone_reads: Tally,
    half_byte: Option<Mark>,
    lone_nibbles: Tally,
    refused: Vec<(Refusal, Tally)>,
    arguments: arguments::Arguments,
    halves: halves::Halves,
    settings: settings::Settings,
}

impl Default for Graphic {
    fn default() -> Self {
        let (first_drawn, fresh, dummy, half_byte, refused) = Default::default();
        let (lone_reads, lone_nibbles, arguments, halves, settings) = Default::default();
        let (lost_a_command, written) = (false, [false; CELLS]);
        Self {
            lost_a_command,
            is_steady: false,
            written,
            first_drawn,
            fresh,
            dummy,
            lone_reads,
            half_byte,
            lone_nibbles,
            refused,
            arguments,
            halves,
            settings,
        }
    }
}

impl Graphic {
    pub fn observe(&mut self, seen: &Seen) {
        match &seen.device.chip {
            AnyChip::Nt7108(pair) => self.halves.observe(seen, pair),
            _ => self.arguments.observe(seen),
        }
        self.is_steady = matches!(seen.event, Event::Wrote { .. }) && self.arguments.is_at_rest();
        match seen.event {
            Event::Wrote { byte, cell, twin } => {
                self.note_write(seen.mark, byte, (cell, twin), &seen.device.chip);
                self.half_byte = None;
                self.note_access(seen);
            }
            _ => self.observe_other(seen),
        }
    }

    #[inline(always)]
    pub fn note_write(
        &mut self,
        mark: Mark,
        byte: u8,
        (cell, twin): (Cell, Option<Cell>),
        chip: &AnyChip,
    ) {
        self.written[usize::from(cell) % CELLS] = true;
        if let AnyChip::Nt7108(_) = chip {
            self.written[usize::from(twin.unwrap_or(cell)) % CELLS] = true;
            self.halves.note_write(mark, byte);
        }
        if self.first_drawn.is_none() && byte != 0 {
            self.first_drawn = Some(mark);
        }
    }

    fn note_access(&mut self, seen: &Seen) {
        if let Some(mark) = self.dummy.take() {
            self.lone_reads.add(mark, ());
        }
        if self.fresh.is_none() {
            let selected = if let AnyChip::Nt7108(pair) = &seen.device.chip {
                pair.selected
            } else {
                Chips::Both
            };
            self.fresh = Some((seen.mark, selected));
        }
    }

    fn observe_other(&mut self, seen: &Seen) {
        let first_half = self.half_byte.take();
        match (seen.event, &seen.device.chip) {
            (Event::Reset, _) | (Event::Instruction { opcode: 0xE2, .. }, AnyChip::Uc1608(_)) => {
                (self.fresh, self.refused, self.lost_a_command) = Default::default();
                self.settings.reset(seen.mark);
            }
            (Event::Instruction { opcode, index, byte }, _) => {
                self.settings.observe(seen.mark, seen.device, (opcode, index, byte));
                self.note_access(seen);
            }
            (Event::Read { cell, .. }, _) => self.dummy = cell.is_none().then_some(seen.mark),
            (Event::HalfByte(_), _) => {
                first_half.into_iter().for_each(|mark| self.lone_nibbles.add(mark, ()));
                self.half_byte = Some(seen.mark);
            }
            (Event::Refused(refusal), _) => {
                self.lost_a_command |= matches!(refusal, Refusal::Locked | Refusal::NotSelected)
                    && !matches!(seen.action, Action::Write(Register::Data, _));
                if !self.refused.iter().any(|(listed, _)| *listed == refusal) {
                    self.refused.push((refusal, Tally::default()));
                }
                self.refused
                    .iter_mut()
                    .filter(|(listed, _)| *listed == refusal)
                    .for_each(|(_, tally)| tally.add(seen.mark, ()));
            }
            _ => {}
        }
    }

    pub fn report(&self, device: &Device, found: &mut Vec<Finding>) {
        self.arguments.report(device, found);
        self.halves.report(device, &self.settings, found);
        found.extend(
            self.refused.iter().filter_map(|(refusal, tally)| refused(*refusal, tally.0?.0)),
        );
        let fresh = self.fresh.map(|(mark, _)| mark);
        if self.settings.report(device, self.first_drawn, fresh, found) && self.refused.is_empty() {
            self.report_noise(device, found);
        }
        let (mut lone_reads, mut lone_nibbles) = (self.lone_reads, self.lone_nibbles);
        self.dummy.into_iter().for_each(|mark| lone_reads.add(mark, ()));
        self.half_byte.into_iter().for_each(|mark| lone_nibbles.add(mark, ()));
        if let Some((mark, ())) = lone_reads.0 {
            let finding = mark.finding(
                "missing-dummy-read",
                "The first read after setting an address returns what the output register held before, and no second read follows.",
                "Read twice, and use the second byte.",
            );
            found.push(finding.fixed_by("Add a dummy read", [mark.insert("read data  # dummy")]));
        }
        if let Some((mark, ())) = lone_nibbles.0 {
            let message = "An odd number of strobes ends here, so a nibble is dropped and those before it may pair up wrongly.";
            found.push(mark.finding(
                "nibble-out-of-step",
                message,
                "On a 4-bit bus every transfer takes two strobes.",
            ));
        }
    }

    fn report_noise(&self, device: &Device, found: &mut Vec<Finding>) {
        let Some((fresh, selected)) =
            self.fresh.filter(|_| device.setup.noise && self.written.contains(&false))
        else {
            return;
        };
        let module = device.setup.module();
        let mut noisy = [false; CELLS];
        for (x, y) in
            (0..module.height.into()).flat_map(|y| (0..module.width.into()).map(move |x| (x, y)))
        {
            let lit =
                !matches!(&device.chip, AnyChip::Nt7108(pair) if !pair.halves[x / 64].display_on);
            if let Some(cell) = device.source(x, y).map(usize::from).filter(|_| lit) {
                noisy[cell] = !self.written[cell];
            }
        }
        let count = noisy.iter().filter(|noisy| **noisy).count();
        if count == 0 {
            return;
        }
        let clear = match &device.chip {
            AnyChip::Nt7108(_) => {
                let pages: String = (0xB8..=0xBF)
                    .rev()
                    .map(|page| format!("cmd {page:02X} 40\ndata 00*64\n"))
                    .collect();
                format!("chip both  # clear RAM\n{pages}cmd 40\nchip {}", selected.name())
            }
            AnyChip::Uc1608(_) => "cmd B0 00 10  # clear RAM\ndata 00*3840".into(),
            _ => "cmd 15 00 7F 75 00 3F  # clear RAM\ndata 00*8192".into(),
        };
        let finding = self.settings.switched.unwrap_or(fresh).finding(
            "ram-never-written",
            format!("The glass shows {count} bytes of RAM that were never written. They hold noise from power-on."),
            "There is no clear instruction, and a reset keeps RAM: write zeros to all of it.",
        );
        found.push(finding.fixed_by("Clear RAM first", [fresh.insert(clear)]));
    }
}

fn refused(refusal: Refusal, mark: Mark) -> Option<Finding> {
    Some(match refusal {
        Refusal::NotSelected => mark.finding(
            "no-chip-selected",
            "Neither chip is selected, so nobody hears this.",
            "Select a half first. The WDG0151's selects are active low, unlike those of many such modules.",
        ),
        Refusal::Locked => mark
            .finding("locked", "The command lock is on, so the controller ignores this.", "Unlock it with FD 12.")
            .fixed_by("Unlock first", [mark.insert("cmd FD 12  # unlock")]),
        Refusal::RegulatorOff => mark
            .finding("no-contrast", "The VDD regulator is off, so RAM takes nothing and nothing shows.", "Switch it on with AB 01.")
            .fixed_by("Switch the regulator on", [mark.insert("cmd AB 01  # regulator on")]),
        Refusal::NoSuchAddress => mark.finding(
            "invalid-address",
            "The column address is past 239, where there is no RAM, so this is lost.",
            "Columns run from 0 (00 10) to 239 (0F 1E).",
        ),
        _ => return None,
    })
}
