//! A user's program on each driver and each of the crate's interfaces.

use crate::transcript::Transcript;
use dotglass_driver::graphic::{Buffer, Canvas, Graphic, Model, Nt7108, Ssd1362, Strip, Uc1608};
use dotglass_driver::interface::{
    Backpack, DataLines, I2c, Interface, Inverted, LineError, OpenDrain, Parallel, PinMap, Spi3,
    Spi4, Tied, TwoChips, WithReset,
};
use dotglass_driver::module::{WH1601L, WH1602B, WH1604A, WH2004A};
use dotglass_driver::{
    Character, Console, CursorStyle, Error, Rex025664a, Rom, Rotation, Wdg0151, Wo240128a,
};
use dotglass_emulator::bench::{Bench, Delay, Pin};
use dotglass_emulator::{Bus, Line, Part, Setup};
use embedded_graphics::pixelcolor::{BinaryColor, Gray4};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Triangle};
use embedded_hal::digital::{InputPin, OutputPin};
use std::convert::Infallible;
use std::fmt::{Debug, Write};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

const ARROW: [u8; 8] = [0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00];

pub fn run(seen: &mut Transcript) {
    enums(seen);
    character(seen);
    ascii_through_a_backpack(seen);
    console(seen);
    async_console(seen);
    wdg0151(seen);
    wo240128a(seen);
    rex025664a(seen);
    async_strips(seen);
    errors(seen);
}

/// The bench's async peripherals never have to wait.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the future is pending"),
    }
}

fn picture(seen: &mut Transcript, label: &str, bench: &Bench) {
    seen.note(label, bench.text());
    let dots = bench.dots();
    seen.picture(dots.width, &dots.levels);
}

fn draw_triangle<D: DrawTarget>(target: &mut D, color: D::Color) -> Result<(), D::Error> {
    let triangle = Triangle::new(Point::new(1, 1), Point::new(9, 1), Point::new(1, 5));
    triangle.into_styled(PrimitiveStyle::with_fill(color)).draw(target)
}

/// These matches have no `_` arm, so a new variant does not compile.
fn enums(seen: &mut Transcript) {
    let style = match CursorStyle::default() {
        CursorStyle::Hidden => "hidden",
        CursorStyle::Underline => "underline",
        CursorStyle::Blink => "blink",
        CursorStyle::UnderlineAndBlink => "both",
    };
    let degrees = match Rotation::default() {
        Rotation::Deg0 => 0,
        Rotation::Deg90 => 90,
        Rotation::Deg180 => 180,
        Rotation::Deg270 => 270,
    };
    seen.note("defaults", (style, degrees));
}

type FourWires = Parallel<Pin, Pin, [Pin; 4], Delay, Tied<Infallible>, false, false>;

const fn m6800(rs: Pin, e: Pin, lines: [Pin; 4], delay: Delay) -> FourWires {
    Parallel::m6800(rs, e, lines, delay)
}

fn character(seen: &mut Transcript) {
    let bench = Bench::new("wh1602b", Bus::M6800Bits4).unwrap();
    let bus = m6800(bench.pin(Line::Rs), bench.pin(Line::E), bench.data_pins(), bench.delay());
    let mut lcd: Character<FourWires> = Character::new(bus, &WH1602B, Rom::Japanese);
    lcd.init().unwrap();
    lcd.print("gone").unwrap();
    lcd.clear().unwrap();
    lcd.define_glyph(2, &ARROW).unwrap();
    write!(lcd, "{}kΩ", 22).unwrap();
    lcd.set_cursor(1, 1).unwrap();
    lcd.write_codes(&[2, 0x7E]).unwrap();
    lcd.set_cursor_style(CursorStyle::Underline).unwrap();
    lcd.shift(-1).unwrap();
    lcd.set_awake(false).unwrap();
    lcd.delay_ms(1);
    lcd.set_awake(true).unwrap();
    seen.note("size", lcd.size());
    seen.note("four bits", lcd.interface().is_four_bit());
    let (_rs, _e, _lines, _delay, _tied) = lcd.release().release();
    picture(seen, "character", &bench);
}

const fn backpack<B, D>(i2c: B, delay: D) -> Backpack<B, D> {
    Backpack::new(i2c, 0x27, delay)
}

fn ascii_through_a_backpack(seen: &mut Transcript) {
    let mut setup = Setup::new(Part::default_for(&WH1601L)).on(Bus::Pcf8574);
    setup.wiring.pins = PinMap::MJKDZ;
    let bench = Bench::with_setup(setup).unwrap();
    let bus = backpack(bench.i2c(), bench.delay()).with_pins(PinMap::MJKDZ);
    let mut lcd = Character::ascii(bus, &WH1601L);
    lcd.init().unwrap();
    lcd.set_backlight(true).unwrap();
    lcd.print("Sixteen letters!").unwrap();
    let (_i2c, _delay) = lcd.release().release();
    seen.note("ascii", bench.text());
}

fn console(seen: &mut Transcript) {
    let bench = Bench::new("wh1604a", Bus::M6800Bits8).unwrap();
    let OpenDrain(pins) = OpenDrain(bench.data_pins::<8>());
    let lines = OpenDrain(pins);
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), lines, bench.delay());
    let mut console = Console::new(bus.with_read(bench.pin(Line::Rw)), &WH1604A, Rom::Japanese);
    console.init().unwrap();
    console.define_glyph(0, &ARROW).unwrap();
    console.print("gone");
    console.clear();
    for line in 1..=5 {
        write!(console, "\nline {line}").unwrap();
    }
    console.set_cursor(10, 0);
    console.write_codes(&[0]);
    console.set_cursor_style(CursorStyle::Hidden);
    console.scroll_left(1);
    console.flush().unwrap();
    console.delay_ms(1);
    seen.note("console", (console.size(), console.interface().can_read(), bench.text()));
    console.release();
}

fn async_console(seen: &mut Transcript) {
    let bench = Bench::new("wh2004a", Bus::Pcf8574).unwrap();
    let mut console = Console::new(backpack(bench.i2c(), bench.delay()), &WH2004A, Rom::Japanese);
    block_on(console.init_async()).unwrap();
    block_on(console.define_glyph_async(1, &ARROW)).unwrap();
    console.print("async ₁");
    block_on(console.flush_async()).unwrap();
    seen.note("async console", bench.text());
}

/// Code that is generic over the model, as a user's own library would be.
fn start<M: Model, I: Interface<Error: Debug>, B>(display: &mut Graphic<M, I, B>) -> Size {
    display.init().unwrap();
    display.set_awake(true).unwrap();
    display.delay_ms(1);
    display.size()
}

fn show<M: Model, I: Interface<Error: Debug>>(
    display: &mut Graphic<M, I, Buffer<M>>,
    color: M::Color,
) {
    let Ok(()) = draw_triangle(display, color);
    display.flush().unwrap();
}

const fn buffered<I>(bus: I) -> Graphic<Nt7108, I, Buffer<Nt7108>> {
    Wdg0151::new(bus)
}

fn wdg0151(seen: &mut Transcript) {
    let bench = Bench::new("wdg0151", Bus::M6800Bits8).unwrap();
    let lines = bench.data_pins::<8>();
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), lines, bench.delay());
    let bus = TwoChips { bus, cs1: bench.pin(Line::Cs), cs2: bench.pin(Line::Cs2) };
    let mut lcd = buffered(WithReset { bus, reset: bench.pin(Line::Reset) });
    seen.note("size", start(&mut lcd));
    lcd.set_rotation(Rotation::Deg90);
    show(&mut lcd, BinaryColor::On);
    let WithReset { bus: TwoChips { bus: _, cs1, cs2: _ }, reset: _ } = lcd.release();
    picture(seen, "wdg0151", &bench);

    let mut inverted = Inverted(cs1);
    inverted.set_high().unwrap();
    let Inverted(mut select) = inverted;
    seen.note("an inverted pin that is set high is high", select.is_high());
}

const fn i8080<L: DataLines>(
    cd: Pin,
    wr: Pin,
    lines: L,
    delay: Delay,
) -> Parallel<Pin, Pin, L, Delay, Tied<L::Error>, true, false> {
    Parallel::i8080(cd, wr, lines, delay)
}

const fn in_strips<I>(bus: I) -> Graphic<Uc1608, I, Strip<240>> {
    Wo240128a::in_strips(bus, [0; 240])
}

fn wo240128a(seen: &mut Transcript) {
    let bench = Bench::new("wo240128a", Bus::I8080Bits8).unwrap();
    bench.pin(Line::Cs).set_high().unwrap();
    let lines = bench.data_pins::<8>();
    let mut lcd = in_strips(i8080(bench.pin(Line::Rs), bench.pin(Line::Rw), lines, bench.delay()));
    seen.note("size", start(&mut lcd));
    lcd.set_contrast(0x70).unwrap();
    lcd.draw(|canvas: &mut Canvas<Uc1608>| draw_triangle(canvas, BinaryColor::On)).unwrap();
    lcd.set_scroll(1).unwrap();
    picture(seen, "wo240128a", &bench);
}

const fn spi4<S, P, D>(spi: S, dc: P, delay: D) -> Spi4<S, P, D> {
    Spi4::new(spi, dc, delay)
}

const fn spi3<S, D>(spi: S, delay: D) -> Spi3<S, D> {
    Spi3::new(spi, delay)
}

const fn i2c<B, D>(i2c: B, address: u8, delay: D) -> I2c<B, D> {
    I2c::new(i2c, address, delay)
}

fn rex025664a(seen: &mut Transcript) {
    let bench = Bench::new("rex025664a", Bus::Spi4).unwrap();
    let bus = spi4(bench.spi(), bench.pin(Line::Rs), bench.delay());
    let mut oled: Graphic<Ssd1362, _, _> = Rex025664a::new(bus);
    seen.note("size", start(&mut oled));
    oled.set_grey_table(std::array::from_fn(|level| 10 * (level as u8 + 1))).unwrap();
    show(&mut oled, Gray4::new(9));
    oled.set_inverted(true).unwrap();
    seen.note("inverted", bench.dots().ascii(0..12, 1..2));
    oled.set_inverted(false).unwrap();
    Pixel(Point::new(12, 2), Gray4::new(3)).draw(&mut oled).unwrap();
    block_on(oled.flush_async()).unwrap();
    seen.note("four bits", oled.interface().is_four_bit());
    let (_spi, _dc, _delay) = oled.release().release();
    picture(seen, "rex025664a", &bench);
}

fn async_strips(seen: &mut Transcript) {
    let bench = Bench::new("rex025664a", Bus::Spi3).unwrap();
    let mut oled = Rex025664a::in_strips(spi3(bench.spi(), bench.delay()), [0; 1024]);
    block_on(oled.init_async()).unwrap();
    block_on(oled.set_contrast_async(0x40)).unwrap();
    block_on(oled.set_awake_async(true)).unwrap();
    block_on(oled.draw_async(|canvas| draw_triangle(canvas, Gray4::WHITE))).unwrap();
    let (_spi, _delay) = oled.release().release();
    picture(seen, "async strips", &bench);
}

fn kind_of<E: Debug>(error: Error<E>) -> String {
    let _: &dyn std::error::Error = &error;
    match error {
        Error::Bus(cause) => format!("bus: {cause:?}"),
        Error::Timeout => "timeout".into(),
        Error::OutOfRange => "out of range".into(),
        _ => "a later kind".into(),
    }
}

fn errors(seen: &mut Transcript) {
    let bench = Bench::new("rex025664a", Bus::I2c).unwrap();
    let bus = i2c(bench.i2c(), 0x50, bench.delay());
    let mut oled = Rex025664a::new(WithReset { bus, reset: bench.pin(Line::Reset) });
    let Err(Error::Bus(error)) = oled.init() else { panic!("no error from the bus") };
    match error {
        LineError::Bus(cause) => seen.note("wrong address", cause),
        LineError::Pin(cause) => seen.note("reset pin", cause),
    }
    let (_i2c, _delay) = oled.release().bus.release();

    let bench = Bench::new("wh1602b", Bus::Pcf8574).unwrap();
    let mut lcd = Character::new(backpack(bench.i2c(), bench.delay()), &WH1602B, Rom::Japanese);
    lcd.init().unwrap();
    seen.note("no such cell", lcd.set_cursor(0, 2).map_err(kind_of));
    seen.note("no such slot", lcd.define_glyph(8, &ARROW).map_err(kind_of));
}
