//! Going to any point of a run. No transfer is stored: a seek is a snapshot plus a short replay.

use crate::{
    Action, Cell, Checker, Device, Event, Finding, Outcome, Register, Run, Setup, Span, Step,
    StepSource, Transfer,
};
use dotglass_datasheet::Nanos;

const FIRST_INTERVAL: usize = 2048;
/// With more snapshots than this, every other one is dropped.
const MOST_SNAPSHOTS: usize = 1024;

/// A place in a run. As an iterator it moves on by one transfer at a time.
#[derive(Clone, Debug)]
pub struct Cursor<Steps> {
    run: Run<Steps>,
    /// How many transfers are done.
    pub position: usize,
    /// The last of them.
    pub last: Option<(Transfer, Outcome)>,
}

impl<Steps: Iterator<Item = (Step, Span)>> Cursor<Steps> {
    /// The device at this place.
    pub fn device(&self) -> &Device {
        self.run.device()
    }

    /// The host at this place.
    pub fn host(&self) -> &crate::Host {
        self.run.host()
    }

    /// The steps that are left.
    pub fn steps(&self) -> &Steps {
        &self.run.steps
    }

    /// The time of the last transfer.
    pub fn time(&self) -> Nanos {
        self.last.map_or(0, |(transfer, _)| transfer.time)
    }
}

impl<Steps: Iterator<Item = (Step, Span)>> Iterator for Cursor<Steps> {
    type Item = (Transfer, Outcome);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let done = self.run.next()?;
        (self.position, self.last) = (self.position + 1, Some(done));
        Some(done)
    }
}

#[derive(Clone, Debug)]
struct Snapshot<Steps> {
    cursor: Cursor<Steps>,
    /// How far into the source the transfers before it have reached.
    furthest: u32,
    /// Between here and the next snapshot.
    written: Written,
}

/// A bit for each cell.
#[derive(Clone, Debug)]
struct Written([u64; 128]);

impl Written {
    const NONE: Self = Self([0; 128]);

    #[inline(always)]
    fn mark(&mut self, cell: Cell, twin: Option<Cell>) {
        let mut mark = |cell: Cell| self.0[usize::from(cell / 64) % 128] |= 1 << (cell % 64);
        mark(cell);
        if let Some(twin) = twin {
            mark(twin);
        }
    }

    fn has(&self, cell: Cell) -> bool {
        self.0[usize::from(cell / 64) % 128] >> (cell % 64) & 1 == 1
    }
}

/// A run that has been checked, and can be entered anywhere.
#[derive(Clone, Debug)]
pub struct Timeline<Steps> {
    end: Cursor<Steps>,
    checker: Checker,
    snapshots: Vec<Snapshot<Steps>>,
    interval: usize,
    since_snapshot: usize,
    furthest: u32,
}

fn data_write(time: Nanos, span: Span, byte: u8) -> Transfer {
    Transfer { time, span, action: Action::Write(Register::Data, byte) }
}

/// The cells that an event stores to. A character controller's Clear is a write to all of DDRAM.
fn writes(event: Event, cell: Cell, device: &Device) -> bool {
    match event {
        Event::Wrote { cell: first, twin, .. } => first == cell || twin == Some(cell),
        Event::Instruction { opcode: 0x01, .. } => {
            device.setup.module().cells.is_some() && cell < 0x80
        }
        _ => false,
    }
}

impl<Steps: Iterator<Item = (Step, Span)> + Clone> Timeline<Steps> {
    /// A timeline that has yet to be [loaded](Self::load).
    pub fn new(setup: Setup, steps: Steps) -> Self {
        let end = Cursor { run: Run::new(setup, steps), position: 0, last: None };
        let snapshots = vec![Snapshot { cursor: end.clone(), furthest: 0, written: Written::NONE }];
        Self {
            checker: Checker::new(end.device()),
            end,
            snapshots,
            interval: FIRST_INTERVAL,
            since_snapshot: 0,
            furthest: 0,
        }
    }

    /// Runs up to so many more steps. Returns whether that was all of them.
    pub fn load(&mut self, mut steps: usize) -> bool
    where
        Steps: StepSource,
    {
        while steps > 0 {
            let mut done =
                self.load_data(steps.min(self.interval.saturating_sub(self.since_snapshot)));
            let mut is_after_transfer = true;
            if done == 0 {
                let Some(step) = self.end.run.step() else { return true };
                is_after_transfer = step.is_some();
                step.into_iter().for_each(|done| self.take(done));
                done = 1;
            }
            (steps, self.since_snapshot) = (steps - done, self.since_snapshot + done);
            if self.since_snapshot >= self.interval && is_after_transfer {
                self.take_snapshot();
            }
        }
        false
    }

    /// The same for as long as the steps are data writes, which is most of a long script. Returns how
    /// many there were.
    #[inline(never)]
    fn load_data(&mut self, most: usize) -> usize
    where
        Steps: StepSource,
    {
        // Kept in scalars: a transfer that is built and then copied stalls the processor at every byte.
        let (mut last, mut unusual) = ((0, Span::default(), 0, None), None);
        let (Run { host, steps }, checker) = (&mut self.end.run, &mut self.checker);
        let written = &mut self.snapshots.last_mut().expect("there is always a first").written;
        let mut furthest = self.furthest;
        let done = steps.feed_data(
            most,
            #[inline(always)]
            |byte, span| {
                let (event, time) = (host.write_data(byte), host.now());
                match event {
                    Event::Wrote { cell, twin, .. }
                        if checker.passes_write(time, span, byte, (cell, twin), host.device()) =>
                    {
                        written.mark(cell, twin);
                        (furthest, last) = (furthest.max(span.end), (byte, span, cell, twin));
                        true
                    }
                    _ => {
                        unusual = Some((data_write(time, span, byte), event.into()));
                        false
                    }
                }
            },
        );
        self.furthest = furthest;
        self.end.position += done - usize::from(unusual.is_some());
        if let Some(unusual) = unusual {
            self.take(unusual);
        } else if let (1.., (byte, span, cell, twin)) = (done, last) {
            let outcome = Event::Wrote { byte, cell, twin }.into();
            self.end.last = Some((data_write(self.end.host().now(), span, byte), outcome));
        }
        done
    }

    #[inline(never)]
    fn take(&mut self, (transfer, outcome): (Transfer, Outcome)) {
        self.checker.observe(&transfer, &outcome, self.end.run.device());
        self.note(transfer.span, outcome.event);
        (self.end.position, self.end.last) = (self.end.position + 1, Some((transfer, outcome)));
    }

    fn note(&mut self, span: Span, event: Event) {
        self.furthest = self.furthest.max(span.end);
        let written = &mut self.snapshots.last_mut().expect("there is always a first").written;
        match event {
            Event::Wrote { cell, twin, .. } => written.mark(cell, twin),
            Event::Instruction { opcode: 0x01, .. }
                if self.end.device().setup.module().cells.is_some() =>
            {
                written.0[..2].fill(!0)
            }
            _ => {}
        }
    }

    fn take_snapshot(&mut self) {
        if self.snapshots.len() == MOST_SNAPSHOTS {
            let mut old = std::mem::take(&mut self.snapshots).into_iter();
            while let (Some(mut kept), Some(dropped)) = (old.next(), old.next()) {
                kept.written
                    .0
                    .iter_mut()
                    .zip(dropped.written.0)
                    .for_each(|(bits, more)| *bits |= more);
                self.snapshots.push(kept);
            }
            self.interval *= 2;
        }
        self.snapshots.push(Snapshot {
            cursor: self.end.clone(),
            furthest: self.furthest,
            written: Written::NONE,
        });
        self.since_snapshot = 0;
    }

    /// The place after everything that has been loaded.
    pub fn end(&self) -> &Cursor<Steps> {
        &self.end
    }

    /// The checker, to tell it what the transfers cannot.
    pub fn checker(&mut self) -> &mut Checker {
        &mut self.checker
    }

    /// What is wrong with everything that has been loaded.
    pub fn findings(&self) -> Vec<Finding> {
        self.checker.findings(self.end.device(), &[])
    }

    fn last_snapshot(&self, is_before: impl Fn(&Snapshot<Steps>) -> bool) -> Cursor<Steps> {
        self.snapshots[self.snapshots.partition_point(is_before).saturating_sub(1)].cursor.clone()
    }

    /// The place after so many transfers.
    pub fn seek(&self, position: usize) -> Cursor<Steps> {
        let position = position.min(self.end.position);
        let mut cursor = self.last_snapshot(|snapshot| snapshot.cursor.position <= position);
        while cursor.position < position && cursor.next().is_some() {}
        cursor
    }

    /// How many transfers come before the first that `stops` accepts, searching from a cursor.
    fn position_before(
        &self,
        mut cursor: Cursor<Steps>,
        stops: impl Fn(&Transfer) -> bool,
    ) -> usize {
        let (start, left) = (cursor.position, self.end.position - cursor.position);
        start
            + cursor.by_ref().take(left).position(|(transfer, _)| stops(&transfer)).unwrap_or(left)
    }

    /// How many transfers are done at a time.
    pub fn position_at(&self, time: Nanos) -> usize {
        self.position_before(
            self.last_snapshot(|snapshot| snapshot.cursor.time() <= time),
            |transfer| transfer.time > time,
        )
    }

    /// How many transfers are done before the first whose source reaches past an offset.
    pub fn position_of(&self, offset: u32) -> usize {
        self.position_before(
            self.last_snapshot(|snapshot| snapshot.furthest <= offset),
            |transfer| transfer.span.end > offset,
        )
    }

    /// The index of the last transfer before a position that `accepts` does.
    pub fn rfind(
        &self,
        before: usize,
        accepts: impl FnMut(&Transfer, &Outcome) -> bool,
    ) -> Option<usize> {
        self.rfind_among(before, |_| true, accepts)
    }

    /// The index of the last transfer before a position that wrote a cell.
    pub fn writer(&self, cell: Cell, before: usize) -> Option<usize> {
        let has_write = |snapshot: &Snapshot<Steps>| snapshot.written.has(cell);
        self.rfind_among(before, has_write, |_, outcome| {
            writes(outcome.event, cell, self.end.device())
        })
    }

    fn rfind_among(
        &self,
        mut before: usize,
        may_have: impl Fn(&Snapshot<Steps>) -> bool,
        mut accepts: impl FnMut(&Transfer, &Outcome) -> bool,
    ) -> Option<usize> {
        self.snapshots.iter().rev().find_map(|snapshot| {
            let indices = snapshot.cursor.position..before;
            before = before.min(indices.start);
            let transfers = (!indices.is_empty() && may_have(snapshot))
                .then(|| indices.zip(snapshot.cursor.clone()))?;
            transfers
                .filter(|(_, (transfer, outcome))| accepts(transfer, outcome))
                .last()
                .map(|(index, _)| index)
        })
    }
}
