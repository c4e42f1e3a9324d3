//! Where an imported script came from.

use dotglass_emulator::Span;

#[derive(Default)]
pub struct Origin {
    /// The C source; empty for a capture, whose reports show the script.
    pub source: String,
    /// Where in the script each call's statements start, with the call's place.
    pub calls: Vec<(usize, Span)>,
    /// What a capture's clock read at power-on.
    pub time_zero: Option<i64>,
}

impl Origin {
    /// The C call that made a part of the script.
    pub fn call_at(&self, span: Span) -> Span {
        let before =
            &self.calls[..self.calls.partition_point(|(start, _)| *start <= span.start as usize)];
        before.last().map(|(_, call)| *call).unwrap_or_default()
    }
}
