//! A 256 x 64 display of sixteen greys, four pixels to a dot.

use embedded_graphics::{pixelcolor::Gray4, prelude::*, primitives::PointsIter};
use embedded_graphics_web_simulator::{
    display::WebSimulatorDisplay, output_settings::OutputSettingsBuilder,
};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Simulator(WebSimulatorDisplay<Gray4>);

#[wasm_bindgen]
impl Simulator {
    /// Adds its canvas to the page.
    pub fn open() -> Self {
        Self(WebSimulatorDisplay::new(
            (256, 64),
            &OutputSettingsBuilder::new().scale(4).build(),
            None,
        ))
    }

    pub fn paint(&mut self, frame: i32) {
        let dots = self
            .0
            .bounding_box()
            .points()
            .map(|at| Pixel(at, Gray4::new(((at.x + frame) % 16) as u8)));
        self.0.draw_iter(dots).unwrap();
        self.0.flush().unwrap();
    }
}
