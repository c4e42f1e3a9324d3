//! A user's program on each controller's typed commands, constants and instruction table.

use crate::transcript::Transcript;
use dotglass_datasheet::instruction::{Encoded, Field, Instruction};
use dotglass_datasheet::{Controller, Nanos, nt7108, ssd1362, st7066u, uc1608};

pub fn run(seen: &mut Transcript) {
    st7066u(seen);
    nt7108(seen);
    uc1608(seen);
    ssd1362(seen);
    table(seen);
}

fn st7066u(seen: &mut Transcript) {
    use st7066u::*;
    const CLEAR: u8 = Command::ClearDisplay.encode();
    for byte in [CLEAR, 0x02, 0x06, 0x0E, 0x18, 0x38, 0x48, 0xC1] {
        // With no `_` or `..`, a new variant or field does not compile.
        let command = Command::decode(byte).unwrap();
        let (flags, address): (&[bool], Option<u8>) = match command {
            Command::ClearDisplay | Command::ReturnHome => (&[], None),
            Command::EntryModeSet { increment, shift } => (&[increment, shift], None),
            Command::DisplayControl { display, cursor, blink } => (&[display, cursor, blink], None),
            Command::Shift { display, right } => (&[display, right], None),
            Command::FunctionSet { eight_bit, two_lines, tall_font } => {
                (&[eight_bit, two_lines, tall_font], None)
            }
            Command::SetCgramAddress(address) | Command::SetDdramAddress(address) => {
                (&[], Some(address))
            }
        };
        seen.note("st7066u", (command.encode(), flags, address));
    }
    let four_bits = Command::FunctionSet { eight_bit: false, two_lines: true, tall_font: false };
    seen.note("st7066u function set", four_bits.encode());
    const HERTZ: [u32; 2] = [OSCILLATOR, SLOWEST_OSCILLATOR];
    const TIMES: [Nanos; 4] = [POWER_ON_WAIT, HOME_TIME, INSTRUCTION_TIME, DATA_TIME];
    const LINES: [u8; 2] = [SECOND_LINE, LINE_LENGTH];
    seen.note("st7066u constants", (HERTZ, TIMES, LINES));
}

fn nt7108(seen: &mut Transcript) {
    use nt7108::*;
    const ON: u8 = Command::DisplayOn.encode();
    const OFF: Option<Command> = Command::decode(0x3E);
    for byte in [ON, OFF.unwrap().encode(), 0x45, 0xBA, 0xC7] {
        let operand: (&str, u8) = match Command::decode(byte).unwrap() {
            Command::DisplayOff => ("display", 0),
            Command::DisplayOn => ("display", 1),
            Command::SetColumn(column) => ("column", column),
            Command::SetPage(page) => ("page", page),
            Command::SetStartLine(line) => ("start line", line),
        };
        seen.note("nt7108", (byte, operand));
    }
    const BYTES: [u8; 5] = [COLUMNS, PAGES, STATUS_BUSY, STATUS_OFF, STATUS_RESET];
    const TIMES: (u32, u64, Nanos) = (OSCILLATOR, BUSY_PERIODS, RESET_PULSE);
    seen.note("nt7108 constants", (BYTES, TIMES));
}

fn uc1608(seen: &mut Transcript) {
    use uc1608::Command::*;
    use uc1608::*;
    let commands = [
        SetColumnLow(3),
        SetColumnHigh(4),
        SetMuxRate { all_rows: true, temperature_slope: 2 },
        SetPowerControl { pump: true, load: 3 },
        SetAdvancedControl { register: 1, value: 9 },
        SetStartLine(5),
        SetGainAndPotentiometer(NORMAL_CONTRAST),
        SetAddressControl { wrap: true, pages_down: false },
        SetFixedLines(2),
        SetColumnMirror(true),
        SetAllPixelsOn(true),
        SetInverse(true),
        SetDisplayEnable(true),
        SetPage(7),
        SetMapping { mirror_y: true, mirror_x: false, msb_first: true },
        SystemReset,
        Nop,
        SetTestControl { register: 1, value: 9 },
        SetBias(NORMAL_BIAS),
        ResetCursorMode,
        SetCursorMode,
    ];
    for command in commands {
        let bytes = command.encode();
        let decoded = Command::decode(bytes[0], bytes[bytes.len() - 1]);
        seen.note("uc1608", (&bytes[..], decoded == Some(command)));
    }
    const SIZES: (u8, u8, usize) = (COLUMNS, PAGES, Command::arguments(0x81));
    const TIMES: [Nanos; 2] = [RESET_PULSE, RESET_WAIT];
    seen.note("uc1608 constants", (SIZES, TIMES));
}

fn ssd1362(seen: &mut Transcript) {
    use ssd1362::Command::*;
    use ssd1362::*;
    let commands = [
        SetColumnAddress { first: 1, last: COLUMNS - 1 },
        SetRowAddress { first: 2, last: ROWS - 1 },
        SetFade { mode: Fade::Blink, interval: 3 },
        SetContrast(NORMAL_CONTRAST),
        SetRemap(remap::UPRIGHT),
        SetStartLine(4),
        SetOffset(5),
        SetScrollArea { fixed: 6, scrolling: 7 },
        SetDisplayMode(DisplayMode::Inverse),
        SetMultiplex(31),
        SetRegulator(true),
        SetInternalReference(true),
        SetDisplayOn(true),
        SetPhaseLength(0x22),
        SetClock(0xA0),
        SetGpio(2),
        SetSecondPrecharge(4),
        SetGreyTable(LINEAR_GREYS),
        SetLinearGreyTable,
        SetPrechargeVoltage(0x10),
        SetPrechargeCapacitor(true),
        SetVcomh(7),
        SetLock(true),
    ];
    for command in commands {
        let bytes = command.encode();
        seen.note("ssd1362", (&bytes[..], Command::decode(&bytes) == Some(command)));
    }
    for opcode in 0xA4..=0xA7 {
        let Some(SetDisplayMode(mode)) = Command::decode(&[opcode]) else { panic!("{opcode}") };
        let name = match mode {
            DisplayMode::Normal => "normal",
            DisplayMode::AllOn => "all on",
            DisplayMode::AllOff => "all off",
            DisplayMode::Inverse => "inverse",
        };
        seen.note("display mode", (opcode, name));
    }
    for argument in [0x00, 0x10, 0x20, 0x30] {
        let Some(SetFade { mode, interval: 0 }) = Command::decode(&[0x23, argument]) else {
            panic!("{argument}")
        };
        let name = match mode {
            Fade::Off => "off",
            Fade::In => "in",
            Fade::Out => "out",
            Fade::Blink => "blink",
        };
        seen.note("fade", (argument, name));
    }
    const COLUMN_BITS: [u8; 3] = [remap::REVERSE_COLUMNS, remap::SWAP_NIBBLES, remap::VERTICAL];
    const ROW_BITS: [u8; 3] = [remap::REVERSE_ROWS, remap::SPLIT, remap::SWAP_BANKS];
    const CONTROL: [u8; 2] = [control::SINGLE, control::DATA];
    const TIMES: [Nanos; 2] = [POWER_ON_WAIT, RESET_PULSE];
    seen.note("ssd1362 constants", (COLUMN_BITS, ROW_BITS, CONTROL, TIMES));
    seen.note("grey table", (const { Command::arguments(0xB8) }, is_valid_grey_table(&[1; 15])));
}

const fn facts_of(instruction: &Instruction, byte: u8) -> (bool, usize, u8) {
    (instruction.matches(byte), instruction.arguments(), instruction.fields[0].value(byte))
}

fn table(seen: &mut Transcript) {
    const TABLE: &[Instruction] = Controller::St7066u.instructions();
    let instruction: &'static Instruction = Controller::St7066u.instruction(0x38).unwrap();
    let Instruction { name, mask, example, fields, .. } = instruction;
    let is_listed = TABLE.iter().any(|listed| listed.name == *name);
    seen.note("instruction", (name, mask, example.len(), is_listed, facts_of(instruction, 0x38)));
    let Field { byte, mask, symbol, .. } = fields[0];
    let field: (u8, u8, &'static str) = (byte, mask, symbol);
    seen.note("field", field);
    let descriptions = [
        instruction.describe(&[0x38]).to_string(),
        instruction.describe_from(0, &[0x38]).to_string(),
        fields[0].describe(0x38).to_string(),
    ];
    seen.note("descriptions are empty", descriptions.map(|words| words.is_empty()));

    let mut encoded: Encoded = [1, 2].into_iter().collect();
    encoded.push(3);
    seen.note("encoded", (encoded.into_iter().collect::<Vec<u8>>(), Encoded::default().len()));
}
