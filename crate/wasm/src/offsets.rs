//! Between Rust's byte offsets and JavaScript's UTF-16 ones.

use dotglass_emulator::Span;
use dotglass_script::TextEdit;
use serde::Serialize;

/// Both offsets of the end of each character that is not ASCII.
pub struct Offsets(Vec<[u32; 2]>);

#[derive(Clone, Copy, Default, Serialize)]
pub struct Range {
    pub from: u32,
    pub to: u32,
}

#[derive(Serialize)]
pub struct Change {
    from: u32,
    to: u32,
    insert: String,
}

impl Offsets {
    pub fn new(text: &str) -> Self {
        let mut saved = 0;
        let wide = if text.is_ascii() { "" } else { text }
            .char_indices()
            .filter(|(_, character)| !character.is_ascii());
        let ends = wide.map(|(start, character)| {
            saved += character.len_utf8() - character.len_utf16();
            [start + character.len_utf8(), start + character.len_utf8() - saved]
                .map(|offset| offset as u32)
        });
        Self(ends.collect())
    }

    fn convert(&self, offset: u32, from: usize) -> u32 {
        let before = &self.0[..self.0.partition_point(|ends| ends[from] <= offset)];
        before.last().map_or(offset, |ends| ends[1 - from] + (offset - ends[from]))
    }

    pub fn to_rust(&self, offset: u32) -> u32 {
        self.convert(offset, 1)
    }

    pub fn range(&self, span: Span) -> Range {
        Range { from: self.convert(span.start, 0), to: self.convert(span.end, 0) }
    }

    pub fn change(&self, edit: TextEdit) -> Change {
        let Range { from, to } = self.range(edit.span);
        Change { from, to, insert: edit.text }
    }
}
