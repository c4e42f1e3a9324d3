//! From a picture to `image` statements.

use dotglass_datasheet::{Controller, Module};
use std::fmt::Write;

/// Rows are put together up to about this many bytes a line.
const BYTES_IN_LINE: usize = 32;

/// How brightness becomes levels.
#[derive(Clone, Copy, Debug)]
pub struct Shading {
    /// The brightness, 0 to 255, that lies halfway between off and on.
    pub threshold: u8,
    /// Whether each dot's error is passed on to its neighbours, as Floyd and Steinberg do.
    pub dither: bool,
    /// Whether it is the dark pixels that are on.
    pub invert: bool,
}

/// Statements that draw RGBA pixels, one to a dot, from a top left corner. Clear pixels are off.
///
/// ```
/// # use dotglass_script::{Shading, image_statements};
/// let shading = Shading { threshold: 128, dither: false, invert: false };
/// let white_black = [255, 255, 255, 255, 0, 0, 0, 255];
/// let module = &dotglass_datasheet::module::REX025664A;
/// assert_eq!(image_statements(module, &white_black, 2, (4, 9), shading), "image 4 9 2 F0\n");
/// ```
pub fn image_statements(
    module: &Module,
    rgba: &[u8],
    width: usize,
    (x, y): (i32, i32),
    shading: Shading,
) -> String {
    let bits = if module.controller == Controller::Ssd1362 { 4 } else { 1 };
    let levels = quantise(rgba, width.max(1), (1 << bits) - 1, shading);
    let pack = |dots: &[u8]| {
        dots.iter()
            .enumerate()
            .fold(0, |byte, (index, level)| byte | level << (8 - bits * (index + 1)))
    };
    let rows_in_line = (BYTES_IN_LINE / (width * bits).div_ceil(8).max(1)).max(1);
    let mut text = String::new();
    for (index, rows) in levels.chunks(width.max(1) * rows_in_line).enumerate() {
        _ = write!(text, "image {x} {} {width}", y + (index * rows_in_line) as i32);
        let bytes: Vec<u8> =
            rows.chunks(width.max(1)).flat_map(|row| row.chunks(8 / bits).map(pack)).collect();
        for run in bytes.chunk_by(|a, b| a == b) {
            match run {
                [byte, _, _, ..] => _ = write!(text, " {byte:02X}*{}", run.len()),
                _ => run.iter().for_each(|byte| _ = write!(text, " {byte:02X}")),
            }
        }
        text.push('\n');
    }
    text
}

fn quantise(rgba: &[u8], width: usize, top: u8, shading: Shading) -> Vec<u8> {
    let middle = f32::from(shading.threshold.clamp(1, 254)) / 255.0;
    let brightness = |pixel: &[u8; 4]| {
        let [red, green, blue, alpha] = pixel.map(|channel| f32::from(channel) / 255.0);
        let luma = 0.299 * red + 0.587 * green + 0.114 * blue;
        // Black and white stay as they are, wherever the middle is put.
        let luma = if luma < middle {
            0.5 * luma / middle
        } else {
            0.5 + 0.5 * (luma - middle) / (1.0 - middle)
        };
        alpha * if shading.invert { 1.0 - luma } else { luma }
    };
    let mut values: Vec<f32> = rgba.as_chunks().0.iter().map(brightness).collect();
    let level_of = |index: usize| {
        let level = (values[index] * f32::from(top)).round().clamp(0.0, top.into());
        let error = if shading.dither { values[index] - level / f32::from(top) } else { 0.0 };
        let (has_left, has_right) = (!index.is_multiple_of(width), index % width + 1 < width);
        for (offset, exists, sixteenths) in [
            (1, has_right, 7.0),
            (width - 1, has_left, 3.0),
            (width, true, 5.0),
            (width + 1, has_right, 1.0),
        ] {
            values
                .get_mut(index + offset)
                .filter(|_| exists)
                .into_iter()
                .for_each(|value| *value += error * sixteenths / 16.0);
        }
        level as u8
    };
    (0..rgba.len() / 4).map(level_of).collect()
}
