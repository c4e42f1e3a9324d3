//! A user's own implementations of the driver's traits. Each trait is implemented with only what
//! it requires, and again with all that it has.

use super::driver::block_on;
use crate::transcript::Transcript;
use dotglass_driver::interface::{AsyncInterface, Chips, DataLines, Interface, Parallel, Register};
use dotglass_driver::module::WH1602B;
use dotglass_driver::{Character, Console, Rex025664a, Rom, Wdg0151};
use dotglass_emulator::bench::{Bench, Pin};
use dotglass_emulator::{Bus, Host, Line, Part, Setup};
use embedded_graphics::pixelcolor::{BinaryColor, Gray4};
use embedded_graphics::prelude::*;
use embedded_hal::digital::{InputPin, OutputPin};
use std::convert::Infallible;

pub fn run(seen: &mut Transcript) {
    least_interfaces(seen);
    full_interface(seen);
    full_async_interface(seen);
    data_lines(seen);
}

/// It has no traits: the drivers ask for none.
struct OwnError;

struct Least(Host);

impl Least {
    fn new(module: &str) -> Self {
        Self(Host::new(Setup::new(Part::parse(module).unwrap())))
    }
}

impl Interface for Least {
    type Error = OwnError;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), OwnError> {
        self.0.write(register, bytes);
        Ok(())
    }

    fn delay_us(&mut self, _microseconds: u32) {}
}

impl AsyncInterface for Least {
    type Error = OwnError;

    async fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), OwnError> {
        self.0.write(register, bytes);
        Ok(())
    }

    async fn delay_us(&mut self, _microseconds: u32) {}
}

fn least_interfaces(seen: &mut Transcript) {
    let mut lcd = Character::new(Least::new("wh1602b"), &WH1602B, Rom::Japanese);
    let results = [lcd.init(), lcd.print("least"), lcd.set_backlight(true)];
    seen.note("succeeded", results.map(|result| result.is_ok()));
    seen.note("blocking", lcd.release().0.device().text());

    let mut oled = Rex025664a::new(Least::new("rex025664a"));
    seen.note("started", block_on(oled.init_async()).is_ok());
    Pixel(Point::new(2, 1), Gray4::new(7)).draw(&mut oled).unwrap();
    seen.note("flushed", block_on(oled.flush_async()).is_ok());
    seen.note("async", oled.release().0.device().dots().ascii(0..4, 0..3));
}

/// Passes every call on, as a logging or level-shifting wrapper would.
struct Full<I>(I);

impl<I: Interface> Interface for Full<I> {
    type Error = I::Error;

    const TWO_CHIPS: bool = I::TWO_CHIPS;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), I::Error> {
        self.0.write(register, bytes)
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.0.delay_us(microseconds)
    }

    fn is_four_bit(&self) -> bool {
        self.0.is_four_bit()
    }

    fn write_nibble(&mut self, nibble: u8) -> Result<(), I::Error> {
        self.0.write_nibble(nibble)
    }

    fn can_read(&self) -> bool {
        self.0.can_read()
    }

    fn read(&mut self, register: Register) -> Result<u8, I::Error> {
        self.0.read(register)
    }

    fn select(&mut self, chips: Chips) -> Result<(), I::Error> {
        self.0.select(chips)
    }

    fn reset(&mut self, microseconds: u32) -> Result<(), I::Error> {
        self.0.reset(microseconds)
    }

    fn set_backlight(&mut self, on: bool) -> Result<(), I::Error> {
        self.0.set_backlight(on)
    }
}

impl<I: AsyncInterface> AsyncInterface for Full<I> {
    type Error = I::Error;

    async fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), I::Error> {
        self.0.write(register, bytes).await
    }

    async fn delay_us(&mut self, microseconds: u32) {
        self.0.delay_us(microseconds).await
    }

    fn is_four_bit(&self) -> bool {
        self.0.is_four_bit()
    }

    async fn write_nibble(&mut self, nibble: u8) -> Result<(), I::Error> {
        self.0.write_nibble(nibble).await
    }

    async fn reset(&mut self, microseconds: u32) -> Result<(), I::Error> {
        self.0.reset(microseconds).await
    }
}

fn full_interface(seen: &mut Transcript) {
    let bench = Bench::new("wdg0151", Bus::M6800Bits8).unwrap();
    let lines = bench.data_pins::<8>();
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), lines, bench.delay());
    let bus = dotglass_driver::interface::TwoChips {
        bus,
        cs1: bench.pin(Line::Cs),
        cs2: bench.pin(Line::Cs2),
    };
    let mut lcd = Wdg0151::new(Full(bus));
    lcd.init().unwrap();
    Pixel(Point::new(62, 0), BinaryColor::On).draw(&mut lcd).unwrap();
    Pixel(Point::new(65, 1), BinaryColor::On).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    seen.note("wrapped", bench.dots().ascii(60..68, 0..2));
}

fn full_async_interface(seen: &mut Transcript) {
    let bench = Bench::new("wh1602b", Bus::Pcf8574).unwrap();
    let bus = dotglass_driver::interface::Backpack::new(bench.i2c(), 0x27, bench.delay());
    let mut console = Console::new(Full(bus), &WH1602B, Rom::Japanese);
    block_on(console.init_async()).unwrap();
    console.print("wrapped");
    block_on(console.flush_async()).unwrap();
    seen.note("wrapped async", bench.text());
}

fn drive(pins: &mut [Pin], bits: u8) -> Result<(), Infallible> {
    for (bit, pin) in pins.iter_mut().enumerate() {
        pin.set_state(((bits >> bit) & 1 == 1).into())?;
    }
    Ok(())
}

struct WriteOnlyPort([Pin; 8]);

impl DataLines for WriteOnlyPort {
    type Error = Infallible;

    const WIDTH: usize = 8;

    fn drive(&mut self, bits: u8) -> Result<(), Infallible> {
        drive(&mut self.0, bits)
    }
}

struct ReadablePort([Pin; 4]);

impl DataLines for ReadablePort {
    type Error = Infallible;

    const WIDTH: usize = 4;
    const CAN_READ: bool = true;

    fn drive(&mut self, bits: u8) -> Result<(), Infallible> {
        drive(&mut self.0, bits)
    }

    fn float(&mut self) -> Result<(), Infallible> {
        drive(&mut self.0, 0x0F)
    }

    fn sample(&mut self) -> Result<u8, Infallible> {
        let mut bits = 0;
        for (bit, pin) in self.0.iter_mut().enumerate() {
            bits |= u8::from(pin.is_high()?) << bit;
        }
        Ok(bits)
    }
}

fn data_lines(seen: &mut Transcript) {
    let bench = Bench::new("wh1602b", Bus::M6800Bits8).unwrap();
    let port = WriteOnlyPort(bench.data_pins());
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), port, bench.delay());
    let mut lcd = Character::ascii(bus, &WH1602B);
    lcd.init().unwrap();
    lcd.print("write only").unwrap();
    seen.note("port", bench.text());

    let bench = Bench::new("wh1602b", Bus::M6800Bits4).unwrap();
    let port = ReadablePort(bench.data_pins());
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), port, bench.delay());
    let mut lcd = Character::ascii(bus.with_read(bench.pin(Line::Rw)), &WH1602B);
    lcd.init().unwrap();
    lcd.print("readable").unwrap();
    lcd.delay_ms(1);
    seen.note("port", (bench.text(), lcd.interface().read(Register::Command)));
}
