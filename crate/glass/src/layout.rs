//! Where everything lies, in pixels.
//!
//! A dot's pitch is always a whole number of pixels, and the rest of the module is scaled to suit.
//! Every dot is then drawn alike, so there is no moire at any size.

use dotglass_datasheet::module::{Cells, Construction};
use dotglass_datasheet::{Module, Pin};

/// How much of the module to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Framing {
    /// The board, bezel and pins.
    #[default]
    Module,
    /// The view area alone.
    Glass,
}

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

/// A rectangle in millimetres from the outline's top left: x, y, width and height.
pub(crate) type Millimetres = [f32; 4];

/// How far leads or a flat cable reach below the outline.
const LEADS: f32 = 6.5;
/// No picture needs more, and it bounds the memory that a careless size can ask for.
pub(crate) const LARGEST_PITCH: usize = 32;

/// A module fitted into pixels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    /// Pixels across the picture.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// Pixels from one dot to the next, across and down.
    pub pitch: [usize; 2],
    /// The window through which the glass is seen.
    pub view: Area,
    pub(crate) module: &'static Module,
    pub(crate) framing: Framing,
    /// Pixels to the millimetre.
    pub(crate) scale: [f32; 2],
    /// The first pixel of each column of dots, and of each row.
    pub(crate) starts: [Vec<usize>; 2],
    /// How much of each pixel in one pitch the dot covers, out of 256.
    pub(crate) coverage: [Vec<u16>; 2],
}

pub(crate) fn millimetres(size: [u32; 2]) -> [f32; 2] {
    size.map(|micrometres| micrometres as f32 / 1000.0)
}

pub(crate) fn view_in_outline(module: &Module) -> Millimetres {
    let ([width, height], [view_width, view_height]) =
        (millimetres(module.geometry.outline), millimetres(module.geometry.view));
    let top = match module.construction() {
        Construction::Board => (height - view_height) / 2.0,
        Construction::ChipOnGlass => 3.35,
        Construction::Oled => 0.7,
    };
    [(width - view_width) / 2.0, top, view_width, view_height]
}

impl Layout {
    /// The largest layout within the bounds, or else the one with a pixel to a dot.
    pub fn fit(
        module: &'static Module,
        framing: Framing,
        max_width: usize,
        max_height: usize,
    ) -> Self {
        let [width, height] = millimetres(module.geometry.outline);
        let extent = match (framing, module.construction()) {
            (Framing::Glass, _) => millimetres(module.geometry.view),
            (Framing::Module, Construction::Board) => [width, height],
            (Framing::Module, _) => [width, height + LEADS],
        };
        let true_pitch = millimetres(module.geometry.pitch);
        let sized = |across: usize| {
            let pitch = [across, (across as f32 * true_pitch[1] / true_pitch[0]).round() as usize];
            let scale = [0, 1].map(|axis| pitch[axis] as f32 / true_pitch[axis]);
            (pitch, scale, [0, 1].map(|axis| (extent[axis] * scale[axis]).round() as usize))
        };
        let fits =
            |(_, _, size): &(_, _, [usize; 2])| size[0] <= max_width && size[1] <= max_height;
        let (pitch, scale, [width, height]) =
            (2..=LARGEST_PITCH).rev().map(sized).find(fits).unwrap_or(sized(1));

        let view = Area { x: 0, y: 0, width, height };
        let mut layout = Self {
            width,
            height,
            pitch,
            view,
            module,
            framing,
            scale,
            starts: [vec![], vec![]],
            coverage: [vec![], vec![]],
        };
        if framing == Framing::Module {
            layout.view = layout.area(view_in_outline(module));
        }
        layout.starts = [0, 1].map(|axis| layout.dot_starts(axis));
        layout.coverage = [0, 1].map(|axis| layout.dot_coverage(axis));
        layout
    }

    pub(crate) fn area(&self, [x, y, width, height]: Millimetres) -> Area {
        let pixels = |length: f32, axis: usize| (length * self.scale[axis]).round() as usize;
        Area {
            x: pixels(x, 0),
            y: pixels(y, 1),
            width: pixels(width, 0),
            height: pixels(height, 1),
        }
    }

    fn dot_starts(&self, axis: usize) -> Vec<usize> {
        let (geometry, pitch) = (&self.module.geometry, self.pitch[axis]);
        let pixels =
            |micrometres: u32| (micrometres as f32 / 1000.0 * self.scale[axis]).round() as usize;
        let in_cell = [Cells::WIDTH, Cells::HEIGHT][axis];
        let offset = |index: usize| match (geometry.cell_pitch, geometry.cursor_row) {
            (None, _) => index * pitch,
            (_, Some(cursor_row)) if axis == 1 && index == in_cell - 1 => {
                pixels(cursor_row).max(index * pitch + 1)
            }
            (Some(cell), _) => {
                index / in_cell * pixels(cell[axis]).max(in_cell * pitch + 1)
                    + index % in_cell * pitch
            }
        };
        let count = usize::from([self.module.width, self.module.height][axis]);
        let (start, length) =
            [(self.view.x, self.view.width), (self.view.y, self.view.height)][axis];
        let margin = length.saturating_sub(offset(count - 1) + pitch) / 2;
        (0..count).map(|index| start + margin + offset(index)).collect()
    }

    fn dot_coverage(&self, axis: usize) -> Vec<u16> {
        let (geometry, pitch) = (&self.module.geometry, self.pitch[axis]);
        let size = pitch as f32 * geometry.dot[axis] as f32 / geometry.pitch[axis] as f32;
        // Part of a pixel of an OLED gives that part of its light, which sRGB encodes as more.
        let gamma = if self.module.crystal().is_none() { 1.0 / 2.2 } else { 1.0 };
        (0..pitch)
            .map(|pixel| {
                if pitch == 1 {
                    256
                } else {
                    ((size - pixel as f32).clamp(0.0, 1.0).powf(gamma) * 256.0) as u16
                }
            })
            .collect()
    }

    /// The pixels of one dot, with the gap after it.
    pub fn dot(&self, x: usize, y: usize) -> Option<Area> {
        Some(Area {
            x: *self.starts[0].get(x)?,
            y: *self.starts[1].get(y)?,
            width: self.pitch[0],
            height: self.pitch[1],
        })
    }

    /// The dot at a pixel, or the one before it if the pixel is between two cells.
    pub fn dot_at(&self, x: usize, y: usize) -> Option<(usize, usize)> {
        let along = |axis: usize, pixel: usize| {
            let index =
                self.starts[axis].partition_point(|start| *start <= pixel).checked_sub(1)?;
            (pixel < self.starts[axis][index] + 2 * self.pitch[axis]).then_some(index)
        };
        Some((along(0, x)?, along(1, y)?))
    }

    /// The connector's pins and where they are drawn; none in the glass-only view.
    pub fn pins(&self) -> Vec<(Pin, Area)> {
        self.pin_places().map(|(pin, place)| (pin, self.area(place))).collect()
    }

    pub(crate) fn pin_places(&self) -> impl Iterator<Item = (Pin, Millimetres)> {
        let [width, height] = millimetres(self.module.geometry.outline);
        let centred = |pitch: f32| (width - pitch * self.module.pins().count() as f32) / 2.0;
        let [x, y, pitch, length] = match self.module.construction() {
            Construction::Board if self.module.cells.is_some() => [6.73, 0.7, 2.54, 2.6],
            Construction::Board => [centred(2.54), height - 3.3, 2.54, 2.6],
            Construction::ChipOnGlass => [centred(1.27), height - 2.5, 1.27, LEADS + 2.5],
            Construction::Oled => [centred(0.7), height + LEADS - 2.6, 0.7, 2.6],
        };
        let shown = self.framing == Framing::Module;
        let place = move |pin: Pin| (pin, [x + pitch * (pin.number - 1) as f32, y, pitch, length]);
        self.module.pins().filter(move |_| shown).map(place)
    }
}
