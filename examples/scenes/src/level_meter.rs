//! A stereo level meter. The segments brighten along the scale, and fade behind a falling level.

use dotglass_driver::{Error, Rex025664a, interface::Interface};
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::*};
use embedded_graphics::{pixelcolor::Gray4, prelude::*, primitives::Rectangle, text::*};

const SEGMENTS: usize = 40;

pub fn scene<I: Interface>(oled: &mut Rex025664a<I>) -> Result<(), Error<I::Error>> {
    oled.init()?;
    // Widths that grow ever faster give steps that look even.
    oled.set_grey_table([1, 3, 6, 11, 17, 25, 35, 47, 61, 77, 95, 114, 135, 157, 180])?;

    let (small, large) = (
        MonoTextStyle::new(&FONT_5X8, Gray4::new(9)),
        MonoTextStyle::new(&FONT_7X13_BOLD, Gray4::WHITE),
    );
    for (label, x) in [("-40", 24), ("-30", 76), ("-20", 134), ("-10", 190), ("0dB", 246)] {
        let Ok(_) =
            Text::with_alignment(label, Point::new(x, 34), small, Alignment::Center).draw(oled);
    }
    for (label, y) in [("L", 17), ("R", 55)] {
        let Ok(_) = Text::new(label, Point::new(2, y), large).draw(oled);
    }

    let (mut glow, mut noise) = ([[0_u8; SEGMENTS]; 2], 1_u32);
    for frame in 0..=160 {
        for (segments, top) in glow.iter_mut().zip([2, 40]) {
            // Stands in for the audio: a beat, with some noise on it.
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let level = 33 - 2 * ((frame + 3) % 10) + (noise >> 29) as usize;
            for (index, segment) in segments.iter_mut().enumerate() {
                let full = 7 + (9 * index / SEGMENTS) as u8;
                *segment = if index < level { full } else { segment.saturating_sub(2).max(2) };
                let area = Rectangle::new(Point::new(16 + 6 * index as i32, top), Size::new(4, 22));
                let Ok(()) = oled.fill_solid(&area, Gray4::new(*segment));
            }
        }
        oled.flush()?;
        oled.delay_ms(50);
    }
    Ok(())
}
