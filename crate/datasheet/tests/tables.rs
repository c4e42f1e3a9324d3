//! The tables agree with each other and with figures from the sheets.

use dotglass_datasheet::part::{Colour, Illumination, Mode};
use dotglass_datasheet::*;

const ROMS: [Rom; 3] = [Rom::Japanese, Rom::Cyrillic, Rom::European];

/// Decodes with the typed command set and encodes again.
fn round_trip(controller: Controller, bytes: &[u8]) -> Option<Vec<u8>> {
    match controller {
        Controller::St7066u => st7066u::Command::decode(bytes[0]).map(|c| vec![c.encode()]),
        Controller::Nt7108 => nt7108::Command::decode(bytes[0]).map(|c| vec![c.encode()]),
        Controller::Uc1608 => {
            assert_eq!(uc1608::Command::arguments(bytes[0]), bytes.len() - 1);
            uc1608::Command::decode(bytes[0], *bytes.last()?).map(|c| c.encode().to_vec())
        }
        _ => {
            assert_eq!(ssd1362::Command::arguments(bytes[0]), bytes.len() - 1);
            ssd1362::Command::decode(bytes).map(|c| c.encode().to_vec())
        }
    }
}

#[test]
fn typed_commands_and_instruction_tables_agree_on_every_byte() {
    for controller in module::ALL.iter().map(|module| module.controller) {
        for opcode in 0..=255 {
            let rows: Vec<_> =
                controller.instructions().iter().filter(|row| row.matches(opcode)).collect();
            let [row] = rows[..] else {
                assert!(
                    rows.is_empty() && round_trip(controller, &[opcode]).is_none(),
                    "{opcode:02X}"
                );
                continue;
            };
            for argument in 0..=255 {
                let mut bytes = vec![argument; row.example.len()];
                bytes[0] = opcode;
                let meaning = row.describe(&bytes).to_string();
                assert!(!meaning.contains('?'), "{meaning}");
                assert_eq!(
                    row.describe(&round_trip(controller, &bytes).unwrap()).to_string(),
                    meaning
                );
            }
        }
    }
}

#[test]
fn every_named_glyph_encodes_to_a_code_that_shows_it() {
    for rom in ROMS {
        for code in 0..=255 {
            let text = rom.text(code).to_string();
            let [character] = text.chars().collect::<Vec<_>>()[..] else { continue };
            if !['\u{FFFD}', '‘', '“', '”'].contains(&character) {
                let codes = rom.encode(character).unwrap_or_else(|| panic!("{rom:?} lacks {text}"));
                assert_eq!(rom.text(codes[0]).to_string(), text);
                assert!(codes[0] <= code || character == ' ', "the lowest code wins for {text}");
            }
        }
    }
}

fn encode(rom: Rom, text: &str) -> Vec<u8> {
    text.chars().flat_map(|character| rom.encode(character).unwrap().to_vec()).collect()
}

#[test]
fn look_alikes_stand_in_for_missing_characters() {
    assert_eq!(encode(Rom::Cyrillic, "Привет°"), [0xA8, 0x70, 0xB8, 0xB3, 0x65, 0xBF, 0xEF]);
    assert_eq!(
        encode(Rom::Japanese, "°µßガパン"),
        [0xDF, 0xE4, 0xE2, 0xB6, 0xDE, 0xCA, 0xDF, 0xDD]
    );
    assert_eq!(encode(Rom::European, "it’s\u{A0}é\\"), b"it's \xE9\\");
    assert_eq!(Rom::Cyrillic.encode('{'), None);
    assert_eq!(Rom::Japanese.encode('~'), None);
}

#[test]
fn only_the_japanese_rom_has_tails() {
    assert_eq!(Rom::Japanese.glyph(b'A'), [0x0E, 0x11, 0x11, 0x11, 0x1F, 0x11, 0x11, 0, 0, 0]);
    assert_ne!(Rom::Japanese.glyph(0xE7)[8..], [0, 0]);
    assert_eq!(Rom::Cyrillic.glyph(0xE7)[8..], [0, 0]);
}

#[test]
fn geometry_adds_up_to_the_active_areas_in_the_sheets() {
    let sheets = [
        [56_200, 20_800],
        [94_840, 9_660],
        [56_200, 11_500],
        [70_400, 20_800],
        [56_300, 38_380],
        [83_975, 44_775],
        [51_180, 12_780],
    ];
    for (module, active) in module::ALL.iter().zip(sheets) {
        let geometry = &module.geometry;
        let last = |axis: usize| match (module.cells, geometry.cell_pitch) {
            (Some(cells), Some(pitch)) if axis == 0 => {
                (u32::from(cells.columns) - 1) * pitch[0] + 4 * geometry.pitch[0]
            }
            (Some(cells), Some(pitch)) => {
                (u32::from(cells.rows) - 1) * pitch[1]
                    + geometry.cursor_row.unwrap_or(7 * geometry.pitch[1])
            }
            _ => (u32::from([module.width, module.height][axis]) - 1) * geometry.pitch[axis],
        };
        assert_eq!([0, 1].map(|axis| last(axis) + geometry.dot[axis]), active, "{}", module.id);
    }
}

#[test]
fn part_numbers_choose_the_look_and_the_rom() {
    for module in module::ALL {
        assert_eq!(Part::parse(module.default_part), Part::parse(module.id));
        assert_eq!(Part::parse(module.default_part).unwrap().name(), module.id);
    }
    let blue = Part::parse("WH1604A-TMI-JT#").unwrap();
    assert_eq!(
        (blue.light(), blue.mode(), blue.illumination(), blue.rom()),
        (
            Some(Colour::White),
            Some(Mode::StnBlue),
            Some(Illumination::Transmissive),
            Some(Rom::Japanese)
        )
    );
    assert_eq!(Part::parse("wh1601l-nyg").unwrap().rom(), Some(Rom::Cyrillic));
    assert_eq!(Part::parse("wh1601l-nyg").unwrap().light(), None);
    assert_eq!(Part::parse("WH1602B-YYH-ETK").unwrap().rom(), Some(Rom::European));
    assert_eq!(Part::parse("WDG0151-TMI").unwrap().rom(), None);
    let oled = Part::parse("REX025664AYAP3N00000").unwrap();
    assert_eq!((oled.light(), oled.mode(), oled.fields().count()), (Some(Colour::Yellow), None, 8));
}

#[test]
fn a_bad_part_number_names_the_field() {
    for (number, cause) in [
        ("WH1604A-QMI-JT", "backlight"),
        ("WH1604A-TM", "polariser"),
        ("WH1604A-TMI-XT", "font"),
        ("WH1604ATMI", "looks like WH1604A-TMI-JT#"),
        ("WH1604A-TMIJT", "looks like"),
        ("REX025664AQ", "emitting colour"),
        ("REX025664AWAP4", "driver voltage"),
        ("wh16é4a", "no module"),
    ] {
        assert!(Part::parse(number).unwrap_err().to_string().contains(cause), "{number}");
    }
}
