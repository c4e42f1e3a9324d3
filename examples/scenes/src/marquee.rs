//! Text that runs across the seam between the module's two halves, as a display shift cannot.

use dotglass_driver::{Console, Error, interface::Interface};

pub fn scene<I: Interface>(lcd: &mut Console<I>) -> Result<(), Error<I::Error>> {
    lcd.init()?;
    for character in "Next train 10:42, platform 3".chars() {
        lcd.scroll_left(0);
        lcd.print(character.encode_utf8(&mut [0; 4]));
        lcd.flush()?;
        // Any faster, and the liquid crystal smears.
        lcd.delay_ms(300);
    }
    lcd.delay_ms(1000);
    Ok(())
}
