//! A driver, and the state that the statements keep beside it.

use super::drawing::{self, FONTS, Screen, is_cyrillic};
use super::recorder::Tape;
use super::{Call, Pen, Recorder};
use crate::program::Op;
use dotglass_datasheet::{Chips, Controller};
use dotglass_driver::graphic::{Buffer, Graphic, Model};
use dotglass_driver::{Character, Rex025664a, Wdg0151, Wo240128a};
use dotglass_emulator::{Action, Setup, Span, Step};
use embedded_graphics::prelude::Point;
use std::convert::Infallible;
use std::rc::Rc;

type Sent = Result<(), dotglass_driver::Error<Infallible>>;

// In the units of the drawing limit.
const CALL_WORK: u64 = 50;
const CHARACTER_WORK: u64 = 50;
const FLUSH_WORK: u64 = 10_000;

#[derive(Clone, Debug, PartialEq)]
enum Driver {
    Character(Character<Recorder>),
    Nt7108(Drawing, Box<Wdg0151<Recorder>>),
    Uc1608(Drawing, Box<Wo240128a<Recorder>>),
    Ssd1362(Drawing, Box<Rex025664a<Recorder>>),
}

/// Only the full build has a value of this, so no other keeps any code for the graphic drivers.
#[cfg(feature = "full")]
type Drawing = ();
#[cfg(not(feature = "full"))]
type Drawing = Infallible;

#[cfg(feature = "full")]
const DRAWING: Option<Drawing> = Some(());
#[cfg(not(feature = "full"))]
const DRAWING: Option<Drawing> = None;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stage {
    tape: Tape,
    driver: Driver,
    pen: Pen,
    /// Where `print` goes on a graphic module, in dots.
    cursor: Point,
    /// The drawing statements since the last flush.
    unsent: Option<Span>,
    /// Whether anything has been sent. If not, the first driver statement starts the module.
    started: bool,
    /// The script's own selection, which the driver's must not disturb.
    selected: Chips,
}

impl Stage {
    pub fn new(setup: &Setup, tape: &Tape) -> Self {
        let bus = Recorder::new(tape);
        let driver = match (setup.part.rom(), DRAWING, setup.controller()) {
            (Some(rom), ..) => Driver::Character(Character::new(bus, setup.module(), rom)),
            (_, None, _) => unreachable!("the parser has refused the statement"),
            (_, Some(drawing), Controller::Nt7108) => {
                Driver::Nt7108(drawing, Box::new(Wdg0151::new(bus)))
            }
            (_, Some(drawing), Controller::Uc1608) => {
                Driver::Uc1608(drawing, Box::new(Wo240128a::new(bus)))
            }
            (_, Some(drawing), _) => Driver::Ssd1362(drawing, Box::new(Rex025664a::new(bus))),
        };
        let (pen, cursor) = Default::default();
        Self {
            tape: tape.clone(),
            driver,
            pen,
            cursor,
            unsent: None,
            started: false,
            selected: Chips::Both,
        }
    }

    /// What it costs to copy and compare this state.
    pub fn weight(&self) -> u64 {
        if matches!(self.driver, Driver::Character(_)) { CALL_WORK } else { FLUSH_WORK / 10 }
    }

    /// Passes on a raw statement, after whatever was drawn before it. Returns the work done.
    pub fn pass(&mut self, op: &Op, span: Span) -> u64 {
        let work = self.flush();
        if let Op::Step(Step::Send(Action::Select(chips))) = op {
            self.selected = *chips;
        }
        self.started |= matches!(op, Op::Write(..) | Op::Dump(_));
        self.tape.0.borrow_mut().push(op.clone(), span);
        work + CALL_WORK
    }

    /// Runs a driver statement. Returns the work done.
    pub fn call(&mut self, call: &Rc<Call>, span: Span) -> u64 {
        let graphic = !matches!(self.driver, Driver::Character(_));
        match **call {
            Call::Font(font) => self.pen.font = font,
            Call::Stroke(width) => self.pen.stroke = width,
            Call::Fill(level) => self.pen.fill = level,
            Call::Grey(level) => self.pen.grey = level,
            Call::Cursor(column, row) if graphic => {
                let font = FONTS[usize::from(self.pen.font)][0].character_size;
                self.cursor =
                    Point::new(column.into(), row.into()).component_mul(Point::zero() + font);
            }
            _ => return self.start(call, span) + self.dispatch(call, span),
        }
        CALL_WORK
    }

    fn start(&mut self, call: &Call, span: Span) -> u64 {
        let needs_init = !std::mem::replace(&mut self.started, true) && *call != Call::Init;
        if needs_init { self.send(&Rc::new(Call::Init), span) } else { 0 }
    }

    fn dispatch(&mut self, call: &Rc<Call>, span: Span) -> u64 {
        match &**call {
            _ if matches!(self.driver, Driver::Character(_)) => self.send(call, span),
            Call::Print(text) => {
                self.lay_out(text).into_iter().map(|text| self.draw(&Rc::new(text), span)).sum()
            }
            Call::Clear => {
                self.cursor = Point::zero();
                self.draw(call, span)
            }
            Call::Shape(_) | Call::Text { .. } | Call::Image { .. } => self.draw(call, span),
            Call::Rotate(_) => self.send(call, span),
            // The WDG0151 inverts by sending its frame again.
            Call::Invert(_) | Call::Init => {
                let work = self.flush() + self.send(call, span);
                self.unsent = Some(span);
                work
            }
            _ => self.flush() + self.send(call, span),
        }
    }

    pub fn flush(&mut self) -> u64 {
        self.unsent.take().map_or(0, |span| self.send(&Rc::new(Call::Flush), span))
    }

    /// Wraps printed text into runs that each take one font.
    fn lay_out(&mut self, text: &str) -> Vec<Call> {
        let font = Point::zero() + FONTS[usize::from(self.pen.font)][0].character_size;
        let extent =
            Point::zero() + self.screen().map(|screen| screen.extent()).unwrap_or_default();
        let mut runs = Vec::new();
        for character in text.chars() {
            if character == '\n' || (character != '\r' && self.cursor.x + font.x > extent.x) {
                self.cursor = Point::new(
                    0,
                    if self.cursor.y + 2 * font.y > extent.y { 0 } else { self.cursor.y + font.y },
                );
            }
            let mixes = |text: &str| {
                !character.is_ascii()
                    && text.chars().any(|other| {
                        !other.is_ascii() && is_cyrillic(other) != is_cyrillic(character)
                    })
            };
            match (character, runs.last_mut()) {
                ('\n' | '\r', _) => {
                    self.cursor.x = 0;
                    continue;
                }
                (_, Some(Call::Text { text, .. })) if self.cursor.x > 0 && !mixes(text) => {
                    text.push(character)
                }
                _ => {
                    runs.push(Call::Text { at: self.cursor, text: character.into(), opaque: true })
                }
            }
            self.cursor.x += font.x;
        }
        runs
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        match &mut self.driver {
            Driver::Character(_) => None,
            Driver::Nt7108(_, driver) => Some(&mut **driver),
            Driver::Uc1608(_, driver) => Some(&mut **driver),
            Driver::Ssd1362(_, driver) => Some(&mut **driver),
        }
    }

    fn note(&self, call: &Rc<Call>, span: Span) {
        let mut reel = self.tape.0.borrow_mut();
        reel.span = span;
        if reel.calls_only {
            reel.push(Op::Call(call.clone(), self.pen), span);
        }
    }

    fn draw(&mut self, call: &Rc<Call>, span: Span) -> u64 {
        self.note(call, span);
        let frame = self.unsent.unwrap_or(span);
        self.unsent =
            Some(Span { start: frame.start.min(span.start), end: frame.end.max(span.end) });
        let (pen, greys) = (self.pen, matches!(self.driver, Driver::Ssd1362(..)));
        CALL_WORK + self.screen().map_or(0, |screen| drawing::draw(screen, call, pen, greys))
    }

    fn send(&mut self, call: &Rc<Call>, span: Span) -> u64 {
        self.note(call, span);
        let before = self.tape.0.borrow().builder.program.bytes.len();
        let sent = match (&mut self.driver, &**call) {
            (Driver::Character(driver), call) => to_character(driver, call),
            (Driver::Uc1608(_, driver), Call::Contrast(contrast)) => driver.set_contrast(*contrast),
            (Driver::Ssd1362(_, driver), Call::Contrast(contrast)) => {
                driver.set_contrast(*contrast)
            }
            (Driver::Nt7108(_, driver), call) => to_graphic(driver, call),
            (Driver::Uc1608(_, driver), call) => to_graphic(driver, call),
            (Driver::Ssd1362(_, driver), call) => to_graphic(driver, call),
        };
        sent.expect("the parser has checked the operands, and a recorder cannot fail");
        let mut reel = self.tape.0.borrow_mut();
        let bytes = (reel.builder.program.bytes.len() - before) as u64;
        if matches!(self.driver, Driver::Nt7108(..)) && (bytes > 0 || reel.calls_only) {
            reel.push(Op::Step(Step::Send(Action::Select(self.selected))), span);
        }
        match (&self.driver, &**call) {
            (Driver::Character(_), _) => CALL_WORK + CHARACTER_WORK * bytes,
            (_, Call::Flush | Call::Init) => FLUSH_WORK + 8 * bytes,
            _ => CALL_WORK,
        }
    }
}

fn to_character(driver: &mut Character<Recorder>, call: &Call) -> Sent {
    match call {
        Call::Init => driver.init(),
        Call::Clear => driver.clear(),
        Call::Print(text) => driver.print(text),
        Call::Codes(codes) => driver.write_codes(codes),
        Call::Cursor(column, row) => driver.set_cursor(*column, *row),
        Call::CursorStyle(style) => driver.set_cursor_style(*style),
        Call::Glyph(slot, rows) => driver.define_glyph(*slot, rows),
        Call::Backlight(on) => driver.set_backlight(*on),
        Call::Scroll(places) => driver.shift(*places),
        Call::Awake(awake) => driver.set_awake(*awake),
        _ => Ok(()),
    }
}

fn to_graphic<M: Model>(driver: &mut Graphic<M, Recorder, Buffer<M>>, call: &Call) -> Sent {
    match *call {
        Call::Init => driver.init(),
        Call::Flush => driver.flush(),
        Call::Scroll(line) => driver.set_scroll(line as u8),
        Call::Awake(awake) => driver.set_awake(awake),
        Call::Invert(inverted) => driver.set_inverted(inverted),
        Call::Rotate(rotation) => {
            driver.set_rotation(rotation);
            Ok(())
        }
        _ => Ok(()),
    }
}
