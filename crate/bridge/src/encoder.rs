//! From transfers to operations, with the pauses that the slowest real controller needs.

use crate::Hookup;
use crate::batch::{Batches, Op, Room};
use dotglass_datasheet::time::{MICROSECOND, SECOND};
use dotglass_datasheet::{Chips, Nanos};
use dotglass_emulator::{Action, Bus, Device, Event, Outcome, Register, Setup, Span, Transfer};

/// About what an Uno takes. It only serves to judge how long a batch will run.
const STROBE_TIME: Nanos = 60 * MICROSECOND;
/// The longest pause that a write or a read carries itself.
const LONGEST_PAUSE: Nanos = 255 * MICROSECOND;

pub(crate) struct Encoder {
    pub batches: Batches,
    /// The real module as far as it can be known, with its oscillator at the slowest.
    pub device: Device,
    /// The least time that has passed on the board.
    now: Nanos,
    /// Of a serial bus's clock; 0 until it is set.
    period: Nanos,
    address: u8,
    /// The control byte with which an I2C transaction is taken up again, after it had to be split.
    control: Option<u8>,
}

impl Encoder {
    pub fn new(mut setup: Setup, hookup: &Hookup, room: Room) -> Self {
        let slowest = setup.controller().oscillator_range().map(|range| *range.start());
        setup.oscillator = slowest.into_iter().chain(setup.oscillator).min();
        let mut batches = Batches::new(room);
        batches.add(Op::Configure, &hookup.configuration(), 0);
        let mut encoder = Self {
            batches,
            device: Device::new(setup),
            now: 0,
            period: 0,
            address: 0,
            control: None,
        };
        if setup.wiring.bus.is_spi() || setup.wiring.bus.is_i2c() {
            encoder.set_period(setup.controller().usual_period(setup.wiring.bus));
        } else {
            encoder.select(Chips::Both);
        }
        encoder
    }

    /// Takes the script's clock, within what the module and an Uno can do.
    pub fn set_period(&mut self, period: Nanos) {
        let period = match self.device.setup().wiring.bus {
            Bus::Pcf8574 => period.clamp(10_000, 30_000),
            Bus::I2c => period.clamp(2_500, 30_000),
            bus if bus.is_spi() => period.clamp(250, 8_000),
            _ => return,
        };
        if std::mem::replace(&mut self.period, period) != period {
            self.batches.add(Op::Clock, &((SECOND / period) as u32).to_le_bytes(), 0);
        }
    }

    /// Adds the start of a wait, and returns what is left of it.
    pub fn wait(&mut self, time: Nanos) -> Nanos {
        let added = self.batches.add_wait(time);
        self.now += added;
        time - added
    }

    fn select(&mut self, chips: Chips) {
        self.batches.add(
            Op::Select,
            &[u8::from(chips.includes(0)) | u8::from(chips.includes(1)) << 1],
            0,
        );
    }

    /// `least_pause` is what the script itself leaves before this.
    pub fn send(&mut self, action: Action, least_pause: Nanos) -> Outcome {
        let (setup, is_parallel) = (*self.device.setup(), self.period == 0);
        // A serial byte acts at its end, so its own time counts towards the wait.
        let on_wire = match action {
            Action::Write(..) | Action::I2cWrite(_) | Action::I2cRead => 8 * self.period,
            _ => 0,
        };
        let mut pause = match action {
            Action::Select(_) | Action::Reset | Action::I2cStart { .. } | Action::I2cStop => 0,
            _ => self.device.ready_at().saturating_sub(self.now + on_wire).max(if is_parallel {
                least_pause
            } else {
                0
            }),
        };
        while pause > if is_parallel { LONGEST_PAUSE } else { 0 } {
            pause = self.wait(pause);
        }
        self.now += pause + on_wire;
        let outcome =
            self.device.apply(&Transfer { time: self.now, span: Span::default(), action });
        let (micros, duration) = (
            pause.div_ceil(MICROSECOND) as u8,
            if is_parallel { pause + STROBE_TIME } else { on_wire },
        );
        let mut strobe = |register, [command, data]: [Op; 2], value| {
            let op = if register == Register::Data { data } else { command };
            if !self.batches.can_join(op, |own| own >= micros) {
                self.batches.open(op, micros);
            }
            self.batches.join(value, duration);
        };
        match action {
            Action::Write(register, value) | Action::WriteNibble(register, value) => {
                strobe(register, [Op::Command, Op::Data], Some(value))
            }
            Action::Read(register) | Action::ReadNibble(register) => {
                strobe(register, [Op::ReadStatus, Op::ReadData], None)
            }
            Action::Select(chips) => self.select(chips),
            Action::Reset => {
                self.batches.add_timed(Op::Reset, setup.controller().reset_pulse().unwrap_or(0))
            }
            Action::I2cStart { address, .. } => {
                (self.address, self.control) = (address, None);
                self.batches.end_op();
            }
            Action::I2cWrite(byte) => self.write_i2c(byte, outcome.event, duration),
            Action::I2cRead => {
                self.batches.open(Op::I2cRead, self.address);
                self.batches.join(None, 2 * duration);
            }
            Action::I2cStop => self.batches.end_op(),
        }
        outcome
    }

    fn write_i2c(&mut self, byte: u8, event: Event, duration: Nanos) {
        let is_control = matches!(event, Event::Control(_));
        if !self.batches.can_join(Op::I2cWrite, |_| true) {
            self.batches.open(Op::I2cWrite, self.address);
            self.control
                .filter(|_| !is_control)
                .into_iter()
                .for_each(|control| self.batches.join(Some(control), duration));
        }
        self.batches.join(Some(byte), duration);
        self.control = is_control.then_some(byte).or(self.control);
    }
}
