//! From a picture to `image` statements.

use dotglass_datasheet::Module;
use std::fmt::Write;

/// Rows are put together up to about this many bytes a line.
const BYTES_IN_LINE: usize = 32;
/// From this many equal bytes on, they are written as one with a count.
const SHORTEST_REPEAT: usize = 3;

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
    let bits = usize::from(module.controller.bits_per_dot());
    let top_level = (1 << bits) - 1;
    let dots_in_row = width.max(1);
    let levels = quantise(rgba, dots_in_row, top_level, shading);

    let bytes_in_row = (width * bits).div_ceil(8).max(1);
    let rows_in_line = (BYTES_IN_LINE / bytes_in_row).max(1);
    let mut text = String::new();
    for (index, rows) in levels.chunks(dots_in_row * rows_in_line).enumerate() {
        let top = y + (index * rows_in_line) as i32;
        _ = write!(text, "image {x} {top} {width}");
        // Each row starts on a new byte.
        let mut bytes = Vec::new();
        for row in rows.chunks(dots_in_row) {
            bytes.extend(row.chunks(8 / bits).map(|dots| pack(dots, bits)));
        }
        write_bytes(&mut text, &bytes);
        text.push('\n');
    }
    text
}

/// Puts levels of so many bits into a byte, with the first in the highest bits.
fn pack(levels: &[u8], bits: usize) -> u8 {
    let mut byte = 0;
    let mut shift = 8;
    for level in levels {
        shift -= bits;
        byte |= level << shift;
    }
    byte
}

fn write_bytes(text: &mut String, bytes: &[u8]) {
    for run in bytes.chunk_by(|a, b| a == b) {
        if run.len() >= SHORTEST_REPEAT {
            _ = write!(text, " {:02X}*{}", run[0], run.len());
        } else {
            for byte in run {
                _ = write!(text, " {byte:02X}");
            }
        }
    }
}

/// How far on a pixel's dot should be, from 0 to 1.
fn brightness(pixel: &[u8; 4], shading: Shading) -> f32 {
    let [red, green, blue, alpha] = pixel.map(|channel| f32::from(channel) / 255.0);
    // The weights of ITU-R BT.601.
    let luma = 0.299 * red + 0.587 * green + 0.114 * blue;
    // The threshold is moved to one half, while black stays at 0 and white at 1.
    let threshold = f32::from(shading.threshold.clamp(1, 254)) / 255.0;
    let luma = if luma < threshold {
        0.5 * luma / threshold
    } else {
        0.5 + 0.5 * (luma - threshold) / (1.0 - threshold)
    };
    let lit = if shading.invert { 1.0 - luma } else { luma };
    alpha * lit
}

/// Each pixel's level, from 0 to `top_level`.
fn quantise(rgba: &[u8], width: usize, top_level: u8, shading: Shading) -> Vec<u8> {
    let (pixels, _) = rgba.as_chunks();
    let mut values: Vec<f32> = pixels.iter().map(|pixel| brightness(pixel, shading)).collect();
    let top_level = f32::from(top_level);
    let mut levels = Vec::with_capacity(values.len());
    for index in 0..values.len() {
        let level = (values[index] * top_level).round().clamp(0.0, top_level);
        if shading.dither {
            let error = values[index] - level / top_level;
            diffuse(&mut values, index, width, error);
        }
        levels.push(level as u8);
    }
    levels
}

/// Shares a pixel's rounding error among the pixels to its right and below, by Floyd and
/// Steinberg's weights.
fn diffuse(values: &mut [f32], index: usize, width: usize, error: f32) {
    let mut add = |neighbour: usize, sixteenths: f32| {
        if let Some(value) = values.get_mut(neighbour) {
            *value += error * sixteenths / 16.0;
        }
    };
    let column = index % width;
    let below = index + width;
    add(below, 5.0);
    if column > 0 {
        add(below - 1, 3.0);
    }
    if column + 1 < width {
        add(index + 1, 7.0);
        add(below + 1, 1.0);
    }
}
