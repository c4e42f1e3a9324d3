//! Shapes, text and images, drawn by embedded-graphics on a driver.

use super::{Call, FONT_NAMES, Pen, Recorder, Shape};
use dotglass_driver::graphic::{Buffer, Graphic, Model};
use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::mono_font::{MonoFont, MonoTextStyleBuilder, iso_8859_1, iso_8859_5};
use embedded_graphics::pixelcolor::{BinaryColor, Gray4};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::*;
use embedded_graphics::text::{Baseline, Text};
use std::convert::Infallible;

/// Latin-1 and Cyrillic, in the order of the names.
pub(super) const FONTS: [[&MonoFont; 2]; 6] = [
    [&iso_8859_1::FONT_4X6, &iso_8859_5::FONT_4X6],
    [&iso_8859_1::FONT_5X8, &iso_8859_5::FONT_5X8],
    [&iso_8859_1::FONT_6X10, &iso_8859_5::FONT_6X10],
    [&iso_8859_1::FONT_7X13_BOLD, &iso_8859_5::FONT_7X13_BOLD],
    [&iso_8859_1::FONT_9X15, &iso_8859_5::FONT_9X15],
    [&iso_8859_1::FONT_10X20, &iso_8859_5::FONT_10X20],
];

pub(super) fn is_cyrillic(character: char) -> bool {
    matches!(character, 'Ё'..='џ' | '№')
}

/// The font for a text, as embedded-graphics names it.
pub(crate) fn font_path(font: u8, text: &str) -> String {
    let name = FONT_NAMES[usize::from(font)].to_uppercase().replace('-', "_");
    format!("iso_8859_{}::FONT_{name}", if text.chars().any(is_cyrillic) { 5 } else { 1 })
}

/// A driver of any colour type. One copy of the drawing code serves them all, which keeps the
/// download small.
pub(super) trait Screen {
    fn extent(&self) -> Size;
    fn plot(&mut self, at: Point, level: u8);
    fn fill(&mut self, area: &Rectangle, level: u8);
}

pub(super) trait FromLevel {
    fn from_level(level: u8) -> Self;
}

impl FromLevel for BinaryColor {
    fn from_level(level: u8) -> Self {
        (level > 0).into()
    }
}

impl FromLevel for Gray4 {
    fn from_level(level: u8) -> Self {
        Self::new(level)
    }
}

impl<M: Model<Color: FromLevel>> Screen for Graphic<M, Recorder, Buffer<M>> {
    fn extent(&self) -> Size {
        self.size()
    }

    fn plot(&mut self, at: Point, level: u8) {
        let Ok(()) = Pixel(at, FromLevel::from_level(level)).draw(self);
    }

    fn fill(&mut self, area: &Rectangle, level: u8) {
        let Ok(()) = self.fill_solid(area, FromLevel::from_level(level));
    }
}

struct Target<'a> {
    screen: &'a mut dyn Screen,
    work: u64,
}

impl OriginDimensions for Target<'_> {
    fn size(&self) -> Size {
        self.screen.extent()
    }
}

impl DrawTarget for Target<'_> {
    type Color = Gray4;
    type Error = Infallible;

    fn draw_iter<P: IntoIterator<Item = Pixel<Gray4>>>(
        &mut self,
        pixels: P,
    ) -> Result<(), Infallible> {
        for Pixel(at, color) in pixels {
            self.screen.plot(at, color.luma());
            self.work += 2;
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Gray4) -> Result<(), Infallible> {
        self.screen.fill(area, color.luma());
        self.work += 8 + u64::from(area.size.width * area.size.height).min(32_768) / 32;
        Ok(())
    }
}

/// Draws whatever the call draws, and returns roughly how much work that was.
pub(super) fn draw(screen: &mut dyn Screen, call: &Call, pen: Pen, greys: bool) -> u64 {
    let mut target = Target { screen, work: 0 };
    let Ok(()) = match call {
        Call::Clear => target.clear(Gray4::BLACK),
        Call::Shape(shape) => draw_shape(&mut target, *shape, pen),
        Call::Text { at, text, opaque } => {
            let font = FONTS[usize::from(pen.font)][usize::from(text.chars().any(is_cyrillic))];
            let style = MonoTextStyleBuilder::new().font(font).text_color(Gray4::new(pen.grey));
            let style = if *opaque { style.background_color(Gray4::BLACK) } else { style };
            target.work += 100 * text.len() as u64;
            Text::with_baseline(text, *at, style.build(), Baseline::Top)
                .draw(&mut target)
                .map(|_| ())
        }
        Call::Image { at, width, bytes } if greys => {
            Image::new(&ImageRaw::<Gray4>::new(bytes, *width), *at).draw(&mut target)
        }
        Call::Image { at, width, bytes } => {
            Image::new(&ImageRaw::<BinaryColor>::new(bytes, *width), *at)
                .draw(&mut target.color_converted())
        }
        _ => Ok(()),
    };
    target.work
}

fn draw_shape(target: &mut Target, shape: Shape, pen: Pen) -> Result<(), Infallible> {
    let mut style = PrimitiveStyle::with_stroke(Gray4::new(pen.grey), pen.stroke.into());
    style.fill_color = pen.fill.map(Gray4::new);
    // Round shapes are found by testing the points of their box, most of which draw nothing.
    let mut charge_box = |size: Size| {
        target.work += u64::from(size.width + u32::from(pen.stroke))
            * u64::from(size.height + u32::from(pen.stroke));
    };
    match shape {
        Shape::Circle(_, diameter) | Shape::Arc(_, diameter, ..) => {
            charge_box(Size::new_equal(diameter))
        }
        Shape::Ellipse(_, size) | Shape::Rectangle(_, size, 1..) => charge_box(size),
        Shape::Triangle(a, b, c) => charge_box(Triangle::new(a, b, c).bounding_box().size),
        _ => {}
    }
    match shape {
        Shape::Pixel(at) => Pixel(at, Gray4::new(pen.grey)).draw(target),
        Shape::Line(start, end) => Line::new(start, end).draw_styled(&style, target),
        Shape::Rectangle(at, size, 0) => Rectangle::new(at, size).draw_styled(&style, target),
        Shape::Rectangle(at, size, radius) => {
            RoundedRectangle::with_equal_corners(Rectangle::new(at, size), Size::new_equal(radius))
                .draw_styled(&style, target)
        }
        Shape::Circle(at, diameter) => Circle::new(at, diameter).draw_styled(&style, target),
        Shape::Ellipse(at, size) => Ellipse::new(at, size).draw_styled(&style, target),
        Shape::Arc(at, diameter, start, sweep) => {
            Arc::new(at, diameter, (start as f32).deg(), (sweep as f32).deg())
                .draw_styled(&style, target)
        }
        Shape::Triangle(a, b, c) => Triangle::new(a, b, c).draw_styled(&style, target),
    }
}
