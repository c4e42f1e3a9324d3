//! Declares each exported scene as a module, which `include!` cannot do for a file with inner attributes.

fn main() {
    let exports = std::env::var("EXPORTS")
        .expect("EXPORTS names the folder that the scenes were exported to");
    let declare = |name| format!("#[path = {:?}] mod {name};\n", format!("{exports}/{name}.rs"));
    let modules = ["backpack", "halves", "nibbles", "oled", "paged"].map(declare).concat();
    std::fs::write(format!("{}/scenes.rs", std::env::var("OUT_DIR").unwrap()), modules).unwrap();
    println!("cargo::rerun-if-env-changed=EXPORTS");
}
