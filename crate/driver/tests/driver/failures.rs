use crate::graphic::{SAMPLE, Tested, draw, expected, on_every_model, started};
use crate::rows;
use crate::wiring::{bench, wire};
use dotglass_driver::graphic::{Nt7108, Ssd1362, Uc1608};
use dotglass_driver::interface::{Backpack, OpenDrain, Parallel};
use dotglass_driver::module::WH1602B;
use dotglass_driver::{Character, Console, Error, Rom};
use dotglass_emulator::{Bus, Line};

#[test]
fn a_flush_that_fails_at_any_byte_can_be_retried_even_after_more_drawing() {
    fn test<M: Tested>() {
        for fails_after in 0..12 {
            let (bench, mut display) = started::<M>();
            let Ok(()) = draw(&mut display, &SAMPLE);
            display.interface().fails_after = Some(fails_after);
            assert_eq!(display.flush(), Err(Error::Bus(())));
            let later = [(0, [0, 0, 256, 128], 0), SAMPLE[2]];
            let Ok(()) = draw(&mut display, &later);
            display.flush().unwrap();
            assert!(
                bench.dots().levels == expected::<M>(&later),
                "{} after {fails_after} bytes",
                M::ID
            );
        }
    }
    on_every_model!(test());
}

#[test]
fn a_console_that_fails_in_the_middle_of_a_byte_gets_back_in_step() {
    for fails_after in 0..9 {
        let bench = bench("wh1602b", Bus::M6800Bits4);
        let mut console = Console::new(wire(&bench, false), &WH1602B, Rom::Japanese);
        console.init().unwrap();
        console.print("Hello\nyou");
        console.interface().fails_after = Some(fails_after);
        assert_eq!([console.flush(), console.flush()], [Err(Error::Bus(())), Ok(())]);
        assert_eq!(rows(&bench), "Hello|you");
    }
}

#[test]
fn a_character_that_failed_can_be_printed_again() {
    let bench = bench("wh1602b", Bus::M6800Bits4);
    let mut lcd = Character::new(wire(&bench, false), &WH1602B, Rom::Japanese);
    lcd.init().and(lcd.print("\nab")).unwrap();
    lcd.interface().fails_after = Some(0);
    assert_eq!(lcd.print("c"), Err(Error::Bus(())));
    // Getting back in step goes home, and whatever does that has to forget the address.
    lcd.set_awake(true).and(lcd.print("c")).unwrap();
    assert_eq!(rows(&bench), "|abc");
}

#[test]
fn a_busy_flag_that_never_drops_times_out() {
    let bench = bench("wh1602b", Bus::M6800Bits4);
    // The data pins go nowhere, so they read high.
    let lines = OpenDrain([Line::Clock; 4].map(|line| bench.pin(line)));
    let bus = Parallel::m6800(bench.pin(Line::Rs), bench.pin(Line::E), lines, bench.delay())
        .with_read(bench.pin(Line::Rw));
    assert_eq!(Character::new(bus, &WH1602B, Rom::Japanese).init(), Err(Error::Timeout));
}

#[test]
fn a_missing_backpack_is_an_error() {
    let bench = bench("wh1602b", Bus::Pcf8574);
    let mut lcd =
        Character::new(Backpack::new(bench.i2c(), 0x4E, bench.delay()), &WH1602B, Rom::Japanese);
    assert!(matches!(lcd.init(), Err(Error::Bus(_))));
}
