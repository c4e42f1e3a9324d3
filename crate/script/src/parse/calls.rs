//! The statements that go through the drivers.

use super::Parser;
use super::operands::Operands;
use crate::lexer::Kind;
use crate::literal::{self, Unit};
use crate::program::Op;
use crate::scene::{Call, FONT_NAMES, Pen, Shape};
use crate::{Error, FULL};
use dotglass_datasheet::{Bus, Controller};
use dotglass_driver::{CursorStyle, Rotation};
use dotglass_emulator::Setup;
use embedded_graphics::prelude::{Dimensions, Point, Size};
use embedded_graphics::primitives::Triangle;
use std::rc::Rc;

// Beyond any glass, and within the 32-bit arithmetic of embedded-graphics.
const FURTHEST: i32 = 512;
const WIDEST_STROKE: i32 = 16;
const LARGEST_RADIUS: i32 = 64;
const LARGEST_BOX: u32 = 46_000;
const LONGEST_TEXT: usize = 4096;

fn point(operands: &mut Operands) -> Result<Point, Error> {
    Ok(Point::new(
        operands.number("x", -FURTHEST..=FURTHEST)?,
        operands.number("y", -FURTHEST..=FURTHEST)?,
    ))
}

fn length(operands: &mut Operands, what: &str) -> Result<u32, Error> {
    Ok(operands.number(what, 0..=FURTHEST)? as u32)
}

fn size(operands: &mut Operands) -> Result<Size, Error> {
    Ok(Size::new(length(operands, "a width")?, length(operands, "a height")?))
}

fn level(operands: &mut Operands) -> Result<u8, Error> {
    Ok(operands.number("a level", 0..=15)? as u8)
}

fn shape(keyword: &str, operands: &mut Operands) -> Result<Shape, Error> {
    let (start, at) = (operands.last, point(operands)?);
    let shape = match keyword {
        "pixel" => Shape::Pixel(at),
        "line" => Shape::Line(at, point(operands)?),
        "rectangle" => Shape::Rectangle(
            at,
            size(operands)?,
            if operands.peek().is_some() {
                operands.number("a corner radius", 0..=LARGEST_RADIUS)? as u32
            } else {
                0
            },
        ),
        "circle" => Shape::Circle(at, length(operands, "a diameter")?),
        "ellipse" => Shape::Ellipse(at, size(operands)?),
        "arc" => {
            let diameter = length(operands, "a diameter")?;
            Shape::Arc(
                at,
                diameter,
                operands.number("a start angle", -360..=360)?,
                operands.number("a sweep", -360..=360)?,
            )
        }
        _ => Shape::Triangle(at, point(operands)?, point(operands)?),
    };
    let bounds = match shape {
        Shape::Ellipse(_, size) => size,
        Shape::Triangle(a, b, c) => Triangle::new(a, b, c).bounding_box().size,
        _ => return Ok(shape),
    };
    let Size { width, height } = bounds + Size::new_equal(WIDEST_STROKE as u32);
    if width * height > LARGEST_BOX || width.max(height) > FURTHEST as u32 {
        return Err(Error::syntax(
            start.to(operands.last),
            words!("this {keyword} is too large for embedded-graphics to draw"),
        ));
    }
    Ok(shape)
}

fn cursor(operands: &mut Operands, setup: &Setup) -> Result<Call, Error> {
    use CursorStyle::{Blink, Hidden, Underline, UnderlineAndBlink};
    let (columns, rows) = match setup.module().cells {
        Some(_) if !operands.has_number() && operands.peek().is_some() => {
            return Ok(Call::CursorStyle(operands.choice(&[
                ("off", Hidden),
                ("on", Underline),
                ("blink", Blink),
                ("both", UnderlineAndBlink),
            ])?));
        }
        Some(cells) => (cells.columns.into(), cells.rows.into()),
        None => (64, 64),
    };
    Ok(Call::Cursor(
        operands.number("a column", 0..=columns - 1)? as u8,
        operands.number("a row", 0..=rows - 1)? as u8,
    ))
}

impl Parser {
    pub(super) fn call(
        &mut self,
        keyword: &str,
        operands: &mut Operands,
        setup: &Setup,
    ) -> Result<(), Error> {
        let start = operands.last;
        let call = match keyword {
            _ if !FULL && setup.module().cells.is_none() => return Err(Error::wordless(start)),
            "init" => Call::Init,
            "clear" => Call::Clear,
            "print" => {
                for call in self.printed(operands, setup)? {
                    self.add(
                        Op::Call(Rc::new(call), Pen::default()),
                        start.to(operands.last),
                        operands,
                    )?;
                }
                return Ok(());
            }
            "cursor" => cursor(operands, setup)?,
            "glyph" => {
                let slot = operands.number("a slot", 0..=7)? as u8;
                let rows = self.plain_bytes(operands, setup, 9)?.try_into();
                Call::Glyph(
                    slot,
                    rows.map_err(|_| {
                        Error::syntax(
                            start.to(operands.last),
                            "expected eight bytes, one for each row",
                        )
                    })?,
                )
            }
            "backlight" if setup.wiring.bus != Bus::Pcf8574 => {
                return Err(Error::syntax(
                    start,
                    "only a backpack can switch the backlight, so choose `bus` pcf8574",
                ));
            }
            "backlight" => Call::Backlight(operands.switch()?),
            "scroll" if setup.module().cells.is_some() => {
                Call::Scroll(operands.number("places to the left", -40..=40)? as i8)
            }
            "display" => Call::Awake(operands.switch()?),
            _ if !FULL => return Err(Error::wordless(start)),
            "scroll" => Call::Scroll(operands.number("the top line", 0..=63)? as i8),
            "invert" => Call::Invert(operands.switch()?),
            "contrast" => Call::Contrast(operands.number("a contrast", 0..=255)? as u8),
            "rotate" => Call::Rotate(operands.choice(&[
                ("0", Rotation::Deg0),
                ("90", Rotation::Deg90),
                ("180", Rotation::Deg180),
                ("270", Rotation::Deg270),
            ])?),
            "font" => Call::Font(
                operands.choice(&FONT_NAMES.iter().copied().zip(0..).collect::<Vec<_>>())?,
            ),
            "grey" => Call::Grey(level(operands)?),
            "stroke" if operands.has_number() => {
                Call::Stroke(operands.number("a width", 0..=WIDEST_STROKE)? as u8)
            }
            "stroke" => Call::Stroke(operands.choice(&[("on", 1), ("off", 0), ("none", 0)])?),
            "fill" if operands.has_number() => Call::Fill(Some(level(operands)?)),
            "fill" => {
                Call::Fill(operands.choice(&[("on", Some(15)), ("off", None), ("none", None)])?)
            }
            "text" => {
                Call::Text { at: point(operands)?, text: self.drawn_text(operands)?, opaque: false }
            }
            "image" => self.image(operands, setup)?,
            _ => Call::Shape(shape(keyword, operands)?),
        };
        self.add(Op::Call(Rc::new(call), Pen::default()), start.to(operands.last), operands)
    }

    /// Bytes with their repeats written out, and cut off at a length that is already too long.
    fn plain_bytes(
        &mut self,
        operands: &mut Operands,
        setup: &Setup,
        most: usize,
    ) -> Result<Vec<u8>, Error> {
        let range = self.items(operands, setup)?;
        let items = self.builder.program.items.drain(range.start as usize..);
        Ok(items
            .flat_map(|item| std::iter::repeat_n(item.byte, item.count as usize))
            .take(most)
            .collect())
    }

    fn image(&mut self, operands: &mut Operands, setup: &Setup) -> Result<Call, Error> {
        let (at, width) = (point(operands)?, operands.number("a width", 1..=FURTHEST)? as u32);
        let bits = if setup.controller() == Controller::Ssd1362 { 4 } else { 1 };
        let (in_row, start) = ((width as usize * bits).div_ceil(8), operands.last);
        let most = in_row * usize::from(setup.module().width);
        let bytes = self.plain_bytes(operands, setup, most + 1)?;
        // Repeats make a short line large, so the limit on size is applied to the result too.
        self.image_bytes += bytes.len();
        if self.image_bytes > crate::limits::SOURCE_SIZE {
            return Err(Error::limit(
                start,
                "this takes the script's images past the limit of 64 MiB",
            ));
        }
        if bytes.is_empty() || bytes.len() > most || !bytes.len().is_multiple_of(in_row) {
            let message = words!(
                "expected 1 to {} whole rows of {in_row} bytes, for {width} dots of {bits} bits",
                most / in_row
            );
            return Err(Error::syntax(start.to(operands.last), message));
        }
        Ok(Call::Image { at, width, bytes })
    }

    fn drawn_text(&mut self, operands: &mut Operands) -> Result<String, Error> {
        let token = operands.take_if(|token| matches!(token.kind, Kind::Text | Kind::Character));
        let token = token.ok_or_else(|| unquoted(operands))?;
        if token.text.len() > LONGEST_TEXT {
            return Err(Error::syntax(
                token.span,
                words!("expected a text of at most {LONGEST_TEXT} bytes"),
            ));
        }
        let character = |(unit, _)| match unit {
            Unit::Character(character) => character,
            Unit::Code(code) => char::from(code),
        };
        Ok(literal::units(&token)?.into_iter().map(character).collect())
    }

    /// On a character module, ROM codes may stand between the texts.
    fn printed(&mut self, operands: &mut Operands, setup: &Setup) -> Result<Vec<Call>, Error> {
        let Some(rom) = setup.part.rom() else {
            return Ok(if FULL {
                vec![Call::Print(self.drawn_text(operands)?)]
            } else {
                Vec::new()
            });
        };
        let mut calls = Vec::new();
        loop {
            let token = operands.peek().ok_or_else(|| unquoted(operands))?;
            let units = match (token.kind, literal::byte(token.text)) {
                (Kind::Text | Kind::Character, _) => literal::units(&token)?,
                (_, Some(code)) => vec![(Unit::Code(code), token.span)],
                _ => return Err(unquoted(operands)),
            };
            for (unit, span) in units {
                match (unit, calls.last_mut()) {
                    (Unit::Character(character), Some(Call::Print(text)))
                        if text.len() < LONGEST_TEXT =>
                    {
                        text.push(character)
                    }
                    (Unit::Character(character), _) => calls.push(Call::Print(character.into())),
                    (Unit::Code(code), Some(Call::Codes(codes))) if codes.len() < LONGEST_TEXT => {
                        codes.push(code)
                    }
                    (Unit::Code(code), _) => calls.push(Call::Codes(vec![code])),
                }
                if let Unit::Character(character) = unit
                    && !matches!(character, '\n' | '\r')
                    && rom.encode(character).is_none()
                {
                    self.note_missing(span, character, b'?');
                }
            }
            operands.skip();
            if operands.peek().is_none() {
                return Ok(calls);
            }
        }
    }
}

fn unquoted(operands: &Operands) -> Error {
    let error = operands.expected("a text in double quotes");
    match operands.peek().filter(|token| token.kind == Kind::Word && token.text.len() < 64) {
        Some(word) => error.suggesting(Some(words!("\"{}\"", word.text))),
        None => error,
    }
}
