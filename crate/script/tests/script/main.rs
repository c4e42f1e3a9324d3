//! The language, from files to steps and back.

mod errors;
mod examples;
mod language;
mod properties;
mod scenes;

use dotglass_script::{Options, Script, compile};

fn script(text: &str) -> Script {
    let script = compile(text, Options::default());
    assert_eq!(script.errors, [], "in {text}");
    script
}

/// The transfers of some statements, between commas.
fn sent(module: &str, statements: &str) -> String {
    let transfers = script(&format!("module {module}\n{statements}"))
        .run()
        .map(|(transfer, _)| transfer.action.to_string());
    transfers.collect::<Vec<_>>().join(", ")
}

fn rows(script: &Script) -> String {
    script
        .run()
        .finish()
        .device()
        .text()
        .unwrap()
        .iter()
        .map(|row| row.trim_end())
        .collect::<Vec<_>>()
        .join("|")
}
