//! No two corners are alike, so a mirrored, turned or shifted picture cannot pass for a right one.

use dotglass_driver::graphic::{Buffer, Graphic, Model};
use dotglass_driver::{Error, interface::Interface};
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::*};
use embedded_graphics::pixelcolor::{BinaryColor, Gray4};
use embedded_graphics::{prelude::*, primitives::*, text::*};

pub fn scene<M, I>(display: &mut Graphic<M, I, Buffer<M>>) -> Result<(), Error<I::Error>>
where
    M: Model<Color: From<BinaryColor> + From<Gray4>>,
    I: Interface,
{
    display.init()?;
    let on = M::Color::from(BinaryColor::On);
    let (outline, solid) = (PrimitiveStyle::with_stroke(on, 1), PrimitiveStyle::with_fill(on));
    let all = display.bounding_box();
    let (right, bottom) = (all.size.width as i32 - 1, all.size.height as i32 - 1);

    let Ok(()) = all.draw_styled(&outline, display);
    let corner = Triangle::new(Point::zero(), Point::new(20, 0), Point::new(0, 12));
    let Ok(()) = corner.draw_styled(&solid, display);
    let Ok(()) = Circle::new(Point::new(right - 18, 3), 16).draw_styled(&outline, display);
    let slope = Line::new(Point::new(3, bottom - 3), Point::new(18, bottom - 18));
    let Ok(()) = slope.draw_styled(&outline, display);

    // Sixteen greys, or on monochrome glass a bar that is half on.
    for level in 0..16 {
        let step =
            Rectangle::new(Point::new(right - 66 + 4 * level, bottom - 12), Size::new(4, 10));
        let Ok(()) = display.fill_solid(&step, Gray4::new(level as u8).into());
    }

    let font = MonoTextStyle::new(&FONT_10X20, on);
    let Ok(_) =
        Text::with_alignment("dotglass", all.center() + Point::new(0, 5), font, Alignment::Center)
            .draw(display);
    display.flush()
}
