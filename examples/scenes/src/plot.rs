//! A sweeping plot, as on a patient monitor. Little changes in a frame, so slow glass stays sharp.

use dotglass_driver::graphic::{Buffer, Graphic, Model};
use dotglass_driver::{Error, interface::Interface};
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::FONT_6X10};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::{prelude::*, primitives::*, text::*};

const HEADER: i32 = 12;

pub fn scene<M, I>(display: &mut Graphic<M, I, Buffer<M>>) -> Result<(), Error<I::Error>>
where
    M: Model<Color: From<BinaryColor>>,
    I: Interface,
{
    display.init()?;
    let Point { x: width, y: height } = Point::zero() + display.size();
    let (middle, swing) = ((HEADER + height) / 2, (height - HEADER) / 2);
    let font = MonoTextStyle::new(&FONT_6X10, On.into());
    let Ok(_) =
        Text::with_baseline("Step response", Point::zero(), font, Baseline::Top).draw(display);

    // A mass on a spring, in thousandths, whose anchor jumps every 64 samples.
    let (mut position, mut speed, mut last) = (0, 0, middle);
    for sample in 0..2 * width {
        let anchor = if sample / 64 % 2 == 0 { 420 } else { -420 };
        speed += (anchor - position) / 8 - speed / 7;
        position += speed;

        let (x, y) = (sample % width, middle - position * swing / 1000);
        let ahead = Rectangle::with_corners(Point::new(x, HEADER), Point::new(x + 6, height));
        let Ok(()) = display.fill_solid(&ahead, Off.into());
        let grid = [HEADER, middle, height - 1].map(|line| Pixel(Point::new(x, line), On.into()));
        let Ok(()) = display.draw_iter(grid.into_iter().filter(|_| x % 4 == 0));
        let trace = Line::new(Point::new(x - 1, last), Point::new(x, y));
        let Ok(()) = trace.draw_styled(&PrimitiveStyle::with_stroke(On.into(), 1), display);
        last = y;

        if sample % 2 == 1 {
            display.flush()?;
            display.delay_ms(40);
        }
    }
    Ok(())
}
