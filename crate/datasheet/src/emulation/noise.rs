//! RAM as it powers up.

/// Any number but 0 would do. Another one would change every picture that shows noise.
const SEED: u32 = 0x9E37_79B9;

/// Zeros, or with `noise` pseudo-random bytes, so that a missing clear shows. They are the same every
/// time, so that pictures can be compared.
pub(crate) fn power_on_ram(length: usize, noise: bool) -> Vec<u8> {
    let mut state = SEED;
    // Marsaglia's xorshift32, of which the middle eight bits are used.
    let mut xorshift = move || {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        (state >> 11) as u8
    };
    (0..length).map(|_| if noise { xorshift() } else { 0 }).collect()
}
