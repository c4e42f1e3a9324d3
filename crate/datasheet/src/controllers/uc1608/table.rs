use crate::instruction::{Field, Instruction};

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Instruction] = &[
    Instruction::new("Set Column Address LSB", 0xF0, &[0x00], &[Field::number(0, 0x0F, "CA3-0", "low nibble")]),
    Instruction::new("Set Column Address MSB", 0xF0, &[0x10], &[Field::number(0, 0x0F, "CA7-4", "high nibble")]),
    Instruction::new("Set Mux Rate", 0xF8, &[0x26], &[
        Field::named(0, 0x04, "MR", "96 rows|128 rows"),
        Field::named(0, 0x03, "TC", "0 %/°C|-0.05 %/°C|-0.10 %/°C|-0.20 %/°C"),
    ]),
    Instruction::new("Set Power Control", 0xF8, &[0x2F], &[
        Field::named(0, 0x04, "PC2", "external VLCD|internal pump"),
        Field::named(0, 0x03, "PC1-0", "26 nF panel|43 nF panel|60 nF panel|90 nF panel"),
    ]),
    Instruction::new("Set Advanced Program Control", 0xFC, &[0x30, 0x00], &[
        Field::number(0, 0x03, "R", "register"),
        Field::hex(1, 0xFF, "APC", "value"),
    ]),
    Instruction::new("Set Start Line", 0xC0, &[0x40], &[Field::number(0, 0x3F, "SL", "line")]),
    Instruction::new("Set Gain and Potentiometer", 0xFF, &[0x81, 0x72], &[
        Field::number(1, 0xC0, "GN", "gain"),
        Field::number(1, 0x3F, "PM", "potentiometer"),
    ]),
    Instruction::new("Set RAM Address Control", 0xF8, &[0x89], &[
        Field::named(0, 0x04, "PID", "pages count up|pages count down"),
        Field::named(0, 0x01, "WA", "stop at the last column|wrap"),
    ]),
    Instruction::new("Set Fixed Lines", 0xF0, &[0x90], &[Field::number(0, 0x0F, "FL", "pairs of lines")]),
    Instruction::new("Set Column Mirror", 0xFE, &[0xA0], &[Field::named(0, 0x01, "MX", "off|on")]),
    Instruction::new("Set All Pixels On", 0xFE, &[0xA4], &[Field::named(0, 0x01, "DC1", "off|on")]),
    Instruction::new("Set Inverse Display", 0xFE, &[0xA6], &[Field::named(0, 0x01, "DC0", "off|on")]),
    Instruction::new("Set Display Enable", 0xF8, &[0xAF], &[Field::named(0, 0x01, "DC2", "sleep|on")]),
    Instruction::new("Set Page Address", 0xF0, &[0xB0], &[Field::number(0, 0x0F, "PA", "page")]),
    Instruction::new("Set LCD Mapping Control", 0xF0, &[0xC8], &[
        Field::named(0, 0x08, "MY", "rows from the bottom|rows from the top"),
        Field::named(0, 0x04, "MX", "columns from the left|columns from the right"),
        Field::named(0, 0x01, "MSF", "bit 0 first|bit 7 first"),
    ]),
    Instruction::new("System Reset", 0xFF, &[0xE2], &[]),
    Instruction::new("NOP", 0xFF, &[0xE3], &[]),
    Instruction::new("Set Test Control", 0xFC, &[0xE4, 0x00], &[
        Field::number(0, 0x03, "TT", "register"),
        Field::hex(1, 0xFF, "T", "value"),
    ]),
    Instruction::new("Set LCD Bias Ratio", 0xFC, &[0xEA], &[Field::named(0, 0x03, "BR", "10.7|11.3|12.0|12.7")]),
    Instruction::new("Reset Cursor Mode", 0xFF, &[0xEE], &[]),
    Instruction::new("Set Cursor Mode", 0xFF, &[0xEF], &[]),
];
