//! Whether host and controller agree on which strobes make a byte.

use crate::emulation::checks::{Finding, Mark, Observed, Sighting};
use crate::emulation::{Action, Event};
use crate::st7066u::Command;
use crate::st7066u::chip::St7066u;
use crate::{Bus, Register};

/// DL, in a Function Set.
const EIGHT_BIT: u8 = 0x10;
/// Two wake-up nibbles, taken as one byte by a controller in four-bit mode.
const TWO_WAKE_UPS: u8 = 0x33;
const WAKE_UP_TO_EIGHT_BITS: &str =
    "nibble cmd 3  # wake up, from any state\nnibble cmd 3\nnibble cmd 3";

pub(super) fn wake_up_to_four_bits() -> String {
    format!("{WAKE_UP_TO_EIGHT_BITS}\nnibble cmd 2")
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Strobe {
    mark: Mark,
    register: Option<Register>,
    is_read: bool,
}

/// The strobes that the controller made a byte of. They are the same if it took only one.
#[derive(Clone, Copy, Debug)]
struct Byte {
    first: Mark,
    last: Mark,
}

/// How host and controller got out of step.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    /// A strobe had no partner.
    LoneStrobe,
    /// A whole byte switched to four-bit mode with its first half.
    NoWakeUp,
    /// Data came on four wires while the controller took eight bits a strobe, or the reverse.
    WrongWidth,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Nibbles {
    /// The first sign of being out of step since the last wake-up.
    out_of_step: Option<Sighting<Cause>>,
    first_half: Option<Strobe>,
    last_byte: Option<Byte>,
    is_four_bit: bool,
    /// Whether the last byte switched the controller to four-bit mode.
    just_switched: bool,
    /// The first strobe in four-bit mode, if it did not begin the Function Set that one expects. If a
    /// lone strobe shows later, this is the likelier one.
    suspect: Option<Mark>,
    /// How many nibbles of 3 there have been since the last switch to four bits.
    wake_up_nibbles: usize,
    first_function_set: Option<Mark>,
    /// Whether a start-up has had all three of those, and so works after a reset of the host alone.
    wakes_from_any_state: bool,
    /// Whether the halves of two bytes made a Return Home just after the switch to four bits.
    made_return_home: bool,
}

/// Whether two strobes come from one byte of the source.
fn is_typed_as_one(first: Mark, second: Mark) -> bool {
    first.span == second.span && first.span.start < first.span.end
}

/// Whether data comes at another width than the controller is set to.
fn has_wrong_width(observed: &Observed, chip: &St7066u) -> bool {
    let has_eight_wires = !observed.setup.wiring.bus.carries_nibbles();
    // A host can work four-bit mode through eight wires, but then the low four stay put.
    let uses_four_of_eight =
        matches!(observed.action, Action::Write(_, byte) if matches!(byte & 0x0F, 0 | 0x0F));
    observed.register() == Some(Register::Data)
        && has_eight_wires != chip.eight_bit
        && !uses_four_of_eight
}

impl Nibbles {
    pub fn observe(&mut self, observed: &Observed, chip: &St7066u) {
        let wiring = &observed.setup.wiring;
        let is_read = match observed.action {
            Action::I2cWrite(port) => port & wiring.pins.read_bit() != 0,
            action => matches!(action, Action::Read(_) | Action::ReadNibble(_)),
        };
        let strobe = Strobe { mark: observed.mark, register: observed.register(), is_read };
        if has_wrong_width(observed, chip) {
            self.out_of_step.get_or_insert(strobe.mark.with(Cause::WrongWidth));
        }
        if let Event::HalfByte(_) = observed.event {
            self.first_half = Some(strobe);
            return;
        }

        let opcode = match observed.event {
            Event::Instruction { opcode, .. } => Some(opcode),
            _ => None,
        };
        let first_half = self.first_half.take();
        if let Some(first) = first_half
            && wiring.bus.carries_nibbles()
        {
            self.check_pair(first, strobe, opcode);
        }
        self.last_byte = Some(Byte { first: first_half.unwrap_or(strobe).mark, last: strobe.mark });
        self.just_switched = !self.is_four_bit && !chip.eight_bit;
        self.is_four_bit = !chip.eight_bit;
        if let Some(Command::FunctionSet { .. }) = opcode.and_then(Command::decode) {
            let is_two_wake_ups = first_half.is_some() && opcode == Some(TWO_WAKE_UPS);
            self.note_function_set(strobe.mark, is_two_wake_ups, wiring.bus);
        }
    }

    fn note_function_set(&mut self, mark: Mark, is_two_wake_ups: bool, bus: Bus) {
        self.first_function_set.get_or_insert(mark);
        if self.is_four_bit {
            self.wakes_from_any_state |= self.wake_up_nibbles >= 3;
            self.wake_up_nibbles = 0;
        } else {
            self.wake_up_nibbles += if is_two_wake_ups { 2 } else { 1 };
        }
        let is_back_in_step =
            if bus.carries_nibbles() { self.wake_up_nibbles >= 2 } else { !self.is_four_bit };
        if is_back_in_step {
            self.out_of_step = None;
            self.suspect = None;
        }
    }

    /// Takes the two strobes that the controller has made a byte of, and its opcode if it was one.
    fn check_pair(&mut self, first: Strobe, second: Strobe, opcode: Option<u8>) {
        let command = opcode.and_then(Command::decode);
        let is_expected = matches!(command, Some(Command::FunctionSet { eight_bit: false, .. }));
        if self.just_switched && !is_expected {
            self.suspect = Some(first.mark);
            self.made_return_home = opcode == Some(Command::ReturnHome.encode());
        }
        if let Some(sign) = self.sign_of_wrong_pair(first, second) {
            self.out_of_step.get_or_insert(sign);
        } else if first.register == Some(Register::Data) {
            // Data that pairs up shows that all before it did too.
            self.suspect = None;
        }
    }

    fn sign_of_wrong_pair(&self, first: Strobe, second: Strobe) -> Option<Sighting<Cause>> {
        // The two strobes of one typed byte went into different bytes of the controller's.
        if let Some(before) = self.last_byte
            && is_typed_as_one(before.last, first.mark)
            && first.mark.span != second.mark.span
        {
            if self.just_switched {
                return Some(before.last.with(Cause::NoWakeUp));
            }
            if before.first.span != before.last.span {
                return Some(self.lone_strobe(before.first));
            }
        }
        if first.register != second.register || first.is_read != second.is_read {
            return Some(self.lone_strobe(first.mark));
        }
        None
    }

    fn lone_strobe(&self, mark: Mark) -> Sighting<Cause> {
        self.suspect.unwrap_or(mark).with(Cause::LoneStrobe)
    }

    /// A first half that the traffic ends with.
    fn left_over(&self, bus: Bus) -> Option<Sighting<Cause>> {
        if !bus.carries_nibbles() {
            return None;
        }
        let strobe = self.first_half?;
        match self.last_byte {
            Some(before) if self.just_switched && before.last.span == strobe.mark.span => {
                Some(before.last.with(Cause::NoWakeUp))
            }
            _ => Some(self.lone_strobe(strobe.mark)),
        }
    }

    pub fn report(
        &self,
        chip: &St7066u,
        bus: Bus,
        last_function_set: Option<Sighting<u8>>,
        found: &mut Vec<Finding>,
    ) {
        if let Some(sign) = self.out_of_step.or(self.left_over(bus)) {
            found.push(match (sign.detail, last_function_set) {
                (Cause::NoWakeUp, _) if self.made_return_home => works_by_luck(sign.mark),
                (Cause::NoWakeUp, _) => no_wake_up(sign.mark),
                (Cause::WrongWidth, Some(function_set)) => wrong_width(function_set, bus),
                (Cause::WrongWidth, None) | (Cause::LoneStrobe, _) => lone_strobe(sign.mark),
            });
        } else if let Some(mark) = self.first_function_set
            && bus.carries_nibbles()
            && !chip.eight_bit
            && !self.wakes_from_any_state
        {
            found.push(no_resync(mark));
        }
    }
}

fn works_by_luck(mark: Mark) -> Finding {
    mark.finding(
        "nibble-out-of-step",
        "The controller is still in 8-bit mode, so this byte's first nibble is a whole instruction, and its second begins a Return Home. A board may get away with it, because that swallows a strobe which follows within 1.52 ms. A host that waits stays out of step.",
        "Send the wake-up as single nibbles: 3, 3, 3 and 2. `timing exact` shows what a host that does not wait gets.",
    )
}

fn no_wake_up(mark: Mark) -> Finding {
    let finding = mark.finding(
        "nibble-out-of-step",
        "The controller is still in 8-bit mode, so this byte's first nibble is a whole instruction. Every later byte is made of halves of two.",
        "Wake it up first with the single nibbles 3, 3, 3 and 2, which is `cmd 33 32`.",
    );
    finding.fixed_by("Add the wake-up", [mark.insert(wake_up_to_four_bits())])
}

fn wrong_width(function_set: Sighting<u8>, bus: Bus) -> Finding {
    let Sighting { mark, detail: opcode } = function_set;
    if !bus.carries_nibbles() {
        let finding = mark.finding(
            "nibble-out-of-step",
            "This chooses 4-bit mode on an 8-bit bus, so the controller joins the high halves of every two bytes.",
            "Set DL: send 38.",
        );
        return finding.fixed_by_byte(opcode, opcode | EIGHT_BIT);
    }
    let finding = mark.finding(
        "nibble-out-of-step",
        "This leaves the controller in 8-bit mode on a 4-bit bus, so it takes each nibble for a whole byte.",
        "Start with `cmd 33 32 28`.",
    );
    let usual =
        |eight_bit| Command::FunctionSet { eight_bit, two_lines: true, tall_font: false }.encode();
    let edits = [mark.insert(wake_up_to_four_bits()), mark.replace(usual(true), usual(false))];
    finding.fixed_by("Start in 4-bit mode", edits)
}

fn lone_strobe(mark: Mark) -> Finding {
    mark.finding(
        "nibble-out-of-step",
        "This strobe has no partner, so from here the controller pairs the nibbles wrongly and the glass shows rubbish.",
        "In 4-bit mode every transfer takes two strobes, a status read too. The nibbles 3, 3, 3 and 2 bring it back in step.",
    )
}

fn no_resync(mark: Mark) -> Finding {
    let finding = mark.finding(
        "no-resync",
        "This start-up works from power-on. After a reset of the host alone the controller is already in 4-bit mode, and may stay out of step.",
        "Begin with the single nibbles 3, 3, 3 and 2.",
    );
    finding.fixed_by("Add the wake-up", [mark.insert(WAKE_UP_TO_EIGHT_BITS)])
}
