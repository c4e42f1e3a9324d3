//! Driver statements: they run the real drivers, whose bytes take their place in the program.

mod drawing;
mod lowering;
mod recorder;
mod stage;

pub(crate) use drawing::font_path;
pub(crate) use lowering::Lowering;
pub use recorder::{Recorder, record};

use dotglass_driver::{CursorStyle, Rotation};
use embedded_graphics::prelude::{Point, Size};

/// What `font` takes.
pub const FONT_NAMES: [&str; 6] = ["4x6", "5x8", "6x10", "7x13-bold", "9x15", "10x20"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Call {
    Init,
    Clear,
    Flush,
    Print(String),
    Codes(Vec<u8>),
    Cursor(u8, u8),
    CursorStyle(CursorStyle),
    Glyph(u8, [u8; 8]),
    Backlight(bool),
    Scroll(i8),
    Awake(bool),
    Invert(bool),
    Contrast(u8),
    Rotate(Rotation),
    Shape(Shape),
    Text { at: Point, text: String, opaque: bool },
    Image { at: Point, width: u32, bytes: Vec<u8> },
    Font(u8),
    Stroke(u8),
    Fill(Option<u8>),
    Grey(u8),
}

/// Each as embedded-graphics takes it: from its top left, with angles in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Pixel(Point),
    Line(Point, Point),
    Rectangle(Point, Size, u32),
    Circle(Point, u32),
    Ellipse(Point, Size),
    Arc(Point, u32, i32, i32),
    Triangle(Point, Point, Point),
}

/// How shapes and text are drawn. On monochrome glass any level but 0 is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub font: u8,
    pub stroke: u8,
    pub grey: u8,
    pub fill: Option<u8>,
}

impl Default for Pen {
    fn default() -> Self {
        Self { font: 2, stroke: 1, grey: 15, fill: None }
    }
}
