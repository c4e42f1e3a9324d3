//! A user's calls of the command: every subcommand, every flag and every exit status.

use crate::command::{dotglass, saved};
use crate::transcript::{Transcript, fixture};

const HELLO: &str = "module wh1602b\ncmd 38 0C\ndata \"Hi\"\n";
const CAPTURE: &str = include_str!("capture.csv");
const SAMPLES: &str = include_str!("samples.csv");

pub fn run(seen: &mut Transcript) {
    statuses(seen);
    texts(seen);
    conversions(seen);
    pictures(seen);
    modules(seen);
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn statuses(seen: &mut Transcript) {
    let cases = [
        ("check -", "no finding", HELLO),
        ("check -", "a warning", "module wh1602b\ncmd 38\ndata 41"),
        ("check -", "an error", "module wh1602b\ndata 41"),
        ("check - --json", "an error", "module wh1602b\ndata 41"),
        ("text -", "an error", "module wh1602b\ndata 41"),
        ("check -", "bad syntax", "module wh1602b\ndata 4G"),
        ("check - --json", "bad syntax", "module wh1602b\ndata 4G"),
        ("render -", "bad syntax", "module wh1602b\ndata 4G"),
        ("text no-such-file.lcd", "nothing", ""),
        ("text - --no-such-flag", "no finding", HELLO),
        ("render -", "no finding", HELLO),
        ("explain -", "no finding", HELLO),
        ("--help", "nothing", ""),
        ("-h", "nothing", ""),
        ("--version", "nothing", ""),
        ("-V", "nothing", ""),
    ];
    for (line, fault, input) in cases {
        let output = dotglass(&words(line), input);
        let label = format!("status, and whether it prints, of `{line}` on {fault}");
        seen.note(&label, (output.status, !output.text.is_empty()));
    }
}

fn texts(seen: &mut Transcript) {
    let unnamed = CAPTURE.replace(",E,", ",green,");
    let cases = [
        ("text -", HELLO),
        ("text - --module WH2004A-YYH-JT", HELLO),
        ("--module wh1601l text -", HELLO),
        ("text - --timing exact", HELLO),
        ("text - --timing auto", "module wh1602b\ntiming exact\ncmd 38 0C\ndata 41"),
        ("text - --bus 6800-4", "module wh1602b\ncmd 33 32 28 0C\nnibble data 4 1"),
        ("text - --module wh1602b --calls A=cmd,B=data", "A(0x38);\nA(0x0C);\nB(0x41);\n"),
        ("text - --module wh1602b --initialised yes", CAPTURE),
        ("text - --module wh1602b --initialised no", CAPTURE),
        ("text - --module wh1602b --pins e=green", &unnamed),
        ("text - --module wh1602b --sample-rate 10kHz", SAMPLES),
    ];
    for (line, input) in cases {
        let output = dotglass(&words(line), input);
        seen.note(line, (output.status, output.text));
    }
    let file = fixture("0.1.0/scripts/wh2004a.lcd");
    seen.note("text FILE", dotglass(&["text", file.to_str().unwrap()], "").text);
}

fn conversions(seen: &mut Transcript) {
    let text_of = |input: &[u8]| dotglass(&["text", "-"], input).text;
    let script = "module wh1602b\nprint \"Hi\"";
    let raw = dotglass(&["convert", "-", "--to", "lcd", "--bus", "pcf8574 mjkdz"], script).text;
    seen.note("--to lcd shows", text_of(raw.as_bytes()));
    seen.note("--bus with straps", raw.lines().find(|line| line.starts_with("bus ")));
    let waveform = saved(&words("convert - --to vcd -o"), "vcd", HELLO).unwrap();
    seen.note("--to vcd shows", text_of(&waveform));
    let c = saved(&words("convert - --to c --output"), "c", HELLO).unwrap();
    seen.note("--to c has lcd_play", String::from_utf8(c).unwrap().contains("void lcd_play("));
    let rust = dotglass(&words("convert - --to rust"), script).text;
    seen.note("--to rust has scene", rust.contains("pub fn scene"));
}

/// The look may change, so this keeps only what each flag does to a picture.
fn pictures(seen: &mut Transcript) {
    let render = |flags: &str, ending: &str, script: &str| {
        saved(&words(&format!("render - {flags}")), ending, script).unwrap()
    };
    let plain = render("--width 200 -o", "png", HELLO);
    let width = u32::from_be_bytes(plain[16..20].try_into().unwrap());
    seen.note("a PNG starts with", &plain[..4]);
    seen.note("--width 200 is the most", width <= 200);
    for flag in ["--glass-only", "--no-backlight", "--volts 3.5"] {
        let changed = render(&format!("--width 200 {flag} --output"), "png", HELLO);
        seen.note(&format!("{flag} changes it"), changed != plain);
    }
    let smeared = render("--width 100 -o", "gif", HELLO);
    let sharp = render("--width 100 --no-smear -o", "gif", HELLO);
    seen.note("a GIF starts with", str::from_utf8(&smeared[..6]).unwrap());
    seen.note("--no-smear changes it", sharp != smeared);
    for flags in ["-o", "--no-noise -o"] {
        let pgm = render(flags, "pgm", "module wdg0151\ncmd 3F");
        seen.note(&format!("unwritten RAM lights a dot with `{flags}`"), pgm.contains(&255));
    }
}

fn modules(seen: &mut Transcript) {
    let list = dotglass(&["modules"], "").text;
    for id in ["wh1604a", "wh1601l", "wh1602b", "wh2004a", "wdg0151", "wo240128a", "rex025664a"] {
        seen.note(&format!("modules lists {id}"), list.lines().any(|line| line.starts_with(id)));
    }
}
