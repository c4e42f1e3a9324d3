//! A settings menu. Each frame is drawn from scratch, and the driver sends only the rows that moved.

use dotglass_driver::graphic::{Buffer, Graphic, Model};
use dotglass_driver::{Error, interface::Interface};
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::*};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::{prelude::*, primitives::*, text::*};

const ITEMS: [[&str; 3]; 4] = [
    ["Heater", "off", "on"],
    ["Target", "21°C", "23°C"],
    ["Fan", "auto", "high"],
    ["Schedule", "work", "away"],
];

pub fn scene<M, I>(display: &mut Graphic<M, I, Buffer<M>>) -> Result<(), Error<I::Error>>
where
    M: Model<Color = BinaryColor>,
    I: Interface,
{
    display.init()?;
    let mut changed = [false; ITEMS.len()];
    for (selected, pressed) in [
        (0, false),
        (0, true),
        (1, false),
        (1, true),
        (2, false),
        (3, false),
        (3, true),
        (2, false),
    ] {
        changed[selected] ^= pressed;
        let Ok(()) = draw(display, selected, changed);
        display.flush()?;
        display.delay_ms(700);
    }
    Ok(())
}

fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    selected: usize,
    changed: [bool; 4],
) -> Result<(), D::Error> {
    let Size { width, height } = target.bounding_box().size;
    let (font, title_font) =
        if height > 64 { (&FONT_9X15, &FONT_10X20) } else { (&FONT_6X10, &FONT_7X13_BOLD) };
    let row_height = height / 5;
    let write = |target: &mut D, text, x, y: u32, style, alignment| {
        let placing =
            TextStyleBuilder::new().alignment(alignment).baseline(Baseline::Middle).build();
        Text::with_text_style(text, Point::new(x, (y + row_height / 2 - 1) as i32), style, placing)
            .draw(target)
    };

    target.clear(Off)?;
    write(target, "Thermostat", 4, 1, MonoTextStyle::new(title_font, On), Alignment::Left)?;
    target.fill_solid(
        &Rectangle::new(Point::new(0, row_height as i32 + 1), Size::new(width, 1)),
        On,
    )?;
    for (index, [name, before, after]) in ITEMS.into_iter().enumerate() {
        let top = (index as u32 + 1) * row_height + 3;
        if index == selected {
            let bar = Rectangle::new(Point::new(0, top as i32), Size::new(width, row_height));
            RoundedRectangle::with_equal_corners(bar, Size::new_equal(3))
                .draw_styled(&PrimitiveStyle::with_fill(On), target)?;
        }
        let style = MonoTextStyle::new(font, if index == selected { Off } else { On });
        write(target, name, 4, top, style, Alignment::Left)?;
        write(
            target,
            if changed[index] { after } else { before },
            width as i32 - 5,
            top,
            style,
            Alignment::Right,
        )?;
    }
    Ok(())
}
