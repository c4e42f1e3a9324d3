//! Recognising a start-up that was written for another controller.

/// Command sequences that give a controller's start-up away.
#[derive(Clone, Copy)]
pub struct Signature {
    /// The name that people know the controller by.
    pub chip: &'static str,
    /// How many of the patterns it takes.
    pub needed: usize,
    /// Runs of command bytes.
    pub patterns: &'static [&'static [u8]],
}

/// One pattern of a [`Signature`], found in a start-up.
pub struct Match<'a> {
    /// The signature's chip.
    pub chip: &'static str,
    /// Whether the module took the pattern's first byte for an opcode, and has no such instruction.
    pub is_unknown_command: bool,
    /// The first command bytes that the module was sent, arguments and all.
    pub start_up: &'a [u8],
}

impl Match<'_> {
    pub(crate) fn start_up_has(&self, pattern: &[u8]) -> bool {
        position_of(pattern, self.start_up).is_some()
    }
}

/// Where a pattern first occurs.
pub fn position_of(pattern: &[u8], bytes: &[u8]) -> Option<usize> {
    bytes.windows(pattern.len()).position(|window| window == pattern)
}
