//! Does what `wasm-bindgen --target web --remove-name-section` does.
//! With `--tests`, it writes the bindings that wasm-bindgen's test runner would.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let is_for_tests = arguments.pop_if(|last| last == "--tests").is_some();
    let [wasm, folder, name] = arguments.as_slice() else {
        return Err("usage: dotglass-bindgen WASM FOLDER NAME [--tests]".into());
    };

    let mut bindgen = Bindgen::new();
    bindgen.input_path(wasm).out_name(name).web(true)?.omit_default_module_path(false);
    if is_for_tests {
        bindgen.debug(true).export_wasm(true).emit_start(false);
    } else {
        bindgen.typescript(true).remove_name_section(true);
    }
    bindgen.generate(folder)?;
    Ok(())
}
