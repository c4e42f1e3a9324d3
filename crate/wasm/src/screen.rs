//! Painting a canvas, and saving what it shows.

use crate::{Session, to_js};
use dotglass_emulator::{Moment, Movie, Timeline};
use dotglass_glass::{Area, Framing, Glass, Look};
use dotglass_script::Steps;
use serde::{Deserialize, Serialize};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct JsLook {
    glass_only: bool,
    max_width: f64,
    max_height: f64,
    backlight: bool,
    volts: Option<f32>,
}

fn look(value: JsValue) -> Result<Look, JsError> {
    let JsLook { glass_only, max_width, max_height, backlight, volts } =
        serde_wasm_bindgen::from_value(value)?;
    let framing = if glass_only { Framing::Glass } else { Framing::Module };
    Ok(Look {
        framing,
        max_width: max_width as usize,
        max_height: max_height as usize,
        backlight,
        volts,
    })
}

#[derive(Serialize)]
struct LayoutInfo {
    width: usize,
    height: usize,
    pins: Vec<PinBox>,
}

#[derive(Default, Serialize)]
struct PinBox {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
    number: usize,
    name: &'static str,
    purpose: &'static str,
}

impl From<Area> for PinBox {
    fn from(Area { x, y, width, height }: Area) -> Self {
        Self { x, y, width, height, ..Self::default() }
    }
}

/// A canvas with a module on it.
#[wasm_bindgen]
pub struct Screen {
    canvas: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    glass: Option<Glass>,
    body_is_shown: bool,
}

#[wasm_bindgen]
impl Screen {
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement) -> Result<Screen, JsValue> {
        let context = canvas
            .get_context("2d")?
            .ok_or_else(|| JsError::new("this browser gives no 2D canvas"))?;
        Ok(Self { canvas, context: context.unchecked_into(), glass: None, body_is_shown: false })
    }

    /// Sizes the canvas for a session's module. It has to be painted next.
    #[wasm_bindgen(unchecked_return_type = "LayoutInfo")]
    pub fn style(
        &mut self,
        session: &Session,
        #[wasm_bindgen(unchecked_param_type = "Look")] chosen: JsValue,
    ) -> Result<JsValue, JsError> {
        let (part, chosen) = (session.script.setup.part, look(chosen)?);
        let glass = self.glass.get_or_insert_with(|| Glass::new(part, chosen));
        self.body_is_shown &= !glass.restyle(part, chosen);
        let layout = glass.layout();
        if !self.body_is_shown {
            self.canvas.set_width(layout.width as u32);
            self.canvas.set_height(layout.height as u32);
        }
        let pin = |(pin, area): (dotglass_datasheet::Pin, Area)| PinBox {
            number: pin.number,
            name: pin.name,
            purpose: pin.purpose,
            ..area.into()
        };
        Ok(to_js(&LayoutInfo {
            width: layout.width,
            height: layout.height,
            pins: layout.pins().into_iter().map(pin).collect(),
        }))
    }

    /// Shows the session's current place: at a time, or else settled. With `elapsed`, liquid crystal
    /// moves only as far as it can in that time. Returns whether it is still moving.
    pub fn paint(
        &mut self,
        session: &Session,
        time: Option<f64>,
        elapsed: Option<f64>,
    ) -> Result<bool, JsValue> {
        let glass =
            self.glass.as_mut().ok_or_else(|| JsError::new("the screen has no style yet"))?;
        let picture = session
            .cursor
            .device()
            .picture(time.map_or(Moment::Settled, |time| Moment::At(time as u64)));
        let moving = glass.approach(&picture, elapsed.map_or(u64::MAX, |elapsed| elapsed as u64));
        let layout = glass.layout();
        let Area { x, y, width, height } = if self.body_is_shown {
            layout.view
        } else {
            Area { x: 0, y: 0, width: layout.width, height: layout.height }
        };
        let rows = &glass.rgba()[4 * layout.width * y..][..4 * layout.width * height];
        let image = ImageData::new_with_u8_clamped_array(Clamped(rows), layout.width as u32)?;
        self.context.put_image_data_with_dirty_x_and_dirty_y_and_dirty_width_and_dirty_height(
            &image,
            0.0,
            y as f64,
            x as f64,
            0.0,
            width as f64,
            height as f64,
        )?;
        self.body_is_shown = true;
        Ok(moving)
    }

    /// The dot at a pixel of the canvas.
    #[wasm_bindgen(js_name = dotAt, unchecked_return_type = "[x: number, y: number] | undefined")]
    pub fn dot_at(&self, x: usize, y: usize) -> JsValue {
        to_js(&self.glass.as_ref().and_then(|glass| glass.layout().dot_at(x, y)))
    }

    /// The pixels of a dot.
    #[wasm_bindgen(unchecked_return_type = "Box | undefined")]
    pub fn dot(&self, x: usize, y: usize) -> JsValue {
        to_js(&self.glass.as_ref().and_then(|glass| glass.layout().dot(x, y)).map(PinBox::from))
    }
}

#[wasm_bindgen]
impl Session {
    /// The current place as a PNG file.
    pub fn png(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Look")] chosen: JsValue,
    ) -> Result<Vec<u8>, JsError> {
        let mut glass = Glass::new(self.script.setup.part, look(chosen)?);
        glass.show(&self.cursor.device().picture(Moment::Settled));
        Ok(glass.png())
    }
}

/// A GIF in the making. It has its own copy of the run, so the script can be edited meanwhile.
#[wasm_bindgen]
pub struct Gif {
    movie: Movie,
    timeline: Timeline<Steps>,
}

#[wasm_bindgen]
impl Gif {
    #[wasm_bindgen(constructor)]
    pub fn new(
        session: &Session,
        #[wasm_bindgen(unchecked_param_type = "Look")] chosen: JsValue,
        smear: bool,
    ) -> Result<Gif, JsError> {
        Ok(Self {
            movie: Movie::new(&session.timeline, look(chosen)?, smear),
            timeline: session.timeline.clone(),
        })
    }

    /// Adds a frame. Returns false when there are no more.
    pub fn advance(&mut self) -> bool {
        self.movie.advance(&self.timeline)
    }

    pub fn progress(&self) -> f32 {
        self.movie.progress()
    }

    #[wasm_bindgen(js_name = isCutShort)]
    pub fn is_cut_short(&self) -> bool {
        self.movie.is_cut_short()
    }

    pub fn finish(self) -> Vec<u8> {
        self.movie.finish()
    }
}
