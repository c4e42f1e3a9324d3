//! A clock that reads from across the room: each digit is 3 x 2 cells of four custom glyphs.

use core::fmt::Write;
use dotglass_driver::{Console, Error, interface::Interface};

const FULL: u8 = 0;
const TOP: u8 = 1;
const BOTTOM: u8 = 2;
const BOTH: u8 = 3;
const DOT: u8 = 4;
const NONE: u8 = b' ';

const GLYPHS: [[u8; 8]; 5] = [
    [31, 31, 31, 31, 31, 31, 31, 31],
    [31, 31, 0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, 31, 31],
    [31, 31, 0, 0, 0, 0, 31, 31],
    [0, 0, 0, 14, 14, 14, 0, 0],
];

const DIGITS: [[[u8; 3]; 2]; 10] = [
    [[FULL, TOP, FULL], [FULL, BOTTOM, FULL]],
    [[TOP, FULL, NONE], [BOTTOM, FULL, BOTTOM]],
    [[BOTH, BOTH, FULL], [FULL, BOTTOM, BOTTOM]],
    [[TOP, BOTH, FULL], [BOTTOM, BOTTOM, FULL]],
    [[FULL, BOTTOM, FULL], [NONE, NONE, FULL]],
    [[FULL, BOTH, BOTH], [BOTTOM, BOTTOM, FULL]],
    [[FULL, BOTH, BOTH], [FULL, BOTTOM, FULL]],
    [[TOP, TOP, FULL], [NONE, NONE, FULL]],
    [[FULL, BOTH, FULL], [FULL, BOTTOM, FULL]],
    [[FULL, BOTH, FULL], [BOTTOM, BOTTOM, FULL]],
];

pub fn scene<I: Interface>(lcd: &mut Console<I>) -> Result<(), Error<I::Error>> {
    lcd.init()?;
    for (slot, rows) in (0..).zip(&GLYPHS) {
        lcd.define_glyph(slot, rows)?;
    }

    let (columns, rows) = lcd.size();
    let left = (columns - 15) / 2;
    // A minute a second, to have something to watch.
    for half_minutes in 2 * (9 * 60 + 55)..2 * (10 * 60 + 5) + 1_usize {
        let (hours, minutes) = (half_minutes / 120, half_minutes / 2 % 60);
        for row in 0..2 {
            lcd.set_cursor(left, row);
            let colon = if half_minutes % 2 == 0 { DOT } else { NONE };
            let digits = [hours / 10, hours % 10, minutes / 10, minutes % 10];
            for (digit, gap) in digits.into_iter().zip([&[NONE][..], &[colon], &[NONE], &[]]) {
                lcd.write_codes(&DIGITS[digit][usize::from(row)]);
                lcd.write_codes(gap);
            }
        }
        if rows == 4 {
            lcd.set_cursor(left, 3);
            _ = write!(lcd, "Mon 21 Dec {}°C", 21 + minutes % 10 / 5);
        }
        lcd.flush()?;
        lcd.delay_ms(500);
    }
    Ok(())
}
