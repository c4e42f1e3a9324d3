#![no_std]
#![no_main]

use dotglass_bare_metal_check::{Delay, Pin, Spi, halt};
use dotglass_driver::{Rex025664a, interface::Spi4};
use embedded_graphics::{pixelcolor::Gray4, prelude::*, primitives::Rectangle};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut oled = Rex025664a::in_strips(Spi4::new(Spi, Pin::<0>, Delay), [0; 128]);
    _ = oled.init();
    _ = oled.draw(|canvas| {
        canvas.fill_solid(&Rectangle::new(Point::new(3, 3), Size::new(20, 20)), Gray4::WHITE)
    });
    halt(&oled)
}
