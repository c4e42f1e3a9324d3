//! What a frozen program saw, as lines of text, and the comparison with the recorded lines.

use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

const MOST_DIFFERENCES_SHOWN: usize = 12;

/// The path of a file under `checks/released`.
pub fn fixture(name: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

#[derive(Default)]
pub struct Transcript {
    lines: Vec<String>,
}

impl Transcript {
    pub fn note(&mut self, label: &str, value: impl Debug) {
        self.lines.push(format!("{label}: {value:?}"));
    }

    /// Draws each row after its number: `.` for off, `#` for on and a hex digit for a grey. A row
    /// stops at its last lit dot, and one that repeats the row above is left out.
    pub fn picture(&mut self, width: usize, levels: &[u8]) {
        self.lines.push(format!("{width} x {} dots", levels.len() / width));
        let mut above = None;
        for (y, row) in levels.chunks(width).enumerate() {
            if above != Some(row) {
                let symbol = |level: &u8| char::from(b".123456789ABCDE#"[usize::from(*level)]);
                let drawn: String = row.iter().map(symbol).collect();
                self.lines.push(format!("{y:3} |{}", drawn.trim_end_matches('.')));
            }
            above = Some(row);
        }
    }

    /// Says how this differs from a recording, if it does. With `DOTGLASS_RECORD` set, a missing
    /// recording is made first. One that exists is never replaced.
    pub fn difference_from(&self, path: &Path) -> Option<String> {
        if std::env::var_os("DOTGLASS_RECORD").is_some() && !path.exists() {
            fs::write(path, self.lines.join("\n") + "\n").unwrap();
        }
        let name = path.display();
        let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{name}: {error}"));
        let recorded: Vec<_> = text.lines().collect();
        let mut differences = Vec::new();
        for index in 0..recorded.len().max(self.lines.len()) {
            let released = recorded.get(index).copied().unwrap_or("(no line)");
            let today = self.lines.get(index).map_or("(no line)", String::as_str);
            if released != today {
                differences.push((index + 1, released, today));
            }
        }
        let (first_line, ..) = differences.first()?;
        let mut report = format!("{name}: {} lines differ", differences.len());
        report += &format!(", from line {first_line}\nreleased:");
        differences.truncate(MOST_DIFFERENCES_SHOWN);
        for (_, released, _) in &differences {
            report += &format!("\n  {released}");
        }
        report += "\ntoday:";
        for (_, _, today) in &differences {
            report += &format!("\n  {today}");
        }
        Some(report)
    }
}

/// Runs a program, and fails unless it sees what the recording has.
pub fn assert_as_recorded(recording: &str, program: fn(&mut Transcript)) {
    let mut transcript = Transcript::default();
    program(&mut transcript);
    if let Some(difference) = transcript.difference_from(&fixture(recording)) {
        panic!("{difference}");
    }
}
