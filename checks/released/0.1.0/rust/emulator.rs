//! A user's program on the emulator's host, device and bench.

use super::driver::block_on;
use crate::command::dotglass;
use crate::transcript::Transcript;
use dotglass_datasheet::{Controller, Module};
use dotglass_emulator::bench::{self, Bench};
use dotglass_emulator::{
    Bus, Device, Dots, Finding, Host, Line, Moment, Part, PinMap, Register, Setup, Severity, Wiring,
};
use std::fmt::Debug;

pub fn run(seen: &mut Transcript) {
    setups(seen);
    host(seen);
    dots(seen);
    pins_and_findings(seen);
    spi(seen);
    i2c(seen);
    older_traits(seen);
    errors(seen);
}

fn is_state<T: Clone + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}

fn is_plain<T: Copy + Debug + Eq + Send + Sync + Unpin + 'static>() {}

fn setups(seen: &mut Transcript) {
    is_state::<(Device, Host, Finding, Dots)>();
    is_plain::<(Setup, Wiring, Line, Moment, Severity, bench::Error)>();
    let mut setup = Setup::new(Part::parse("wh1604a").unwrap());
    let Setup { part, wiring: Wiring { bus, address, pins, .. }, noise, oscillator, .. } = setup;
    seen.note("setup", (part.number(), bus, address, pins == PinMap::STANDARD, noise, oscillator));
    setup.part = Part::parse("wh2004a").unwrap();
    setup.noise = false;
    setup.oscillator = Some(190_000_u32);
    setup.wiring = Wiring::new(Bus::Pcf8574);
    seen.note("usual address", setup.wiring.host_address());
    setup.wiring.address = Some(0x3F);
    let device = Device::new(setup);
    let module: &'static Module = device.setup().module();
    let controller: Controller = setup.controller();
    seen.note("device", (module.id, controller, device.setup().wiring.host_address()));
}

fn host(seen: &mut Transcript) {
    let mut host = Host::new(Setup::new(Part::parse("wh1602b").unwrap()).on(Bus::M6800Bits4));
    host.write(Register::Command, &[0x33, 0x32, 0x28, 0x0D]);
    host.write(Register::Data, b"Hi");
    seen.note("status", host.read(Register::Command));
    host.write(Register::Command, &[0x81]);
    seen.note("data", host.read(Register::Data));

    let now: u64 = host.now();
    let device: &Device = host.device();
    let text: Option<Vec<String>> = device.text();
    seen.note("text", text);
    seen.note("is still busy", device.ready_at() > now);
    // The cursor blinks, so the picture changes with no traffic.
    let change: u64 = device.next_change(now).unwrap();
    for moment in [Moment::Settled, Moment::At(now), Moment::At(change)] {
        let name = match moment {
            Moment::Settled => "settled",
            Moment::At(time) if time == now => "now",
            Moment::At(_) => "at the next change",
        };
        seen.note(name, device.dots_at(moment).ascii(0..15, 0..2));
    }
    let Dots { width, height: _, levels } = device.dots();
    seen.picture(width, &levels);
}

fn dots(seen: &mut Transcript) {
    const ON: u8 = Dots::ON;
    let dots = Dots { width: 3, height: 2, levels: vec![0, 1, ON, 10, 0, 0] };
    seen.note("dots", (dots.level(0, 1), dots.ascii(0..3, 0..2), dots.pgm()));
}

fn pins_and_findings(seen: &mut Transcript) {
    use embedded_hal::delay::DelayNs;
    use embedded_hal::digital::{OutputPin, StatefulOutputPin};

    let bench = Bench::new("wh1602b", Bus::M6800Bits8).unwrap();
    let mut delay: bench::Delay = bench.clone().delay();
    let mut strobe: bench::Pin = bench.pin(Line::E);
    delay.delay_ms(50);
    seen.note("now", bench.now());
    bench.set_pin_time(0);
    for (is_data, byte) in [(false, 0x38), (false, 0x0C), (true, b'A'), (true, b'B')] {
        bench.pin(Line::Rs).set_state(is_data.into()).unwrap();
        for bit in 0..8 {
            bench.pin(Line::Data(bit)).set_state(((byte >> bit) & 1 == 1).into()).unwrap();
        }
        delay.delay_us(100);
        strobe.set_high().unwrap();
        // Too short a pulse.
        delay.delay_ns(100);
        strobe.toggle().unwrap();
        block_on(embedded_hal_async::delay::DelayNs::delay_us(&mut delay, 1));
    }
    seen.note("bench", (bench.text(), bench.writes(), bench.device().text() == Some(bench.text())));
    seen.note("png", &bench.png()[..4]);
    seen.note("the recording shows", dotglass(&["text", "-"], bench.recording()).text);

    let findings: Vec<Finding> = bench.findings();
    let finding = findings.into_iter().find(|finding| finding.code == "bus-timing").unwrap();
    seen.note("prints its message", finding.to_string().contains(&finding.message));
    let Finding { code, severity, message, help, count, time, transfer, .. } = finding;
    let words: [String; 2] = [message, help];
    let place: (&'static str, u64, u64, usize) = (code, count, time, transfer);
    seen.note("finding", (place, words.map(|words| words.is_empty())));
    let rank = match severity {
        Severity::Error => "highest",
        Severity::Warning => "middle",
        Severity::Note => "lowest",
    };
    const NAMES: [&str; 3] =
        [Severity::Error.name(), Severity::Warning.name(), Severity::Note.name()];
    let is_ordered = [Severity::Error, Severity::Warning, Severity::Note].is_sorted();
    seen.note("severity", (rank, NAMES, is_ordered));
    seen.note("other lines", [Line::Rw, Line::Cs, Line::Cs2, Line::Reset]);
    seen.note("serial lines", [Line::Clock, Line::SerialData]);
}

fn oled(bus: Bus) -> Bench {
    let mut setup = Setup::new(Part::parse("rex025664a").unwrap()).on(bus);
    setup.noise = false;
    let bench = Bench::with_setup(setup).unwrap();
    embedded_hal::delay::DelayNs::delay_ms(&mut bench.delay(), 60);
    bench
}

fn spi(seen: &mut Transcript) {
    use embedded_hal::digital::OutputPin;
    use embedded_hal::spi::{SpiBus, SpiDevice};

    let bench = oled(Bus::Spi4);
    let mut spi: bench::Spi = bench.spi().at(1_000_000);
    bench.pin(Line::Rs).set_low().unwrap();
    SpiDevice::write(&mut spi, &[0xA0, 0xC3, 0xAF]).unwrap();
    bench.pin(Line::Rs).set_high().unwrap();
    block_on(embedded_hal_async::spi::SpiDevice::write(&mut spi, &[0x12])).unwrap();
    bench.pin(Line::Cs).set_low().unwrap();
    SpiBus::write(&mut spi, &[0x34]).unwrap();
    embedded_hal_02::blocking::spi::Write::write(&mut spi, &[0x56]).unwrap();
    seen.note("spi", bench.dots().ascii(0..8, 0..1));
}

fn i2c(seen: &mut Transcript) {
    use embedded_hal::i2c::I2c;

    let bench = oled(Bus::I2c);
    let mut i2c: bench::I2c = bench.i2c().at(400_000);
    i2c.write(0x3C, &[0x00, 0xA0, 0xC3, 0xAF]).unwrap();
    block_on(embedded_hal_async::i2c::I2c::write(&mut i2c, 0x3C, &[0x40, 0x9A])).unwrap();
    seen.note("i2c", (bench.dots().ascii(0..4, 0..1), i2c.write(0x50, &[0])));
}

/// The feature `embedded-hal-02`.
fn older_traits(seen: &mut Transcript) {
    use embedded_hal_02::blocking::delay::{DelayMs, DelayUs};
    use embedded_hal_02::blocking::i2c::{Read, Write};
    use embedded_hal_02::digital::v2::{InputPin, OutputPin};

    let bench = Bench::new("wh1602b", Bus::Pcf8574).unwrap();
    bench.delay().delay_ms(50_u8);
    bench.delay().delay_us(7_u16);
    seen.note("now", bench.now());
    let mut port = [0];
    bench.i2c().write(0x27, &[0x08]).unwrap();
    bench.i2c().read(0x27, &mut port).unwrap();
    seen.note("port", port);

    let mut pin = Bench::new("wh1602b", Bus::M6800Bits8).unwrap().pin(Line::Rs);
    pin.set_high().unwrap();
    seen.note("pin", pin.is_high());
}

fn errors(seen: &mut Transcript) {
    for (module, bus) in [("no such module", Bus::Spi4), ("wdg0151", Bus::I2c)] {
        let error = Bench::new(module, bus).err().unwrap();
        let _: &dyn std::error::Error = &error;
        match error {
            bench::Error::Part(cause) => seen.note("unknown module", cause.is_unknown_module()),
            bench::Error::Bus(bus) => seen.note("no such bus", bus),
            _ => seen.note("a later kind", error),
        }
    }
}
