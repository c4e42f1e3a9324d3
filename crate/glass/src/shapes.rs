//! The little drawing that a module's body needs.

use crate::Layout;
use crate::layout::Millimetres;
use dotglass_datasheet::Rom;

/// Red, green, blue and alpha.
pub(crate) type Pixel = [u8; 4];

pub(crate) const CLEAR: Pixel = [0; 4];

pub(crate) const fn opaque(rgb: u32) -> Pixel {
    (rgb << 8 | 0xFF).to_be_bytes()
}

fn mix(from: Pixel, to: Pixel, share: f32) -> Pixel {
    // A clear pixel has no colour to give, and would darken the edge.
    let from = if from[3] == 0 { [to[0], to[1], to[2], 0] } else { from };
    let to = if to[3] == 0 { [from[0], from[1], from[2], 0] } else { to };
    [0, 1, 2, 3].map(|channel| {
        (f32::from(from[channel]) * (1.0 - share) + f32::from(to[channel]) * share + 0.5) as u8
    })
}

pub(crate) struct Surface<'a> {
    pub layout: &'a Layout,
    pub pixels: &'a mut [Pixel],
}

impl Surface<'_> {
    pub fn flat(&mut self, place: Millimetres, radius: f32, colour: Pixel) {
        self.shaded(place, radius, [colour; 2]);
    }

    pub fn disc(&mut self, [x, y]: [f32; 2], diameter: f32, colour: Pixel) {
        self.flat(
            [x - diameter / 2.0, y - diameter / 2.0, diameter, diameter],
            diameter / 2.0,
            colour,
        );
    }

    /// A rounded rectangle with smooth edges, shaded from top to bottom.
    pub fn shaded(
        &mut self,
        [x, y, width, height]: Millimetres,
        radius: f32,
        [top_colour, bottom_colour]: [Pixel; 2],
    ) {
        let [across, down] = self.layout.scale;
        let (left, right, top, bottom) =
            (x * across, (x + width) * across, y * down, (y + height) * down);
        let radius = (radius * across).max(0.5).min((right - left) / 2.0).min((bottom - top) / 2.0);
        let columns = left as usize..(right.ceil() as usize).min(self.layout.width);
        let rows = self
            .pixels
            .chunks_mut(self.layout.width)
            .enumerate()
            .take(bottom.ceil() as usize)
            .skip(top as usize);
        for (row, pixels) in rows {
            let centre = row as f32 + 0.5;
            let colour =
                mix(top_colour, bottom_colour, ((centre - top) / (bottom - top)).clamp(0.0, 1.0));
            let dy = (top + radius - centre).max(centre - bottom + radius).max(0.0);
            for column in columns.clone() {
                let centre = column as f32 + 0.5;
                let dx = (left + radius - centre).max(centre - right + radius).max(0.0);
                let cover = radius + 0.5 - (dx * dx + dy * dy).sqrt();
                if cover >= 1.0 {
                    pixels[column] = colour;
                } else if cover > 0.0 {
                    pixels[column] = mix(pixels[column], colour, cover);
                }
            }
        }
    }

    /// Silk-screen text in the ROM's font, centred on a point. It is left out where it would not fit.
    pub fn label(
        &mut self,
        [x, y]: [f32; 2],
        [room_across, room_down]: [f32; 2],
        text: &str,
        colour: Pixel,
    ) {
        let [across, down] = self.layout.scale;
        let (width, height) = (6 * text.len() - 1, 7);
        let size =
            (room_across * across / width as f32).min(room_down * down / height as f32) as usize;
        let left = ((x * across) as usize).saturating_sub(size * width / 2);
        let top = ((y * down) as usize).saturating_sub(size * height / 2);
        for (index, code) in text.bytes().enumerate() {
            let glyph = Rom::Japanese.glyph(code);
            for (row, column) in
                (0..height * size).flat_map(|row| (0..5 * size).map(move |column| (row, column)))
            {
                let at = (top + row) * self.layout.width + left + index * 6 * size + column;
                if let Some(pixel) = self
                    .pixels
                    .get_mut(at)
                    .filter(|_| glyph[row / size] & 0x10 >> (column / size) != 0)
                {
                    *pixel = colour;
                }
            }
        }
    }
}
