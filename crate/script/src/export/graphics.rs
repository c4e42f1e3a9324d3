//! Shapes, text and images, as Rust expressions on embedded-graphics.

use crate::scene::{Pen, Shape, font_path};
use embedded_graphics::prelude::{Point, Size};

/// The type of colour that a driver draws in.
#[derive(Clone, Copy)]
pub(super) enum ColourType {
    Binary,
    Gray4,
}

impl ColourType {
    fn name(self) -> &'static str {
        match self {
            Self::Binary => "BinaryColor",
            Self::Gray4 => "Gray4",
        }
    }

    /// The colour of a grey level.
    pub fn colour(self, level: u8) -> String {
        match self {
            Self::Binary if level == 0 => "BinaryColor::Off".into(),
            Self::Binary => "BinaryColor::On".into(),
            Self::Gray4 => format!("Gray4::new({level})"),
        }
    }
}

fn point(Point { x, y }: Point) -> String {
    format!("Point::new({x}, {y})")
}

fn size(Size { width, height }: Size) -> String {
    format!("Size::new({width}, {height})")
}

pub(super) fn shape(shape: Shape, pen: Pen, colours: ColourType) -> String {
    let primitive = match shape {
        Shape::Pixel(at) => return format!("Pixel({}, {})", point(at), colours.colour(pen.grey)),
        Shape::Line { start, end } => format!("Line::new({}, {})", point(start), point(end)),
        Shape::Rectangle { at, size: extent, radius } => {
            let rectangle = format!("Rectangle::new({}, {})", point(at), size(extent));
            if radius == 0 {
                rectangle
            } else {
                format!(
                    "RoundedRectangle::with_equal_corners({rectangle}, Size::new_equal({radius}))"
                )
            }
        }
        Shape::Circle { at, diameter } => format!("Circle::new({}, {diameter})", point(at)),
        Shape::Ellipse { at, size: extent } => {
            format!("Ellipse::new({}, {})", point(at), size(extent))
        }
        Shape::Arc { at, diameter, start, sweep } => {
            let angles = format!("Angle::from_degrees({start}.0), Angle::from_degrees({sweep}.0)");
            format!("Arc::new({}, {diameter}, {angles})", point(at))
        }
        Shape::Triangle { corners: [a, b, c] } => {
            format!("Triangle::new({}, {}, {})", point(a), point(b), point(c))
        }
    };
    format!("{primitive}.into_styled({})", shape_style(pen, colours))
}

fn shape_style(pen: Pen, colours: ColourType) -> String {
    let colour = colours.colour(pen.grey);
    let width = pen.stroke;
    let Some(fill_level) = pen.fill else {
        return format!("PrimitiveStyle::with_stroke({colour}, {width})");
    };
    let fill = colours.colour(fill_level);
    format!(
        "PrimitiveStyleBuilder::new().stroke_color({colour}).stroke_width({width}).fill_color({fill}).build()"
    )
}

pub(super) fn text(at: Point, text: &str, opaque: bool, pen: Pen, colours: ColourType) -> String {
    let font = font_path(pen.font, text);
    let colour = colours.colour(pen.grey);
    let mut style = format!("MonoTextStyleBuilder::new().font(&{font}).text_color({colour})");
    if opaque {
        style += &format!(".background_color({})", colours.colour(0));
    }
    format!("Text::with_baseline({text:?}, {}, {style}.build(), Baseline::Top)", point(at))
}

/// `bytes` is the expression for the image's bytes.
pub(super) fn image(at: Point, width: u32, bytes: &str, colours: ColourType) -> String {
    let raw = format!("ImageRaw::<{}>::new({bytes}, {width})", colours.name());
    format!("Image::new(&{raw}, {})", point(at))
}
