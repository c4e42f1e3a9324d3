//! Settings that a script ends with, and that hide or spoil its picture.

use super::{Edit, Finding, Mark, Place, Tally, display_off};
use crate::Device;
use crate::chip::{AnyChip, ssd1362, uc1608};
use dotglass_datasheet::ssd1362::{DisplayMode, NORMAL_CONTRAST, remap};
use dotglass_datasheet::{Controller, uc1608 as uc1608_sheet};

/// Below this difference between dots that are on and off, an LCD cannot be read.
const LEGIBLE: f32 = 0.1;

/// The last byte that set each thing.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub switched: Option<Mark>,
    /// The last reset, if the display had been switched before it.
    reset: Option<Mark>,
    mode: Option<Mark>,
    mapping: Option<(Mark, u8)>,
    start_line: Option<Mark>,
    contrast: Option<(Mark, u8)>,
    pump: Option<(Mark, u8)>,
    rows: Option<(Mark, u8)>,
    unverified: Tally<u8>,
}

impl Settings {
    pub fn reset(&mut self, mark: Mark) {
        let reset = self.switched.or(self.reset).map(|_| mark);
        *self = Self { reset, ..Self::default() };
    }

    pub fn observe(&mut self, mark: Mark, device: &Device, (opcode, index, byte): (u8, u8, u8)) {
        use Controller::{Nt7108, Ssd1362, Uc1608};
        let controller = device.setup.controller();
        match (controller, opcode, index) {
            (Nt7108, 0x3E | 0x3F, _) | (Uc1608, 0xA8..=0xAF, _) | (Ssd1362, 0xAE | 0xAF, _) => {
                self.switched = Some(mark)
            }
            (Ssd1362, 0xA4..=0xA7, _) => self.mode = Some(mark),
            // Above 3F it has a finding of its own.
            (Ssd1362, 0xA1, 1) => self.start_line = (byte < 0x40).then_some(mark),
            (Ssd1362, 0xA0, 1) | (Uc1608, 0xC0..=0xCF | 0xA0 | 0xA1, _) => {
                self.mapping = Some((mark, byte))
            }
            (Ssd1362 | Uc1608, 0x81, 1) => self.contrast = Some((mark, byte)),
            (Uc1608, 0x20..=0x27, _) => self.rows = Some((mark, byte)),
            (Uc1608, 0x28..=0x2F, _) => self.pump = Some((mark, byte)),
            _ => {}
        }
        let doubtful = matches!(opcode, 0x8A | 0x8B | 0x8E | 0x8F | 0x91..=0x9F | 0xA0 | 0xA1 | 0xA8..=0xAD | 0xE4..=0xE7);
        if controller == Uc1608 && doubtful && index == 0 {
            self.unverified.add(mark, opcode);
        }
    }

    /// Returns whether the glass shows RAM.
    pub fn report(
        &self,
        device: &Device,
        drawn: Option<Mark>,
        fresh: Option<Mark>,
        found: &mut Vec<Finding>,
    ) -> bool {
        if let Some((mark, opcode)) = self.unverified.0 {
            found.push(mark.finding(
                "unverified-command",
                format!("The sources disagree on {opcode:02X} or do not describe it, so real glass may differ from this picture."),
                "The safe forms are 88, 89, 8C and 8D; 90; AE and AF; and C0 to CF for mirroring.",
            ));
        }
        let (on, shows_ram, switch_on) = match &device.chip {
            AnyChip::Uc1608(chip) => (chip.registers.display_on, !chip.registers.all_on, 0xAF),
            AnyChip::Ssd1362(chip) => (
                chip.registers.on_since.is_some(),
                matches!(chip.registers.mode, DisplayMode::Normal | DisplayMode::Inverse),
                0xAF,
            ),
            AnyChip::Nt7108(pair) => (pair.halves.iter().any(|half| half.display_on), true, 0x3F),
            AnyChip::St7066u(_) => return false,
        };
        let Some(drawn) = drawn else { return on && shows_ram };
        if !on {
            let statement = format!(
                "{}cmd {switch_on:02X}  # display on",
                if switch_on == 0x3F { "chip both\n" } else { "" }
            );
            // Early if that lasts, so that an animation shows from its start.
            let early = switch_on == 0xAF
                && self.switched.or(fresh).is_some_and(|mark| mark.index <= drawn.index);
            let edit =
                Edit::Insert(if early { Place::Before(drawn.span) } else { Place::End }, statement);
            let cause = self.switched.or(self.reset);
            let finding = display_off(cause.unwrap_or(drawn), cause.is_some(), switch_on);
            found.push(finding.fixed_by("Switch the display on", [edit]));
            return false;
        }
        match &device.chip {
            AnyChip::Uc1608(chip) => {
                self.report_uc1608(device, &chip.registers, fresh.unwrap_or(drawn), found)
            }
            AnyChip::Ssd1362(chip) => {
                self.report_ssd1362(&chip.registers, fresh.unwrap_or(drawn), found)
            }
            _ => {}
        }
        shows_ram
    }

    fn report_uc1608(
        &self,
        device: &Device,
        registers: &uc1608::Registers,
        fresh: Mark,
        found: &mut Vec<Finding>,
    ) {
        let [off, on] = dotglass_glass::opacity(device.setup.module(), registers.voltage());
        match (self.pump, self.contrast) {
            (Some((mark, byte)), _) if !registers.pump => {
                let message = "This stops the charge pump. Unless VLCD has a supply of its own, the glass stays blank.";
                found.push(
                    mark.finding("no-contrast", message, "Set bit 2, as in 2F.")
                        .fixed_by_byte(byte, byte | 4),
                );
            }
            (_, Some((mark, byte))) if on - off < LEGIBLE => {
                let (side, result) =
                    if on < 0.5 { ("low", "blank") } else { ("high", "dark all over") };
                let message = format!(
                    "This panel voltage is far too {side}, so the glass is probably {result}."
                );
                let help = "The top two bits are the gain. Drivers use about 72 with bias EA.";
                found.push(
                    mark.finding("no-contrast", message, help)
                        .fixed_by_byte(byte, uc1608_sheet::NORMAL_CONTRAST),
                );
            }
            _ => {}
        }
        if let Some((mark, byte)) = self.rows.filter(|_| !registers.all_rows) {
            let message = "Besides the temperature slope, this chooses 96 rows, so 32 of this glass's 128 stay blank.";
            let finding = mark.finding("bad-argument", message, "Set bit 2: send 24 to 27.");
            found.push(finding.fixed_by_byte(byte, byte | 4));
        }
        if registers.mirror_x == registers.mirror_y {
            let how = if registers.mirror_x {
                "mirrors the picture left to right"
            } else {
                "flips the picture top to bottom"
            };
            found.push(self.mirrored(how, &[0xC8 | u8::from(registers.msb_first)], fresh));
        }
    }

    fn report_ssd1362(
        &self,
        registers: &ssd1362::Registers,
        fresh: Mark,
        found: &mut Vec<Finding>,
    ) {
        if let (DisplayMode::AllOff, Some(mark)) = (registers.mode, self.mode) {
            let message = "A6 forces every dot dark on this controller, though it means normal display on many others.";
            found.push(
                mark.finding("display-off", message, "Normal display is A4.")
                    .fixed_by_byte(0xA6, 0xA4),
            );
        }
        if let Some((mark, 0)) = self.contrast {
            let message = "At contrast 0 no current flows, so the panel stays dark.";
            found.push(
                mark.finding("no-contrast", message, "The module's own value is 2F.")
                    .fixed_by_byte(0, NORMAL_CONTRAST),
            );
        }
        let scrolling = registers.scrolling_rows;
        if let Some(mark) =
            self.start_line.filter(|_| (1..=registers.start_line).contains(&scrolling))
        {
            let message = format!(
                "This start line is outside the scroll area of {scrolling} rows, and the datasheet does not say what the glass then shows."
            );
            let help =
                format!("Keep it below the second argument of A3: at most {:02X}.", scrolling - 1);
            found.push(mark.finding("bad-argument", message, help));
        }
        // Turning the picture right round is a choice, and not a mistake.
        let how = match [remap::SPLIT, remap::REVERSE_COLUMNS, remap::REVERSE_ROWS]
            .map(|bit| registers.remaps(bit))
        {
            [false, ..] => "interleaves the two halves of the picture",
            [true, false, false] => "mirrors the picture left to right",
            [true, true, true] => "flips the picture top to bottom",
            _ => return,
        };
        found.push(self.mirrored(
            how,
            &[0xA0, remap::UPRIGHT | registers.remap & remap::VERTICAL],
            fresh,
        ));
    }

    fn mirrored(&self, how: &str, upright: &[u8], fresh: Mark) -> Finding {
        let bytes = upright.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ");
        let help = format!("{bytes} is upright. Send it before drawing.");
        match self.mapping {
            Some((mark, byte)) => {
                let finding =
                    mark.finding("mirrored", format!("On this glass, this mapping {how}."), help);
                finding.fixed_by_byte(byte, upright[upright.len() - 1])
            }
            None => fresh
                .finding(
                    "mirrored",
                    format!("No mapping is set, and on this glass the default one {how}."),
                    help,
                )
                .fixed_by("Set it upright", [fresh.insert(format!("cmd {bytes}  # upright"))]),
        }
    }
}
