use crate::instruction::{Field, Instruction};

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Instruction] = &[
    Instruction::new("Display On/Off", 0xFE, &[0x3F], &[Field::named(0, 0x01, "D", "off|on")]),
    Instruction::new("Set Y Address", 0xC0, &[0x40], &[Field::number(0, 0x3F, "Y", "column")]),
    Instruction::new("Set X Address", 0xF8, &[0xB8], &[Field::number(0, 0x07, "X", "page")]),
    Instruction::new("Display Start Line", 0xC0, &[0xC0], &[Field::number(0, 0x3F, "Z", "line")]),
];
