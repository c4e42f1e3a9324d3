use crate::{answers, device, lit};

const ON: &str = "module wdg0151; noise off; cmd 3F";

#[test]
fn a_byte_is_a_strip_with_bit_zero_on_top() {
    assert_eq!(lit(&format!("{ON}; chip 1; cmd BA 45; data 81")), [(5, 16), (5, 23)]);
}

#[test]
fn both_chips_start_selected_and_share_no_registers() {
    assert_eq!(lit(&format!("{ON}; data 01")), [(0, 0), (64, 0)]);
    assert_eq!(
        lit(&format!("{ON}; chip 2; cmd B9; chip both; data 01; chip 1; cmd 3E")),
        [(64, 8)]
    );
    assert_eq!(lit(&format!("{ON}; chip none; data 01")), []);
}

#[test]
fn the_column_wraps_within_its_page_and_chip() {
    assert_eq!(lit(&format!("{ON}; chip 1; cmd 7F; data 01 02")), [(63, 0), (0, 1)]);
}

#[test]
fn each_half_has_its_own_start_line() {
    assert_eq!(lit(&format!("{ON}; data 01; chip 2; cmd C1")), [(0, 0), (64, 63)]);
}

#[test]
fn status_bit_five_means_off() {
    assert_eq!(
        answers(
            "module wdg0151; chip 1; read status; cmd 3F; read status; cmd 3F; timing exact; read status"
        ),
        [0x20, 0x00, 0x80]
    );
}

#[test]
fn the_first_read_is_a_dummy_that_still_steps_the_column() {
    assert_eq!(
        answers(&format!(
            "{ON}; chip 1; data 11 22 33; cmd 40; read data 2; read status; read data"
        )),
        [0x00, 0x11, 0x00, 0x22]
    );
    assert_eq!(lit(&format!("{ON}; chip 1; read data 2; data 01")), [(2, 0)]);
}

#[test]
fn reset_switches_off_and_keeps_ram() {
    assert_eq!(lit(&format!("{ON} C5; chip 1; data 01; reset")), []);
    assert_eq!(lit(&format!("{ON} C5; chip 1; data 01; reset; cmd 3F")), [(0, 0)]);
}

#[test]
fn ram_powers_up_as_the_same_noise_every_time() {
    assert!((3500..4700).contains(&lit("module wdg0151; cmd 3F").len()));
    assert_eq!(
        device("module wdg0151; cmd 3F").dots(),
        device("module wdg0151; wait 1s; cmd 3F").dots()
    );
}
