//! What each line does, in a few words.

use crate::lexer::Lexer;
use crate::{Keyword, Lines, Steps};
use dotglass_datasheet::instruction::Encoded;
use dotglass_emulator::{Action, Answers, Cursor, Device, Event, Outcome, Timeline, Transfer};
use std::ops::Range;

const MOST_PHRASES: usize = 8;
const MOST_ANSWERS: usize = 16;
/// A line with more transfers is described by its first ones.
const MOST_TRANSFERS: usize = 40_000;
/// Up to here, carrying on is quicker than seeking.
const NEAR: usize = 1024;

#[derive(Debug, PartialEq)]
enum Phrase {
    Instruction { opcode: u8, first: u8, bytes: Encoded },
    Wrote { count: usize, place: String },
    Said(String),
}

#[derive(Default)]
struct Summary {
    /// Each with how often it came in a row.
    phrases: Vec<(Phrase, usize)>,
    cut: bool,
    answers: Vec<u8>,
    bytes: usize,
    /// For a line that has no whole byte.
    fragment: Option<String>,
}

impl Summary {
    fn add(&mut self, transfer: &Transfer, outcome: &Outcome, device: &Device) {
        self.bytes +=
            usize::from(matches!(outcome.event, Event::Instruction { .. } | Event::Wrote { .. }));
        let meaning = || device.meaning(transfer, outcome);
        let phrase = match (outcome.event, self.phrases.last_mut()) {
            _ if self.cut => return,
            (
                Event::Instruction { index: 1.., byte, .. },
                Some((Phrase::Instruction { bytes, .. }, 1)),
            ) => return bytes.push(byte),
            (Event::Wrote { .. }, Some((Phrase::Wrote { count, .. }, _))) => return *count += 1,
            (Event::Instruction { opcode, index, byte }, _) => {
                Phrase::Instruction { opcode, first: index, bytes: [byte].into_iter().collect() }
            }
            (Event::Wrote { cell, twin, .. }, _) => Phrase::Wrote {
                count: 1,
                place: device.name_cell(cell) + if twin.is_some() { " and its twin" } else { "" },
            },
            (Event::Read { cell: Some(_), .. }, _) if !self.answers.is_empty() => return,
            (Event::Framing | Event::Control(_) | Event::HalfByte(_), _) => {
                if transfer.action != Action::I2cStop && self.phrases.is_empty() {
                    self.fragment = Some(meaning());
                }
                return;
            }
            _ => Phrase::Said(meaning()),
        };
        let takes_arguments = |opcode| {
            device
                .setup()
                .controller()
                .instruction(opcode)
                .is_some_and(|found| found.arguments() > 0)
        };
        let complete =
            !matches!(phrase, Phrase::Instruction { opcode, .. } if takes_arguments(opcode));
        let full = self.phrases.len() == MOST_PHRASES;
        match self.phrases.last_mut() {
            Some((last, times)) if *last == phrase && complete => *times += 1,
            _ if full => self.cut = true,
            _ => self.phrases.push((phrase, 1)),
        }
    }

    fn text(self, device: &Device, by_driver: bool) -> Option<String> {
        let counted = |count: usize| format!("{count} byte{}", if count == 1 { "" } else { "s" });
        if by_driver && self.bytes > 0 {
            return Some(format!("The driver sends {}", counted(self.bytes)));
        }
        let describe = |(phrase, times): (Phrase, usize)| {
            let text = match phrase {
                Phrase::Instruction { opcode, first, bytes } => device
                    .setup()
                    .controller()
                    .instruction(opcode)?
                    .describe_from(first.into(), &bytes)
                    .to_string(),
                Phrase::Wrote { count, place } => format!("{} to {place}", counted(count)),
                Phrase::Said(text) => text,
            };
            Some(if times > 1 { format!("{text} (×{times})") } else { text })
        };
        let mut parts: Vec<_> = self
            .phrases
            .into_iter()
            .filter_map(describe)
            .chain(self.cut.then(|| "…".into()))
            .collect();
        if !self.answers.is_empty() {
            let answers: String =
                self.answers.iter().take(MOST_ANSWERS).map(|byte| format!(" {byte:02X}")).collect();
            parts.insert(
                0,
                format!("→{answers}{}", if self.answers.len() > MOST_ANSWERS { " …" } else { "" }),
            );
        }
        if parts.is_empty() { self.fragment } else { Some(parts.join(" · ")) }
    }
}

/// A cursor, and the transfer that it has just done but that nobody has dealt with.
struct Reader {
    cursor: Cursor<Steps>,
    ahead: Option<(Transfer, Outcome)>,
}

impl Reader {
    fn at(timeline: &Timeline<Steps>, offset: u32) -> Self {
        let mut cursor = timeline.seek(timeline.position_of(offset));
        Self { ahead: cursor.next(), cursor }
    }

    fn skip_to(&mut self, timeline: &Timeline<Steps>, offset: u32) {
        for _ in 0..NEAR {
            if self.ahead.is_none_or(|(transfer, _)| transfer.span.end > offset) {
                return;
            }
            self.ahead = self.cursor.next();
        }
        *self = Self::at(timeline, offset);
    }
}

/// The meaning of each of some lines, counted from 0, on its first pass. A frame's bytes count for
/// its last drawing statement.
pub fn annotate(
    text: &str,
    lines: &Lines,
    timeline: &Timeline<Steps>,
    wanted: Range<usize>,
) -> Vec<(usize, String)> {
    let mut reader = Reader::at(timeline, lines.range(wanted.start).start as u32);
    let describe = |line: usize| {
        let range = lines.range(line);
        reader.skip_to(timeline, range.start as u32);
        let (mut summary, mut answers) =
            (Summary::default(), Answers::new(reader.cursor.device().setup().wiring));
        let mut reached = range.start as u32 + 1;
        for count in 0.. {
            // Going backwards is the next pass of a loop.
            let within = |(transfer, _): &(Transfer, _)| {
                (reached..=range.end as u32).contains(&transfer.span.end)
            };
            let Some((transfer, outcome)) = reader.ahead.filter(within) else { break };
            if count == MOST_TRANSFERS {
                summary.cut = true;
                break;
            }
            summary.add(&transfer, &outcome, reader.cursor.device());
            summary.answers.extend(answers.take(&transfer, &outcome));
            (reached, reader.ahead) = (transfer.span.end, reader.cursor.next());
        }
        let keyword =
            Lexer::new(&text[range], 0).next().and_then(|first| Keyword::find(first.text));
        Some((
            line,
            summary.text(reader.cursor.device(), keyword.is_some_and(Keyword::uses_driver))?,
        ))
    };
    wanted.filter_map(describe).collect()
}
