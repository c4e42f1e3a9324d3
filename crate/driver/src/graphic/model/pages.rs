//! Monochrome RAM in which a byte is eight dots, one above the other, with bit 0 at the top.

/// The drawing methods of a model with such RAM.
macro_rules! draw_in_pages {
    () => {
        type Color = embedded_graphics_core::pixelcolor::BinaryColor;

        const LINES_IN_ROW: usize = 8;
        const STRIDE: usize = Self::WIDTH;

        fn color(level: u8) -> Self::Color {
            (level > 0).into()
        }

        fn solid(color: Self::Color) -> u8 {
            if color.is_on() { 0xFF } else { 0 }
        }

        #[inline]
        fn plot(bytes: &mut [u8], x: usize, y: usize, color: Self::Color) {
            let byte = &mut bytes[y / 8 * Self::STRIDE + x];
            let dot = 1 << (y % 8);
            *byte ^= (*byte ^ Self::solid(color)) & dot;
        }

        fn fill(bytes: &mut [u8], columns: Range<usize>, lines: Range<usize>, color: Self::Color) {
            for page in lines.start / 8..lines.end.div_ceil(8) {
                // How many of the page's lines are outside the area, at its top and at its bottom.
                let above = lines.start.saturating_sub(8 * page);
                let below = (8 * page + 8).saturating_sub(lines.end);
                let inside = (0xFF << above) & (0xFF >> below);
                for byte in &mut bytes[page * Self::STRIDE..][columns.clone()] {
                    *byte ^= (*byte ^ Self::solid(color)) & inside;
                }
            }
        }
    };
}

pub(super) use draw_in_pages;
