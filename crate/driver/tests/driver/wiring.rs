//! Every way of wiring each module, behind one type.

use dotglass_driver::interface::*;
use dotglass_emulator::bench::Bench;
use dotglass_emulator::{Bus, Line, Part, Setup};

/// The part of `Interface` that can be a trait object.
trait Erased {
    fn call(&mut self, call: Call) -> u8;
}

enum Call<'a> {
    Write(Register, &'a [u8]),
    Delay(u32),
    IsFourBit,
    Nibble(u8),
    CanRead,
    Read(Register),
    Select(Chips),
    Reset(u32),
    Backlight(bool),
}

impl<I: Interface<Error: std::fmt::Debug>> Erased for I {
    fn call(&mut self, call: Call) -> u8 {
        match call {
            Call::Write(register, bytes) => self.write(register, bytes).unwrap(),
            Call::Delay(time) => self.delay_us(time),
            Call::IsFourBit => return self.is_four_bit().into(),
            Call::Nibble(nibble) => self.write_nibble(nibble).unwrap(),
            Call::CanRead => return self.can_read().into(),
            Call::Read(register) => return self.read(register).unwrap(),
            Call::Select(chips) => self.select(chips).unwrap(),
            Call::Reset(time) => self.reset(time).unwrap(),
            Call::Backlight(on) => self.set_backlight(on).unwrap(),
        }
        0
    }
}

pub struct Wired {
    bus: std::cell::RefCell<Box<dyn Erased>>,
    /// After this many more bytes, one write fails.
    pub fails_after: Option<usize>,
}

impl Wired {
    fn ask(&self, call: Call) -> u8 {
        self.bus.borrow_mut().call(call)
    }

    fn done(&self, call: Call) -> Result<(), ()> {
        self.ask(call);
        Ok(())
    }
}

impl Interface for Wired {
    type Error = ();
    const TWO_CHIPS: bool = true;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), ()> {
        let Some(left) = self.fails_after.take_if(|left| *left < bytes.len()) else {
            self.fails_after = self.fails_after.map(|left| left - bytes.len());
            return self.done(Call::Write(register, bytes));
        };
        self.ask(Call::Write(register, &bytes[..left]));
        // The worst place for a character module: between the two halves of a byte.
        if self.is_four_bit() && bytes.len() == 1 {
            self.ask(Call::Nibble(bytes[0] >> 4));
        }
        Err(())
    }

    fn delay_us(&mut self, time: u32) {
        self.ask(Call::Delay(time));
    }

    fn is_four_bit(&self) -> bool {
        self.ask(Call::IsFourBit) == 1
    }

    fn write_nibble(&mut self, nibble: u8) -> Result<(), ()> {
        self.done(Call::Nibble(nibble))
    }

    fn can_read(&self) -> bool {
        self.ask(Call::CanRead) == 1
    }

    fn read(&mut self, register: Register) -> Result<u8, ()> {
        Ok(self.ask(Call::Read(register)))
    }

    fn select(&mut self, chips: Chips) -> Result<(), ()> {
        self.done(Call::Select(chips))
    }

    fn reset(&mut self, time: u32) -> Result<(), ()> {
        self.done(Call::Reset(time))
    }

    fn set_backlight(&mut self, on: bool) -> Result<(), ()> {
        self.done(Call::Backlight(on))
    }
}

fn finish(bench: &Bench, bus: impl Interface<Error: std::fmt::Debug> + 'static) -> Box<dyn Erased> {
    let reset = bench.pin(Line::Reset);
    let controller = bench.device().setup().controller();
    if controller.has_halves() {
        let bus = TwoChips { bus, cs1: bench.pin(Line::Cs), cs2: bench.pin(Line::Cs2) };
        Box::new(WithReset { bus, reset })
    } else if controller.reset_pulse().is_some() {
        Box::new(WithReset { bus, reset })
    } else {
        Box::new(bus)
    }
}

fn parallel<const N: usize>(bench: &Bench, i8080: bool, reads: bool) -> Box<dyn Erased> {
    let ([rs, rw, e], lines, delay) = (
        [Line::Rs, Line::Rw, Line::E].map(|line| bench.pin(line)),
        bench.data_pins::<N>(),
        bench.delay(),
    );
    match (i8080, reads) {
        (false, false) => finish(bench, Parallel::m6800(rs, e, lines, delay)),
        (false, true) => {
            finish(bench, Parallel::m6800(rs, e, OpenDrain(lines), delay).with_read(rw))
        }
        (true, false) => finish(bench, Parallel::i8080(rs, rw, lines, delay)),
        (true, true) => {
            finish(bench, Parallel::i8080(rs, rw, OpenDrain(lines), delay).with_read(e))
        }
    }
}

/// The slowest controller that the datasheet allows, on a processor whose pins take no time at all.
pub fn bench(module: &str, bus: Bus) -> Bench {
    let mut setup = Setup::new(Part::parse(module).unwrap()).on(bus);
    setup.oscillator = setup.controller().oscillator_range().map(|range| *range.start());
    let bench = Bench::with_setup(setup).unwrap();
    bench.set_pin_time(0);
    bench
}

pub fn wire(bench: &Bench, reads: bool) -> Wired {
    let bus = match bench.device().setup().wiring.bus {
        Bus::M6800Bits8 => parallel::<8>(bench, false, reads),
        Bus::M6800Bits4 => parallel::<4>(bench, false, reads),
        Bus::I8080Bits8 => parallel::<8>(bench, true, reads),
        Bus::I8080Bits4 => parallel::<4>(bench, true, reads),
        Bus::Spi3 => finish(bench, Spi3::new(bench.spi(), bench.delay())),
        Bus::I2c => finish(bench, I2c::new(bench.i2c().at(400_000), 0x3C, bench.delay())),
        Bus::Pcf8574 => finish(bench, Backpack::new(bench.i2c().at(400_000), 0x27, bench.delay())),
        _ => finish(bench, Spi4::new(bench.spi(), bench.pin(Line::Rs), bench.delay())),
    };
    Wired { bus: bus.into(), fails_after: None }
}

/// A module on each of its buses, with and without a read line.
pub fn every_wiring(module: &str) -> impl Iterator<Item = (Bench, Wired)> {
    let buses = Part::parse(module).unwrap().module().buses().iter();
    let choices = buses
        .flat_map(|bus| [(*bus, false), (*bus, true)])
        .filter(|(bus, reads)| !reads || !(bus.is_spi() || bus.is_i2c()));
    choices.map(|(bus, reads)| {
        let bench = bench(module, bus);
        let wired = wire(&bench, reads);
        (bench, wired)
    })
}

pub fn assert_clean(bench: &Bench) {
    assert_eq!(bench.findings(), [], "on {}", bench.device().setup().wiring);
}
