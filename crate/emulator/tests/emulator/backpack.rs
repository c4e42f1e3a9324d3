use crate::{answers, device, rows};
use dotglass_emulator::{Drive, Moment};

#[test]
fn a_nibble_is_taken_as_e_falls() {
    let start = "module wh1602b; bus pcf8574; cmd 33 32 28 0C";
    assert_eq!(rows(&format!("{start}; i2c 27 4D 49 1D")), "|");
    assert_eq!(rows(&format!("{start}; i2c 27 4D 49 1D; i2c 3F 19")), "A|");
}

#[test]
fn a_fixed_address_answers_alone() {
    assert_eq!(
        rows("module wh1602b; bus pcf8574 address=3F; cmd 33 32 28 0C; i2c 27 4D 49 1D 19; \"B\""),
        "B|"
    );
}

#[test]
fn reads_come_back_through_the_port_on_any_pin_map() {
    for pins in ["", "mjkdz", "rs=4 rw=5 e=7 d4=3 d5=2 d6=1 d7=0 bl=!6"] {
        assert_eq!(
            answers(&format!(
                "module wh1602b; bus pcf8574 {pins}; cmd 33 32 28; \"Az\"; read status; cmd 80; read data 2"
            )),
            b"\x02Az"
        );
    }
}

#[test]
fn the_backlight_follows_its_pin() {
    let lit = |pins, port| {
        let drive = device(&format!("module wh1602b; bus pcf8574 {pins}; i2c 27 {port}"))
            .drive(Moment::Settled);
        matches!(drive, Drive::Lcd { backlight: true, .. })
    };
    assert_eq!(
        [lit("", "08"), lit("", "00"), lit("mjkdz", "00"), lit("mjkdz", "80")],
        [true, false, true, false]
    );
}
