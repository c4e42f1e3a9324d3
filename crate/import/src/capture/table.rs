//! What all CSV exports share: finding the delimiter and the heading, whatever a spreadsheet has done.

use super::clock;
use super::decoder::Decoder;
use super::reading::cut_off;
use crate::Error;
use csv::{ByteRecord, Reader, ReaderBuilder};
use std::io::{BufRead, Cursor, Read};

const PREAMBLE_SIZE: u64 = 64 << 10;

pub(super) struct Table<'a> {
    /// What stands above the heading, such as sigrok's comments.
    pub preamble: Vec<String>,
    /// Empty if the table has none.
    pub heading: Vec<String>,
    /// The number of cells in the first row.
    pub width: usize,
    pub starts_at_zero: bool,
    reader: Reader<Box<dyn Read + 'a>>,
    row: ByteRecord,
    lines_before: u64,
}

fn cells_of(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader =
        ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let mut cells: Vec<String> =
        record.iter().map(|cell| cell.trim().trim_matches('"').into()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn delimiter_of(line: &str) -> u8 {
    [b'\t', b';', b'|']
        .into_iter()
        .find(|delimiter| line.as_bytes().contains(delimiter))
        .unwrap_or(b',')
}

/// A row of data has a number in it, and a heading or a title does not.
fn is_data(line: &str) -> bool {
    let cells = cells_of(line, delimiter_of(line));
    let is_number = |cell: &String| clock::parse(cell.as_bytes(), 1.0, false).is_some();
    let is_comment = line.trim_start_matches('"').starts_with("; ");
    let names_time = cells.first().is_some_and(|cell| cell.to_lowercase().starts_with("time"));
    !is_comment && !names_time && cells.len() > 1 && cells.iter().any(is_number)
}

impl<'a> Table<'a> {
    pub fn open(text: &'a mut dyn BufRead) -> Result<Self, Error> {
        let mut head = Vec::new();
        text.take(PREAMBLE_SIZE).read_to_end(&mut head)?;
        let (mut lines, mut offset, mut lines_before) = (Vec::new(), 0, 0);
        let first_row =
            head.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).find_map(|bytes| {
                let line = String::from_utf8_lossy(bytes).trim_end_matches(['\n', '\r']).to_owned();
                if is_data(&line) {
                    return Some(line);
                }
                (offset, lines_before) =
                    (offset + bytes.len(), lines_before + u64::from(bytes.ends_with(b"\n")));
                lines.extend(line.contains(char::is_alphanumeric).then_some(line));
                None
            });
        let first_row =
            first_row.ok_or_else(|| Error::format("this table has no rows of numbers"))?;
        let delimiter = delimiter_of(&first_row);
        let is_heading = |line: &mut String| {
            !line.trim_start_matches('"').starts_with(';') && cells_of(line, delimiter).len() > 1
        };
        let heading =
            lines.pop_if(is_heading).map_or(Vec::new(), |line| cells_of(&line, delimiter));
        let rest: Box<dyn Read> = Box::new(Cursor::new(head.split_off(offset)).chain(text));
        let reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(rest);
        let cells = cells_of(&first_row, delimiter);
        let (width, starts_at_zero) = (cells.len(), cells.first().is_some_and(|cell| cell == "0"));
        Ok(Self {
            preamble: lines,
            heading,
            width,
            starts_at_zero,
            reader,
            row: ByteRecord::new(),
            lines_before,
        })
    }

    /// The first column whose heading starts with one of these, in any case.
    pub fn column(&self, starts: &[&str]) -> Option<usize> {
        self.heading
            .iter()
            .position(|name| starts.iter().any(|start| name.to_lowercase().starts_with(start)))
    }

    /// Moves to the next row that is not blank. Returns false at the end.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, Error> {
        loop {
            if !self.reader.read_byte_record(&mut self.row).map_err(std::io::Error::from)? {
                return Ok(false);
            }
            let repeats_heading =
                self.heading.first().is_some_and(|first| first.as_bytes() == self.cell(0));
            if self.row.as_slice().iter().any(|byte| *byte > b' ') && !repeats_heading {
                return Ok(true);
            }
        }
    }

    /// Empty if the row is too short.
    #[inline]
    pub fn cell(&self, column: usize) -> &[u8] {
        match self.row.get(column).unwrap_or_default().trim_ascii() {
            [b'"', inner @ .., b'"'] => inner,
            cell => cell,
        }
    }

    pub fn text(&self, column: usize) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(self.cell(column))
    }

    /// Deals with a row that cannot be read: the last one was cut off, and any other is an error.
    pub fn give_up(
        &mut self,
        column: usize,
        expected: &str,
        decoder: &mut Decoder,
    ) -> Result<(), Error> {
        let line = self.lines_before + self.row.position().map_or(0, csv::Position::line);
        let found: String =
            self.text(column).chars().take(32).filter(|letter| !letter.is_control()).collect();
        if self.advance()? {
            return Err(Error::format(format!(
                "line {line}, column {}: expected {expected}, found `{found}`",
                column + 1
            )));
        }
        decoder.notes.push(cut_off(&format!("line {line}")));
        Ok(())
    }
}
