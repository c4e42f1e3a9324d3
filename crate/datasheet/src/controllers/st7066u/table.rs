use crate::instruction::{Field, Instruction};

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Instruction] = &[
    Instruction::new("Clear Display", 0xFF, &[0x01], &[]),
    Instruction::new("Return Home", 0xFE, &[0x02], &[]),
    Instruction::new("Entry Mode Set", 0xFC, &[0x06], &[
        Field::named(0, 0x02, "I/D", "count down|count up"),
        Field::named(0, 0x01, "S", "no shift|shift on each write"),
    ]),
    Instruction::new("Display Control", 0xF8, &[0x0C], &[
        Field::named(0, 0x04, "D", "display off|display on"),
        Field::named(0, 0x02, "C", "cursor off|cursor on"),
        Field::named(0, 0x01, "B", "blink off|blink on"),
    ]),
    Instruction::new("Cursor or Display Shift", 0xF0, &[0x18], &[
        Field::named(0, 0x08, "S/C", "cursor|display"),
        Field::named(0, 0x04, "R/L", "left|right"),
    ]),
    Instruction::new("Function Set", 0xE0, &[0x38], &[
        Field::named(0, 0x10, "DL", "4-bit|8-bit"),
        Field::named(0, 0x08, "N", "1 line|2 lines"),
        Field::named(0, 0x04, "F", "5x8|5x11"),
    ]),
    Instruction::new("Set CGRAM Address", 0xC0, &[0x40], &[
        Field::number(0, 0x38, "AC5-3", "glyph"),
        Field::number(0, 0x07, "AC2-0", "row"),
    ]),
    Instruction::new("Set DDRAM Address", 0x80, &[0x80], &[Field::hex(0, 0x7F, "AC", "address")]),
];
