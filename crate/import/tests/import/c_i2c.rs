//! Source that makes its own I2C transactions.

use crate::c::{lines_not_understood, statements_of};
use crate::{assert_refused, findings, first_row, read, text_of, warnings};

const OLED: &str = "module rex025664a";

fn by_wire(address: &str, writes: &str) -> String {
    format!("Wire.beginTransmission({address}); {writes} Wire.endTransmission();\n")
}

#[test]
fn each_sdk_gives_the_same_transaction() {
    for call in [
        &by_wire("0x3C", "Wire.write(0); Wire.write(0xA0); Wire.write(0xC3);")[..],
        &by_wire("0x3C", "Wire.write(bytes, sizeof bytes);"),
        &by_wire("0x3C", "Wire.write((byte)0); Wire.write(\"\\xA0\\xC3\");"),
        "HAL_I2C_Master_Transmit(&hi2c1, 0x3C << 1, bytes, 3, 100);",
        "HAL_I2C_Mem_Write(&hi2c1, 0x78, 0x00, I2C_MEMADD_SIZE_8BIT, bytes + 1, 2, HAL_MAX_DELAY);",
        "i2c_write_blocking(i2c0, 0x3C, bytes, 3, false);",
        "i2c_master_write_to_device(I2C_NUM_0, 0x3C, bytes, 3, portMAX_DELAY);",
    ] {
        let source = format!("uint8_t bytes[] = {{0, 0xA0, 0xC3}};\nint main() {{ {call} }}");
        let import = read(source, OLED);
        assert_eq!((&statements_of(&import)[..], warnings(&import)), ("i2c 3C 00 A0 C3", vec![]));
    }
}

#[test]
fn a_backpack_sketch_with_no_telling_names_shows_its_text() {
    let sketch = "void ex(byte b) { Wire.beginTransmission(0x27); Wire.write(b | 8); Wire.endTransmission(); }\n\
                  void half(byte b) { ex(b | 4); ex(b); }\n\
                  void both(byte b, byte r) { half(b & 0xF0 | r); half(b << 4 | r); }\n\
                  void setup() { Wire.begin(); Wire.setClock(50000); delay(50);\n\
                  both(0x33, 0); both(0x32, 0); both(0x28, 0); both(0x0C, 0); both('O', 1); both('K', 1); }";
    let import = read(sketch, "");
    assert_eq!((first_row(&import), findings(&import)), ("OK".into(), vec![]));
    assert_eq!(warnings(&import), [""; 0]);
    assert!(statements_of(&import).starts_with("clock 50000Hz; wait 50ms; i2c 27 3C; i2c 27 38"));
}

#[test]
fn transactions_mix_with_calls_that_send() {
    let source =
        format!("oled_cmd(0xAF);\n{}", by_wire("0x3C", "Wire.write(0x40); Wire.write(7);"));
    let import = read(source, OLED);
    assert_eq!(statements_of(&import), "cmd AF; i2c 3C 40 07");
    assert!(text_of(&import).contains("bus i2c"));
}

#[test]
fn other_devices_are_listed_and_left_out() {
    let others = by_wire("0x68", "Wire.write(0);") + &by_wire("0x48", "Wire.write(1);");
    let import =
        read(format!("{others}{}", by_wire("0x3D", "Wire.write(0); Wire.write(0xAF);")), OLED);
    assert_eq!(statements_of(&import), "i2c 3D 00 AF");
    assert_eq!(lines_not_understood(&import), [1, 2]);

    let keypad = by_wire("0x20", "Wire.write(0xF0);");
    let import = read(format!("lcd_cmd(0x38); lcd_cmd(0x0C);\n{keypad}lcd_puts(\"Hi\");"), "");
    assert_eq!((first_row(&import), lines_not_understood(&import)), ("Hi".into(), vec![2]));
    assert_refused(read(by_wire("0x68", "Wire.write(0);"), ""), "no call in this source");
}

#[test]
fn an_address_that_is_shifted_wrongly_is_kept_for_its_finding() {
    for source in [
        &by_wire("0x78", "Wire.write(0); Wire.write(0xAF);")[..],
        "char on[] = {0, 0xAF}; HAL_I2C_Master_Transmit(&hi2c1, 0x3C, on, 2, 9);",
    ] {
        assert_eq!(findings(&read(source, OLED)), ["no-acknowledge"]);
    }
}

#[test]
fn what_is_never_sent_or_not_known_is_listed() {
    let source = format!(
        "Wire.write(1);\nWire.beginTransmission(0x3C); Wire.write(2);\n{}{}Wire.beginTransmission(0x3C);",
        by_wire("0x3C", "Wire.write(0); Wire.write(ELSEWHERE); Wire.write(0xAF);"),
        by_wire("ADDRESS", "Wire.write(3);"),
    );
    let import = read(source, OLED);
    assert_eq!(statements_of(&import), "i2c 3C 00 AF");
    assert_eq!(lines_not_understood(&import), [1, 2, 3, 4, 5]);
}

#[test]
fn more_than_an_avr_would_send_is_noted() {
    let notes_buffer = |count: usize| {
        let writes = format!("Wire.write(0x40); for (int i = 1; i < {count}; i++) Wire.write(i);");
        text_of(&read(by_wire("0x3C", &writes), OLED)).contains("only the first 32")
    };
    assert_eq!((notes_buffer(32), notes_buffer(33)), (false, true));
}

#[test]
fn comments_in_a_transaction_and_in_its_table_carry_over() {
    let source = format!(
        "byte start[] = {{\n0xA0, 0xC3, // upright\n0xAF, // on\n}};\n{}",
        by_wire("0x3C", "\nWire.write(0); // commands\nWire.write(start, 3);\n")
    );
    let import = read(source, OLED);
    assert!(
        text_of(&import).ends_with("# commands\n# upright\n# on\ni2c 3C 00 A0 C3 AF\n"),
        "{}",
        text_of(&import)
    );
}
