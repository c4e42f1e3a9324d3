//! A bar on each row, which grows one dot at a time: five glyphs give five steps to a cell.

use core::fmt::Write;
use dotglass_driver::{Console, Error, interface::Interface};

pub fn scene<I: Interface>(lcd: &mut Console<I>) -> Result<(), Error<I::Error>> {
    lcd.init()?;
    for dots in 1..=5 {
        let bar = 0x1F << (5 - dots) & 0x1F;
        lcd.define_glyph(dots, &[0, bar, bar, bar, bar, bar, bar, 0])?;
    }

    let (columns, rows) = lcd.size();
    for tick in 0..100_u16 {
        for row in 0..rows {
            // Each row rises and falls at its own rate.
            let percent =
                ((tick * (2 + u16::from(row)) + 70 + 45 * u16::from(row)) % 200).abs_diff(100);
            lcd.set_cursor(0, row);
            _ = write!(lcd, "{percent:3}% ");
            let cells = u16::from(columns - 5);
            let dots = percent * cells * 5 / 100;
            for cell in 0..cells {
                let lit = dots.saturating_sub(5 * cell).min(5) as u8;
                lcd.write_codes(&[if lit == 0 { b' ' } else { lit }]);
            }
        }
        lcd.flush()?;
        lcd.delay_ms(100);
    }
    Ok(())
}
