//! From offsets in a text to lines and columns, and back.

use std::ops::Range;

/// Where a text's lines start.
#[derive(Clone, Debug)]
pub struct Lines {
    starts: Vec<u32>,
    length: usize,
}

impl Lines {
    /// Indexes a text.
    pub fn new(text: &str) -> Self {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        Self { starts: [0].into_iter().chain(breaks).collect(), length: text.len() }
    }

    /// The line, counted from 0, that holds an offset.
    pub fn line_of(&self, offset: u32) -> usize {
        self.starts.partition_point(|start| *start <= offset) - 1
    }

    /// A line without its break; empty past the last.
    pub fn range(&self, line: usize) -> Range<usize> {
        let start = match self.starts.get(line) {
            Some(start) => *start as usize,
            None => self.length,
        };
        let end = match self.starts.get(line.saturating_add(1)) {
            Some(next_start) => *next_start as usize - 1,
            None => self.length,
        };
        start..end
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, text: &str, offset: u32) -> (usize, usize) {
        let line = self.line_of(offset);
        let before = text.get(self.range(line).start..offset as usize).unwrap_or("");
        (line + 1, before.chars().count() + 1)
    }
}
