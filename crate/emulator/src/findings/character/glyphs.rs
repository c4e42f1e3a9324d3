//! Mistakes in loading custom glyphs.

use super::{CGRAM, Finding, Mark, Seen, St7066u, Tally};
use crate::{Cell, Event};

const ROWS: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Glyphs {
    run: Option<Run>,
    /// The DDRAM address that the counter last held.
    left_at: u8,
    glyph_shown: bool,
    still_in_cgram: Tally<Option<u8>>,
    misaligned: Vec<(Mark, u8)>,
}

/// The writes since a CGRAM address was set.
#[derive(Clone, Debug)]
struct Run {
    command: Mark,
    address: u8,
    length: usize,
    counts_down: bool,
    /// How many are printable, and not spaces.
    letters: usize,
    /// The first write after the last whole glyph.
    after_glyph: Option<Mark>,
    /// The first that is a printable character, how far in it came, and how many there are.
    text: Option<(Mark, usize, usize)>,
}

impl Glyphs {
    #[inline(always)]
    pub fn note_write(&mut self, mark: Mark, byte: u8, cell: Cell, chip: &St7066u) {
        match &mut self.run {
            Some(run) if cell >= CGRAM => {
                if run.length > 0 && run.length.is_multiple_of(ROWS) {
                    run.after_glyph = Some(mark);
                }
                if (0x20..0x7F).contains(&byte) {
                    run.text.get_or_insert((mark, run.length, 0)).2 += 1;
                }
                run.letters += usize::from(byte.is_ascii_graphic());
                run.counts_down |= !chip.increment;
                run.length += 1;
            }
            _ => self.glyph_shown |= byte < 0x10,
        }
        if !chip.in_cgram {
            self.left_at = chip.address;
        }
    }

    /// Takes anything but a write.
    pub fn observe(&mut self, seen: &Seen, chip: &St7066u) {
        match seen.event {
            Event::Instruction { opcode: opcode @ 0x40..=0x7F, .. } => {
                self.end_run();
                let address = opcode & 0x3F;
                self.run = Some(Run {
                    command: seen.mark,
                    address,
                    length: 0,
                    counts_down: false,
                    letters: 0,
                    after_glyph: None,
                    text: None,
                });
            }
            _ if !chip.in_cgram => self.end_run(),
            _ => {}
        }
        if !chip.in_cgram {
            self.left_at = chip.address;
        }
    }

    fn end_run(&mut self) {
        let Some(run) = self.run.take() else { return };
        // BASCOM programs write 32 for a blank row.
        let text = run.text.filter(|_| run.letters > 1 || !run.length.is_multiple_of(ROWS));
        let glyph_bytes = text.map_or(run.length, |(_, offset, _)| offset);
        // Bits 7 to 5 are not shown, so a glyph may have them set. Text is almost all printable.
        match text.filter(|(_, offset, count)| 4 * count >= 3 * (run.length - offset)) {
            Some((_, 0, 2..)) if !run.length.is_multiple_of(ROWS) => {
                self.still_in_cgram.add(run.command, None)
            }
            Some((text, 7.., _)) => {
                let start = run
                    .after_glyph
                    .filter(|mark| mark.index < text.index && !glyph_bytes.is_multiple_of(ROWS));
                self.still_in_cgram.add(start.unwrap_or(text), Some(self.left_at));
            }
            _ => {}
        }
        if (1..8).contains(&run.address)
            && glyph_bytes >= ROWS
            && glyph_bytes.is_multiple_of(ROWS)
            && !run.counts_down
            && !self.misaligned.iter().any(|(mark, _)| mark.span == run.command.span)
        {
            self.misaligned.push((run.command, run.address));
            self.misaligned.truncate(ROWS);
        }
    }

    pub fn report(mut self, found: &mut Vec<Finding>) {
        // A few bytes after the last glyph, and no glyph on the glass: they were meant to show it.
        let stray = self
            .run
            .as_ref()
            .filter(|run| run.text.is_none() && (1..7).contains(&(run.length % ROWS)));
        if let Some(mark) = stray.and_then(|run| run.after_glyph).filter(|_| !self.glyph_shown) {
            self.still_in_cgram.add(mark, Some(self.left_at));
        }
        self.end_run();
        match self.still_in_cgram.0 {
            Some((mark, Some(address))) => {
                let finding = mark.finding(
                    "still-in-cgram",
                    "The address counter still points into CGRAM, so this overwrites glyphs and never reaches the glass.",
                    "Set a DDRAM address after loading a glyph.",
                );
                let statement = format!("cmd {:02X}  # back to DDRAM", 0x80 | address);
                found.push(finding.fixed_by("Go back to DDRAM", [mark.insert(statement)]));
            }
            Some((mark, None)) => found.push(mark.finding(
                "still-in-cgram",
                "This points the address counter into CGRAM, so the text after it becomes glyph rows and never reaches the glass.",
                "A DDRAM address has bit 7 set: the second line is C0, and not 40.",
            )),
            None => {}
        }
        if let Some((mark, slot)) = self.misaligned.first() {
            let finding = Mark { count: self.misaligned.len() as u64, ..*mark }.finding(
                "glyph-misaligned",
                format!("This is row {slot} of glyph 0, and not glyph {slot}. The eight rows that follow are spread over two glyphs."),
                format!("Multiply the slot by 8: glyph {slot} starts at {:02X}.", 0x40 + slot * 8),
            );
            let edits = self
                .misaligned
                .iter()
                .map(|(mark, slot)| mark.replace(0x40 + slot, 0x40 + slot * 8));
            found.push(finding.fixed_by("Multiply the slot by 8", edits));
        }
    }
}
