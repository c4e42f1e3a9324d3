//! Stored `.lcd` files, each with the dots that it gave.

use crate::command::saved;
use crate::transcript::{Transcript, fixture};
use std::fs;
use std::path::Path;

/// A first line that starts so lists more buses, between commas, for the script's `bus` line.
const OTHER_BUSES: &str = "# Also on: ";

/// The file as it is, then once for each of its other buses.
fn variants(file: Vec<u8>) -> Vec<(String, Vec<u8>)> {
    let text = String::from_utf8_lossy(&file).into_owned();
    let mut variants = vec![("its own bus".to_owned(), file)];
    if let Some(buses) = text.lines().next().and_then(|line| line.strip_prefix(OTHER_BUSES)) {
        let own = text.lines().find(|line| line.starts_with("bus ")).expect("a bus line");
        for bus in buses.split(", ") {
            variants.push((bus.to_owned(), text.replace(own, &format!("bus {bus}")).into_bytes()));
        }
    }
    variants
}

fn picture_of_pgm(pgm: &[u8]) -> Transcript {
    let parts: Vec<_> = pgm.splitn(5, u8::is_ascii_whitespace).collect();
    let [b"P5", width, _height, b"255", pixels] = parts[..] else {
        panic!("this is not a binary PGM file with a byte for each pixel");
    };
    assert!(pixels.iter().all(|pixel| pixel % 17 == 0), "a pixel is not 17 times a level");
    let levels: Vec<_> = pixels.iter().map(|pixel| pixel / 17).collect();
    let mut picture = Transcript::default();
    picture.picture(str::from_utf8(width).unwrap().parse().unwrap(), &levels);
    picture
}

fn fault(script: &[u8], recording: &Path) -> Option<String> {
    match saved(&["render", "-", "-o"], "pgm", script) {
        Ok(pgm) => picture_of_pgm(&pgm).difference_from(recording),
        Err(errors) => Some(errors),
    }
}

/// Fails unless each `NAME.lcd` in a folder shows `NAME.dots`.
pub fn assert_scripts_show_their_dots(folder: &str) {
    let mut scripts = 0;
    let mut faults = Vec::new();
    for entry in fs::read_dir(fixture(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|ending| ending != "lcd") {
            continue;
        }
        scripts += 1;
        for (bus, script) in variants(fs::read(&path).unwrap()) {
            if let Some(fault) = fault(&script, &path.with_extension("dots")) {
                faults.push(format!("{} on {bus}:\n{fault}", path.display()));
            }
        }
    }
    assert!(scripts > 0, "{folder} has no scripts");
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
