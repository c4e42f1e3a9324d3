//! `dotglass explain`.

use crate::input::Input;
use std::io::{self, Write};

pub fn explain(input: &Input, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{:>13}  {:>6}  {:<18}  Meaning", "Time, ms", "Line", "Transfer")?;
    let mut run = input.script.run();
    while let Some((transfer, outcome)) = run.next() {
        let (time, span) = (input.milliseconds(transfer.time), input.locate(transfer.span));
        let line = input.lines.line_of(span.end.saturating_sub(1)) + 1;
        let (action, meaning) =
            (transfer.action.to_string(), run.device().meaning(&transfer, &outcome));
        writeln!(out, "{time:>13}  {line:>6}  {action:<18}  {meaning}")?;
    }
    Ok(())
}
