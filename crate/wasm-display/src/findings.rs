//! What the full build adds.

use crate::Panel;
use dotglass_datasheet::{Register, module};
use dotglass_emulator::{Action, Span, Step};
use dotglass_glass::{Framing, Layout};
use dotglass_script::Lines;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
struct Finding {
    code: &'static str,
    severity: &'static str,
    message: String,
    help: String,
    line: usize,
    column: usize,
}

#[wasm_bindgen]
impl Panel {
    /// Runs the whole script, and returns its errors, or else its findings.
    pub fn check(&mut self) -> Result<JsValue, JsError> {
        let timeline = self.script.checked();
        self.host = timeline.end().host().clone();
        self.steps = timeline.end().steps().clone();
        let lines = std::cell::LazyCell::new(|| Lines::new(&self.text));
        let located = |code, severity, message, help, span: Span| {
            let (line, column) = lines.position(&self.text, span.start);
            Finding { code, severity, message, help, line, column }
        };
        let errors = self.script.errors.iter().map(|error| {
            let help = error.suggestion.as_ref().map(|meant| format!("Did you mean `{meant}`?"));
            located(
                error.code,
                "error",
                error.message.clone(),
                help.unwrap_or_default(),
                error.span,
            )
        });
        let findings = timeline.findings().into_iter().filter(|_| self.script.errors.is_empty());
        let findings = findings.map(|found| {
            located(found.code, found.severity.name(), found.message, found.help, found.span)
        });
        Ok(serde_wasm_bindgen::to_value(&errors.chain(findings).collect::<Vec<_>>())?)
    }

    pub fn read(&mut self, is_data: bool) -> u8 {
        self.patient_host().read(if is_data { Register::Data } else { Register::Command })
    }

    pub fn reset(&mut self) {
        self.patient_host().perform(Step::Send(Action::Reset), Span::default());
    }
}

/// Each module's id, with its width over its height whole and as glass only. The build puts these
/// in the element, which has to take its room before any WebAssembly has loaded.
#[wasm_bindgen]
pub fn proportions() -> Result<JsValue, JsError> {
    let row = |module: &&'static module::Module| {
        let layouts = [Framing::Module, Framing::Glass]
            .map(|framing| Layout::fit(module, framing, 2400, 2400));
        (module.id, layouts.map(|layout| (1000 * layout.width / layout.height) as f64 / 1000.0))
    };
    Ok(serde_wasm_bindgen::to_value(&module::ALL.iter().map(row).collect::<Vec<_>>())?)
}
