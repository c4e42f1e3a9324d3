//! Changing a script's text: the findings' fixes, and the lines that the pickers set.

use crate::lexer::{Kind, Lexer, Token};
use crate::program::Op;
use crate::{Keyword, Options, Script, compile, literal};
use dotglass_datasheet::{Bus, Controller};
use dotglass_emulator::{Edit, Finding, Place, Span, Step, Timing};

/// Up to this size, a fix is tried before it is offered.
const TRIED_UP_TO: u64 = 40_000;

/// Some text in place of other text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// What goes.
    pub span: Span,
    /// What comes.
    pub text: String,
}

/// A finding's fix, as changes to the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// What it does, for a button.
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<TextEdit>,
}

/// The text after some edits.
pub fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut result = text.to_owned();
    edits.iter().rev().for_each(|edit| result.replace_range(edit.span.range(), &edit.text));
    result
}

fn insertion(at: u32, text: String) -> TextEdit {
    TextEdit { span: Span { start: at, end: at }, text }
}

const HEADER: [&str; 4] = ["module", "bus", "noise", "oscillator"];

/// A line that comes before anything is sent.
struct Opening {
    keyword: &'static str,
    operands: Span,
    /// Where its line break is.
    end: u32,
}

fn opening_lines(text: &str) -> impl Iterator<Item = Opening> {
    let mut offset = 0;
    let statements = text.split_inclusive('\n').filter_map(move |line| {
        let tokens: Vec<_> =
            Lexer::new(line, offset).take(12).filter(|token| token.kind != Kind::Comment).collect();
        offset += line.len();
        let (first, last) = (tokens.first()?, tokens.last()?);
        Some(Opening {
            keyword: Keyword::find(first.text).map_or("", |found| found.name),
            operands: Span { start: first.span.end, end: last.span.end },
            end: (offset - usize::from(line.ends_with('\n'))) as u32,
        })
    });
    statements.take_while(|line| {
        HEADER.contains(&line.keyword) || matches!(line.keyword, "timing" | "clock" | "wait")
    })
}

/// The end of the last line that has to come before anything is sent.
pub fn header_end(text: &str) -> u32 {
    opening_lines(text)
        .filter(|line| HEADER.contains(&line.keyword))
        .last()
        .map_or(0, |line| line.end)
}

/// Sets a `module`, `bus` or `noise` line, and adds it if there is none. Comments are kept.
pub fn set_header(text: &str, keyword: &str, value: &str) -> TextEdit {
    if let Some(line) = opening_lines(text).find(|line| line.keyword == keyword) {
        return TextEdit { span: line.operands, text: format!(" {value}") };
    }
    let before = opening_lines(text).filter(|line| matches!(line.keyword, "module" | "bus")).last();
    match before.filter(|_| keyword != "module") {
        Some(line) => insertion(line.end, format!("\n{keyword} {value}")),
        None => insertion(0, format!("{keyword} {value}\n")),
    }
}

/// Exchanges a character module's 8-bit start-up for the 4-bit one, or the reverse, to suit a bus.
pub fn adapt_start_up(text: &str, bus: Bus) -> Option<TextEdit> {
    let [eight, four] = ["\ncmd 38 38\n", "\ncmd 33 32 28\n"];
    let (old, new) = if bus.carries_nibbles() { (eight, four) } else { (four, eight) };
    let start = text.find(old)? as u32;
    Some(TextEdit { span: Span { start, end: start + old.len() as u32 }, text: new.into() })
}

/// The statement that holds an offset.
struct Statement<'a> {
    indent: &'a str,
    /// The keyword, and what else has to be repeated to go on with the same kind of bytes.
    head: Vec<Token<'a>>,
    operands: Vec<Token<'a>>,
    keyword: Option<&'static str>,
}

impl<'a> Statement<'a> {
    fn at(text: &'a str, offset: u32) -> Option<Self> {
        let start = text.get(..offset as usize)?.rfind('\n').map_or(0, |index| index + 1);
        let line = text[start..].lines().next()?;
        let tokens: Vec<_> = Lexer::new(line, start).collect();
        let mut statements =
            tokens.split(|token| matches!(token.kind, Kind::Open | Kind::Close | Kind::Comment));
        let tokens =
            statements.find(|tokens| tokens.last().is_some_and(|last| last.span.end > offset))?;
        let keyword = Keyword::find(tokens[0].text).map(|keyword| keyword.name);
        let (head, operands) = tokens.split_at(match keyword {
            None => 0,
            Some("cmd" | "data") => 1,
            Some("nibble" | "i2c") => 2.min(tokens.len()),
            Some(_) => tokens.len(),
        });
        Some(Self {
            indent: &line[..line.len() - line.trim_start().len()],
            head: head.into(),
            operands: operands.into(),
            keyword,
        })
    }

    fn start(&self) -> u32 {
        self.head.iter().chain(&self.operands).next().map_or(0, |token| token.span.start)
    }

    fn head_text(&self) -> String {
        match (self.keyword, self.operands.first()) {
            (None, Some(first)) if first.kind == Kind::Text => "data ".into(),
            _ => self.head.iter().flat_map(|token| [token.text, " "]).collect(),
        }
    }

    /// Puts lines before the byte at an offset, cutting the statement in two if that is not its first.
    fn insert(&self, offset: u32, lines: &str, can_cut_i2c: bool) -> TextEdit {
        let next_line = format!("\n{}", self.indent);
        let lines = lines.replace('\n', &next_line) + &next_line;
        let index = self
            .operands
            .iter()
            .position(|token| token.span.end > offset && token.span.start <= offset);
        let Some(index) = index.filter(|_| can_cut_i2c || self.keyword != Some("i2c")) else {
            return insertion(self.start(), lines);
        };
        let (token, head) = (self.operands[index], self.head_text());
        let opening = token.text.chars().next().map_or(0, char::len_utf8) as u32;
        match index.checked_sub(1) {
            _ if token.kind == Kind::Text && offset > token.span.start + opening => {
                insertion(offset, format!("\"{next_line}{lines}{head}\""))
            }
            Some(before) => {
                let gap = Span { start: self.operands[before].span.end, end: token.span.start };
                TextEdit { span: gap, text: format!("{next_line}{lines}{head}") }
            }
            None => insertion(self.start(), lines),
        }
    }
}

/// A byte spelt the way that another is.
fn respell(old: &str, new: u8) -> String {
    match old.as_bytes() {
        [b'0', b'x' | b'X', ..] => format!("{}{new:02X}", &old[..2]),
        [b'$', ..] => format!("${new:02X}"),
        [.., suffix @ (b'h' | b'H')] => format!("{new:02X}{}", char::from(*suffix)),
        [_, _, _, ..] => format!("0b{new:08b}"),
        _ => format!("{new:02X}"),
    }
}

impl Script {
    /// A finding's fix for the text that this script was compiled from, with the same options. There
    /// is none where the bytes are a driver's, or are written in a way that cannot be changed safely.
    pub fn repair(&self, text: &str, options: Options, finding: &Finding) -> Option<Repair> {
        let fix = finding.fix.as_ref().filter(|_| !text.is_empty() && self.errors.is_empty())?;
        let mut edits: Vec<TextEdit> = Vec::new();
        for edit in &fix.edits {
            edits.extend(self.render(text, edit, &fix.edits, finding.code)?);
        }
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        edits.dedup();
        if edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
            return None;
        }
        if self.size() <= TRIED_UP_TO {
            let fixed = compile(&apply(text, &edits), options);
            let remains =
                |after: &Finding| after.code == finding.code && after.count >= finding.count;
            if !fixed.errors.is_empty() || fixed.checked().findings().iter().any(remains) {
                return None;
            }
        }
        Some(Repair { title: fix.title.clone(), edits })
    }

    fn render(&self, text: &str, edit: &Edit, all: &[Edit], code: &str) -> Option<Vec<TextEdit>> {
        Some(vec![match edit {
            Edit::Bus(wiring) => set_header(text, "bus", &wiring.to_string()),
            Edit::Byte { span, old, new } => {
                let written = text
                    .get(span.range())
                    .filter(|written| literal::byte(written) == Some(*old))?;
                TextEdit { span: *span, text: respell(written, *new) }
            }
            Edit::Insert(Place::End, lines) => insertion(
                text.trim_end().len() as u32,
                format!("\n{}", self.paced(lines, u32::MAX)),
            ),
            Edit::Insert(Place::Before(span), lines) => {
                let can_cut_i2c =
                    self.setup.wiring.bus == Bus::Pcf8574 && code == "write-while-busy";
                Statement::at(text, span.start)?.insert(
                    span.start,
                    &self.paced(lines, span.start),
                    can_cut_i2c,
                )
            }
            Edit::AsCommand(span) => {
                // Arguments can only be the first bytes of their statement.
                let statement = Statement::at(text, span.start)
                    .filter(|statement| statement.keyword == Some("data"))?;
                let is_data = |token: &Token| {
                    !all.iter().any(|edit| matches!(edit, Edit::AsCommand(span) if span.range().contains(&(token.span.start as usize))))
                };
                let mut edits = vec![TextEdit { span: statement.head[0].span, text: "cmd".into() }];
                if let Some(index @ 1..) = statement.operands.iter().position(is_data) {
                    let gap = Span {
                        start: statement.operands[index - 1].span.end,
                        end: statement.operands[index].span.start,
                    };
                    edits
                        .push(TextEdit { span: gap, text: format!("\n{}data ", statement.indent) });
                }
                return Some(edits);
            }
        }])
    }

    /// Under exact timing, statements for a controller that can be busy need their waits.
    fn paced(&self, lines: &str, offset: u32) -> String {
        let timing = |(op, span): &(Op, Span)| match op {
            Op::Step(Step::Timing(timing)) if span.start <= offset => Some(*timing),
            _ => None,
        };
        let exact = self.program.ops.iter().rev().find_map(timing) == Some(Timing::Exact);
        match self.setup.controller() {
            _ if !exact || lines.starts_with("wait") => lines.into(),
            Controller::St7066u => {
                format!("wait 2ms\n{}\nwait 2ms", lines.replace('\n', "\nwait 5ms\n"))
            }
            Controller::Nt7108 => format!("timing auto\n{lines}\ntiming exact\nwait 12us"),
            _ => lines.into(),
        }
    }
}
