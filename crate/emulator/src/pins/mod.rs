//! The pin-level front end: from edges on wires to transfers, with the datasheets' timing checked.
//!
//! Lines that change at the same instant do so after the strobe's edge is taken, as a flip-flop
//! would see them, except on a rising clock: there they are taken to have come first, as they do in
//! a capture that is too coarse to tell.

mod i2c;
mod levels;
mod parallel;
mod spi;
mod stopwatch;
mod waveform;

pub use levels::{Levels, Line};
pub use stopwatch::Violation;
pub use waveform::Waveform;

use crate::{Action, Device, Outcome, Setup, Span, Transfer};
use dotglass_datasheet::limits::Interval;
use dotglass_datasheet::{Chips, Controller, Nanos};
use stopwatch::Stopwatch;

/// A device with wires.
#[derive(Clone, Debug)]
pub struct Socket {
    core: Core,
    decoder: Decoder,
}

#[derive(Clone, Debug)]
enum Decoder {
    Parallel(parallel::Strobes),
    Spi(spi::Words),
    I2c(i2c::Frames),
}

/// What every decoder works on.
#[derive(Clone, Debug)]
struct Core {
    device: Device,
    before: Levels,
    levels: Levels,
    watch: Stopwatch,
    /// The lines that the device is holding low.
    held_low: Levels,
}

/// Told of each transfer, with the device as that transfer left it.
type Observer<'a> = &'a mut dyn FnMut(&Transfer, &Outcome, &Device);

impl Core {
    fn changed(&self, line: Line) -> bool {
        self.before.is_high(line) != self.levels.is_high(line)
    }

    fn rose(&self, line: Line) -> bool {
        self.changed(line) && self.levels.is_high(line)
    }

    fn fell(&self, line: Line) -> bool {
        self.changed(line) && !self.levels.is_high(line)
    }

    /// Whether these levels let the bus through. The NT7108s judge that for themselves.
    fn listens(&self, levels: Levels) -> bool {
        let selected = match self.device.setup.controller() {
            Controller::Uc1608 => levels.is_high(Line::Cs),
            Controller::Ssd1362 => !levels.is_high(Line::Cs),
            _ => true,
        };
        selected && levels.is_high(Line::Reset)
    }

    fn deliver(&mut self, action: Action, observer: Observer) -> Outcome {
        let transfer = Transfer { time: self.watch.now, span: Span::default(), action };
        let outcome = self.device.apply(&transfer);
        observer(&transfer, &outcome, &self.device);
        outcome
    }
}

impl Socket {
    /// A device at power-on with its lines idle. `resolution` is how far a time may be out: the
    /// sample period of a capture, and otherwise 0.
    pub fn new(setup: Setup, resolution: Nanos) -> Self {
        let (bus, levels) = (setup.wiring.bus, Levels::idle(&setup));
        let watch = Stopwatch::new(setup.controller().limits(bus), resolution);
        let decoder = match bus {
            _ if bus.is_i2c() => Decoder::I2c(i2c::Frames::default()),
            _ if bus.is_spi() => Decoder::Spi(spi::Words::default()),
            _ => Decoder::Parallel(parallel::Strobes::default()),
        };
        let core = Core {
            device: Device::new(setup),
            before: levels,
            levels,
            watch,
            held_low: Levels::default(),
        };
        Self { core, decoder }
    }

    /// The same with the lines as a capture first finds them, which is no edge.
    pub fn starting_at(mut self, levels: Levels) -> Self {
        self.core.levels = levels;
        if let Decoder::Parallel(strobes) = &mut self.decoder {
            strobes.join(&self.core);
        }
        self
    }

    /// The device.
    pub fn device(&self) -> &Device {
        &self.core.device
    }

    /// What the host is driving.
    pub fn levels(&self) -> Levels {
        self.core.levels
    }

    /// The host sets its lines.
    pub fn drive(&mut self, now: Nanos, levels: Levels, observer: Observer) {
        let core = &mut self.core;
        (core.before, core.levels, core.watch.now) = (core.levels, levels, now);
        if core.rose(Line::Reset) && core.device.setup.controller().reset_pulse().is_some() {
            core.watch.since_change(Interval::ResetPulse, Line::Reset);
            core.deliver(Action::Reset, observer);
        }
        match &mut self.decoder {
            Decoder::Parallel(strobes) => strobes.step(core, observer),
            Decoder::Spi(words) => words.step(core, observer),
            Decoder::I2c(frames) => frames.step(core, observer),
        }
        core.watch.note_changes(core.before, levels);
    }

    /// The host reads a line, which either side may be holding low.
    pub fn sample(&mut self, now: Nanos, line: Line) -> bool {
        if let Decoder::Parallel(strobes) = &self.decoder {
            self.core.watch.now = now;
            self.core.watch.since(Interval::ReadDelay, strobes.reading_since());
        }
        self.core.levels.is_high(line) && !self.core.held_low.is_high(line)
    }

    /// The limits that have been broken so far, each once.
    pub fn violations(&self) -> &[Violation] {
        &self.core.watch.violations
    }
}

fn selection(levels: Levels) -> Chips {
    Chips::of(!levels.is_high(Line::Cs), !levels.is_high(Line::Cs2))
}
