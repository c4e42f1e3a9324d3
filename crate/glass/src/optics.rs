//! How strongly a dot shows, and how fast it gets there.

use crate::{Dots, Drive};
use dotglass_datasheet::{Module, Nanos};

/// An OLED's unlit dots catch a little room light.
const UNLIT_OLED: f32 = 0.035;
/// Leaves room above the normal contrast, so that a higher one looks brighter.
const NORMAL_OLED_LIGHT: f32 = 0.8;
/// A sheet's response time is from 10% to 90%, which is this many time constants.
const TIME_CONSTANTS: f32 = 2.2;

/// How far an LCD's dots turn, off and on, at a voltage where 1 is the sheet's Vop.
///
/// No sheet gives this curve. It is an S whose width follows the duty cycle: the more lines share a
/// frame, the closer the two voltages lie, and the narrower the useful range.
pub fn opacity(module: &Module, voltage: f32) -> [f32; 2] {
    let lines = if module.cells.is_some() { 16.0 } else { f32::from(module.height) };
    let separation = 1.7 / lines.sqrt();
    let position = voltage.max(0.01).ln() / separation;
    [0.0, 1.0].map(|on| 1.0 / (1.0 + (-6.0 * (position + on - 0.45)).exp()))
}

/// The shade, 0 to 1, at which each level settles.
pub(crate) fn shades(module: &Module, drive: Drive, contrast: f32) -> [f32; 16] {
    match drive {
        Drive::Lcd { voltage, .. } => {
            let [off, on] = opacity(module, voltage * contrast);
            std::array::from_fn(|level| if level == usize::from(Dots::ON) { on } else { off })
        }
        Drive::Oled { light } => {
            // Scaled as a whole, so that the greys stay apart when the brightest is off the scale.
            let brightest = light[15].max(1e-6);
            let peak = (brightest * NORMAL_OLED_LIGHT)
                .min(1.0 - (1.0 - NORMAL_OLED_LIGHT) / brightest.max(1.0));
            light.map(|light| (light / brightest * peak).min(1.0).powf(1.0 / 2.2).max(UNLIT_OLED))
        }
    }
}

/// The share of the way to its target that a dot covers in some time, falling and rising.
pub(crate) fn progress(module: &Module, elapsed: Nanos) -> [f32; 2] {
    let Some(crystal) = module.crystal() else { return [1.0; 2] };
    [crystal.fall, crystal.rise]
        .map(|time| 1.0 - (-TIME_CONSTANTS * elapsed as f32 / time as f32).exp())
}
