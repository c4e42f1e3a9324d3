use crate::{answers, lit};

const ON: &str = "module wo240128a; bus 8080-8; noise off; cmd AF C8";

#[test]
fn c8_is_upright_and_the_reset_mapping_is_flipped() {
    assert_eq!(lit(&format!("{ON} B1 03 11; data 01")), [(19, 8)]);
    assert_eq!(lit(&format!("{ON} C0 B1 03 11; data 01")), [(19, 119)]);
}

#[test]
fn mx_and_msf_act_on_later_writes_only() {
    assert_eq!(
        lit(&format!("{ON}; data 01; cmd CC; data 01; cmd C9; data 01")),
        [(0, 0), (238, 0), (2, 7)]
    );
    assert_eq!(lit(&format!("{ON} A1; data 01")), [(239, 0)]);
}

#[test]
fn the_address_wraps_up_or_down_or_stops() {
    let after = |control| lit(&format!("{ON} {control} 0F 1E; data 01 02"));
    assert_eq!(after("89"), [(239, 0), (0, 9)]);
    assert_eq!(after("8D"), [(239, 0), (0, 121)]);
    assert_eq!(after("88"), [(239, 1)]);
    assert_eq!(lit(&format!("{ON} 1F; data FF")), []);
}

#[test]
fn sleep_overrides_all_on_which_overrides_inverse() {
    assert_eq!(
        [" A7", " A7 A5", " A5 AE", " A8 A9"]
            .map(|modes| lit(&format!("{ON}; data 01; cmd{modes}")).len()),
        [30719, 30720, 0, 1]
    );
}

#[test]
fn fixed_lines_do_not_scroll() {
    assert_eq!(lit(&format!("{ON}; data 21; cmd 41")), [(0, 4), (0, 127)]);
    assert_eq!(lit(&format!("{ON}; data 21; cmd 41 91")), [(0, 0), (0, 4)]);
}

#[test]
fn changing_the_temperature_slope_alone_drops_to_96_rows() {
    assert_eq!(lit(&format!("{ON} 22 A5")).len(), 96 * 240);
}

#[test]
fn arguments_are_swallowed() {
    assert_eq!(lit(&format!("{ON} 81 AE 30 AE E4 AE; data 01")), [(0, 0)]);
}

#[test]
fn cursor_mode_reads_in_place_and_restores_the_column() {
    let text = format!(
        "{ON}; data 01 02; cmd 00 EF; read data 2; data 04; read data 2; data 08; cmd EE; data 10"
    );
    assert_eq!(answers(&text), [0x00, 0x01, 0x01, 0x02]);
    assert_eq!(lit(&text), [(1, 3), (0, 4)]);
}

#[test]
fn system_reset_restores_the_registers_and_keeps_ram() {
    assert_eq!(
        answers(&format!(
            "{ON} CC; read status; cmd E2; timing exact; read status; wait 10ms; read status"
        )),
        [0x60, 0x10, 0x00]
    );
    assert_eq!(lit(&format!("{ON}; data 01; cmd E2 AF")), [(0, 127)]);
}

#[test]
fn on_four_wires_a_change_of_cd_restarts_the_pair() {
    assert_eq!(
        lit("module wo240128a; bus 6800-4; noise off; cmd AF C8; nibble cmd B; data 01"),
        [(0, 0)]
    );
    assert_eq!(
        answers("module wo240128a; bus 8080-4; noise off; data 5A; cmd 00; read data 2"),
        [0x00, 0x5A]
    );
}
