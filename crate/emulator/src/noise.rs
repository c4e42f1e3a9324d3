//! RAM as it powers up.

/// The same bytes every time, so that a missing clear shows and pictures stay comparable.
pub(crate) fn power_on_ram(length: usize, noise: bool) -> Vec<u8> {
    let mut state: u32 = 0x9E37_79B9;
    let mut xorshift = move || {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        (state >> 11) as u8
    };
    (0..length).map(|_| if noise { xorshift() } else { 0 }).collect()
}
