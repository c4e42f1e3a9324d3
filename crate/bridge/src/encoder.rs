//! From transfers to operations, with the pauses that the slowest real controller needs.

use crate::batch::{BatchLimits, Batches, Op};
use crate::hookup::Hookup;
use dotglass_datasheet::time::{MICROSECOND, SECOND};
use dotglass_datasheet::{Chips, Nanos};
use dotglass_emulator::{Action, Bus, Device, Event, Outcome, Register, Setup, Span, Transfer};

/// About what an Uno takes. It only serves to judge how long a batch will run.
const STROBE_TIME: Nanos = 60 * MICROSECOND;
/// The longest pause that fits in the setting of a write or a read. A longer one is a wait.
const LONGEST_PAUSE: Nanos = u8::MAX as Nanos * MICROSECOND;

/// 100 kHz.
const SHORTEST_PCF8574_PERIOD: Nanos = 10_000;
/// 400 kHz.
const SHORTEST_I2C_PERIOD: Nanos = 2_500;
/// About 33 kHz.
const LONGEST_I2C_PERIOD: Nanos = 30_000;
/// 4 MHz.
const SHORTEST_SPI_PERIOD: Nanos = 250;
/// 125 kHz.
const LONGEST_SPI_PERIOD: Nanos = 8_000;

/// The bits of the select operation's operand.
const SELECT_CS: u8 = 1 << 0;
const SELECT_CS2: u8 = 1 << 1;

pub(crate) struct Encoder {
    pub batches: Batches,
    /// The real module as far as it can be known, with its oscillator at the slowest.
    pub device: Device,
    /// The least time that has passed on the board.
    now: Nanos,
    /// Of a serial bus's clock. A parallel bus has none.
    period: Option<Nanos>,
    /// Of the I2C transaction that is under way.
    i2c_address: u8,
    /// The last control byte of that transaction.
    control_byte: Option<u8>,
}

impl Encoder {
    pub fn new(mut setup: Setup, hookup: &Hookup, limits: BatchLimits) -> Self {
        if let Some(range) = setup.controller().oscillator_range() {
            let slowest = *range.start();
            setup.oscillator = Some(setup.oscillator.map_or(slowest, |own| own.min(slowest)));
        }
        let mut batches = Batches::new(limits);
        batches.add(Op::Configure, &hookup.configuration(), 0);
        let mut encoder = Self {
            batches,
            device: Device::new(setup),
            now: 0,
            period: None,
            i2c_address: 0,
            control_byte: None,
        };
        let bus = setup.wiring.bus;
        if bus.is_spi() || bus.is_i2c() {
            encoder.set_period(setup.controller().usual_period(bus));
        } else {
            encoder.select(Chips::Both);
        }
        encoder
    }

    /// Takes the script's clock, within what the module and an Uno can do.
    pub fn set_period(&mut self, period: Nanos) {
        let period = match self.device.setup().wiring.bus {
            Bus::Pcf8574 => period.clamp(SHORTEST_PCF8574_PERIOD, LONGEST_I2C_PERIOD),
            Bus::I2c => period.clamp(SHORTEST_I2C_PERIOD, LONGEST_I2C_PERIOD),
            bus if bus.is_spi() => period.clamp(SHORTEST_SPI_PERIOD, LONGEST_SPI_PERIOD),
            _ => return,
        };
        if self.period != Some(period) {
            self.period = Some(period);
            let hertz = (SECOND / period) as u32;
            self.batches.add(Op::Clock, &hertz.to_le_bytes(), 0);
        }
    }

    /// Adds the start of a wait, and returns what is left of it.
    pub fn wait(&mut self, time: Nanos) -> Nanos {
        let added = self.batches.add_wait(time);
        self.now += added;
        time - added
    }

    /// Adds a transfer, and returns what the module should make of it. `least_pause` is what the
    /// script itself leaves before it.
    pub fn send(&mut self, action: Action, least_pause: Nanos) -> Outcome {
        let wire_time = self.wire_time(action);
        let mut pause = self.pause_before(action, least_pause);
        // Only a parallel strobe has a pause of its own. Any more becomes waits.
        let longest_pause = if self.is_parallel() { LONGEST_PAUSE } else { 0 };
        while pause > longest_pause {
            pause = self.wait(pause);
        }
        self.now += pause + wire_time;
        let transfer = Transfer { time: self.now, span: Span::default(), action };
        let outcome = self.device.apply(&transfer);

        let duration = if self.is_parallel() { pause + STROBE_TIME } else { wire_time };
        match action {
            Action::Write(register, value) | Action::WriteNibble(register, value) => {
                let op = if register == Register::Data { Op::WriteData } else { Op::WriteCommands };
                self.open_with_pause(op, pause);
                self.batches.push_write(value, duration);
            }
            Action::Read(register) | Action::ReadNibble(register) => {
                let op = if register == Register::Data { Op::ReadData } else { Op::ReadStatus };
                self.open_with_pause(op, pause);
                self.batches.push_read(duration);
            }
            Action::Select(chips) => self.select(chips),
            Action::Reset => {
                let pulse = self.device.setup().controller().reset_pulse().unwrap_or(0);
                self.batches.add_timed(Op::Reset, pulse);
            }
            Action::I2cStart { address, .. } => {
                self.i2c_address = address;
                self.control_byte = None;
                self.batches.end_op();
            }
            Action::I2cWrite(byte) => self.write_i2c(byte, outcome.event, duration),
            Action::I2cRead => {
                self.batches.open(Op::I2cRead, self.i2c_address);
                // Each read is a transaction of its own: an address, and then the byte.
                self.batches.push_read(2 * duration);
            }
            Action::I2cStop => self.batches.end_op(),
        }
        outcome
    }

    fn is_parallel(&self) -> bool {
        self.period.is_none()
    }

    /// The least time that an action takes on the bus.
    fn wire_time(&self, action: Action) -> Nanos {
        let is_byte = matches!(action, Action::Write(..) | Action::I2cWrite(_) | Action::I2cRead);
        match self.period {
            Some(period) if is_byte => 8 * period,
            _ => 0,
        }
    }

    /// How long the board must wait so that the controller is ready for an action.
    fn pause_before(&self, action: Action, least_pause: Nanos) -> Nanos {
        // These do not need the controller.
        if matches!(
            action,
            Action::Select(_) | Action::Reset | Action::I2cStart { .. } | Action::I2cStop
        ) {
            return 0;
        }
        // A serial byte acts at its end, so its own time counts towards the wait.
        let arrives_at = self.now + self.wire_time(action);
        let until_ready = self.device.ready_at().saturating_sub(arrives_at);
        if self.is_parallel() { until_ready.max(least_pause) } else { until_ready }
    }

    /// Makes sure that `op` is open, with at least this pause before each strobe.
    fn open_with_pause(&mut self, op: Op, pause: Nanos) {
        let microseconds = pause.div_ceil(MICROSECOND) as u8;
        let can_join = self.batches.open_setting(op).is_some_and(|own| own >= microseconds);
        if !can_join {
            self.batches.open(op, microseconds);
        }
    }

    fn select(&mut self, chips: Chips) {
        let mut lines = 0;
        if chips.includes(0) {
            lines |= SELECT_CS;
        }
        if chips.includes(1) {
            lines |= SELECT_CS2;
        }
        self.batches.add(Op::Select, &[lines], 0);
    }

    fn write_i2c(&mut self, byte: u8, event: Event, duration: Nanos) {
        let is_control_byte = matches!(event, Event::Control(_));
        if self.batches.open_setting(Op::I2cWrite).is_none() {
            self.batches.open(Op::I2cWrite, self.i2c_address);
            // A transaction that had to be split needs its control byte again.
            if let Some(control_byte) = self.control_byte
                && !is_control_byte
            {
                self.batches.push_write(control_byte, duration);
            }
        }
        self.batches.push_write(byte, duration);
        if is_control_byte {
            self.control_byte = Some(byte);
        }
    }
}
