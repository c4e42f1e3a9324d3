//! The serial bridge. Times are the page's, in milliseconds.

use crate::{Session, to_js};
use dotglass_bridge::{BAUD, BOARDS, Bridge, Hookup, State};
use serde::Serialize;
use wasm_bindgen::prelude::*;

fn nanoseconds(milliseconds: f64) -> u64 {
    (milliseconds * 1e6) as u64
}

#[wasm_bindgen(js_name = baudRate)]
pub fn baud_rate() -> u32 {
    BAUD
}

#[wasm_bindgen]
pub fn boards() -> Vec<String> {
    BOARDS.iter().map(|board| board.name.into()).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct WiringHelp {
    key: String,
    can_read: bool,
    may_read: bool,
    hazards: Vec<(bool, String)>,
    wires: Vec<(String, String)>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    state: &'static str,
    progress: f32,
    fault: Option<String>,
    retries: usize,
    reads_left_out: usize,
    comparison: Option<Comparison>,
}

#[derive(Serialize)]
struct Comparison {
    compared: usize,
    hint: Option<String>,
    differences: Vec<(String, u8, u8)>,
}

#[wasm_bindgen]
impl Session {
    fn hookup(&self, board: usize, reads: bool) -> Hookup {
        Hookup { setup: self.script.setup, board: &BOARDS[board % BOARDS.len()], reads }
    }

    /// Scripts with the same key need the same wires.
    #[wasm_bindgen(js_name = wiringKey)]
    pub fn wiring_key(&self) -> String {
        let setup = self.script.setup;
        format!("{} on {}", setup.module().id.to_uppercase(), setup.wiring.bus.name())
    }

    #[wasm_bindgen(unchecked_return_type = "WiringHelp")]
    pub fn wiring(&self, board: usize, reads: bool) -> JsValue {
        let (hookup, bus) = (self.hookup(board, reads), self.script.setup.wiring.bus);
        to_js(&WiringHelp {
            key: self.wiring_key(),
            can_read: hookup.can_read(),
            may_read: bus.can_read() && !bus.is_i2c(),
            hazards: hookup
                .hazards()
                .into_iter()
                .map(|hazard| (hazard.does_damage, hazard.text))
                .collect(),
            wires: hookup.wires().into_iter().map(|wire| (wire.from, wire.to)).collect(),
        })
    }
}

/// A connection to a board that is wired for a session's module and bus.
#[wasm_bindgen]
pub struct Link(Bridge);

#[wasm_bindgen]
impl Link {
    #[wasm_bindgen(constructor)]
    pub fn new(session: &Session, board: usize, reads: bool, now: f64) -> Link {
        Self(Bridge::new(session.hookup(board, reads), nanoseconds(now)))
    }

    /// Brings the module to the session's current place.
    pub fn show(&mut self, session: &Session) {
        self.0.show(&session.script, session.cursor.position);
    }

    /// Sends the script from its start to that place, with its waits.
    pub fn play(&mut self, session: &Session) {
        self.0.play(&session.script, session.cursor.position);
    }

    pub fn compare(&mut self, session: &Session) {
        self.0.compare(&session.script, session.cursor.position);
    }

    pub fn cancel(&mut self) {
        self.0.cancel();
    }

    pub fn receive(&mut self, bytes: &[u8], now: f64) {
        self.0.receive(bytes, nanoseconds(now));
    }

    pub fn poll(&mut self, now: f64) -> Vec<u8> {
        self.0.poll(nanoseconds(now))
    }

    #[wasm_bindgen(unchecked_return_type = "LinkStatus")]
    pub fn status(&mut self) -> JsValue {
        let (state, progress, fault) = match self.0.state() {
            State::Greeting => ("greeting", 0.0, None),
            State::Idle => ("idle", 1.0, None),
            State::Sending(progress) => ("sending", progress, None),
            State::Failed(fault) => ("failed", 0.0, Some(fault.to_string())),
        };
        let comparison = self.0.take_comparison().map(|found| Comparison {
            compared: found.compared,
            hint: found.hint,
            differences: found
                .differences
                .into_iter()
                .map(|byte| (byte.place, byte.emulated, byte.real))
                .collect(),
        });
        to_js(&Status {
            state,
            progress,
            fault,
            retries: self.0.retries(),
            reads_left_out: self.0.reads_left_out(),
            comparison,
        })
    }
}
