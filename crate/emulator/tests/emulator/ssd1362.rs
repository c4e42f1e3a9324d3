use crate::{answers, device, lit};
use dotglass_emulator::{Drive, Moment};

const ON: &str = "module rex025664a; bus 6800-8; noise off; cmd AF A0 C3";

fn light(text: &str, moment: Moment) -> [f32; 16] {
    let Drive::Oled { light } = device(text).drive(moment) else { panic!("an OLED") };
    light
}

#[test]
fn each_re_map_puts_the_high_nibble_where_the_fact_sheet_says() {
    let place = |remap| lit(&format!("{ON} A0 {remap}; data F0"))[0];
    assert_eq!(["C3", "41", "43", "C1"].map(place), [(0, 0), (0, 0), (1, 0), (1, 0)]);
    assert_eq!(["D0", "52", "50", "D2"].map(place), [(255, 63), (255, 63), (254, 63), (254, 63)]);
    assert_eq!(place("40"), (254, 0));
    assert_eq!(lit(&format!("{ON} A0 03; data FF")), [(0, 0), (2, 0)]);
}

#[test]
fn the_pointer_runs_round_its_window_across_or_down() {
    let shown = |remap| {
        device(&format!("{ON} A0 {remap} 15 01 02 75 01 02; data 11 22 33 44 55"))
            .dots()
            .ascii(1..7, 1..3)
    };
    assert_eq!(shown("C3"), [".5522.", ".3344."]);
    assert_eq!(shown("C7"), [".5533.", ".2244."]);
}

#[test]
fn start_line_offset_and_multiplex_move_the_rows() {
    assert_eq!(lit(&format!("{ON} 75 08 08; data F0; cmd A1 03")), [(0, 5)]);
    assert_eq!(lit(&format!("{ON} 75 08 08; data F0; cmd A2 0A")), [(0, 62)]);
    assert_eq!(lit(&format!("{ON} A8 0F A5")).len(), 16 * 256);
    assert_eq!(lit(&format!("{ON} A8 02 A5")).len(), 64 * 256);
}

#[test]
fn the_scroll_area_wraps_on_itself() {
    assert_eq!(lit(&format!("{ON} 15 00 00; data F0 00 0F; cmd A3 02 04 A1 01")), [(0, 0), (1, 5)]);
}

#[test]
fn the_four_display_modes_are_one_setting() {
    let shown =
        |mode| device(&format!("{ON}; data 3C; cmd A5 {mode}")).dots().ascii(0..3, 0..1).concat();
    assert_eq!(["A4", "A5", "A6", "A7"].map(shown), ["3C.", "###", "...", "C3#"]);
}

#[test]
fn the_lock_stops_commands_and_ram() {
    assert_eq!(lit(&format!("{ON} FD 16 A5; data FF; cmd FD 12; data 0F")), [(1, 0)]);
}

#[test]
fn an_argument_sent_as_data_is_drawn_and_the_next_command_is_eaten() {
    assert_eq!(lit(&format!("{ON} 81; data F0; cmd AE")), [(0, 0)]);
}

#[test]
fn control_bytes_choose_one_byte_or_the_rest() {
    assert_eq!(
        lit(
            "module rex025664a; bus i2c; noise off; i2c 3C 80 AF 80 A0; i2c 3D 80 C3 C0 F0 40 0F 0F"
        ),
        [(0, 0), (3, 0), (5, 0)]
    );
}

#[test]
fn reads_need_a_dummy_and_advance_the_pointer() {
    assert_eq!(
        answers(&format!("{ON}; data 12 34; cmd 15 00 7F; read data 3")),
        [0x00, 0x12, 0x34]
    );
}

#[test]
fn reset_restores_the_registers_and_keeps_ram() {
    assert_eq!(lit(&format!("{ON} A7; data F0; cmd 81; reset; cmd AF")), [(1, 0)]);
}

#[test]
fn light_follows_the_contrast_and_the_grey_table() {
    let at = |commands: &str| light(&format!("{ON} B1 22 {commands}"), Moment::Settled);
    assert!((at("81 2F")[15] - 1.0).abs() < 0.01);
    assert!((at("81 5E")[15] - 2.0).abs() < 0.01);
    let table = "81 2F B8 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 5A B4";
    assert!((at(table)[14] - 0.5).abs() < 0.01);
    assert!(at(table)[13] < 0.1);
    assert_eq!(at(&format!("{table} B9")), at("81 2F"));
}

#[test]
fn a_fade_ends_dark_and_a_blink_comes_back() {
    assert_eq!(light(&format!("{ON} 23 20"), Moment::Settled)[15], 0.0);
    let levels: Vec<_> = (3..60)
        .map(|tenths| light(&format!("{ON} 23 30"), Moment::At(tenths * 100_000_000))[15])
        .collect();
    let darkest = levels.iter().position(|level| *level == 0.0).unwrap();
    assert!(levels[0] > 0.5);
    assert!(levels[darkest..].iter().any(|level| *level >= levels[0]));
}
