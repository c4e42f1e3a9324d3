//! Moving about in a session, and looking into the controller. A position counts the transfers done.

use crate::catalogue::{FieldInfo, fields};
use crate::offsets::Range;
use crate::{Session, to_js};
use dotglass_emulator::inspect::{memories, registers};
use dotglass_emulator::{Action, Cursor, Event, Levels, Waveform};
use dotglass_script::Steps;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// More than any byte is framed by.
const FRAMING: usize = 32;

#[derive(Serialize)]
struct LogRow {
    position: usize,
    time: f64,
    line: usize,
    from: u32,
    to: u32,
    action: String,
    meaning: String,
}

#[derive(Serialize)]
struct Hover {
    from: u32,
    to: u32,
    meaning: String,
    byte: Option<u8>,
    fields: Vec<FieldInfo>,
}

#[derive(Serialize)]
struct RegisterRow {
    name: String,
    value: String,
    meaning: &'static str,
    before: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct MemoryInfo {
    name: &'static str,
    rows: Vec<String>,
    cells: Vec<u16>,
    bytes: Vec<u8>,
    on_glass: Vec<bool>,
    pointers: Vec<u16>,
}

#[derive(Serialize)]
struct Wave {
    duration: f64,
    signals: Vec<Signal>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Signal {
    name: String,
    is_bus: bool,
    changes: Vec<(f64, u8)>,
}

#[wasm_bindgen]
impl Session {
    pub fn seek(&mut self, position: usize) {
        if position != self.cursor.position {
            self.cursor = self.timeline.seek(position);
        }
    }

    #[wasm_bindgen(js_name = positionAt)]
    pub fn position_at(&self, time: f64) -> usize {
        self.timeline.position_at(time as u64)
    }

    /// The position at which everything above a line is done.
    #[wasm_bindgen(js_name = positionBeforeLine)]
    pub fn position_before_line(&self, line: usize) -> usize {
        self.timeline.position_of(self.lines.range(line.saturating_sub(1)).start as u32)
    }

    /// When the glass next changes by itself.
    #[wasm_bindgen(js_name = nextChange)]
    pub fn next_change(&self, now: f64) -> Option<f64> {
        self.cursor.device().next_change(now as u64).map(|time| time as f64)
    }

    /// The transfers that lead to some positions.
    #[wasm_bindgen(unchecked_return_type = "LogRow[]")]
    pub fn log(&self, first: usize, count: usize) -> JsValue {
        let mut cursor = self.timeline.seek(first.saturating_sub(1));
        to_js(
            &(0..count)
                .map_while(|_| cursor.next().and_then(|_| self.row(&cursor)))
                .collect::<Vec<_>>(),
        )
    }

    /// The transfer that has just been done.
    #[wasm_bindgen(unchecked_return_type = "LogRow | undefined")]
    pub fn current(&self) -> JsValue {
        to_js(&self.row(&self.cursor))
    }

    /// The transfer that last wrote the RAM behind a dot.
    #[wasm_bindgen(js_name = writerOfDot, unchecked_return_type = "LogRow | undefined")]
    pub fn writer_of_dot(&self, x: usize, y: usize) -> JsValue {
        let module = self.script.setup.module();
        let cell = (x < module.width.into() && y < module.height.into())
            .then(|| self.cursor.device().source(x, y))
            .flatten();
        cell.map_or(JsValue::UNDEFINED, |cell| self.writer_of_cell(cell))
    }

    #[wasm_bindgen(js_name = writerOfCell, unchecked_return_type = "LogRow | undefined")]
    pub fn writer_of_cell(&self, cell: u16) -> JsValue {
        to_js(
            &self
                .timeline
                .writer(cell, self.cursor.position)
                .and_then(|index| self.row(&self.timeline.seek(index + 1))),
        )
    }

    #[wasm_bindgen(js_name = nameCell)]
    pub fn name_cell(&self, cell: u16) -> String {
        self.cursor.device().name_cell(cell)
    }

    /// The byte at an offset, with its bit fields.
    #[wasm_bindgen(unchecked_return_type = "Hover | undefined")]
    pub fn hover(&self, offset: u32) -> JsValue {
        let offset = self.offsets.to_rust(offset);
        let (mut cursor, mut hover) = (self.timeline.seek(self.timeline.position_of(offset)), None);
        for _ in 0..FRAMING {
            let Some((transfer, outcome)) = cursor
                .next()
                .filter(|(transfer, _)| transfer.span.range().contains(&(offset as usize)))
            else {
                break;
            };
            let (byte, fields) = match outcome.event {
                Event::Instruction { opcode, index, byte } => {
                    let instruction = self.script.setup.controller().instruction(opcode);
                    (
                        Some(byte),
                        instruction
                            .map(|instruction| fields(instruction, index.into(), &[byte]))
                            .unwrap_or_default(),
                    )
                }
                Event::Wrote { byte, .. } | Event::Unknown(byte) | Event::Status(byte) => {
                    (Some(byte), Vec::new())
                }
                _ if transfer.action == Action::I2cStop && hover.is_some() => break,
                _ => (None, Vec::new()),
            };
            let Range { from, to } = self.offsets.range(transfer.span);
            hover = Some(Hover {
                from,
                to,
                meaning: cursor.device().meaning(&transfer, &outcome),
                byte,
                fields,
            });
            if byte.is_some() {
                break;
            }
        }
        to_js(&hover)
    }

    /// Each with its value at another position.
    #[wasm_bindgen(unchecked_return_type = "RegisterRow[]")]
    pub fn registers(&self, compared_with: usize) -> JsValue {
        let read = |cursor: &Cursor<Steps>| registers(cursor.device(), cursor.time());
        let pairs = read(&self.cursor).into_iter().zip(read(&self.timeline.seek(compared_with)));
        let rows = pairs.map(|(now, before)| RegisterRow {
            name: now.name,
            value: now.value,
            meaning: now.meaning,
            before: before.value,
        });
        to_js(&rows.collect::<Vec<_>>())
    }

    #[wasm_bindgen(unchecked_return_type = "MemoryInfo[]")]
    pub fn memories(&self) -> JsValue {
        let info = |ram: dotglass_emulator::inspect::Memory| MemoryInfo {
            name: ram.name,
            rows: ram.rows,
            cells: ram.cells,
            bytes: ram.bytes,
            on_glass: ram.on_glass,
            pointers: ram.pointers,
        };
        to_js(&memories(self.cursor.device()).into_iter().map(info).collect::<Vec<_>>())
    }

    /// The edges of the transfer that has just been done.
    #[wasm_bindgen(unchecked_return_type = "Wave | undefined")]
    pub fn waveform(&self) -> JsValue {
        let Some((transfer, outcome)) = self.cursor.last else { return JsValue::UNDEFINED };
        let (setup, duration) =
            (self.script.setup, self.cursor.host().wire_time(transfer.action).max(1));
        let mut waveform = Waveform::new(setup);
        if let Some(chips) = self.cursor.device().selection() {
            waveform.edges(Action::Select(chips), &outcome, 0);
        }
        let edges = waveform.edges(transfer.action, &outcome, duration);
        let signal = |name: String, is_bus, value: &dyn Fn(Levels) -> u8| {
            let mut changes: Vec<_> =
                edges.iter().map(|(time, levels)| (*time as f64, value(*levels))).collect();
            changes.dedup_by_key(|(_, value)| *value);
            Signal { name, is_bus, changes }
        };
        let mut lines = waveform.control_lines();
        lines.extend(
            (transfer.action == Action::Reset).then_some(("RST", dotglass_emulator::Line::Reset)),
        );
        let mut signals: Vec<_> = lines
            .into_iter()
            .map(|(name, line)| signal(name.into(), false, &|levels| levels.is_high(line).into()))
            .collect();
        if !setup.wiring.bus.is_i2c() && !setup.wiring.bus.is_spi() {
            let data = setup.data_lines();
            signals.push(signal(format!("DB{}-{}", data.end - 1, data.start), true, &|levels| {
                levels.data(data.clone())
            }));
        }
        to_js(&Wave { duration: duration as f64, signals })
    }

    /// Counted from 1. A frame's bytes belong to its last drawing statement.
    fn row(&self, cursor: &Cursor<Steps>) -> Option<LogRow> {
        let (transfer, outcome) = cursor.last?;
        let Range { from, to } = self.offsets.range(transfer.span);
        let (action, meaning) =
            (transfer.action.to_string(), cursor.device().meaning(&transfer, &outcome));
        Some(LogRow {
            position: cursor.position,
            time: transfer.time as f64,
            line: self.line_of(transfer.span),
            from,
            to,
            action,
            meaning,
        })
    }
}
