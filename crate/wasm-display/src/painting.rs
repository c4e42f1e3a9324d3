//! The canvas.

use crate::{Panel, nanoseconds};
use dotglass_emulator::Moment;
use dotglass_glass::{Framing, Glass, Look};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

#[wasm_bindgen]
impl Panel {
    /// Sizes a canvas to at most so many pixels across. It has to be painted next.
    pub fn fit(&mut self, canvas: &HtmlCanvasElement, max_width: usize, glass_only: bool) {
        let framing = if glass_only { Framing::Glass } else { Framing::Module };
        let glass = Glass::new(
            self.script.setup.part,
            Look { framing, max_width, max_height: usize::MAX, ..Look::default() },
        );
        canvas.set_width(glass.layout().width as u32);
        canvas.set_height(glass.layout().height as u32);
        self.glass = Some(glass);
    }

    /// Gives back the memory of the picture, until the next `fit`.
    pub fn release(&mut self) {
        self.glass = None;
    }

    /// Shows the module at a time, or else settled. Liquid crystal moves as far as it can in the time
    /// that has elapsed. Returns whether it is still moving.
    pub fn paint(
        &mut self,
        context: &CanvasRenderingContext2d,
        time: Option<f64>,
        elapsed: f64,
    ) -> Result<bool, JsValue> {
        let Some(glass) = &mut self.glass else { return Ok(false) };
        let picture = self
            .host
            .device()
            .picture(time.map_or(Moment::Settled, |time| Moment::At(nanoseconds(time))));
        let moving = glass.approach(&picture, nanoseconds(elapsed));
        let image = ImageData::new_with_u8_clamped_array(
            Clamped(glass.rgba()),
            glass.layout().width as u32,
        )?;
        context.put_image_data(&image, 0.0, 0.0).map(|()| moving)
    }
}
