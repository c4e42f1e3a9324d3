use crate::FULL;
use dotglass_emulator::Span;

/// Why some text cannot be run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// `syntax`, `limit` or `encoding`.
    pub code: &'static str,
    /// The text at fault.
    pub span: Span,
    /// What was found, and what was expected.
    pub message: String,
    /// What was probably meant in place of that text.
    pub suggestion: Option<String>,
}

impl Error {
    #[inline(always)]
    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self { message: if FULL { message.into() } else { String::new() }, ..Self::wordless(span) }
    }

    pub(crate) fn wordless(span: Span) -> Self {
        Self { code: "syntax", span, message: String::new(), suggestion: None }
    }

    #[inline(always)]
    pub(crate) fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { code: "limit", ..Self::syntax(span, message) }
    }

    pub(crate) fn too_large() -> Self {
        Self::limit(Span::default(), "the script is larger than the limit of 64 MiB")
    }

    pub(crate) fn suggesting(self, suggestion: Option<impl Into<String>>) -> Self {
        Self { suggestion: suggestion.filter(|_| FULL).map(Into::into), ..self }
    }
}

/// The choice that a word is a slip of the finger away from, or the start of.
pub(crate) fn nearest<'a>(
    word: &str,
    choices: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if !FULL || word.len() > 40 {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let distance = |choice: &str| match strsim::osa_distance(&word, choice) {
        slips if slips <= word.len().div_ceil(4) => Some(slips),
        _ => (word.len() >= 3 && (choice.starts_with(&word) || word.starts_with(choice)))
            .then_some(3),
    };
    choices
        .into_iter()
        .filter_map(|choice| Some((distance(choice)?, choice)))
        .min_by_key(|pair| pair.0)
        .map(|pair| pair.1)
}

/// `a, b or c`.
pub(crate) fn listed<'a>(choices: impl IntoIterator<Item = &'a str>) -> String {
    let mut choices: Vec<_> = choices.into_iter().collect();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last.into() } else { words!("{} or {last}", choices.join(", ")) }
}

/// Users' text for a message: short, and with nothing in it that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().take(24) {
        if character.is_control() {
            shown.extend(character.escape_unicode())
        } else {
            shown.push(character)
        }
    }
    words!("`{shown}{}`", if text.chars().nth(24).is_some() { "…" } else { "" })
}
