//! Every cell shows something that tells where it is, so a wrong row address or seam stands out.

use dotglass_driver::{Character, Error, interface::Interface};

const TOP_LEFT: [u8; 8] = [0x1F, 0x1E, 0x1C, 0x18, 0x10, 0x00, 0x00, 0x00];
const BOTTOM_RIGHT: [u8; 8] = [0x00, 0x00, 0x00, 0x01, 0x01, 0x01, 0x01, 0x1F];

pub fn scene<I: Interface>(lcd: &mut Character<I>) -> Result<(), Error<I::Error>> {
    lcd.init()?;
    lcd.define_glyph(0, &TOP_LEFT)?;
    lcd.define_glyph(1, &BOTTOM_RIGHT)?;

    let (columns, rows) = lcd.size();
    let ruler = b"123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-/:<=>?@[]";
    lcd.print("₀")?;
    lcd.write_codes(&ruler[..usize::from(columns * rows - 2)])?;
    lcd.print("₁")
}
