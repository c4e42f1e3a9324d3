//! A bus that writes down what a driver sends.

use crate::program::{Builder, Op, Target};
use crate::{Error, Script};
use dotglass_datasheet::{Bus, Chips, Register};
use dotglass_driver::interface::{Backpack, I2c, Interface};
use dotglass_emulator::{Action, Setup, Span, Step, Wiring};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, Operation};
use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

#[derive(Debug)]
pub(super) struct Reel {
    pub builder: Builder,
    pub wiring: Wiring,
    /// The statement that the driver is working for.
    pub span: Span,
    pub error: Option<Error>,
    /// Whether to drop the drivers' traffic, because only their calls are wanted.
    pub calls_only: bool,
}

impl Reel {
    pub fn push(&mut self, op: Op, span: Span) {
        if self.error.is_none() {
            self.error = self.builder.push(&self.wiring, op, span).err();
        }
    }

    fn block<'a>(&mut self, target: Target, pieces: impl IntoIterator<Item = &'a [u8]>) {
        if self.calls_only || self.error.is_some() {
            return;
        }
        let bytes = &mut self.builder.program.bytes;
        let start = bytes.len() as u32;
        pieces.into_iter().for_each(|piece| bytes.extend_from_slice(piece));
        let range = start..bytes.len() as u32;
        self.push(Op::Block(target, range, 0), self.span);
    }

    fn step(&mut self, step: Step) {
        if !self.calls_only {
            self.push(Op::Step(step), self.span);
        }
    }

    /// Slow controllers get a pause after every byte, and a run of those is stored as one op.
    fn pause(&mut self, time: u32) {
        let ops = &mut self.builder.program.ops;
        match ops.as_mut_slice() {
            [
                ..,
                (Op::Block(first, run, pause), first_span),
                (Op::Block(target, byte, 0), span),
            ] if (*first, run.end, *pause, *first_span) == (*target, byte.start, time, *span)
                && byte.len() == 1
                && !self.wiring.bus.is_i2c() =>
            {
                run.end = byte.end;
                ops.pop();
            }
            [.., (Op::Block(Target::Bytes(_), byte, pause @ 0), _)] if byte.len() == 1 => {
                *pause = time
            }
            _ => self.step(Step::Wait(time.into())),
        }
    }
}

/// The peripherals that the drivers' own I2C interfaces are built on.
#[derive(Clone, Debug)]
pub(super) struct Tape(pub Rc<RefCell<Reel>>);

/// What has been recorded is no part of a driver's state.
impl PartialEq for Tape {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Tape {
    pub fn new(builder: Builder, wiring: Wiring, calls_only: bool) -> Self {
        Self(Rc::new(RefCell::new(Reel {
            builder,
            wiring,
            span: Span::default(),
            error: None,
            calls_only,
        })))
    }

    pub fn finish(&self) -> (crate::program::Program, Option<Error>) {
        let mut reel = self.0.borrow_mut();
        (std::mem::take(&mut reel.builder).finish(), reel.error.take())
    }
}

impl i2c::ErrorType for Tape {
    type Error = Infallible;
}

impl i2c::I2c for Tape {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), Infallible> {
        let written = operations.iter().filter_map(|operation| match operation {
            Operation::Write(bytes) => Some(*bytes),
            Operation::Read(_) => None,
        });
        self.0.borrow_mut().block(Target::I2c(address), written);
        Ok(())
    }
}

impl DelayNs for Tape {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.0.borrow_mut().pause(nanoseconds);
    }
}

impl Interface for Tape {
    type Error = Infallible;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.borrow_mut().block(Target::Bytes(register), [bytes]);
        Ok(())
    }

    fn delay_us(&mut self, microseconds: u32) {
        DelayNs::delay_us(self, microseconds);
    }

    fn is_four_bit(&self) -> bool {
        self.0.borrow().wiring.bus.carries_nibbles()
    }

    fn write_nibble(&mut self, nibble: u8) -> Result<(), Infallible> {
        if !self.is_four_bit() {
            return Interface::write(self, Register::Command, &[nibble << 4]);
        }
        self.0.borrow_mut().block(Target::Nibbles(Register::Command), [&[nibble][..]]);
        Ok(())
    }
}

/// An interface for any driver, on any bus, whose traffic becomes a script.
#[derive(Clone, Debug, PartialEq)]
pub struct Recorder {
    tape: Tape,
    link: Link,
}

#[derive(Clone, Debug, PartialEq)]
enum Link {
    Direct,
    Backpack(Backpack<Tape, Tape>),
    I2c(I2c<Tape, Tape>),
}

macro_rules! on_link {
    ($recorder:ident.$method:ident($($argument:expr),*)) => {
        match &mut $recorder.link {
            Link::Direct => Interface::$method(&mut $recorder.tape, $($argument),*),
            Link::Backpack(bus) => bus.$method($($argument),*),
            Link::I2c(bus) => bus.$method($($argument),*),
        }
    };
}

impl Recorder {
    pub(super) fn new(tape: &Tape) -> Self {
        let wiring = tape.0.borrow().wiring;
        let link = match wiring.bus {
            Bus::Pcf8574 => Link::Backpack(
                Backpack::new(tape.clone(), wiring.host_address(), tape.clone())
                    .with_pins(wiring.pins),
            ),
            Bus::I2c => Link::I2c(I2c::new(tape.clone(), wiring.host_address(), tape.clone())),
            _ => Link::Direct,
        };
        Self { tape: tape.clone(), link }
    }

    fn send(&mut self, action: Action) -> Result<(), Infallible> {
        self.tape.0.borrow_mut().step(Step::Send(action));
        Ok(())
    }
}

impl Interface for Recorder {
    type Error = Infallible;
    const TWO_CHIPS: bool = true;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), Infallible> {
        on_link!(self.write(register, bytes))
    }

    fn delay_us(&mut self, microseconds: u32) {
        on_link!(self.delay_us(microseconds));
    }

    fn is_four_bit(&self) -> bool {
        self.tape.is_four_bit()
    }

    fn write_nibble(&mut self, nibble: u8) -> Result<(), Infallible> {
        on_link!(self.write_nibble(nibble))
    }

    fn set_backlight(&mut self, on: bool) -> Result<(), Infallible> {
        on_link!(self.set_backlight(on))
    }

    fn select(&mut self, chips: Chips) -> Result<(), Infallible> {
        self.send(Action::Select(chips))
    }

    /// The character driver asks for a pulse of no length, having no reset pin.
    fn reset(&mut self, microseconds: u32) -> Result<(), Infallible> {
        if microseconds == 0 { Ok(()) } else { self.send(Action::Reset) }
    }
}

/// Runs Rust code that drives a module, and returns its traffic as a script with no text.
pub fn record(setup: Setup, scene: impl FnOnce(Recorder)) -> Script {
    let tape = Tape::new(Builder::default(), setup.wiring, false);
    scene(Recorder::new(&tape));
    let (program, error) = tape.finish();
    Script {
        setup,
        errors: error.into_iter().collect(),
        program: Rc::new(program),
        missing: Vec::new(),
        measured: Vec::new(),
    }
}
