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
        let start = self.starts.get(line).map_or(self.length, |start| *start as usize);
        start
            ..self.starts.get(line.saturating_add(1)).map_or(self.length, |next| *next as usize - 1)
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, text: &str, offset: u32) -> (usize, usize) {
        let line = self.line_of(offset);
        (
            line + 1,
            text.get(self.range(line).start..offset as usize)
                .map_or(0, |before| before.chars().count())
                + 1,
        )
    }
}
