use crate::Device;
use crate::chip::{AnyChip, nt7108, ssd1362, st7066u, uc1608};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::ssd1362::{DisplayMode, Fade};

/// One register or flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterValue {
    /// The datasheet's name for it.
    pub name: String,
    /// What it holds.
    pub value: String,
    /// What that means.
    pub meaning: &'static str,
}

/// Every register of a device, always in the same order.
pub fn registers(device: &Device, now: Nanos) -> Vec<RegisterValue> {
    match &device.chip {
        AnyChip::St7066u(chip) => character(chip, now),
        AnyChip::Nt7108(pair) => halves(pair, now),
        AnyChip::Uc1608(chip) => uc1608(chip),
        AnyChip::Ssd1362(chip) => ssd1362(chip),
    }
}

fn row(name: &str, value: String, meaning: &'static str) -> RegisterValue {
    RegisterValue { name: name.into(), value, meaning }
}

fn flag(name: &str, set: bool, [clear_means, set_means]: [&'static str; 2]) -> RegisterValue {
    row(name, u8::from(set).to_string(), if set { set_means } else { clear_means })
}

fn number(name: &str, value: u8, meaning: &'static str) -> RegisterValue {
    row(name, value.to_string(), meaning)
}

fn hex(name: &str, bytes: &[u8], meaning: &'static str) -> RegisterValue {
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    row(name, if bytes.is_empty() { "none".into() } else { digits.join(" ") }, meaning)
}

fn character(chip: &st7066u::St7066u, now: Nanos) -> Vec<RegisterValue> {
    vec![
        hex(
            "AC",
            &[chip.address],
            if chip.in_cgram { "address in CGRAM" } else { "address in DDRAM" },
        ),
        flag("BF", now < chip.busy_until, ["ready", "busy"]),
        flag("DL", chip.eight_bit, ["4-bit bus", "8-bit bus"]),
        flag("N", chip.two_lines, ["one line", "two lines"]),
        flag("F", chip.tall_font, ["5x8 font", "5x11 font"]),
        flag("D", chip.display_on, ["display off", "display on"]),
        flag("C", chip.cursor, ["cursor off", "cursor on"]),
        flag("B", chip.blink, ["blink off", "blink on"]),
        flag("I/D", chip.increment, ["counts down", "counts up"]),
        flag("S", chip.shift_on_write, ["no shift on write", "shifts on write"]),
        number("Shift", chip.shift, "places to the left"),
        hex("DR", &[chip.data_register.byte], "data register"),
        hex("Nibble", chip.half_byte.as_slice(), "first half of a byte"),
    ]
}

fn halves(pair: &nt7108::Pair, now: Nanos) -> Vec<RegisterValue> {
    let registers = |(chip, half): (usize, &nt7108::Half)| {
        let rows = [
            flag("CS", !pair.selected.includes(chip), ["selected", "not selected"]),
            flag("D", half.display_on, ["display off", "display on"]),
            number("X", half.page, "page"),
            number("Y", half.column, "column"),
            number("Z", half.start_line, "start line"),
            flag("BUSY", now < half.busy_until, ["ready", "busy"]),
            hex("Output", &[half.output.byte], "what the next read returns"),
        ];
        rows.map(|row| RegisterValue { name: format!("{} ({})", row.name, chip + 1), ..row })
    };
    pair.halves.iter().enumerate().flat_map(registers).collect()
}

fn uc1608(chip: &uc1608::Uc1608) -> Vec<RegisterValue> {
    let registers = &chip.registers;
    vec![
        number("CA", registers.column, "column address"),
        number("PA", registers.page, "page address"),
        flag("DC2", registers.display_on, ["asleep", "display on"]),
        flag("DC1", registers.all_on, ["shows RAM", "all pixels on"]),
        flag("DC0", registers.inverse, ["normal", "inverse"]),
        flag("MY", registers.mirror_y, ["rows from the bottom", "rows from the top"]),
        flag("MX", registers.mirror_x, ["columns from the left", "columns from the right"]),
        flag("MSF", registers.msb_first, ["bit 0 first", "bit 7 first"]),
        number("SL", registers.start_line, "start line"),
        number("FL", registers.fixed_lines, "pairs of fixed lines"),
        flag("WA", registers.wrap, ["stops at the last column", "wraps"]),
        flag("PID", registers.pages_down, ["pages count up", "pages count down"]),
        flag("CUM", registers.cursor_mode, ["cursor mode off", "cursor mode on"]),
        number("CR", registers.saved_column, "column to return to"),
        flag("MR", registers.all_rows, ["96 rows", "128 rows"]),
        number("TC", registers.temperature_slope, "temperature slope"),
        flag("PC2", registers.pump, ["external VLCD", "internal pump"]),
        number("PC1-0", registers.load, "panel load"),
        number("BR", registers.bias, "bias ratio"),
        number("GN", registers.contrast >> 6, "gain"),
        number("PM", registers.contrast & 0x3F, "potentiometer"),
        hex("Pending", chip.pending.as_slice(), "command awaiting its argument"),
    ]
}

fn ssd1362(chip: &ssd1362::Ssd1362) -> Vec<RegisterValue> {
    let registers = &chip.registers;
    let mode = match registers.mode {
        DisplayMode::Normal => "normal",
        DisplayMode::AllOn => "all on",
        DisplayMode::AllOff => "all off",
        DisplayMode::Inverse => "inverse",
    };
    let fade = match registers.fade {
        Fade::Off => "off",
        Fade::In => "fade in",
        Fade::Out => "fade out",
        Fade::Blink => "blink",
    };
    vec![
        hex(
            "Column address",
            &[registers.columns.first, registers.columns.last],
            "window, in bytes",
        ),
        hex("Row address", &[registers.rows.first, registers.rows.last], "window"),
        hex("Pointers", &[registers.columns.pointer, registers.rows.pointer], "column and row"),
        flag("Display", registers.on_since.is_some(), ["asleep", "on"]),
        hex("Display mode", &[0xA4 | registers.mode as u8], mode),
        hex("Contrast", &[registers.contrast], "segment current"),
        hex("Re-map", &[registers.remap], "C3 is upright"),
        number("Start line", registers.start_line, "first RAM row scanned"),
        number("Offset", registers.offset, "rows"),
        number("Multiplex", registers.driven_rows, "rows driven"),
        hex(
            "Scroll area",
            &[registers.fixed_rows, registers.scrolling_rows],
            "fixed and scrolling rows",
        ),
        hex("Fade", &[(registers.fade as u8) << 4 | registers.fade_interval], fade),
        flag("Lock", registers.locked, ["unlocked", "locked"]),
        flag("VDD regulator", registers.regulator, ["off", "on"]),
        flag("IREF", registers.internal_reference, ["external", "internal"]),
        hex("Phase length", &[registers.phase_length], "phases 2 and 1"),
        hex("Clock", &[registers.clock], "oscillator and divider"),
        hex("GPIO", &[registers.gpio], "not on the connector"),
        hex(
            "Pre-charge",
            &[registers.precharge_voltage, registers.second_precharge],
            "voltage and second period",
        ),
        flag("VP capacitor", registers.precharge_capacitor, ["none", "fitted"]),
        hex("VCOMH", &[registers.vcomh], "deselect level"),
        hex("Grey table", &registers.greys, "pulse widths"),
        hex("Pending", &chip.pending, "command awaiting arguments"),
    ]
}
