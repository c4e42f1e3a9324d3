//! Nearly all of a long script is lines such as `data 00 7F FF`, which are read here without tokens.

use super::Parser;
use crate::program::Op;
use dotglass_emulator::Span;

const KEYWORD: &str = "data";
const NOT_HEX: u8 = 0xF0;

static DIGITS: [u8; 256] = {
    let (mut digits, mut code) = ([NOT_HEX; 256], 0);
    while code < 256 {
        if let Some(value) = (code as u8 as char).to_digit(16) {
            digits[code] = value as u8;
        }
        code += 1;
    }
    digits
};

impl Parser {
    /// Returns false, having done nothing, for a line of any other form.
    #[inline]
    pub(super) fn take_dump(&mut self, line: &str, offset: usize) -> bool {
        let (Some(setup), Some(rest)) =
            (&self.setup, line.trim_ascii_start().strip_prefix(KEYWORD))
        else {
            return false;
        };
        let (items @ [_, ..], []) = rest.trim_ascii_end().as_bytes().as_chunks::<3>() else {
            return false;
        };
        let (bytes, mut faults) =
            (&mut self.builder.program.bytes, u8::from(!self.errors.is_empty()));
        let first = bytes.len();
        bytes.extend(items.iter().map(|[space, high, low]| {
            let [high, low] = [high, low].map(|digit| DIGITS[usize::from(*digit)]);
            faults |= (space ^ b' ') | (high | low) & NOT_HEX;
            high << 4 | low
        }));
        if faults != 0 {
            bytes.truncate(first);
            return false;
        }
        let (op, end) =
            (Op::Dump(first as u32..bytes.len() as u32), offset + line.len() - rest.len());
        let keyword = Span { start: (end - KEYWORD.len()) as u32, end: end as u32 };
        if let Err(error) = self.builder.push(&setup.wiring, op, keyword) {
            self.fail(error);
        }
        true
    }
}
