//! The 6800 and 8080 buses.

use super::{Core, Levels, Line, Observer, selection};
use crate::Action;
use dotglass_datasheet::limits::Interval;
use dotglass_datasheet::{Controller, Nanos};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Strobe {
    Write,
    Read,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Strobes {
    active: Option<Strobe>,
    began: Option<Nanos>,
    ended: Option<Nanos>,
    /// The end of the last strobe, if that was a write.
    wrote: Option<Nanos>,
    /// The selects as the NT7108s last heard of them.
    selects: Levels,
}

fn strobe(core: &Core) -> Option<Strobe> {
    let lines = (core.levels.is_high(Line::Rw), core.levels.is_high(Line::E));
    let strobe = match (core.device.setup.wiring.is_8080(), lines) {
        (false, (false, true)) | (true, (false, _)) => Strobe::Write,
        (false, (true, true)) | (true, (true, false)) => Strobe::Read,
        _ => return None,
    };
    core.listens(core.levels).then_some(strobe)
}

impl Strobes {
    pub fn reading_since(&self) -> Option<Nanos> {
        self.began.filter(|_| self.active == Some(Strobe::Read))
    }

    /// Takes up a strobe that is under way, and whose start was not seen.
    pub fn join(&mut self, core: &Core) {
        self.active = strobe(core);
    }

    pub fn step(&mut self, core: &mut Core, observer: Observer) {
        let strobe = strobe(core);
        // R/W changing under a high E is a fault in set-up, and not the end of a cycle.
        if self.active.is_some() && strobe.is_none() {
            self.end(core, observer);
        }
        self.check_holds(core);
        if self.active.is_none() && strobe.is_some() {
            self.begin(core);
        }
        if strobe == Some(Strobe::Read) && self.active != strobe {
            self.tell_selects(core, core.levels, observer);
            let (register, lines) = (core.levels.register(), core.device.setup.data_lines());
            let action = if lines.len() == 4 {
                Action::ReadNibble(register)
            } else {
                Action::Read(register)
            };
            let answer = core.deliver(action, observer).answer.unwrap_or(0xFF);
            core.held_low = Levels::default().with_data(lines, !answer);
        }
        self.active = strobe;
    }

    fn address_lines(core: &Core) -> &'static [Line] {
        if core.device.setup.wiring.is_8080() { &[Line::Rs] } else { &[Line::Rs, Line::Rw] }
    }

    fn begin(&mut self, core: &mut Core) {
        let now = core.watch.now;
        let last_change = |lines: &[Line]| {
            lines
                .iter()
                .filter_map(|line| {
                    if core.changed(*line) { Some(now) } else { core.watch.last_change(*line) }
                })
                .max()
        };
        let (address, select) =
            (last_change(Self::address_lines(core)), last_change(&[Line::Cs, Line::Cs2]));
        core.watch.since(Interval::AddressSetUp, address);
        core.watch.since(Interval::SelectSetUp, select);
        core.watch.since(Interval::Idle, self.ended);
        core.watch.since(Interval::Cycle, self.began.replace(now));
    }

    fn end(&mut self, core: &mut Core, observer: Observer) {
        self.ended = Some(core.watch.now);
        self.wrote = self.ended.filter(|_| self.active == Some(Strobe::Write));
        core.held_low = Levels::default();
        core.watch.since(
            if self.wrote.is_some() { Interval::Pulse } else { Interval::ReadPulse },
            self.began,
        );
        if self.wrote.is_none() {
            return;
        }
        let lines = core.device.setup.data_lines();
        core.watch.since(
            Interval::DataSetUp,
            lines.clone().filter_map(|bit| core.watch.last_change(Line::Data(bit))).max(),
        );
        self.tell_selects(core, core.before, observer);
        let (register, value) = (core.before.register(), core.before.data(lines.clone()));
        let action = if lines.len() == 4 {
            Action::WriteNibble(register, value)
        } else {
            Action::Write(register, value)
        };
        core.deliver(action, observer);
    }

    fn check_holds(&self, core: &mut Core) {
        if Self::address_lines(core).iter().any(|line| core.changed(*line)) {
            core.watch.since(Interval::AddressHold, self.ended);
        }
        if core.changed(Line::Cs) || core.changed(Line::Cs2) {
            core.watch.since(Interval::SelectHold, self.ended);
        }
        if core.device.setup.data_lines().any(|bit| core.changed(Line::Data(bit))) {
            core.watch.since(Interval::DataHold, self.wrote);
        }
    }

    /// Only at a strobe, so that the moment between two pin changes is not recorded.
    fn tell_selects(&mut self, core: &mut Core, levels: Levels, observer: Observer) {
        if core.device.setup.controller() == Controller::Nt7108
            && selection(levels) != selection(self.selects)
        {
            self.selects = levels;
            core.deliver(Action::Select(selection(levels)), observer);
        }
    }
}
