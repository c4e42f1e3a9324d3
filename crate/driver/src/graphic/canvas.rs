use super::model::Model;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::Range;
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

/// How far the drawing is turned clockwise on the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Rotation {
    #[default]
    Deg0,
    Deg90,
    Deg180,
    Deg270,
}

impl Rotation {
    pub(super) fn size<M: Model>(self) -> Size {
        let (width, height) = (M::WIDTH as u32, (M::ROWS * M::LINES_IN_ROW) as u32);
        match self {
            Self::Deg0 | Self::Deg180 => Size::new(width, height),
            Self::Deg90 | Self::Deg270 => Size::new(height, width),
        }
    }

    /// Where a point of the drawing lies on the glass.
    #[inline]
    fn place<M: Model>(self, x: usize, y: usize) -> (usize, usize) {
        let (right, bottom) = (M::WIDTH - 1, M::ROWS * M::LINES_IN_ROW - 1);
        match self {
            Self::Deg0 => (x, y),
            Self::Deg90 => (right - y, x),
            Self::Deg180 => (right - x, bottom - y),
            Self::Deg270 => (y, bottom - x),
        }
    }
}

/// A draw target as large as the glass, which keeps only what falls in one strip.
pub struct Canvas<'a, M> {
    bytes: &'a mut [u8],
    lines: Range<usize>,
    rotation: Rotation,
    model: PhantomData<M>,
}

impl<'a, M: Model> Canvas<'a, M> {
    pub(super) fn new(bytes: &'a mut [u8], first_row: usize, rotation: Rotation) -> Self {
        let lines =
            first_row * M::LINES_IN_ROW..(first_row + bytes.len() / M::STRIDE) * M::LINES_IN_ROW;
        Self { bytes, lines, rotation, model: PhantomData }
    }
}

impl<M: Model> OriginDimensions for Canvas<'_, M> {
    fn size(&self) -> Size {
        self.rotation.size::<M>()
    }
}

impl<M: Model> DrawTarget for Canvas<'_, M> {
    type Color = M::Color;
    type Error = Infallible;

    fn draw_iter<P: IntoIterator<Item = Pixel<M::Color>>>(
        &mut self,
        pixels: P,
    ) -> Result<(), Infallible> {
        let size = self.size();
        for Pixel(point, color) in pixels {
            // A negative coordinate turns into a very large one.
            if (point.x as u32) < size.width && (point.y as u32) < size.height {
                let (x, y) = self.rotation.place::<M>(point.x as usize, point.y as usize);
                if self.lines.contains(&y) {
                    M::plot(self.bytes, x, y - self.lines.start, color);
                }
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: M::Color) -> Result<(), Infallible> {
        let area = area.intersection(&self.bounding_box());
        let Some(last) = area.bottom_right() else { return Ok(()) };
        let [(x1, y1), (x2, y2)] = [area.top_left, last]
            .map(|corner| self.rotation.place::<M>(corner.x as usize, corner.y as usize));
        let (top, bottom) =
            (y1.min(y2).max(self.lines.start), (y1.max(y2) + 1).min(self.lines.end));
        if top < bottom {
            let lines = top - self.lines.start..bottom - self.lines.start;
            M::fill(self.bytes, x1.min(x2)..x1.max(x2) + 1, lines, color);
        }
        Ok(())
    }

    fn clear(&mut self, color: M::Color) -> Result<(), Infallible> {
        self.bytes.fill(M::solid(color));
        Ok(())
    }
}
