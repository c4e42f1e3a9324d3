//! An input for each code that `dotglass check` can print. Other findings beside it are allowed.

use super::json::entry;
use crate::transcript::Transcript;

const TEXT: &str = "module wh1604a; cmd 38 0C";
const NIBBLES: &str = "module wh1602b; bus 6800-4";
const BACKPACK: &str = "module wh1604a; bus pcf8574";
const HALVES: &str = "module wdg0151; noise off";
const LCD: &str = "module wo240128a; noise off";
const OLED: &str = "module rex025664a; noise off";

/// A code, then the start and the rest of a script. Semicolons stand for line breaks.
#[rustfmt::skip]
const SCRIPTS: &[(&str, &str, &str)] = &[
    ("display-off", "module wh1604a", "cmd 38; data 41"),
    ("unknown-command", HALVES, "cmd 3F 01"),
    ("wrong-controller", HALVES, "cmd 38 0C 01 06; data 41 42"),
    ("invalid-address", TEXT, "cmd A8; data 41"),
    ("no-acknowledge", BACKPACK, "i2c 4E 08"),
    ("power-on-too-soon", "module wh1602b", "timing exact; cmd 38; wait 1ms; cmd 0C"),
    ("write-while-busy", TEXT, "cmd 01; timing exact; wait 1ms; data 41"),
    ("bus-timing", TEXT, "data 41; measured tPW 80ns 12"),
    ("not-initialised", "module wh1604a", "data 41"),
    ("one-line-mode", "module wh1604a", "cmd 30 0C C0; data 41"),
    ("nibble-out-of-step", NIBBLES, "cmd 33 32 28 0C; nibble read status; data 48 69"),
    ("no-resync", NIBBLES, "nibble cmd 2; cmd 28 0C; data 41"),
    ("still-in-cgram", TEXT, "cmd 40; data 1F*8; data 00"),
    ("glyph-misaligned", TEXT, "cmd 41; data 0A*8; cmd 80; data 01"),
    ("wrong-row-offset", TEXT, "cmd 94; \"Sixteen letters!\""),
    ("off-glass", "module wh1601l", "cmd 38 0C; \"Sixteen letters!\""),
    ("row-overflow", TEXT, "\"Sixteen letters!More\""),
    ("not-in-rom", TEXT, "\"Ж\""),
    ("backlight-off", BACKPACK, "print \"Hi\"; backlight off"),
    ("backpack-mismatch", BACKPACK, "i2c 27 13 03 13 03 13 03 12 02 12 02 18 08 10 00 1C 0C 54 44 51 41"),
    ("stale-read", TEXT, "data 41; read data"),
    ("ram-never-written", "module wdg0151", "cmd 3F; data FF"),
    ("missing-dummy-read", HALVES, "chip 1; cmd 40; read data; cmd 40"),
    ("no-chip-selected", HALVES, "chip none; cmd 3F; chip 1; data FF"),
    ("half-off", HALVES, "data FF; chip 1; cmd 3F"),
    ("column-wrap", HALVES, "cmd 3F; chip 1; data FF*64 01"),
    ("bus-contention", HALVES, "read status"),
    ("argument-sent-as-data", LCD, "cmd C8 81; data 72; cmd AF; data FF"),
    ("unfinished-command", LCD, "cmd 81"),
    ("bad-argument", OLED, "cmd A0 C3 AF 75 10 08"),
    ("locked", OLED, "cmd FD 16 A0 C3 AF; data FF"),
    ("mirrored", LCD, "cmd AF; data 01"),
    ("no-contrast", OLED, "pixel 0 0; contrast 0"),
    ("unverified-command", LCD, "cmd 94"),
    ("syntax", TEXT, "data 4G"),
    ("limit", TEXT, "repeat 99999999 {; }"),
];

const I2C_TABLE: &str = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n";
const VCD_HEADER: &str = "$timescale 1us $end\n$var wire 1 a SCL $end\n$var wire 1 b SDA $end\n";

pub fn run(seen: &mut Transcript) {
    let mut raise = |code: &str, flags: &[&str], input: &[u8]| match entry(code, flags, input) {
        Some(entry) => seen.note(code, entry["severity"].as_str().unwrap()),
        None => panic!("no {code} for:\n{}", String::from_utf8_lossy(input)),
    };
    for (code, start, rest) in SCRIPTS {
        raise(code, &[], format!("{start}; {rest}").replace("; ", "\n").as_bytes());
    }
    raise("encoding", &[], b"module wh1601l\ndata \"\xCF\xF0\"");

    let unanswered = format!("{I2C_TABLE}0.1,,0x27,,Write,NAK\n0.2,,0x27,,Write,NAK\n");
    raise("not-acknowledged", &[], unanswered.as_bytes());
    raise("bus", &["--module", "wdg0151"], unanswered.as_bytes());
    raise("format", &[], VCD_HEADER.as_bytes());
    raise("cut-off", &[], include_str!("capture.csv").trim_end_matches(",0\n").as_bytes());
    raise("sample-rate", &[], include_bytes!("samples.csv"));
    raise("mapping", &[], b"A(1);");
    let source = b"lcd_cmd(0x38);\nlcd_cmd(0x0C);\nbeep();\nlcd_puts(\"Hi\");\n";
    raise("not-understood", &[], source);
    raise("assumed", &[], source);
}
