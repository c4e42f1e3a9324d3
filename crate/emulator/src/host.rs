//! The bus master: it gives each step its time.

use crate::chip::{AnyChip, Chip};
use crate::{Action, Device, Event, Outcome, Setup, Span, Transfer};
use dotglass_datasheet::time::SECOND;
use dotglass_datasheet::{Bus, Nanos, Register};

/// Whether the host waits for the controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timing {
    /// It waits until the controller is ready.
    #[default]
    Auto,
    /// Only waits and the time on the wire pass.
    Exact,
}

impl Timing {
    /// The word that follows `timing` in a script.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Exact => "exact",
        }
    }
}

/// One thing for the host to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A transfer.
    Send(Action),
    /// A transfer straight after the last, whether or not the controller is ready.
    SendAtOnce(Action),
    /// A pause.
    Wait(Nanos),
    /// A change of timing mode.
    Timing(Timing),
    /// A change of bus rate, in hertz.
    Clock(u32),
}

/// A host with its device and the time.
#[derive(Clone, Debug, PartialEq)]
pub struct Host {
    device: Device,
    now: Nanos,
    timing: Timing,
    /// Of one strobe or clock pulse.
    period: Nanos,
    /// In one byte-wide write.
    pulses: Nanos,
}

impl Host {
    /// A host and device at power-on, with automatic timing.
    pub fn new(setup: Setup) -> Self {
        let bus = setup.wiring.bus;
        let pulses = match bus {
            Bus::Spi3 => 9,
            _ if bus.is_spi() => 8,
            _ => 1,
        };
        Self {
            device: Device::new(setup),
            now: 0,
            timing: Timing::Auto,
            period: setup.controller().usual_period(bus),
            pulses,
        }
    }

    /// The device.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The time since power-on.
    pub fn now(&self) -> Nanos {
        self.now
    }

    /// Does one step. If that is a transfer, returns it with the device's response.
    #[doc(hidden)]
    #[inline]
    pub fn perform(&mut self, step: Step, span: Span) -> Option<(Transfer, Outcome)> {
        match step {
            Step::Send(action) | Step::SendAtOnce(action) => {
                let needs_controller =
                    !matches!(action, Action::Select(_) | Action::Reset | Action::I2cStop);
                if self.timing == Timing::Auto && needs_controller && matches!(step, Step::Send(_))
                {
                    self.now = self.now.max(self.device.ready_at());
                }
                self.now = self.now.saturating_add(self.wire_time(action));
                let transfer = Transfer { time: self.now, span, action };
                return Some((transfer, self.device.apply(&transfer)));
            }
            Step::Wait(time) => self.now = self.now.saturating_add(time),
            Step::Timing(timing) => self.timing = timing,
            Step::Clock(hertz) => self.period = SECOND.div_ceil(hertz.max(1).into()),
        }
        None
    }

    /// As `perform` for a data write, but with nothing left to be decided at run time.
    #[inline(always)]
    pub(crate) fn write_data(&mut self, byte: u8) -> Event {
        #[inline(always)]
        fn write(
            chip: &mut impl Chip,
            now: &mut Nanos,
            waits: bool,
            time: Nanos,
            byte: u8,
        ) -> Outcome {
            *now = if waits { chip.ready_at().max(*now) } else { *now }.saturating_add(time);
            chip.write(*now, Register::Data, byte)
        }
        let (waits, time, now) =
            (self.timing == Timing::Auto, self.pulses * self.period, &mut self.now);
        let outcome = match &mut self.device.chip {
            AnyChip::St7066u(chip) => write(chip, now, waits, time, byte),
            AnyChip::Nt7108(chip) => write(chip, now, waits, time, byte),
            AnyChip::Uc1608(chip) => write(chip, now, waits, time, byte),
            AnyChip::Ssd1362(chip) => write(chip, now, waits, time, byte),
        };
        outcome.event
    }

    /// The period of one strobe or clock pulse.
    #[doc(hidden)]
    pub fn period(&self) -> Nanos {
        self.period
    }

    /// How long an action occupies the bus.
    #[doc(hidden)]
    #[inline]
    pub fn wire_time(&self, action: Action) -> Nanos {
        match action {
            Action::Write(..) => self.pulses * self.period,
            Action::Read(_) | Action::WriteNibble(..) | Action::ReadNibble(_) | Action::I2cStop => {
                self.period
            }
            Action::I2cWrite(_) | Action::I2cRead => 9 * self.period,
            Action::I2cStart { .. } => 10 * self.period,
            Action::Select(_) => 0,
            Action::Reset => self.device.setup.controller().reset_pulse().unwrap_or(0),
        }
    }

    /// Writes bytes to a register, framed for the bus.
    pub fn write(&mut self, register: Register, bytes: &[u8]) {
        let wiring = self.device.setup.wiring;
        let send = &mut |action| _ = self.perform(Step::Send(action), Span::default());
        wiring.write_all(register, bytes, send);
    }

    /// Reads a byte from a register. Lines that nobody drives read high.
    pub fn read(&mut self, register: Register) -> u8 {
        let wiring = self.device.setup.wiring;
        let (mut answers, mut byte) = (crate::Answers::new(wiring), 0xFF);
        wiring.read(register, &mut |action| {
            let done = self.perform(Step::Send(action), Span::default());
            byte = done
                .and_then(|(transfer, outcome)| answers.take(&transfer, &outcome))
                .unwrap_or(byte);
        });
        byte
    }
}
