//! From text to a script that can run, all at once or a slice at a time.

use crate::parse::{self, Parsed, Parser};
use crate::program::{Op, Program};
use crate::scene::Lowering;
use crate::{Error, Steps, limits};
use dotglass_datasheet::Part;
use dotglass_emulator::{Run, Setup, Span, Timeline, Timing, Violation, Wiring};
use std::rc::Rc;

/// What is known apart from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Overrides `module`.
    pub part: Option<Part>,
    /// Overrides `bus`.
    pub wiring: Option<Wiring>,
    /// Overrides `timing`.
    pub timing: Option<Timing>,
    /// Overrides `noise`.
    pub noise: Option<bool>,
    /// For a text with no `module`.
    pub fallback_part: Option<Part>,
}

impl Options {
    /// Reads what would follow `module`.
    pub fn parse_part(text: &str) -> Result<Part, Error> {
        parse::part(text.trim(), Span::default())
    }

    /// Reads what would follow `bus`.
    pub fn parse_wiring(text: &str) -> Result<Wiring, Error> {
        parse::wiring_from(text)
    }
}

/// A text's traffic, up to its first error.
#[derive(Clone, Debug)]
pub struct Script {
    /// The module and its wiring.
    pub setup: Setup,
    /// In the order of the text.
    pub errors: Vec<Error>,
    pub(crate) program: Rc<Program>,
    pub(crate) missing: Vec<(Span, char, u8)>,
    pub(crate) measured: Vec<(Span, Violation)>,
}

impl Script {
    /// Its steps.
    pub fn steps(&self) -> Steps {
        Steps::new(self.program.clone(), self.setup.wiring)
    }

    /// Whether one is a clone of the other.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.program, &other.program)
    }

    /// A run from power-on.
    pub fn run(&self) -> Run<Steps> {
        Run::new(self.setup, self.steps())
    }

    /// A timeline that has yet to be loaded.
    pub fn timeline(&self) -> Timeline<Steps> {
        let mut timeline = Timeline::new(self.setup, self.steps());
        self.missing.iter().for_each(|(span, character, sent)| {
            timeline.checker().note_missing(*span, *character, *sent)
        });
        for (span, violation) in &self.measured {
            timeline.checker().note_measured(*span, *violation);
        }
        timeline
    }

    /// A timeline that has been loaded to its end.
    pub fn checked(&self) -> Timeline<Steps> {
        let mut timeline = self.timeline();
        timeline.load(usize::MAX);
        timeline
    }

    /// About how many steps it has, for showing progress.
    pub fn size(&self) -> u64 {
        self.program.size
    }
}

/// Compiles a text all at once.
pub fn compile(text: &str, options: Options) -> Script {
    Compiler::new(options).finish(text)
}

/// Compiles a text a slice at a time, so that a page stays responsive.
pub struct Compiler {
    phase: Phase,
    pub(crate) calls_only: bool,
}

enum Phase {
    Parsing(Box<Parser>, usize),
    Lowering(Box<Lowering>, Box<Script>),
    Done,
}

impl Compiler {
    /// Before the first line.
    pub fn new(options: Options) -> Self {
        Self { phase: Phase::Parsing(Box::new(Parser::new(options)), 0), calls_only: false }
    }

    /// Works through about so many bytes of the text, which must be the same each time. Returns the
    /// script once, when it is finished.
    pub fn advance(&mut self, text: &str, bytes: usize) -> Option<Script> {
        match std::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Parsing(mut parser, mut offset) => {
                if text.len() > limits::SOURCE_SIZE {
                    parser.fail(Error::too_large());
                }
                let until = offset.saturating_add(bytes);
                for line in text[offset..].split_inclusive('\n') {
                    if parser.gave_up {
                        break;
                    }
                    if offset >= until {
                        self.phase = Phase::Parsing(parser, offset);
                        return None;
                    }
                    parser.line(line, offset);
                    offset += line.len();
                }
                let Parsed { setup, program, errors, missing, measured } = parser.finish();
                let script = |program| Script {
                    setup,
                    errors,
                    program: Rc::new(program),
                    missing,
                    measured,
                };
                if !program.ops.iter().any(|(op, _)| matches!(op, Op::Call(..))) {
                    return Some(script(program));
                }
                let lowering = Box::new(Lowering::new(program, &setup, self.calls_only));
                self.phase = Phase::Lowering(lowering, Box::new(script(Program::default())));
            }
            Phase::Lowering(mut lowering, mut script) => {
                if lowering.advance(bytes as u64) {
                    let (program, error) = lowering.finish();
                    script.errors.splice(..0, error);
                    return Some(Script { program: Rc::new(program), ..*script });
                }
                self.phase = Phase::Lowering(lowering, script);
            }
            Phase::Done => {}
        }
        None
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self, text: &str) -> f32 {
        match &self.phase {
            Phase::Parsing(_, offset) => *offset as f32 / text.len().max(1) as f32,
            Phase::Lowering(lowering, _) => lowering.progress(),
            Phase::Done => 1.0,
        }
    }

    pub(crate) fn finish(mut self, text: &str) -> Script {
        loop {
            if let Some(script) = self.advance(text, usize::MAX) {
                return script;
            }
        }
    }
}
