//! Mistakes with the WDG0151's two chips.

use super::settings::Settings;
use super::{Edit, Finding, Mark, Place, Seen, Tally};
use crate::chip::AnyChip;
use crate::chip::nt7108::Pair;
use crate::{Action, Device, Event};
use dotglass_datasheet::nt7108::COLUMNS;
use dotglass_datasheet::time::MILLISECOND;
use dotglass_datasheet::{Chips, Nanos};

/// After such a pause, the same columns are the next frame.
const FRAME_PAUSE: Nanos = 20 * MILLISECOND;

#[derive(Clone, Debug, Default)]
pub(super) struct Halves {
    run: Run,
    wraps: Tally,
    contention: Tally,
}

/// Writes to the same chips, with no instruction, read or pause between them.
#[derive(Clone, Debug)]
struct Run {
    length: usize,
    chips: Chips,
    last_time: Nanos,
    /// The latest byte in each column, counted from the run's first.
    bytes: [u8; COLUMNS as usize],
}

impl Default for Run {
    fn default() -> Self {
        Self { length: 0, chips: Chips::Both, last_time: 0, bytes: [0; COLUMNS as usize] }
    }
}

impl Halves {
    #[inline]
    pub fn observe(&mut self, seen: &Seen, pair: &Pair) {
        if matches!(seen.action, Action::Read(_)) && pair.selected == Chips::Both {
            self.contention.add(seen.mark, ());
        }
        // Many drivers drop the select between bytes, so only that of a write counts.
        let has_moved = matches!(seen.event, Event::Wrote { .. })
            && std::mem::replace(&mut self.run.chips, pair.selected) != pair.selected;
        if has_moved || matches!(seen.event, Event::Instruction { .. } | Event::Read { .. }) {
            self.run.length = 0;
        }
    }

    #[inline(always)]
    pub fn note_write(&mut self, mark: Mark, byte: u8) {
        let run = &mut self.run;
        if mark.time.saturating_sub(std::mem::replace(&mut run.last_time, mark.time)) > FRAME_PAUSE
        {
            run.length = 0;
        }
        let before = std::mem::replace(&mut run.bytes[run.length % usize::from(COLUMNS)], byte);
        if run.length >= COLUMNS.into() && before != byte && before != 0 {
            self.wraps.add(mark, ());
        }
        run.length += 1;
    }

    pub fn report(&self, device: &Device, settings: &Settings, found: &mut Vec<Finding>) {
        let AnyChip::Nt7108(pair) = &device.chip else { return };
        if let Some((mark, ())) = self.wraps.0 {
            found.push(mark.finding(
                "column-wrap",
                "A chip has 64 columns. This wraps round in the same page, and overwrites what was just written.",
                "After 64 bytes, select the other chip or set the next page.",
            ));
        }
        if let Some((mark, ())) = self.contention.0 {
            found.push(mark.finding(
                "bus-contention",
                "Both chips are selected for this read, so they fight over the data lines and the answer is neither's.",
                "Select one chip before reading.",
            ));
        }
        let [left, right] = pair.halves.map(|half| half.display_on);
        if let Some(mark) = settings.switched.filter(|_| left != right) {
            let (chip, side) = if left { (2, "right") } else { (1, "left") };
            let finding = mark.finding(
                "half-off",
                format!("Chip {chip} is left switched off, so the {side} half stays blank."),
                "The two chips share no registers: send 3F to both.",
            );
            let edit = Edit::Insert(Place::End, format!("chip {chip}\ncmd 3F  # display on"));
            found.push(finding.fixed_by(format!("Switch chip {chip} on"), [edit]));
        }
    }
}
