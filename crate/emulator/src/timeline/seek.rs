//! Finding a place in a loaded timeline: pick a snapshot, and replay from there.

use super::written::writes;
use super::{Cursor, Snapshot, Timeline};
use crate::{Cell, Outcome, Span, Step, Transfer};
use dotglass_datasheet::Nanos;

impl<Steps: Iterator<Item = (Step, Span)> + Clone> Timeline<Steps> {
    /// The place after so many transfers.
    pub fn seek(&self, position: usize) -> Cursor<Steps> {
        let position = position.min(self.end.position);
        let mut cursor = self.last_snapshot(|snapshot| snapshot.cursor.position <= position);
        while cursor.position < position {
            if cursor.next().is_none() {
                break;
            }
        }
        cursor
    }

    /// How many transfers are done at a time.
    pub fn position_at(&self, time: Nanos) -> usize {
        let start = self.last_snapshot(|snapshot| snapshot.cursor.time() <= time);
        self.position_before(start, |transfer| transfer.time > time)
    }

    /// How many transfers are done before the first whose source reaches past an offset.
    pub fn position_of(&self, offset: u32) -> usize {
        let start = self.last_snapshot(|snapshot| snapshot.furthest_offset <= offset);
        self.position_before(start, |transfer| transfer.span.end > offset)
    }

    /// The index of the last transfer before a position for which `accepts` is true.
    pub fn rfind(
        &self,
        before: usize,
        accepts: impl FnMut(&Transfer, &Outcome) -> bool,
    ) -> Option<usize> {
        self.rfind_among(before, |_| true, accepts)
    }

    /// The index of the last transfer before a position that wrote a cell.
    pub fn writer(&self, cell: Cell, before: usize) -> Option<usize> {
        self.rfind_among(
            before,
            |snapshot| snapshot.written.contains(cell),
            |_, outcome| writes(outcome.event, cell, self.end.device()),
        )
    }

    /// A cursor at the last snapshot for which `is_before` is true, or else at power-on.
    fn last_snapshot(&self, is_before: impl Fn(&Snapshot<Steps>) -> bool) -> Cursor<Steps> {
        let index = self.snapshots.partition_point(is_before).saturating_sub(1);
        self.snapshots[index].cursor.clone()
    }

    /// How many transfers come before the first for which `stops` is true, searching from a cursor.
    fn position_before(
        &self,
        mut cursor: Cursor<Steps>,
        stops: impl Fn(&Transfer) -> bool,
    ) -> usize {
        let start = cursor.position;
        let left = self.end.position - start;
        let found = cursor.by_ref().take(left).position(|(transfer, _)| stops(&transfer));
        start + found.unwrap_or(left)
    }

    /// As `rfind`, but it replays only from the snapshots for which `may_match` is true.
    fn rfind_among(
        &self,
        mut before: usize,
        may_match: impl Fn(&Snapshot<Steps>) -> bool,
        mut accepts: impl FnMut(&Transfer, &Outcome) -> bool,
    ) -> Option<usize> {
        for snapshot in self.snapshots.iter().rev() {
            let indices = snapshot.cursor.position..before;
            before = before.min(indices.start);
            if indices.is_empty() || !may_match(snapshot) {
                continue;
            }
            // A replay only runs forwards, so it goes to the end of the stretch for the last match.
            let mut last_match = None;
            for (index, (transfer, outcome)) in indices.zip(snapshot.cursor.clone()) {
                if accepts(&transfer, &outcome) {
                    last_match = Some(index);
                }
            }
            if last_match.is_some() {
                return last_match;
            }
        }
        None
    }
}
