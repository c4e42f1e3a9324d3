//! Errors in a script, and the pieces that their messages are made of.

use crate::FULL;
use dotglass_emulator::Span;

/// No name is suggested for a word of more bytes than this.
const LONGEST_MISSPELLING: usize = 40;
/// How many characters of the user's text a message shows.
const LONGEST_QUOTATION: usize = 24;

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
        let message = if FULL { message.into() } else { String::new() };
        Self { message, ..Self::wordless(span) }
    }

    /// A syntax error with no message, which is all that the small viewer gives.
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
        let suggestion = if FULL { suggestion.map(Into::into) } else { None };
        Self { suggestion, ..self }
    }
}

/// The choice that a word is most likely a misspelling or an abbreviation of. The first wins a tie.
pub(crate) fn nearest<'a>(
    word: &str,
    choices: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if !FULL || word.len() > LONGEST_MISSPELLING {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let mut nearest = None;
    let mut least = usize::MAX;
    for choice in choices {
        if let Some(distance) = distance(&word, choice)
            && distance < least
        {
            nearest = Some(choice);
            least = distance;
        }
    }
    nearest
}

/// How many typing mistakes a word is from a choice, or `None` if it is too far to be meant for it.
fn distance(word: &str, choice: &str) -> Option<usize> {
    const LETTERS_PER_MISTAKE: usize = 4;
    const SHORTEST_PREFIX: usize = 3;
    /// Where one is the start of the other, that ranks as this many mistakes.
    const PREFIX_DISTANCE: usize = 3;

    let mistakes = strsim::osa_distance(word, choice);
    if mistakes <= word.len().div_ceil(LETTERS_PER_MISTAKE) {
        return Some(mistakes);
    }
    let is_prefix = choice.starts_with(word) || word.starts_with(choice);
    if is_prefix && word.len() >= SHORTEST_PREFIX {
        return Some(PREFIX_DISTANCE);
    }
    None
}

/// `a, b or c`.
pub(crate) fn listed<'a>(choices: impl IntoIterator<Item = &'a str>) -> String {
    let mut choices: Vec<_> = choices.into_iter().collect();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last.into() } else { words!("{} or {last}", choices.join(", ")) }
}

/// The user's text for a message: cut short, and with control characters escaped for terminals.
pub(crate) fn quoted(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(LONGEST_QUOTATION) {
        if character.is_control() {
            shown.extend(character.escape_unicode());
        } else {
            shown.push(character);
        }
    }
    let ellipsis = if characters.next().is_some() { "…" } else { "" };
    words!("`{shown}{ellipsis}`")
}
