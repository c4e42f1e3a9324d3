//! Mistakes on the character modules.

mod glyphs;
mod layout;
mod nibbles;
mod utf8;

use super::{Edit, Finding, Mark, Place, Seen, Tally, display_off};
use crate::chip::AnyChip;
use crate::chip::st7066u::{CGRAM, St7066u};
use crate::{Action, Bus, Cell, Device, Event, Register};
use dotglass_datasheet::part::Illumination;
use dotglass_datasheet::st7066u::Command;

#[derive(Clone, Debug, Default)]
pub(super) struct Character {
    pub missing: Tally<(char, u8)>,
    /// Whether `note_write` is all that another byte-wide RAM write needs.
    pub is_steady: bool,
    first_strobe: Option<Mark>,
    first_data: Option<Mark>,
    first_text: Option<Mark>,
    function_set: Option<(Mark, u8)>,
    display_control: Option<Mark>,
    /// The Function Set that began a new start-up, which a Clear would complete.
    restart: Option<usize>,
    just_wrote: bool,
    stale_reads: Tally,
    went_dark: Option<Mark>,
    nibbles: nibbles::Nibbles,
    glyphs: glyphs::Glyphs,
    layout: layout::Layout,
    utf8: utf8::Utf8,
}

/// The level of RS in a strobe.
pub(super) fn register_of(seen: &Seen) -> Option<Register> {
    match seen.action {
        Action::Write(register, _) | Action::WriteNibble(register, _) => Some(register),
        Action::Read(register) | Action::ReadNibble(register) => Some(register),
        Action::I2cWrite(port) => Some(seen.device.setup.wiring.pins.register(port)),
        _ => None,
    }
}

impl Character {
    /// If this transfer completes a new start-up, returns the transfer at which that began.
    pub fn observe(&mut self, seen: &Seen) -> Option<usize> {
        let AnyChip::St7066u(chip) = &seen.device.chip else { return None };
        if let Action::I2cWrite(_) = seen.action {
            let lit = seen.device.setup.wiring.pins.lights(seen.device.i2c.port);
            self.went_dark = if lit { None } else { self.went_dark.or(Some(seen.mark)) };
        }
        self.is_steady = chip.eight_bit
            && matches!((seen.action, seen.event), (Action::Write(..), Event::Wrote { .. }));
        if matches!(seen.event, Event::Framing | Event::Refused(_)) {
            return None;
        }
        self.first_strobe.get_or_insert(seen.mark);
        self.nibbles.observe(seen, chip);
        if let Event::Wrote { byte, cell, .. } = seen.event {
            self.first_data.get_or_insert(seen.mark);
            (self.just_wrote, self.restart) = (true, None);
            self.note_write(seen.mark, byte, cell, chip);
            return None;
        }
        self.glyphs.observe(seen, chip);
        self.layout.observe(seen, chip);
        match seen.event {
            Event::Read { .. } if std::mem::take(&mut self.just_wrote) => {
                self.stale_reads.add(seen.mark, ())
            }
            Event::Instruction { opcode, .. } => {
                return self.observe_instruction(seen.mark, opcode, chip);
            }
            _ => {}
        }
        None
    }

    #[inline(always)]
    pub fn note_write(&mut self, mark: Mark, byte: u8, cell: Cell, chip: &St7066u) {
        self.glyphs.note_write(mark, byte, cell, chip);
        self.layout.note_write(mark, byte, cell, chip);
        self.utf8.note_write(mark, byte, cell, chip);
        if self.first_text.is_none() && cell < CGRAM && byte != b' ' {
            self.first_text = Some(mark);
        }
    }

    fn observe_instruction(&mut self, mark: Mark, opcode: u8, chip: &St7066u) -> Option<usize> {
        self.just_wrote &= chip.data_register.cell.is_none();
        match Command::decode(opcode)? {
            Command::FunctionSet { .. } => {
                self.function_set = Some((mark, opcode));
                self.restart.get_or_insert(mark.index);
            }
            Command::DisplayControl { .. } => self.display_control = Some(mark),
            Command::ClearDisplay => {
                self.just_wrote = false;
                self.first_text.take_if(|_| chip.display_on);
                let since = self.restart.take()?;
                (self.first_text, self.layout, self.utf8, self.stale_reads) = Default::default();
                return Some(since);
            }
            _ => {}
        }
        None
    }

    pub fn report(&self, device: &Device, found: &mut Vec<Finding>) {
        let AnyChip::St7066u(chip) = &device.chip else { return };
        let bus = device.setup.wiring.bus;
        if let (None, Some(data), Some(first)) =
            (self.function_set, self.first_data, self.first_strobe)
        {
            return found.push(not_initialised(data, first, bus, chip.display_on));
        }
        self.nibbles.report(chip, bus, self.function_set, found);
        self.glyphs.clone().report(found);
        self.utf8.clone().report(chip, self.missing, found);
        self.layout.clone().report(chip, found);
        self.report_state(device, chip, found);
        if let Some((mark, ())) = self.stale_reads.0 {
            let finding = mark.finding(
                "stale-read",
                "This read comes straight after a write, so it returns a stale byte and not what RAM holds.",
                "Set the address first.",
            );
            found.push(finding);
        }
    }

    fn report_state(&self, device: &Device, chip: &St7066u, found: &mut Vec<Finding>) {
        let wiring = device.setup.wiring;
        if let Some((mark, opcode)) = self
            .function_set
            .filter(|_| !chip.two_lines && (chip.display_on || self.first_text.is_some()))
        {
            let dead = match chip.cells.rows {
                1 => "the right half stays",
                2 => "the second row stays",
                _ => "the second and fourth rows stay",
            };
            let finding = mark.finding(
                "one-line-mode",
                format!("This leaves the controller in one-line mode. The module is wired as two lines, so {dead} blank."),
                format!("Set N: send {:02X}.", opcode | 0x08),
            );
            found.push(finding.fixed_by_byte(opcode, opcode | 0x08));
        }
        let Some(text) = self.first_text else { return };
        if !chip.display_on {
            let late = self.display_control.filter(|control| control.index > text.index);
            let place = if late.is_some() { Place::End } else { Place::Before(text.span) };
            let finding = display_off(
                self.display_control.unwrap_or(text),
                self.display_control.is_some(),
                0x0C,
            );
            found.push(finding.fixed_by(
                "Switch the display on",
                [Edit::Insert(place, "cmd 0C  # display on".into())],
            ));
        }
        if let (Some(mark), Some(Illumination::Transmissive)) =
            (self.went_dark, device.setup.part.illumination())
        {
            let (address, port) =
                (wiring.host_address(), wiring.pins.port(Register::Command, 0, true));
            let finding = mark.finding(
                "backlight-off",
                "The backpack leaves the backlight off from here on. This glass is transmissive, so it cannot be read.",
                "Keep the backlight bit on in every byte sent to the backpack.",
            );
            let statement = format!("i2c {address:02X} {port:02X}  # backlight on");
            found.push(
                finding.fixed_by("Switch the backlight on", [Edit::Insert(Place::End, statement)]),
            );
        }
    }
}

fn not_initialised(data: Mark, first: Mark, bus: Bus, display_on: bool) -> Finding {
    let (bytes, mut statements) = if bus.carries_nibbles() {
        ("33 32 28", format!("{}cmd 28  # 4-bit, two lines", nibbles::WAKE_UP))
    } else {
        ("38", "cmd 38  # 8-bit, two lines".into())
    };
    if !display_on {
        statements += "\ncmd 0C  # display on";
    }
    let finding = data.finding(
        "not-initialised",
        "Data is sent, but no Function Set ever is. The controller stays in its 8-bit, one-line mode: the familiar row of blocks.",
        format!("Start with {bytes}, and switch the display on with 0C."),
    );
    finding.fixed_by("Add a start-up", [first.insert(statements)])
}
