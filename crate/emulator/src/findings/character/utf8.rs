//! Characters that the ROM does not have.

use super::{CGRAM, Finding, Mark, St7066u, Tally};
use crate::Cell;
use dotglass_datasheet::Rom;

const LONGEST_RUN: usize = 240;

#[derive(Clone, Debug, Default)]
pub(super) struct Utf8 {
    /// Codes above 7F that have been written in a row.
    run: Vec<u8>,
    start: Mark,
    beside_latin: bool,
    sent: Tally<char>,
}

/// Latin, Greek, Cyrillic, symbols and East Asian text: what people try to show.
fn is_common(character: char) -> bool {
    matches!(character, '¡'..='ž' | 'Α'..='ω' | 'Ё'..='ё' | '\u{2000}'..='\u{9FFF}' | '\u{1F000}'..='\u{1FAFF}')
}

impl Utf8 {
    #[inline(always)]
    pub fn note_write(&mut self, mark: Mark, byte: u8, cell: Cell, chip: &St7066u) {
        if byte >= 0x80 && cell < CGRAM && self.run.len() < LONGEST_RUN {
            if self.run.is_empty() {
                self.start = mark;
            }
            return self.run.push(byte);
        }
        if !self.run.is_empty() {
            self.beside_latin |= byte.is_ascii_alphanumeric();
            self.end_run(chip.rom);
        }
        self.beside_latin = byte.is_ascii_alphanumeric();
    }

    /// Many pairs of katakana and Cyrillic codes happen to be valid UTF-8, so that is not enough.
    fn end_run(&mut self, rom: Rom) {
        if let Ok(text) = std::str::from_utf8(&self.run) {
            let cyrillic = text.chars().all(|character| ('Ё'..='ё').contains(&character));
            let likely = match rom {
                Rom::Cyrillic => {
                    cyrillic || text == "°" || self.run.iter().any(|byte| *byte < 0xA0)
                }
                Rom::Japanese => {
                    let latin = self.beside_latin
                        && text
                            .chars()
                            .all(|character| character < 'Ā' || ('Α'..='ω').contains(&character));
                    latin
                        || (cyrillic && text.len() > 4)
                        || self.run.iter().any(|byte| *byte < 0xA0)
                }
                _ => text.chars().all(is_common),
            };
            text.chars()
                .filter(|_| likely)
                .for_each(|character| self.sent.add(self.start, character));
        }
        self.run.clear();
    }

    pub fn report(mut self, chip: &St7066u, missing: Tally<(char, u8)>, found: &mut Vec<Finding>) {
        self.end_run(chip.rom);
        let rom = chip.rom;
        let advice = |character: char| match rom.encode(character).as_deref() {
            Some([code, ..]) => format!("Send the ROM's code for it, {code:02X}."),
            _ => "Load it as a custom glyph, or choose a part with another ROM.".into(),
        };
        if let Some((mark, (character, sent))) = missing.0 {
            let shown = rom.text(sent);
            let message = format!(
                "The {} ROM has no '{character}' (U+{:04X}), so the glass shows '{shown}'.",
                rom.name(),
                u32::from(character)
            );
            found.push(mark.finding("not-in-rom", message, advice(character)));
        }
        if let Some((mark, character)) = self.sent.0 {
            let message = format!(
                "This is '{character}' in UTF-8, which the controller does not know. Each of its {} bytes shows as a character of its own.",
                character.len_utf8()
            );
            found.push(mark.finding("not-in-rom", message, advice(character)));
        }
    }
}
