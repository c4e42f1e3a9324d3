//! A user's tool that reads `dotglass check --json`. It reads only the fields that it knows.

use crate::command::dotglass;
use crate::transcript::Transcript;
use serde_json::Value;

const CASES: [(&str, &str); 5] = [
    ("one-line-mode", "module wh1602b\ncmd 30 0C C0\ndata \"Hi\"\n"),
    // Columns count characters.
    ("not-in-rom", "module wh1602b\ncmd 38 0C\ndata \"°ЖЖ\"\n"),
    ("syntax", "module wh1602b\ndta 21\n"),
    ("limit", "module wh1602b\nrepeat 99999999 {\n}\n"),
    ("one-line-mode", "// wh1602b\nlcd_cmd(0x30);\nlcd_cmd(0x0C);\nlcd_puts(\"Hi\");\n"),
];

/// The entry with a code, if the command prints one.
pub fn entry(code: &str, flags: &[&str], input: &[u8]) -> Option<Value> {
    let output = dotglass(&[&["check", "-", "--json"], flags].concat(), input);
    let entries: Vec<Value> = serde_json::from_str(&output.text)
        .unwrap_or_else(|error| panic!("{code}: {error}\n{}", output.errors));
    entries.into_iter().find(|entry| entry["code"] == code)
}

/// Prose may be reworded, so only its type is kept.
fn type_of(value: Option<&Value>) -> &'static str {
    match value {
        None => "missing",
        Some(Value::Null) => "null",
        Some(Value::String(_)) => "string",
        Some(Value::Object(_)) => "object",
        Some(_) => "something else",
    }
}

fn note_place(seen: &mut Transcript, value: &Value) {
    let place = ["line", "column", "endLine", "endColumn"].map(|field| value[field].as_u64());
    seen.note("  line, column, endLine, endColumn", place);
}

pub fn run(seen: &mut Transcript) {
    for (code, input) in CASES {
        let entry = entry(code, &[], input.as_bytes()).unwrap_or_else(|| panic!("no {code}"));
        seen.note("code", entry["code"].as_str());
        seen.note("  severity", entry["severity"].as_str());
        seen.note("  count", entry["count"].as_u64());
        note_place(seen, &entry);
        seen.note("  message", type_of(entry.get("message")));
        // A later release may have help or a fix where this one has none.
        for field in ["help", "fix"] {
            seen.note(&format!("  has {field}"), entry.get(field).is_some());
        }
    }
    for (code, input) in [CASES[0], CASES[2]] {
        let entry = entry(code, &[], input.as_bytes()).unwrap();
        seen.note("the fix of", code);
        seen.note("  help", type_of(entry.get("help")));
        seen.note("  title", type_of(entry["fix"].get("title")));
        for edit in entry["fix"]["edits"].as_array().unwrap() {
            seen.note("  text", edit["text"].as_str());
            note_place(seen, edit);
        }
    }
    let clean = dotglass(&["check", "-", "--json"], "module wh1602b\nprint \"Hi\"\n");
    seen.note("no findings", serde_json::from_str::<Vec<Value>>(&clean.text).unwrap());
}
