//! The operands of points and shapes.

use super::operands::Operands;
use crate::Error;
use crate::scene::Shape;
use embedded_graphics::prelude::{Dimensions, Point, Size};
use embedded_graphics::primitives::Triangle;

// These limits, in dots, lie beyond any glass, and keep the 32-bit arithmetic of embedded-graphics
// from overflowing.
pub(super) const FURTHEST: i32 = 512;
pub(super) const WIDEST_STROKE: i32 = 16;
const LARGEST_RADIUS: i32 = 64;
/// The area of the box round an ellipse or a triangle.
const LARGEST_BOX: u32 = 46_000;

pub(super) fn point(operands: &mut Operands) -> Result<Point, Error> {
    let x = operands.number("x", -FURTHEST..=FURTHEST)?;
    let y = operands.number("y", -FURTHEST..=FURTHEST)?;
    Ok(Point::new(x, y))
}

fn length(operands: &mut Operands, what: &str) -> Result<u32, Error> {
    Ok(operands.number(what, 0..=FURTHEST)? as u32)
}

fn size(operands: &mut Operands) -> Result<Size, Error> {
    let width = length(operands, "a width")?;
    let height = length(operands, "a height")?;
    Ok(Size::new(width, height))
}

fn corner_radius(operands: &mut Operands) -> Result<u32, Error> {
    if operands.peek().is_none() {
        return Ok(0);
    }
    Ok(operands.number("a corner radius", 0..=LARGEST_RADIUS)? as u32)
}

/// Reads what follows `pixel`, `line`, `rectangle`, `circle`, `ellipse`, `arc` or `triangle`.
pub(super) fn shape(keyword: &str, operands: &mut Operands) -> Result<Shape, Error> {
    let start = operands.last;
    let at = point(operands)?;
    let shape = match keyword {
        "pixel" => Shape::Pixel(at),
        "line" => Shape::Line { start: at, end: point(operands)? },
        "rectangle" => {
            let size = size(operands)?;
            let radius = corner_radius(operands)?;
            Shape::Rectangle { at, size, radius }
        }
        "circle" => Shape::Circle { at, diameter: length(operands, "a diameter")? },
        "ellipse" => Shape::Ellipse { at, size: size(operands)? },
        "arc" => {
            let diameter = length(operands, "a diameter")?;
            let start = operands.number("a start angle", -360..=360)?;
            let sweep = operands.number("a sweep", -360..=360)?;
            Shape::Arc { at, diameter, start, sweep }
        }
        _ => {
            let second = point(operands)?;
            let third = point(operands)?;
            Shape::Triangle { corners: [at, second, third] }
        }
    };
    if is_too_large(shape) {
        let message = words!("this {keyword} is too large for embedded-graphics to draw");
        return Err(Error::syntax(start.to(operands.last), message));
    }
    Ok(shape)
}

/// Whether drawing a shape could overflow, with any stroke.
fn is_too_large(shape: Shape) -> bool {
    let bounds = match shape {
        Shape::Ellipse { size, .. } => size,
        Shape::Triangle { corners: [a, b, c] } => Triangle::new(a, b, c).bounding_box().size,
        _ => return false,
    };
    let Size { width, height } = bounds + Size::new_equal(WIDEST_STROKE as u32);
    width * height > LARGEST_BOX || width.max(height) > FURTHEST as u32
}
