//! Nearly all of a long script is lines such as `data 00 7F FF`, which are read here without tokens.

use super::Parser;
use crate::program::{DUMP_STRIDE, Op};
use dotglass_emulator::Span;

const KEYWORD: &str = "data";
/// Bits that no digit's value has.
const NOT_HEX: u8 = 0xF0;

/// The value of each character as a hex digit, or `NOT_HEX`.
static DIGITS: [u8; 256] = {
    let mut digits = [NOT_HEX; 256];
    let mut code = 0;
    while code < 256 {
        if let Some(value) = (code as u8 as char).to_digit(16) {
            digits[code] = value as u8;
        }
        code += 1;
    }
    digits
};

impl Parser {
    /// Adds a line that is `data` and then bytes, each a space and two digits. Returns false, having
    /// done nothing, for a line of any other form.
    #[inline]
    pub(super) fn take_dump(&mut self, line: &str, offset: usize) -> bool {
        let Some(setup) = &self.setup else { return false };
        let Some(rest) = line.trim_ascii_start().strip_prefix(KEYWORD) else { return false };
        let operands = rest.trim_ascii_end().as_bytes();
        let (written, leftover) = operands.as_chunks::<{ DUMP_STRIDE as usize }>();
        if written.is_empty() || !leftover.is_empty() || !self.errors.is_empty() {
            return false;
        }

        let bytes = &mut self.builder.program.bytes;
        let first = bytes.len();
        // Wrong characters leave bits here, to be tested once, so that the loop has no branch.
        let mut faults = 0;
        bytes.extend(written.iter().map(|[space, high, low]| {
            let high = DIGITS[usize::from(*high)];
            let low = DIGITS[usize::from(*low)];
            faults |= space ^ b' ';
            faults |= (high | low) & NOT_HEX;
            (high << 4) | low
        }));
        if faults != 0 {
            bytes.truncate(first);
            return false;
        }

        let op = Op::Dump { bytes: first as u32..bytes.len() as u32 };
        let keyword_end = offset + line.len() - rest.len();
        let keyword = Span { start: (keyword_end - KEYWORD.len()) as u32, end: keyword_end as u32 };
        if let Err(error) = self.builder.push(&setup.wiring, op, keyword) {
            self.fail(error);
        }
        true
    }
}
