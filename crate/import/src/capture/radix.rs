//! Bytes in a decoded export, which follow the radix that was on the screen.

use crate::Error;

/// A cell's value as bare hex, as decimal and as ASCII.
#[derive(Clone, Copy)]
pub(super) struct Cell([u8; 3]);

impl Cell {
    pub fn value(self, radix: usize) -> u8 {
        self.0[radix]
    }
}

/// The radixes that every cell so far can be read in.
#[derive(Default)]
pub(super) struct Radixes {
    ruled_out: [bool; 3],
    /// The first cell whose value depends on the radix.
    example: Option<String>,
}

fn ascii(text: &str) -> Option<u8> {
    match (text, text.as_bytes()) {
        ("COMMA", _) => Some(b','),
        ("' '", _) => Some(b' '),
        (_, [b'\\', code]) => {
            b"0\0t\tn\nr\r".chunks(2).find(|pair| pair[0] == *code).map(|pair| pair[1])
        }
        (_, [character]) => Some(*character),
        _ => text.strip_prefix('\'')?.strip_suffix('\'')?.parse().ok(),
    }
}

impl Radixes {
    pub fn read(&mut self, text: &str) -> Option<Cell> {
        // "ASCII & Hex" puts the hex in brackets, and binary comes in groups of four.
        let marked =
            text.rfind("(0x").map_or(text, |index| text[index + 1..].trim_end_matches(')'));
        let marked = match marked.get(..2) {
            Some("0x" | "0X") if marked.len() >= 4 => u8::from_str_radix(&marked[2..], 16).ok(),
            Some("0b") if marked.len() > 2 => {
                u8::from_str_radix(&marked[2..].replace(' ', ""), 2).ok()
            }
            _ => None,
        };
        if let Some(byte) = marked {
            return Some(Cell([byte; 3]));
        }
        let hex = u8::from_str_radix(text, 16).ok().filter(|_| text.len() == 2);
        let decimal = text.parse().ok().filter(|_| text == "0" || !text.starts_with(['0', '+']));
        let values = [hex, decimal, ascii(text)];
        let ruled_out =
            std::array::from_fn(|radix| self.ruled_out[radix] || values[radix].is_none());
        self.ruled_out = Some(ruled_out).filter(|ruled_out| ruled_out.contains(&false))?;
        self.example.get_or_insert_with(|| text.into());
        Some(Cell(values.map(Option::unwrap_or_default)))
    }

    pub fn choose(&self) -> Result<usize, Error> {
        let mut left = (0..3).filter(|radix| !self.ruled_out[*radix]);
        match (left.next(), left.next(), &self.example) {
            (_, Some(_), Some(example)) => Err(Error::format(format!(
                "the radix is ambiguous: nothing says whether values such as `{example}` are hex, decimal or ASCII. \
                 Show the analyser's results in hexadecimal, and export again"
            ))),
            (radix, ..) => Ok(radix.unwrap_or_default()),
        }
    }
}
