//! The renderer.

use crate::colour::{self, Palette};
use crate::layout::LARGEST_PITCH;
use crate::shapes::{CLEAR, Pixel, Surface};
use crate::{Drive, Framing, Layout, Picture, body, optics};
use dotglass_datasheet::{Nanos, Part};

/// What the viewer chooses, as opposed to the controller.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// How much of the module to draw.
    pub framing: Framing,
    /// The widest that the picture may be, in pixels.
    pub max_width: usize,
    /// The tallest.
    pub max_height: usize,
    /// Whether the backlight has power.
    pub backlight: bool,
    /// The voltage across an LCD, where it is not the datasheet's Vop.
    pub volts: Option<f32>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            framing: Framing::Module,
            max_width: 1280,
            max_height: 1280,
            backlight: true,
            volts: None,
        }
    }
}

/// A module's picture, which remembers how far each dot has turned.
pub struct Glass {
    part: Part,
    look: Look,
    layout: Layout,
    pixels: Vec<Pixel>,
    /// From 0 to `FULL` for each dot. The high byte picks its colour.
    shades: Vec<u16>,
    pub(crate) palette: Palette,
    /// Whether the view area was last filled lit; `None` before it is filled at all.
    lit: Option<bool>,
}

const FULL: u16 = 0xFF00;
/// A dot this close to its target has arrived.
const SETTLED: f32 = 256.0;

impl Glass {
    /// A module with nothing shown yet.
    pub fn new(part: Part, look: Look) -> Self {
        let module = part.module();
        let layout = Layout::fit(module, look.framing, look.max_width, look.max_height);
        let mut pixels = vec![CLEAR; layout.width * layout.height];
        if look.framing == Framing::Module {
            body::draw(&mut Surface { layout: &layout, pixels: &mut pixels }, &part);
        }
        let shades = vec![0; usize::from(module.width) * usize::from(module.height)];
        Self { part, look, layout, pixels, shades, palette: [CLEAR; 256], lit: None }
    }

    /// Changes the part or the look. Returns whether the body had to be drawn again.
    pub fn restyle(&mut self, part: Part, look: Look) -> bool {
        let same = part == self.part
            && Layout::fit(part.module(), look.framing, look.max_width, look.max_height)
                == self.layout;
        if same {
            self.look = look
        } else {
            *self = Self::new(part, look)
        }
        !same
    }

    /// Where everything lies.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The picture, row by row, with four bytes to a pixel.
    pub fn rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Shows a picture as it looks once the dots have settled.
    pub fn show(&mut self, picture: &Picture) {
        self.turn(picture, [1.0; 2]);
    }

    /// Lets the dots move towards a picture for some time. Returns whether any is still moving.
    pub fn approach(&mut self, picture: &Picture, elapsed: Nanos) -> bool {
        self.turn(picture, optics::progress(self.part.module(), elapsed))
    }

    fn turn(&mut self, picture: &Picture, [falling, rising]: [f32; 2]) -> bool {
        let module = self.part.module();
        let contrast = self
            .look
            .volts
            .zip(module.crystal())
            .map_or(1.0, |(volts, crystal)| volts / crystal.vop);
        let targets = optics::shades(module, picture.drive, contrast)
            .map(|shade| (shade * f32::from(FULL)) as u16);
        let wanted = picture
            .dots
            .levels
            .iter()
            .zip(&picture.driven)
            .map(|(level, driven)| targets[usize::from(level & 15)] * u16::from(*driven));
        let mut moving = false;
        if falling.min(rising) >= 1.0 {
            self.shades.iter_mut().zip(wanted).for_each(|(shade, target)| *shade = target);
        } else {
            for (shade, target) in self.shades.iter_mut().zip(wanted) {
                let left = (f32::from(target) - f32::from(*shade))
                    * (1.0 - if target > *shade { rising } else { falling });
                let arrived = left.abs() < SETTLED;
                // Rounded towards the target, so that even the shortest step moves.
                *shade = if arrived { target } else { (i32::from(target) - left as i32) as u16 };
                moving |= !arrived;
            }
        }
        self.light(
            self.look.backlight && !matches!(picture.drive, Drive::Lcd { backlight: false, .. }),
        );
        match self.layout.pitch[0] {
            ..=4 => self.paint_dots::<4>(),
            5..=8 => self.paint_dots::<8>(),
            _ => self.paint_dots::<LARGEST_PITCH>(),
        }
        moving
    }

    fn light(&mut self, lit: bool) {
        if self.lit.replace(lit) == Some(lit) {
            return;
        }
        self.palette = colour::palette(&self.part, lit);
        let view = self.layout.view;
        for row in self.pixels.chunks_mut(self.layout.width).skip(view.y).take(view.height) {
            row[view.x..][..view.width].fill(self.palette[0]);
        }
    }

    /// Most pixel rows of a dot row are alike, so one is painted and then copied. Within a row, each
    /// dot is one store of a fixed size, whose spare pixels are bare glass.
    fn paint_dots<const TILE: usize>(&mut self) {
        let Layout { width, starts: [columns, rows], coverage: [across, down], .. } = &self.layout;
        let tiles_for = |cover: u16| -> Vec<[Pixel; TILE]> {
            let pixel = |shade: usize, x| {
                self.palette
                    [(shade * usize::from(cover) * usize::from(*across.get(x).unwrap_or(&0))) >> 16]
            };
            (0..256).map(|shade| std::array::from_fn(|x| pixel(shade, x))).collect()
        };
        let (left, length) = (columns[0], columns[columns.len() - 1] + across.len() - columns[0]);
        let (mut line, mut first_line) = (vec![self.palette[0]; length + TILE], 0);
        for alike in down.chunk_by(|a, b| a == b) {
            let tiles = tiles_for(alike[0]);
            for (top, shades) in rows.iter().zip(self.shades.chunks(columns.len())) {
                for (start, shade) in columns.iter().zip(shades) {
                    line[start - left..][..TILE].copy_from_slice(&tiles[usize::from(shade >> 8)]);
                }
                for y in top + first_line..top + first_line + alike.len() {
                    self.pixels[y * width + left..][..length].copy_from_slice(&line[..length]);
                }
            }
            first_line += alike.len();
        }
    }

    /// The picture as a PNG file.
    #[cfg(feature = "images")]
    pub fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut file, self.layout.width as u32, self.layout.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let written =
            encoder.write_header().and_then(|mut writer| writer.write_image_data(self.rgba()));
        written.expect("the size is right, and a Vec takes any write");
        file
    }
}
