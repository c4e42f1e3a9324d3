use crate::instruction::{Field, Instruction};

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Instruction] = &[
    Instruction::new("Set Column Address", 0xFF, &[0x15, 0x00, 0x7F], &[
        Field::number(1, 0x7F, "A", "first byte"),
        Field::number(2, 0x7F, "B", "last byte"),
    ]),
    Instruction::new("Set Row Address", 0xFF, &[0x75, 0x00, 0x3F], &[
        Field::number(1, 0x3F, "A", "first row"),
        Field::number(2, 0x3F, "B", "last row"),
    ]),
    Instruction::new("Set Fade and Blink", 0xFF, &[0x23, 0x30], &[
        Field::named(1, 0x30, "A5-4", "off|fade in|fade out|blink"),
        Field::count(1, 0x0F, "A3-0", "frames a step 8 x"),
    ]),
    Instruction::new("Set Contrast", 0xFF, &[0x81, 0x2F], &[Field::number(1, 0xFF, "A", "level")]),
    Instruction::new("Set Re-map", 0xFF, &[0xA0, 0xC3], &[
        Field::named(1, 0x80, "A7", "banks in order|banks exchanged"),
        Field::named(1, 0x40, "A6", "no odd/even split|odd/even split"),
        Field::named(1, 0x10, "A4", "rows in order|rows reversed"),
        Field::named(1, 0x04, "A2", "step across|step down"),
        Field::named(1, 0x02, "A1", "nibbles in order|nibbles swapped"),
        Field::named(1, 0x01, "A0", "columns in order|columns reversed"),
    ]),
    Instruction::new("Set Display Start Line", 0xFF, &[0xA1, 0x00], &[Field::number(1, 0x3F, "A", "line")]),
    Instruction::new("Set Display Offset", 0xFF, &[0xA2, 0x00], &[Field::number(1, 0x3F, "A", "rows")]),
    Instruction::new("Set Vertical Scroll Area", 0xFF, &[0xA3, 0x00, 0x40], &[
        Field::number(1, 0x3F, "A", "fixed rows"),
        Field::number(2, 0x7F, "B", "scrolling rows"),
    ]),
    Instruction::new("Set Display Mode", 0xFC, &[0xA4], &[
        Field::named(0, 0x03, "X1-0", "normal|all on|all off|inverse"),
    ]),
    Instruction::new("Set Multiplex Ratio", 0xFF, &[0xA8, 0x3F], &[Field::count(1, 0x3F, "A", "rows")]),
    Instruction::new("Function Selection", 0xFF, &[0xAB, 0x01], &[
        Field::named(1, 0x01, "A0", "VDD regulator off|VDD regulator on"),
    ]),
    Instruction::new("Select IREF", 0xFF, &[0xAD, 0x8E], &[Field::named(1, 0x10, "A4", "external|internal")]),
    Instruction::new("Set Display On/Off", 0xFE, &[0xAF], &[Field::named(0, 0x01, "X0", "sleep|on")]),
    Instruction::new("Set Phase Length", 0xFF, &[0xB1, 0x22], &[
        Field::number(1, 0xF0, "A7-4", "phase 2 clocks 2 x"),
        Field::number(1, 0x0F, "A3-0", "phase 1 clocks 2 x"),
    ]),
    Instruction::new("Set Clock", 0xFF, &[0xB3, 0xA0], &[
        Field::number(1, 0xF0, "A7-4", "oscillator speed"),
        Field::number(1, 0x0F, "A3-0", "divide by 2 to the"),
    ]),
    Instruction::new("Set GPIO", 0xFF, &[0xB5, 0x0A], &[
        Field::named(1, 0x0C, "A3-2", "GPIO1 off|GPIO1 input|GPIO1 low|GPIO1 high"),
        Field::named(1, 0x03, "A1-0", "GPIO0 off|GPIO0 input|GPIO0 low|GPIO0 high"),
    ]),
    Instruction::new("Set Second Pre-charge", 0xFF, &[0xB6, 0x04], &[Field::number(1, 0x0F, "A", "clocks")]),
    Instruction::new("Set Grey Scale Table", 0xFF, &[0xB8, 12, 24, 36, 48, 60, 72, 84, 96, 108, 120, 132, 144, 156, 168, 180], &[
        Field::number(1, 0xFF, "GS1", "level 1 width"),
        Field::number(2, 0xFF, "GS2", "level 2 width"),
        Field::number(3, 0xFF, "GS3", "level 3 width"),
        Field::number(4, 0xFF, "GS4", "level 4 width"),
        Field::number(5, 0xFF, "GS5", "level 5 width"),
        Field::number(6, 0xFF, "GS6", "level 6 width"),
        Field::number(7, 0xFF, "GS7", "level 7 width"),
        Field::number(8, 0xFF, "GS8", "level 8 width"),
        Field::number(9, 0xFF, "GS9", "level 9 width"),
        Field::number(10, 0xFF, "GS10", "level 10 width"),
        Field::number(11, 0xFF, "GS11", "level 11 width"),
        Field::number(12, 0xFF, "GS12", "level 12 width"),
        Field::number(13, 0xFF, "GS13", "level 13 width"),
        Field::number(14, 0xFF, "GS14", "level 14 width"),
        Field::number(15, 0xFF, "GS15", "level 15 width"),
    ]),
    Instruction::new("Linear Grey Scale Table", 0xFF, &[0xB9], &[]),
    Instruction::new("Set Pre-charge Voltage", 0xFF, &[0xBC, 0x10], &[Field::number(1, 0x1F, "A", "level")]),
    Instruction::new("Select Pre-charge Capacitor", 0xFF, &[0xBD, 0x01], &[
        Field::named(1, 0x01, "A0", "none on VP|fitted on VP"),
    ]),
    Instruction::new("Set VCOMH", 0xFF, &[0xBE, 0x07], &[Field::number(1, 0x07, "A", "level")]),
    Instruction::new("Set Command Lock", 0xFF, &[0xFD, 0x12], &[Field::named(1, 0x04, "A2", "unlock|lock")]),
];
