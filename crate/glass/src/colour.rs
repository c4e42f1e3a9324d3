//! The colours that a part number chooses. They are picked by eye to match the sheets' words.

use crate::shapes::Pixel;
use dotglass_datasheet::Part;
use dotglass_datasheet::part::{Colour, Illumination, Mode};

type Rgb = [f32; 3];

/// A colour for each shade, from bare glass to a dot that is fully on.
pub(crate) type Palette = [Pixel; 256];

const OLED_GROUND: Rgb = [0.02, 0.02, 0.03];

pub(crate) fn palette(part: &Part, backlight: bool) -> Palette {
    let light = part.light().map(rgb);
    let (ground, ink) = match (part.mode(), part.illumination()) {
        (Some(mode), Some(illumination)) => {
            let light = light.filter(|_| backlight && illumination != Illumination::Reflective);
            liquid_crystal(mode, illumination, light)
        }
        _ => (OLED_GROUND, light.unwrap_or([1.0; 3])),
    };
    std::array::from_fn(|shade| {
        let [red, green, blue] =
            mix(ground, ink, shade as f32 / 255.0).map(|value| (value * 255.0 + 0.5) as u8);
        [red, green, blue, 0xFF]
    })
}

fn liquid_crystal(mode: Mode, illumination: Illumination, light: Option<Rgb>) -> (Rgb, Rgb) {
    // What the glass passes when open, what it reflects when open, and how it looks when shut.
    let (passes, reflects, shut) = match mode {
        Mode::StnBlue => ([0.93, 0.97, 1.0], [0.55, 0.62, 0.60], [0.08, 0.22, 0.86]),
        Mode::StnYellowGreen => ([0.88, 0.98, 0.45], [0.56, 0.64, 0.27], [0.06, 0.16, 0.12]),
        Mode::StnGrey => ([0.90, 0.93, 0.88], [0.60, 0.66, 0.61], [0.06, 0.12, 0.22]),
        Mode::FstnPositive | Mode::FstnNegative => {
            ([0.93, 0.95, 0.96], [0.68, 0.72, 0.69], [0.06, 0.07, 0.10])
        }
        _ => ([0.88, 0.90, 0.86], [0.64, 0.68, 0.62], [0.07, 0.08, 0.08]),
    };
    let (open, shut) = match (light, illumination) {
        (Some(light), Illumination::Transmissive) => {
            (filter(light, passes), mix(filter(light, shut), shut, 0.3))
        }
        (Some(light), _) => (mix(reflects, filter(light, passes), 0.85), shut),
        (None, Illumination::Transmissive) => {
            (mix(filter(shut, [0.2; 3]), reflects, 0.05), filter(shut, [0.2; 3]))
        }
        (None, _) => (reflects, filter(shut, [0.7; 3])),
    };
    let negative = matches!(mode, Mode::StnBlue | Mode::FstnNegative | Mode::TnNegative);
    if negative { (shut, open) } else { (open, shut) }
}

fn rgb(colour: Colour) -> Rgb {
    match colour {
        Colour::YellowGreen => [0.78, 0.92, 0.14],
        Colour::Green => [0.25, 0.95, 0.35],
        Colour::BlueGreen => [0.25, 0.92, 0.85],
        Colour::SkyBlue => [0.42, 0.85, 1.0],
        Colour::Blue => [0.25, 0.52, 1.0],
        Colour::Yellow => [1.0, 0.90, 0.16],
        Colour::Amber => [1.0, 0.68, 0.08],
        Colour::Orange => [1.0, 0.48, 0.08],
        Colour::Red => [1.0, 0.18, 0.14],
        _ => [0.95, 0.98, 1.0],
    }
}

fn filter(light: Rgb, glass: Rgb) -> Rgb {
    [0, 1, 2].map(|channel| light[channel] * glass[channel])
}

fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    [0, 1, 2].map(|channel| from[channel] + (to[channel] - from[channel]) * share)
}
