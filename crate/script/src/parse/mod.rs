//! From lines to a program. After an error the program stays as it was, and only errors are collected.

mod calls;
mod dump;
mod header;
mod operands;
mod traffic;

pub(crate) use header::{part, wiring_from};

use crate::error::{nearest, quoted};
use crate::lexer::{Kind, Token};
use crate::program::{Builder, Op, Program};
use crate::{Error, FULL, KEYWORDS, Keyword, Options, limits, literal};
use dotglass_datasheet::{Bus, limits::Limit};
use dotglass_emulator::{Setup, Span, Step, Timing, Violation};
use header::Header;
use operands::Operands;

const MOST_ERRORS: usize = 20;

/// What a text comes to.
pub(crate) struct Parsed {
    pub setup: Setup,
    pub program: Program,
    pub errors: Vec<Error>,
    /// Characters that the ROM lacks, with the code that was sent for each.
    pub missing: Vec<(Span, char, u8)>,
    pub measured: Vec<(Span, Violation)>,
}

pub(crate) struct Parser {
    options: Options,
    header: Header,
    /// Settled by the first statement that needs it.
    setup: Option<Setup>,
    builder: Builder,
    loops: Vec<(u32, Span)>,
    errors: Vec<Error>,
    missing: Vec<(Span, char, u8)>,
    measured: Vec<(Span, Violation)>,
    image_bytes: usize,
    /// Further errors would only follow from the last.
    pub gave_up: bool,
}

impl Parser {
    pub fn new(options: Options) -> Self {
        let (header, builder, loops, errors, missing) = Default::default();
        let mut parser = Self {
            options,
            header,
            setup: None,
            builder,
            loops,
            errors,
            missing,
            measured: Vec::new(),
            image_bytes: 0,
            gave_up: false,
        };
        parser
            .builder
            .program
            .ops
            .extend(options.timing.map(|timing| (Op::Step(Step::Timing(timing)), Span::default())));
        parser
    }

    pub fn fail(&mut self, error: Error) {
        self.gave_up |=
            error.code == "limit" || self.setup.is_none() || self.errors.len() + 1 == MOST_ERRORS;
        self.errors.push(error);
    }

    pub fn line(&mut self, line: &str, offset: usize) {
        if self.take_dump(line, offset) {
            return;
        }
        let mut operands = Operands::new(line, offset);
        while let Some(first) = operands.ahead() {
            if let Err(error) = self.statement(first, &mut operands) {
                // Keeps the braces paired, so that one slip gives one error.
                for token in crate::lexer::Lexer::new(line, offset)
                    .filter(|token| token.span.start >= error.span.start)
                {
                    match token.kind {
                        Kind::Open => self.loops.push((1, token.span)),
                        Kind::Close => _ = self.loops.pop(),
                        _ => {}
                    }
                }
                return self.fail(error);
            }
        }
    }

    pub fn finish(mut self) -> Parsed {
        let (setup, error) = self.setup.map_or_else(
            || self.header.setup(&self.options, Span::default()),
            |setup| (setup, None),
        );
        let unclosed =
            self.loops.last().map(|(_, span)| Error::syntax(*span, "this loop has no closing `}`"));
        self.errors.extend(error.or(unclosed).filter(|_| !self.gave_up));
        let Self { builder, errors, missing, measured, .. } = self;
        Parsed { setup, program: builder.finish(), errors, missing, measured }
    }

    fn statement(&mut self, first: Token, operands: &mut Operands) -> Result<(), Error> {
        let keyword = Keyword::find(first.text);
        match (first.kind, keyword.map(|keyword| keyword.name)) {
            (Kind::Close, _) => {
                operands.skip();
                let (times, _) = self
                    .loops
                    .pop()
                    .ok_or_else(|| Error::syntax(first.span, "this `}` closes no `repeat N {`"))?;
                return if self.errors.is_empty() {
                    self.builder.close_loop(times.into())
                } else {
                    Ok(())
                };
            }
            (_, Some(name @ ("module" | "bus" | "noise" | "oscillator"))) => {
                if self.setup.is_some() {
                    return Err(Error::syntax(
                        first.span,
                        words!("`{name}` has to come before anything is sent"),
                    ));
                }
                operands.skip();
                self.header.read(name, operands, &self.options)?;
                return operands.end();
            }
            (_, Some(name @ ("timing" | "clock" | "wait"))) => {
                operands.skip();
                return self.pace(name, operands);
            }
            (Kind::Word, None) if literal::byte(first.text).is_none() => {
                // A slip in the header would make nonsense of the rest; any other is worth going on from.
                if self.header.has_module(&self.options) {
                    self.settle(first.span)?;
                }
                return Err(unknown_statement(&first));
            }
            _ => {}
        }
        let setup = self.settle(first.span)?;
        let Some(keyword) = keyword else { return self.bare_bytes(first, operands, &setup) };
        if let Some(objection) = keyword.objection(setup.module()) {
            return Err(Error::syntax(
                first.span,
                words!(
                    "`{}` {objection}, so the {} cannot take it",
                    keyword.name,
                    setup.module().id
                ),
            ));
        }
        operands.skip();
        match keyword.name {
            "repeat" => self.open_loop(operands),
            "measured" if FULL => self.measurement(operands, &setup),
            name @ ("cmd" | "data" | "nibble" | "i2c" | "read" | "chip" | "reset") => {
                self.traffic(name, operands, &setup)
            }
            name => self.call(name, operands, &setup),
        }
    }

    fn settle(&mut self, at: Span) -> Result<Setup, Error> {
        if let Some(setup) = self.setup {
            return Ok(setup);
        }
        let (setup, error) = self.header.setup(&self.options, at);
        error.map_or_else(|| Ok(*self.setup.insert(setup)), Err)
    }

    /// Adds the op of a statement that has been read to its end.
    fn add(&mut self, op: Op, span: Span, operands: &Operands) -> Result<(), Error> {
        operands.end()?;
        let wiring =
            self.setup.map_or(dotglass_emulator::Wiring::new(Bus::Spi4), |setup| setup.wiring);
        if self.errors.is_empty() { self.builder.push(&wiring, op, span) } else { Ok(()) }
    }

    fn pace(&mut self, keyword: &str, operands: &mut Operands) -> Result<(), Error> {
        let start = operands.last;
        let step = match keyword {
            "wait" => Step::Wait(operands.time()?),
            "clock" => Step::Clock(operands.frequency(1..=1_000_000_000)?),
            _ => {
                let written = operands
                    .choice(&[Timing::Auto, Timing::Exact].map(|timing| (timing.name(), timing)))?;
                Step::Timing(self.options.timing.unwrap_or(written))
            }
        };
        self.add(Op::Step(step), start.to(operands.last), operands)
    }

    /// The limit may be one of another bus, so that a change of bus is no error.
    fn measurement(&mut self, operands: &mut Operands, setup: &Setup) -> Result<(), Error> {
        let (start, symbol) = (operands.last, operands.word("a timing symbol such as `tPW`")?);
        let limit_on = |bus: &Bus| {
            let mut limits = setup.controller().limits(*bus).iter();
            limits.find(|limit| limit.symbol.eq_ignore_ascii_case(symbol.text))
        };
        if setup.module().buses().iter().find_map(limit_on).is_none() {
            let controller = setup.controller().name();
            let message =
                words!("the {controller} has no timing limit called {}", quoted(symbol.text));
            return Err(Error::syntax(symbol.span, message));
        }
        let (measured, count) = (operands.time()?, traffic::optional_count(operands)?.into());
        operands.end()?;
        let is_new = |limit: &&Limit| self.measured.iter().all(|(_, seen)| seen.limit != **limit);
        if let Some(limit) =
            limit_on(&setup.wiring.bus).filter(|limit| measured < limit.least.into()).filter(is_new)
        {
            self.measured.push((
                start.to(operands.last),
                Violation { limit: *limit, measured, time: 0, count },
            ));
        }
        Ok(())
    }

    fn open_loop(&mut self, operands: &mut Operands) -> Result<(), Error> {
        let (start, times) = (operands.last, operands.count()?);
        let span = start.to(operands.last);
        operands
            .take_if(|token| token.kind == Kind::Open)
            .ok_or_else(|| operands.expected("`{`"))?;
        if self.loops.len() >= limits::LOOP_DEPTH {
            return Err(Error::limit(span, "this is past the limit of loops 16 deep"));
        }
        self.loops.push((times, span));
        if self.errors.is_empty() {
            self.builder.open_loop(span);
        }
        Ok(())
    }
}

fn unknown_statement(token: &Token) -> Error {
    if !FULL {
        return Error::wordless(token.span);
    }
    let synonym = match operands::folded(token.text).as_str() {
        "command" | "instruction" | "ins" => Some("cmd"),
        "delay" | "sleep" | "pause" => Some("wait"),
        "loop" | "for" => Some("repeat"),
        "write" => Some("data"),
        word => nearest(word, KEYWORDS.iter().map(|keyword| keyword.name)),
    };
    if synonym.is_none()
        && token.text.starts_with(|first: char| first.is_ascii_digit() || first == '$')
    {
        return literal::not_a_byte(token);
    }
    let message = words!(
        "expected a statement such as `cmd`, `data` or `print`, found {}",
        quoted(token.text)
    );
    Error::syntax(token.span, message).suggesting(synonym)
}
