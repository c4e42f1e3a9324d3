use crate::script;
use dotglass_emulator::bench::{Bench, Error};
use dotglass_emulator::{Bus, Levels, Line, Setup, Socket};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::i2c::{ErrorKind, I2c};
use embedded_hal::spi::{SpiBus, SpiDevice};
use hd44780_driver::HD44780;

fn broken_limits(bench: &Bench) -> Vec<String> {
    bench
        .findings()
        .into_iter()
        .filter(|finding| finding.code == "bus-timing")
        .map(|finding| finding.message)
        .collect()
}

#[test]
fn the_hd44780_driver_crate_prints_on_four_wires() {
    let bench = Bench::new("wh1604a", Bus::M6800Bits4).unwrap();
    let ([d4, d5, d6, d7], mut delay) = (bench.data_pins(), bench.delay());
    delay.delay_ms(30);
    let mut lcd =
        HD44780::new_4bit(bench.pin(Line::Rs), bench.pin(Line::E), d4, d5, d6, d7, &mut delay)
            .unwrap();
    lcd.write_str("Third party", &mut delay).unwrap();
    lcd.set_cursor_pos(0x50, &mut delay).unwrap();
    lcd.write_str("unmodified", &mut delay).unwrap();
    assert_eq!(
        [bench.text()[0].trim_end(), bench.text()[3].trim_end()],
        ["Third party", "unmodified"]
    );
    assert_eq!(bench.findings(), []);

    assert_eq!(script(&bench.recording()).run().finish().device().dots(), bench.dots());
    assert!(bench.png().starts_with(b"\x89PNG"));
}

#[test]
fn the_hd44780_driver_crate_prints_through_a_backpack() {
    let bench = Bench::new("wh1602b", Bus::Pcf8574).unwrap();
    let mut lcd = HD44780::new_i2c(bench.i2c(), 0x27, &mut bench.delay()).unwrap();
    lcd.write_str("I2C", &mut bench.delay()).unwrap();
    assert_eq!(bench.text()[0].trim_end(), "I2C");
}

fn strobe_twice(pin_time: u64) -> Bench {
    let bench = Bench::new("wdg0151", Bus::M6800Bits8).unwrap();
    bench.set_pin_time(pin_time);
    let mut e = bench.pin(Line::E);
    for _ in 0..2 {
        let (Ok(()), Ok(())) = (e.set_high(), e.set_low());
        bench.delay().delay_us(20);
    }
    bench
}

#[test]
fn a_pulse_that_suits_a_slow_processor_is_too_short_on_a_fast_one() {
    assert_eq!(broken_limits(&strobe_twice(450)), [""; 0]);
    let broken = broken_limits(&strobe_twice(449));
    assert!(
        broken.len() == 1 && broken[0].contains("(twhE) is 449 ns, and the limit is 450 ns"),
        "{broken:?}"
    );
    assert_eq!(strobe_twice(449).findings()[0].count, 2);
}

#[test]
fn set_up_hold_and_read_delay_are_measured() {
    let bench = Bench::new("wdg0151", Bus::M6800Bits8).unwrap();
    bench.set_pin_time(5);
    let [mut rs, mut rw, mut e, mut d0, mut cs2] =
        [Line::Rs, Line::Rw, Line::E, Line::Data(0), Line::Cs2].map(|line| bench.pin(line));
    let wait = || bench.delay().delay_us(20);
    _ = (rs.set_high(), e.set_high(), wait(), d0.set_low(), e.set_low(), d0.set_high(), wait());
    _ = (
        rw.set_high(),
        cs2.set_high(),
        wait(),
        e.set_high(),
        d0.is_high(),
        wait(),
        e.set_low(),
        rs.set_low(),
    );
    let broken = broken_limits(&bench).concat();
    assert!(
        ["(tas)", "(tdsw)", "(tdhw)", "(tddr)", "(tah)"]
            .iter()
            .all(|symbol| broken.contains(symbol)),
        "{broken}"
    );
}

#[test]
fn a_coarse_capture_claims_nothing_that_it_cannot_show() {
    let setup = Setup::new(dotglass_emulator::Part::parse("wh1602b").unwrap());
    let violations = |resolution| {
        let (mut socket, idle) = (Socket::new(setup, resolution), Levels::idle(&setup));
        socket.drive(1_000, idle.with(Line::E, true), &mut |_, _, _| ());
        socket.drive(1_100, idle, &mut |_, _, _| ());
        socket.violations().len()
    };
    assert_eq!([violations(10), violations(100)], [1, 0]);
}

#[test]
fn serial_buses_have_a_top_speed() {
    let spi = |hertz| {
        let bench = Bench::new("rex025664a", Bus::Spi4).unwrap();
        let Ok(()) = SpiDevice::write(&mut bench.spi().at(hertz), &[0xAF]);
        broken_limits(&bench).is_empty()
    };
    let i2c = |hertz| {
        let bench = Bench::new("rex025664a", Bus::I2c).unwrap();
        bench.i2c().at(hertz).write(0x3C, &[0x00, 0xAF]).unwrap();
        broken_limits(&bench).is_empty()
    };
    assert_eq!(
        [spi(10_000_000), spi(20_000_000), i2c(400_000), i2c(1_000_000)],
        [true, false, true, false]
    );
}

#[test]
fn a_stock_active_low_select_leaves_the_uc1608_deaf() {
    let heard = |select_high: bool| {
        let bench = Bench::new("wo240128a", Bus::Spi4).unwrap();
        _ = (
            bench.pin(Line::Cs).set_state(select_high.into()),
            SpiBus::write(&mut bench.spi(), &[0xAF]),
        );
        bench.writes()
    };
    assert_eq!([heard(true), heard(false)], [1, 0]);
}

#[test]
fn i2c_refuses_a_wrong_address_and_reads_the_expanders_port() {
    let bench = Bench::new("wh1602b", Bus::Pcf8574).unwrap();
    assert!(matches!(bench.i2c().write(0x4E, &[0]), Err(ErrorKind::NoAcknowledge(_))));
    assert_eq!(bench.findings()[0].code, "no-acknowledge");
    let mut ports = [0; 2];
    bench.i2c().write_read(0x27, &[0xA9], &mut ports).unwrap();
    assert_eq!(ports, [0xA9, 0xA9]);
}

#[test]
fn a_bench_refuses_a_bus_that_the_module_lacks() {
    assert_eq!(Bench::new("wdg0151", Bus::Spi4).err(), Some(Error::Bus(Bus::Spi4)));
}
