#![no_std]
#![no_main]

use dotglass_bare_metal_check::{Delay, Pin, halt};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let lcd = hd44780_driver::HD44780::new_4bit(
        Pin::<0>, Pin::<1>, Pin::<2>, Pin::<3>, Pin::<4>, Pin::<5>, &mut Delay,
    );
    let Ok(mut lcd) = lcd else { panic!() };
    _ = lcd.write_str("Hello, world!", &mut Delay);
    halt(&lcd)
}
