#![no_std]
#![no_main]

use dotglass_bare_metal_check::{Delay, Pin, halt};
use dotglass_driver::{Character, interface::Parallel, module::WH1604A};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let bus = Parallel::m6800(Pin::<0>, Pin::<1>, (Pin::<2>, Pin::<3>, Pin::<4>, Pin::<5>), Delay);
    let mut lcd = Character::ascii(bus, &WH1604A);
    _ = lcd.init();
    _ = lcd.write_codes(b"Hello, world!");
    halt(&lcd)
}
