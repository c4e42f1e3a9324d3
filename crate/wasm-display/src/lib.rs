//! One module and its script, for the npm package. Its API is `web/package`, and this is internal.
//!
//! It is built twice: in full, and as the element's small viewer. Times are in seconds.

#![allow(missing_docs)]

#[cfg(feature = "full")]
mod findings;
mod painting;

use dotglass_datasheet::{Chips, Nanos, Register};
use dotglass_emulator::{Action, Host, Span, Step, Timing};
use dotglass_glass::Glass;
use dotglass_script::{Compiler, Options, Script, Steps};
use wasm_bindgen::prelude::*;

/// A third of the size of the standard library's.
#[cfg(all(target_arch = "wasm32", not(feature = "full")))]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

// Each is a few milliseconds of work.
const SLICE_BYTES: usize = 50_000;
const SLICE_STEPS: usize = 30_000;

fn nanoseconds(seconds: f64) -> Nanos {
    (seconds * 1e9) as Nanos
}

/// Compiles a script a slice at a time.
#[wasm_bindgen]
pub struct Source {
    text: String,
    compiler: Compiler,
}

#[wasm_bindgen]
impl Source {
    /// The module and the bus override the script's, unless they are empty.
    #[wasm_bindgen(constructor)]
    pub fn new(utf8: Vec<u8>, module: &str, bus: &str) -> Result<Source, JsError> {
        let cause = |error: dotglass_script::Error| JsError::new(&error.message);
        let text = String::from_utf8(utf8).map_err(|_| JsError::new("the script is not UTF-8"))?;
        let mut options = Options::default();
        if !module.is_empty() {
            options.part = Some(Options::parse_part(module).map_err(cause)?);
        }
        if !bus.is_empty() {
            options.wiring = Some(Options::parse_wiring(bus).map_err(cause)?);
        }
        Ok(Self { text, compiler: Compiler::new(options) })
    }

    /// Returns the module at power-on, once that is ready.
    pub fn advance(&mut self) -> Option<Panel> {
        let script = self.compiler.advance(&self.text, SLICE_BYTES)?;
        let (host, steps) = (Host::new(script.setup), script.steps());
        Some(Panel { text: std::mem::take(&mut self.text), script, host, steps, glass: None })
    }
}

/// A module at some point in its script.
#[wasm_bindgen]
pub struct Panel {
    #[cfg_attr(not(feature = "full"), allow(dead_code))]
    text: String,
    script: Script,
    host: Host,
    steps: Steps,
    glass: Option<Glass>,
}

#[wasm_bindgen]
impl Panel {
    /// In the viewer, whatever it cannot run counts as an error.
    #[wasm_bindgen(js_name = hasError)]
    pub fn has_error(&self) -> bool {
        !self.script.errors.is_empty()
    }

    pub fn part(&self) -> String {
        self.script.setup.part.number().into()
    }

    #[wasm_bindgen(getter)]
    pub fn now(&self) -> f64 {
        self.host.now() as f64 / 1e9
    }

    pub fn rewind(&mut self) {
        (self.host, self.steps) = (Host::new(self.script.setup), self.script.steps());
    }

    /// Does a slice of the script. Returns whether that has reached the time, or the end.
    #[wasm_bindgen(js_name = runUntil)]
    pub fn run_until(&mut self, time: f64) -> bool {
        let time = nanoseconds(time);
        (0..SLICE_STEPS).any(|_| {
            self.host.now() > time
                || self.steps.next().map(|(step, span)| self.host.perform(step, span)).is_none()
        })
    }

    /// Bytes given one call at a time have no timing of their own.
    fn patient_host(&mut self) -> &mut Host {
        self.host.perform(Step::Timing(Timing::Auto), Span::default());
        &mut self.host
    }

    pub fn write(&mut self, is_data: bool, bytes: &[u8]) {
        self.patient_host().write(if is_data { Register::Data } else { Register::Command }, bytes);
    }

    /// Takes a bit for each half, and returns whether the module has two.
    pub fn select(&mut self, halves: usize) -> bool {
        if !self.script.setup.controller().has_halves() {
            return false;
        }
        let chips = Chips::of(halves & 1 != 0, halves & 2 != 0);
        self.patient_host().perform(Step::Send(Action::Select(chips)), Span::default());
        true
    }

    /// A character module's rows, each with its line break.
    pub fn text(&self) -> String {
        self.host.device().text().into_iter().flatten().flat_map(|row| [row, "\n".into()]).collect()
    }

    #[wasm_bindgen(getter)]
    pub fn width(&self) -> u16 {
        self.script.setup.module().width
    }

    pub fn levels(&self) -> Vec<u8> {
        self.host.device().dots().levels
    }

    /// When the glass next changes by itself, as a blinking cursor does.
    #[wasm_bindgen(js_name = nextChange)]
    pub fn next_change(&self, time: f64) -> Option<f64> {
        self.host.device().next_change(nanoseconds(time)).map(|time| time as f64 / 1e9)
    }
}
