//! Transfers that come too soon.

use super::{Edit, Finding, Mark, Place, Seen, Severity, Tally};
use crate::chip::AnyChip;
use crate::{Action, Device, Event, Refusal, Register, Span, Transfer, Violation};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MICROSECOND, Readable};

/// More waits than this are no longer a fix that anyone would want in a script.
const MOST_WAITS: usize = 400;

#[derive(Clone, Debug)]
pub(super) struct Timing {
    pub measured: Vec<(Span, Violation)>,
    /// The start and end of the wait after power-on or the last reset.
    quiet: (Nanos, Nanos),
    too_soon: Tally<(Nanos, Nanos)>,
    /// With the wait that was needed and the wait that was given.
    while_busy: Tally<(Nanos, Nanos)>,
    lost_strobe: bool,
    lost_command: bool,
    /// Every loss so far was a command just after a Function Set, as in a wake-up.
    waking_up: bool,
    after_function_set: bool,
    /// When each chip last took a byte, and until when that keeps it busy.
    busy: [(Nanos, Nanos); 2],
    last_span: Span,
    waits: Waits,
}

/// The waits that would put the traffic right, found by replaying it on a patient host.
#[derive(Clone, Debug, Default)]
struct Waits {
    patient: Option<(Device, Nanos)>,
    needed: Vec<(Span, Nanos)>,
    hopeless: bool,
}

impl Waits {
    fn add(&mut self, span: Span, after: Span, wait: Nanos) {
        // No statement can wait in the middle of a byte or of a repeat.
        self.hopeless |= span == after || self.needed.len() == MOST_WAITS;
        match self.needed.iter_mut().find(|(listed, _)| *listed == span) {
            _ if self.hopeless => self.patient = None,
            Some((_, longest)) => *longest = wait.max(*longest),
            None => self.needed.push((span, wait)),
        }
    }

    fn replay(&mut self, seen: &Seen, after: Span) {
        let Some((device, delay)) = &mut self.patient else { return };
        let time = seen.mark.time.saturating_add(*delay);
        let mut transfer = Transfer { time, span: seen.mark.span, action: seen.action };
        let before = device.i2c;
        if device.apply(&transfer).event == Event::Refused(Refusal::Busy) {
            transfer.time = device.ready_at();
            *delay += transfer.time - time;
            device.i2c = before;
            device.apply(&transfer);
            self.add(transfer.span, after, transfer.time - time);
        }
    }

    fn edits(&self) -> impl Iterator<Item = Edit> {
        let needed = self.needed.iter().filter(|_| !self.hopeless);
        needed.map(|(span, wait)| Edit::Insert(Place::Before(*span), wait_statement(*wait)))
    }
}

/// Rounded up to two figures.
fn wait_statement(time: Nanos) -> String {
    let step = 10_u64.pow(time.max(1).ilog10().saturating_sub(1)).max(MICROSECOND);
    format!("wait {:#}", Readable(time.next_multiple_of(step)))
}

impl Timing {
    pub fn new(device: &Device) -> Self {
        Self {
            measured: Vec::new(),
            quiet: (0, device.ready_at()),
            too_soon: Tally::default(),
            while_busy: Tally::default(),
            lost_strobe: false,
            lost_command: false,
            waking_up: true,
            after_function_set: false,
            busy: [(0, 0); 2],
            last_span: Span::default(),
            waits: Waits::default(),
        }
    }

    pub fn lost_a_strobe(&self) -> bool {
        self.lost_strobe
    }

    pub fn lost_a_command(&self) -> bool {
        self.lost_command
    }

    /// The module was started again from this transfer on.
    pub fn forgive_before(&mut self, index: usize) {
        self.too_soon.0.take_if(|(mark, _)| {
            mark.index + (mark.count as usize) <= index && self.busy[0].0 >= self.quiet.1
        });
        if self.while_busy.0.take_if(|(mark, _)| mark.index < index).is_some() {
            self.waits = Waits::default();
        }
        if self.too_soon.0.is_none() && self.while_busy.0.is_none() {
            (self.lost_strobe, self.lost_command, self.waking_up) = (false, false, true);
        }
    }

    #[inline]
    pub fn observe(&mut self, seen: &Seen) {
        let now = seen.mark.time;
        let reaches_controller = !matches!(
            seen.event,
            Event::Framing | Event::Control(_) | Event::Status(_) | Event::Reset
        ) && !matches!(seen.action, Action::ReadNibble(Register::Command));
        if now < self.quiet.1 && reaches_controller {
            self.too_soon.add(seen.mark, self.quiet);
        }
        match (&seen.device.chip, seen.event) {
            (AnyChip::St7066u(_), _) => self.observe_character(seen),
            (_, Event::Reset) => {
                self.keep_quiet(now, seen.device.ready_at());
                self.too_soon.0 = None;
            }
            (AnyChip::Uc1608(_), Event::Instruction { opcode: 0xE2, .. }) => {
                self.keep_quiet(now, seen.device.ready_at())
            }
            (AnyChip::Nt7108(pair), _) if reaches_controller => {
                let chips = (0..2).filter(|chip| pair.selected.includes(*chip));
                if let Some((since, until)) =
                    chips.clone().map(|chip| self.busy[chip]).max().filter(|busy| now < busy.1)
                {
                    self.while_busy.add(seen.mark, (until - since, now - since));
                    self.waits.add(seen.mark.span, self.last_span, until - since);
                }
                chips.for_each(|chip| self.busy[chip] = (now, pair.halves[chip].busy_until));
                self.last_span = seen.mark.span;
            }
            _ => {}
        }
    }

    /// An early reset ends within the wait after power-on, which is then still the one to name.
    fn keep_quiet(&mut self, from: Nanos, until: Nanos) {
        if until != self.quiet.1 {
            self.quiet = (from, until);
        }
    }

    /// Notes a RAM write, if it has come in good time. Otherwise it is left to `observe`.
    #[inline(always)]
    pub fn passes_write(&mut self, now: Nanos, span: Span, device: &Device) -> bool {
        if now < self.quiet.1.max(self.busy[0].1).max(self.busy[1].1)
            || self.waits.patient.is_some()
        {
            return false;
        }
        match &device.chip {
            AnyChip::St7066u(chip) => {
                (self.busy[0], self.after_function_set) = ((now, chip.busy_until), false)
            }
            AnyChip::Nt7108(pair) => {
                (0..2)
                    .filter(|chip| pair.selected.includes(*chip))
                    .for_each(|chip| self.busy[chip] = (now, pair.halves[chip].busy_until));
            }
            _ => return true,
        }
        self.last_span = span;
        true
    }

    fn observe_character(&mut self, seen: &Seen) {
        let AnyChip::St7066u(chip) = &seen.device.chip else { return };
        let command = super::character::register_of(seen) == Some(Register::Command);
        match seen.event {
            Event::Refused(Refusal::Busy) => {
                let (since, _) = self.busy[0];
                if self.while_busy.0.is_none() && !seen.device.setup.wiring.bus.is_i2c() {
                    self.waits.patient = Some((seen.device.clone(), 0));
                } else if self.while_busy.0.is_none() {
                    self.waits.add(
                        seen.mark.span,
                        self.last_span,
                        seen.device.ready_at() - seen.mark.time,
                    );
                }
                self.while_busy
                    .add(seen.mark, (seen.device.ready_at() - since, seen.mark.time - since));
                self.waking_up &= command && self.after_function_set;
                (self.lost_strobe, self.lost_command) = (true, self.lost_command || command);
            }
            Event::Refused(Refusal::PoweringOn) => {
                (self.lost_strobe, self.lost_command) = (true, self.lost_command || command)
            }
            Event::Instruction { opcode, .. } => {
                self.after_function_set = opcode & 0xE0 == 0x20;
                if self.after_function_set && self.waking_up && self.while_busy.0.take().is_some() {
                    self.waits = Waits::default();
                    (self.lost_strobe, self.lost_command) =
                        (self.too_soon.0.is_some(), self.too_soon.0.is_some());
                }
                self.busy[0] = (seen.mark.time, chip.busy_until);
            }
            Event::Wrote { .. } | Event::Read { .. } => {
                (self.busy[0], self.after_function_set) =
                    ((seen.mark.time, chip.busy_until), false);
            }
            _ => {}
        }
        self.waits.replay(seen, self.last_span);
        if seen.event != Event::Framing {
            self.last_span = seen.mark.span;
        }
    }

    pub fn report(&self, device: &Device, violations: &[Violation], found: &mut Vec<Finding>) {
        if let Some((mark, (since, until))) = self.too_soon.0 {
            let event = if since == 0 { "power-on" } else { "the reset" };
            let (given, needed) = (Readable(mark.time - since), Readable(until - since));
            let finding = mark.finding(
                "power-on-too-soon",
                format!("This comes {given} after {event}, and the controller needs {needed}. It may be lost, and the start-up with it."),
                format!("Wait {needed} first."),
            );
            let wait = wait_statement(until - mark.time);
            found.push(finding.fixed_by(format!("Add `{wait}`"), [mark.insert(wait)]));
        }
        if let Some((mark, (needed, given))) = self.while_busy.0 {
            let (needed, given, dropped) =
                (Readable(needed), Readable(given), matches!(device.chip, AnyChip::St7066u(_)));
            let result = if dropped {
                "The controller is still busy, so it is lost"
            } else {
                "The chip may still be busy, and lose it"
            };
            let finding = mark.finding(
                "write-while-busy",
                format!("This comes {given} after the last byte, which needs {needed}. {result}."),
                "Wait that long, or poll the busy flag.",
            );
            let severity = if dropped { Severity::Error } else { Severity::Warning };
            found.push(
                Finding { severity, ..finding }.fixed_by("Add the waits", self.waits.edits()),
            );
        }
        let on_pins = violations.iter().map(|violation| (Span::default(), *violation));
        for (span, Violation { limit, measured, time, count }) in
            on_pins.chain(self.measured.iter().copied())
        {
            let (what, measured, least) =
                (limit.interval.name(), Readable(measured), Readable(limit.least.into()));
            found.push(Mark { span, time, count, index: 0 }.finding(
                "bus-timing",
                format!("The {what} ({}) is {measured}, and the limit is {least}. The controller may take wrong bits, or none.", limit.symbol),
                "Slow the bus down, or add a delay between the two edges.",
            ));
        }
    }
}
