//! Whether host and controller agree on which strobes make a byte.

use super::{Edit, Finding, Mark, Seen, St7066u, register_of};
use crate::{Action, Bus, Event, Register};

pub(super) const WAKE_UP: &str =
    "nibble cmd 3  # wake up, from any state\nnibble cmd 3\nnibble cmd 3\nnibble cmd 2\n";

#[derive(Clone, Copy, Debug, PartialEq)]
struct Strobe {
    mark: Mark,
    register: Option<Register>,
    reading: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    /// A strobe with no partner.
    Lone,
    /// A whole byte switched to four-bit mode with its first half.
    NoWakeUp,
    /// Data on four wires while the controller takes eight bits a strobe, or the reverse.
    WrongWidth,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Nibbles {
    slip: Option<(Mark, Slip)>,
    first_half: Option<Strobe>,
    /// The two strobes of the last byte; the same twice if it took only one.
    last_byte: Option<(Mark, Mark)>,
    four_bit: bool,
    just_switched: bool,
    /// The first strobe in four-bit mode, if it did not begin the Function Set that one expects.
    suspect: Option<Mark>,
    /// Strobes of 3 since the controller was last in four-bit mode.
    threes: usize,
    first_function_set: Option<Mark>,
    wakes_from_any_state: bool,
    /// Whether the halves of two bytes made a Return Home just after the switch to four bits.
    stray_home: bool,
}

impl Nibbles {
    pub fn observe(&mut self, seen: &Seen, chip: &St7066u) {
        let wiring = &seen.device.setup.wiring;
        let reading = match seen.action {
            Action::I2cWrite(port) => port & wiring.pins.read_bit() != 0,
            action => matches!(action, Action::Read(_) | Action::ReadNibble(_)),
        };
        let strobe = Strobe { mark: seen.mark, register: register_of(seen), reading };
        if strobe.register == Some(Register::Data) && wiring.bus.carries_nibbles() == chip.eight_bit
        {
            // A host can work four-bit mode through eight wires, but then the low four stay put.
            if !matches!(seen.action, Action::Write(_, byte) if matches!(byte & 0x0F, 0 | 0x0F)) {
                self.slip.get_or_insert((seen.mark, Slip::WrongWidth));
            }
        }
        if let Event::HalfByte(_) = seen.event {
            self.first_half = Some(strobe);
            return;
        }
        let first = self.first_half.take();
        if let Some(first) = first.filter(|_| wiring.bus.carries_nibbles()) {
            self.check_pair(first, strobe, seen.event);
        }
        self.last_byte = Some((first.unwrap_or(strobe).mark, seen.mark));
        self.just_switched =
            !std::mem::replace(&mut self.four_bit, !chip.eight_bit) && self.four_bit;
        if let Event::Instruction { opcode: opcode @ 0x20..=0x3F, .. } = seen.event {
            self.first_function_set.get_or_insert(seen.mark);
            if chip.eight_bit {
                self.threes += 1 + usize::from(first.is_some() && opcode == 0x33);
            } else {
                self.wakes_from_any_state |= std::mem::take(&mut self.threes) >= 3;
            }
            let woken =
                if wiring.bus.carries_nibbles() { self.threes >= 2 } else { chip.eight_bit };
            if woken {
                (self.slip, self.suspect) = (None, None);
            }
        }
    }

    fn check_pair(&mut self, first: Strobe, second: Strobe, event: Event) {
        if self.just_switched && !matches!(event, Event::Instruction { opcode: 0x20..=0x2F, .. }) {
            self.suspect = Some(first.mark);
            self.stray_home = matches!(event, Event::Instruction { opcode: 0x02, .. });
        }
        let typed_as_one = |a: Mark, b: Mark| a.span == b.span && a.span.start < a.span.end;
        let split_byte = self.last_byte.filter(|(_, end)| {
            typed_as_one(*end, first.mark) && first.mark.span != second.mark.span
        });
        let slip = match split_byte {
            Some((_, end)) if self.just_switched => (end, Slip::NoWakeUp),
            Some((start, end)) if start.span != end.span => {
                (self.suspect.unwrap_or(start), Slip::Lone)
            }
            _ if first.register != second.register || first.reading != second.reading => {
                (self.suspect.unwrap_or(first.mark), Slip::Lone)
            }
            _ => {
                // Data that pairs up shows that all before it did too.
                self.suspect.take_if(|_| first.register == Some(Register::Data));
                return;
            }
        };
        self.slip.get_or_insert(slip);
    }

    pub fn report(
        &self,
        chip: &St7066u,
        bus: Bus,
        function_set: Option<(Mark, u8)>,
        found: &mut Vec<Finding>,
    ) {
        let left_over =
            self.first_half.filter(|_| bus.carries_nibbles()).map(|strobe| match self.last_byte {
                Some((_, end)) if self.just_switched && end.span == strobe.mark.span => {
                    (end, Slip::NoWakeUp)
                }
                _ => (self.suspect.unwrap_or(strobe.mark), Slip::Lone),
            });
        let wake_up = |mark: Mark| mark.insert(WAKE_UP.trim_end());
        found.push(match (self.slip.or(left_over), function_set, self.first_function_set) {
            (Some((mark, Slip::NoWakeUp)), ..) if self.stray_home => mark.finding(
                "nibble-out-of-step",
                "The controller is still in 8-bit mode, so this byte's first nibble is a whole instruction, and its second begins a Return Home. A board may get away with it, because that swallows a strobe which follows within 1.52 ms. A host that waits stays out of step.",
                "Send the wake-up as single nibbles: 3, 3, 3 and 2. `timing exact` shows what a host that does not wait gets.",
            ),
            (Some((mark, Slip::NoWakeUp)), ..) => mark
                .finding(
                    "nibble-out-of-step",
                    "The controller is still in 8-bit mode, so this byte's first nibble is a whole instruction. Every later byte is made of halves of two.",
                    "Wake it up first with the single nibbles 3, 3, 3 and 2, which is `cmd 33 32`.",
                )
                .fixed_by("Add the wake-up", [wake_up(mark)]),
            (Some((_, Slip::WrongWidth)), Some((mark, _)), _) if bus.carries_nibbles() => mark
                .finding(
                    "nibble-out-of-step",
                    "This leaves the controller in 8-bit mode on a 4-bit bus, so it takes each nibble for a whole byte.",
                    "Start with `cmd 33 32 28`.",
                )
                .fixed_by("Start in 4-bit mode", [wake_up(mark), mark.replace(0x38, 0x28)] as [Edit; 2]),
            (Some((_, Slip::WrongWidth)), Some((mark, opcode)), _) => mark
                .finding(
                    "nibble-out-of-step",
                    "This chooses 4-bit mode on an 8-bit bus, so the controller joins the high halves of every two bytes.",
                    "Set DL: send 38.",
                )
                .fixed_by_byte(opcode, opcode | 0x10),
            (Some((mark, _)), ..) => mark.finding(
                "nibble-out-of-step",
                "This strobe has no partner, so from here the controller pairs the nibbles wrongly and the glass shows rubbish.",
                "In 4-bit mode every transfer takes two strobes, a status read too. The nibbles 3, 3, 3 and 2 bring it back in step.",
            ),
            (None, _, Some(mark)) if bus.carries_nibbles() && !chip.eight_bit && !self.wakes_from_any_state => mark
                .finding(
                    "no-resync",
                    "This start-up works from power-on. After a reset of the host alone the controller is already in 4-bit mode, and may stay out of step.",
                    "Begin with the single nibbles 3, 3, 3 and 2.",
                )
                .fixed_by("Add the wake-up", [mark.insert(WAKE_UP.trim_end().trim_end_matches("\nnibble cmd 2"))]),
            _ => return,
        });
    }
}
