//! Bytes on the bus for a flush. Each line is a module, then: a full frame, one dot, two dots in
//! opposite corners, and the same frame cleared and drawn again.

use dotglass_driver::graphic::{Graphic, Model, Nt7108, Ssd1362, Uc1608};
use dotglass_driver::interface::{Interface, Register};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use std::convert::Infallible;

struct Counter(usize);

impl Interface for Counter {
    type Error = Infallible;
    const TWO_CHIPS: bool = true;

    fn write(&mut self, _: Register, bytes: &[u8]) -> Result<(), Infallible> {
        self.0 += bytes.len();
        Ok(())
    }

    fn delay_us(&mut self, _: u32) {}
}

fn measure<M: Model<Color: From<BinaryColor>>>(module: &str) {
    let mut display = Graphic::<M, _, _>::new(Counter(0));
    display.init().unwrap();
    let (dot, far) = (Point::new(77, 33), display.bounding_box().bottom_right().unwrap());
    let frames: [&[Point]; 4] =
        [&[], &[dot], &[dot, Point::zero(), far], &[dot, Point::zero(), far]];
    let costs = frames.map(|dark| {
        let Ok(()) = display.clear(On.into());
        let Ok(()) = display.draw_iter(dark.iter().map(|at| Pixel(*at, Off.into())));
        display.interface().0 = 0;
        display.flush().unwrap();
        display.interface().0.to_string()
    });
    println!("{module} {}", costs.join(" "));
}

fn main() {
    measure::<Nt7108>("wdg0151");
    measure::<Uc1608>("wo240128a");
    measure::<Ssd1362>("rex025664a");
}
