//! A script as a Rust function on dotglass-driver and embedded-graphics.

use crate::program::{Op, Program, Source, Target};
use crate::scene::{Call, Pen, Shape, font_path};
use crate::{Compiler, Error, Options};
use dotglass_datasheet::{Controller, Register};
use dotglass_emulator::{Action, Setup, Span, Step};
use embedded_graphics::prelude::{Point, Size};

/// The text as a `no_std` module with one function, `scene`, that takes any interface.
pub fn to_rust(text: &str, options: Options) -> Result<String, Error> {
    let mut compiler = Compiler::new(options);
    compiler.calls_only = true;
    let script = compiler.finish(text);
    if let Some(error) = script.errors.first() {
        return Err(error.clone());
    }
    let mut writer = Writer { setup: script.setup, body: String::new(), depth: 1 };
    writer.start(&script.program);
    script.program.ops.iter().try_for_each(|(op, span)| writer.op(&script.program, op, *span))?;
    if writer.body.len() > crate::limits::SOURCE_SIZE {
        return Err(super::too_large());
    }
    Ok(writer.finish())
}

struct Writer {
    setup: Setup,
    body: String,
    depth: usize,
}

fn point(Point { x, y }: Point) -> String {
    format!("Point::new({x}, {y})")
}

fn size(Size { width, height }: Size) -> String {
    format!("Size::new({width}, {height})")
}

fn array(bytes: impl IntoIterator<Item = u8>) -> String {
    format!(
        "&[{}]",
        bytes.into_iter().map(|byte| format!("0x{byte:02X}")).collect::<Vec<_>>().join(", ")
    )
}

impl Writer {
    fn line(&mut self, code: &str) {
        self.body.extend(["    ".repeat(self.depth).as_str(), code, "\n"]);
    }

    fn on_bus(&mut self, call: &str) {
        self.line(&format!("display.interface().{call}.map_err(Error::Bus)?;"));
    }

    fn wait(&mut self, nanoseconds: u64) {
        let microseconds = nanoseconds.div_ceil(1000);
        let code = match (u16::try_from(microseconds / 1000), u32::try_from(microseconds)) {
            (_, Ok(0)) => return,
            (Ok(milliseconds), _) if microseconds.is_multiple_of(1000) => {
                format!("display.delay_ms({milliseconds});")
            }
            (_, Ok(microseconds)) => format!("display.interface().delay_us({microseconds});"),
            _ => format!(
                "(0..{}_u64).for_each(|_| display.delay_ms(1000));",
                microseconds.div_ceil(1_000_000)
            ),
        };
        self.line(&code);
    }

    /// What a script may take for granted, and `init` would have seen to.
    fn start(&mut self, program: &Program) {
        if !matches!(program.ops.first(), Some((Op::Call(call, _), _)) if **call == Call::Init) {
            self.on_bus("reset(1000)");
            self.wait(self.setup.controller().power_on_wait().max(1_000_000));
            if self.setup.controller() == Controller::Nt7108 {
                self.on_bus("select(Chips::Both)");
            }
        }
    }

    fn op(&mut self, program: &Program, op: &Op, span: Span) -> Result<(), Error> {
        match op {
            Op::Write(Target::Bytes(register), items) => {
                let send = |bytes: String| {
                    format!("send(display.interface(), Register::{register:?}, {bytes})?;")
                };
                for run in program.items(items).chunk_by(|a, b| a.count == 1 && b.count == 1) {
                    match run {
                        [item] if item.count > 1 => {
                            self.line(&send(format!("&[0x{:02X}; {}]", item.byte, item.count)))
                        }
                        _ => run.chunks(16).for_each(|items| {
                            self.line(&send(array(items.iter().map(|item| item.byte))))
                        }),
                    }
                }
            }
            Op::Dump(bytes) => {
                for bytes in program.bytes[bytes.start as usize..bytes.end as usize].chunks(16) {
                    self.line(&format!(
                        "send(display.interface(), Register::Data, {})?;",
                        array(bytes.iter().copied())
                    ));
                }
            }
            Op::Write(Target::Nibbles(Register::Command), items)
                if items.len() <= 64 && program.items(items).iter().all(|item| item.count == 1) =>
            {
                for (index, item) in program.items(items).iter().enumerate() {
                    self.on_bus(&format!("write_nibble(0x{:X})", item.byte));
                    self.wait(if index == 0 && program.is_pair(items) { 0 } else { 2_200_000 });
                }
            }
            Op::Read(Source::Bytes(register), count) => {
                self.line(&format!("(0..{count}).try_for_each(|_| read(display.interface(), Register::{register:?}))?;"));
            }
            Op::Write(..) | Op::Read(..) => {
                let message = "a driver's interface cannot send this statement as it is written: convert to C instead";
                return Err(Error::syntax(span, message));
            }
            Op::Step(Step::Wait(time)) => self.wait(*time),
            Op::Step(Step::Send(Action::Select(chips))) => {
                self.on_bus(&format!("select(Chips::{chips:?})"))
            }
            Op::Step(Step::Send(Action::Reset)) => {
                self.on_bus("reset(1000)");
                self.wait(10_000_000);
            }
            Op::Repeat(times) => {
                self.line(&format!("for _ in 0..{times} {{"));
                self.depth += 1;
            }
            Op::End => {
                self.depth -= 1;
                self.line("}");
            }
            Op::Call(call, pen) => self.line(&self.call(call, *pen)),
            Op::Step(_) | Op::Block(..) => {}
        }
        Ok(())
    }

    fn colour_type(&self) -> &'static str {
        if self.setup.controller() == Controller::Ssd1362 { "Gray4" } else { "BinaryColor" }
    }

    fn colour(&self, level: u8) -> String {
        match (self.colour_type(), level) {
            ("Gray4", _) => format!("Gray4::new({level})"),
            (_, 0) => "BinaryColor::Off".into(),
            _ => "BinaryColor::On".into(),
        }
    }

    fn call(&self, call: &Call, pen: Pen) -> String {
        let character = self.setup.module().cells.is_some();
        let drawn = |drawable: String| format!("let Ok(_) = {drawable}.draw(&mut display);");
        let method = match call {
            Call::Init => "init()".into(),
            Call::Flush => "flush()".into(),
            Call::Clear if character => "clear()".into(),
            Call::Print(text) => format!("print({text:?})"),
            Call::Codes(codes) => format!("write_codes({})", array(codes.iter().copied())),
            Call::Cursor(column, row) => format!("set_cursor({column}, {row})"),
            Call::CursorStyle(style) => format!("set_cursor_style(CursorStyle::{style:?})"),
            Call::Glyph(slot, rows) => format!("define_glyph({slot}, {})", array(*rows)),
            Call::Backlight(on) => format!("set_backlight({on})"),
            Call::Scroll(places) if character => format!("shift({places})"),
            Call::Scroll(line) => format!("set_scroll({line})"),
            Call::Awake(awake) => format!("set_awake({awake})"),
            Call::Invert(inverted) => format!("set_inverted({inverted})"),
            Call::Contrast(contrast) => format!("set_contrast({contrast})"),
            Call::Rotate(rotation) => {
                return format!("display.set_rotation(Rotation::{rotation:?});");
            }
            Call::Clear => return format!("let Ok(()) = display.clear({});", self.colour(0)),
            Call::Shape(shape) => return drawn(self.shape(*shape, pen)),
            Call::Text { at, text, opaque } => {
                let background = if *opaque {
                    format!(".background_color({})", self.colour(0))
                } else {
                    String::new()
                };
                let (font, colour) = (font_path(pen.font, text), self.colour(pen.grey));
                let style = format!(
                    "MonoTextStyleBuilder::new().font(&{font}).text_color({colour}){background}.build()"
                );
                return drawn(format!(
                    "Text::with_baseline({text:?}, {}, {style}, Baseline::Top)",
                    point(*at)
                ));
            }
            Call::Image { at, width, bytes } => {
                let raw = format!(
                    "ImageRaw::<{}>::new({}, {width})",
                    self.colour_type(),
                    array(bytes.iter().copied())
                );
                return drawn(format!("Image::new(&{raw}, {})", point(*at)));
            }
            Call::Font(_) | Call::Stroke(_) | Call::Fill(_) | Call::Grey(_) => {
                return String::new();
            }
        };
        format!("display.{method}?;")
    }

    fn shape(&self, shape: Shape, pen: Pen) -> String {
        let primitive = match shape {
            Shape::Pixel(at) => return format!("Pixel({}, {})", point(at), self.colour(pen.grey)),
            Shape::Line(start, end) => format!("Line::new({}, {})", point(start), point(end)),
            Shape::Rectangle(at, extent, 0) => {
                format!("Rectangle::new({}, {})", point(at), size(extent))
            }
            Shape::Rectangle(at, extent, radius) => {
                format!(
                    "RoundedRectangle::with_equal_corners(Rectangle::new({}, {}), Size::new_equal({radius}))",
                    point(at),
                    size(extent)
                )
            }
            Shape::Circle(at, diameter) => format!("Circle::new({}, {diameter})", point(at)),
            Shape::Ellipse(at, extent) => format!("Ellipse::new({}, {})", point(at), size(extent)),
            Shape::Arc(at, diameter, start, sweep) => {
                format!(
                    "Arc::new({}, {diameter}, Angle::from_degrees({start}.0), Angle::from_degrees({sweep}.0))",
                    point(at)
                )
            }
            Shape::Triangle(a, b, c) => {
                format!("Triangle::new({}, {}, {})", point(a), point(b), point(c))
            }
        };
        let (colour, width) = (self.colour(pen.grey), pen.stroke);
        let style = match pen.fill.map(|level| self.colour(level)) {
            None => format!("PrimitiveStyle::with_stroke({colour}, {width})"),
            Some(fill) => format!(
                "PrimitiveStyleBuilder::new().stroke_color({colour}).stroke_width({width}).fill_color({fill}).build()"
            ),
        };
        format!("{primitive}.into_styled({style})")
    }

    fn finish(self) -> String {
        let (part, uses) = (self.setup.part, |name: &str| self.body.contains(name));
        let id = part.module().id;
        let driver = match part.rom() {
            Some(rom) => {
                format!("Character::new(bus, &module::{}, Rom::{rom:?})", id.to_uppercase())
            }
            None => format!("{}{}::new(bus)", id[..1].to_uppercase(), &id[1..]),
        };
        let graphics = if part.rom().is_some() {
            ""
        } else {
            "use embedded_graphics::{image::*, mono_font::*, pixelcolor::*, prelude::*, primitives::*, text::*};\n"
        };
        let (send, after_read) = match self.setup.controller() {
            Controller::St7066u => (include_str!("send_characters.rs.txt"), 70),
            Controller::Nt7108 => (include_str!("send_paced.rs.txt"), 60),
            _ => (include_str!("send_serial.rs.txt"), 0),
        };
        let mut code = format!(
            include_str!("scene.rs.txt"),
            part = part.number(),
            graphics = graphics,
            driver = driver,
            body = self.body
        );
        if uses("send(display") {
            code += send;
        }
        if uses("read(display") {
            code += &format!(include_str!("read.rs.txt"), after_read);
        }
        code
    }
}
