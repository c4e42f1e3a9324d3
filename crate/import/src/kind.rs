//! Telling files apart by their content.

/// How much of a file [`Kind::of`] needs.
pub const HEAD_SIZE: usize = 64 << 10;

/// What a file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An `.lcd` script, or nothing else that is known.
    Script,
    /// C or Arduino source.
    C,
    /// A zip, as a sigrok session is.
    Zip,
    /// A value change dump.
    Vcd,
    /// A table of samples or of decoded bytes.
    Csv,
    /// Saleae's binary export.
    SaleaeBinary,
}

impl Kind {
    /// Judges by the start of a file.
    pub fn of(head: &[u8]) -> Self {
        if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
            return Self::Zip;
        }
        if head.starts_with(b"<SALEAE>") {
            return Self::SaleaeBinary;
        }
        // Without its zeros and what is not ASCII, any encoding reads well enough to judge.
        let ascii = head.iter().take(HEAD_SIZE).filter(|byte| (1..0x80).contains(*byte));
        let text: String = ascii.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
        if text.bytes().filter(|byte| matches!(byte, 1..=3 | 14..=25)).count() > text.len() / 16 {
            return Self::Script;
        }
        let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        // These are also comments of a script, so any other line outweighs them.
        let is_directive =
            |line: &str| line.starts_with("#define ") || line.starts_with("#pragma ");
        let has_only_those = lines.clone().any(is_directive)
            && lines.clone().all(|line| line.starts_with(['#', '/']));
        lines
            .enumerate()
            .find_map(|(index, line)| Self::of_line(line, index))
            .unwrap_or(if has_only_those { Self::C } else { Self::Script })
    }

    fn of_line(line: &str, index: usize) -> Option<Self> {
        let starts =
            |text: &str, starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        let code = without_texts_and_comments(line);
        if starts(line, &["$date", "$version", "$timescale", "$comment", "$scope", "$var "]) {
            Some(Self::Vcd)
        } else if index < 20 && is_table_row(&line.replace('"', "")) {
            Some(Self::Csv)
        } else if starts(line, &["/*", "#include<", "#include\"", "#include <", "#include \""])
            || [");", "){", "={", "};", "];"].iter().any(|mark| code.contains(mark))
        {
            Some(Self::C)
        } else {
            (starts(line, &["module ", "cmd ", "data "]) && !code.contains([';', '(', '=']))
                .then_some(Self::Script)
        }
    }

    /// The kind in words.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Script => "a script",
            Self::C => "C source",
            Self::Zip => "a sigrok session",
            Self::Vcd => "a VCD capture",
            Self::Csv => "a CSV capture",
            Self::SaleaeBinary => "a binary export",
        }
    }
}

/// Also without spaces.
fn without_texts_and_comments(line: &str) -> String {
    let code: String = line.split('"').step_by(2).collect();
    let code = code.split('#').next().and_then(|code| code.split("//").next());
    code.unwrap_or_default().split_whitespace().collect()
}

fn is_table_row(line: &str) -> bool {
    let cells: Vec<_> =
        line.split([',', ';', '\t', '|']).map(str::trim).filter(|cell| !cell.is_empty()).collect();
    let is_bit = |cell: &&str| matches!(*cell, "0" | "1");
    let is_time = |cell: &&str| {
        let word = cell.split(|letter: char| !letter.is_ascii_alphabetic() && letter != '_').next();
        word.is_some_and(|word| {
            matches!(word, "time" | "timestamp" | "sample" | "samples" | "logic")
                || word.ends_with("seconds")
        })
    };
    let is_code = line.starts_with(['#', '/']) || line.ends_with(");") || line.contains(['{', '=']);
    // Bits alone are also a script's bytes, which a fraction or an offset of time is not.
    let is_sample = cells.len() > 2 && cells[0].contains('.') && cells[1..].iter().all(is_bit);
    let names_pins = cells.len() > 1
        && cells.iter().all(|cell| !cell.contains(' ') && crate::names::pin_of(cell).is_some())
        && cells.iter().any(|cell| dotglass_script::parse_byte(cell).is_none());
    !is_code
        && ((line.starts_with(';') && (line.contains("libsigrok") || line.contains("samplerate:")))
            || (cells.len() > 1
                && (is_time(&cells[0])
                    || cells
                        .iter()
                        .any(|cell| matches!(*cell, "start_time" | "time [s]" | "time[s]"))))
            || is_sample
            || names_pins)
}
