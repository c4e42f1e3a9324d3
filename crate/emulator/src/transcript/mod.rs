//! Steps as the raw statements of an `.lcd` script.

mod timed;

use crate::{Action, Setup, Step};
use dotglass_datasheet::time::Readable;
use dotglass_datasheet::{Bus, Nanos, PinMap, Register};
use std::fmt::{self, Write};

const BYTES_IN_LINE: usize = 32;
/// From this many on, equal bytes may be written as `00*8`.
const SHORTEST_RUN: usize = 8;

/// A script being written.
pub struct Transcript {
    text: String,
    open: Open,
    /// Waits in a row become one.
    waiting: Nanos,
    folds: bool,
    run: Run,
}

/// The equal bytes that the open line ends with.
#[derive(Clone, Copy, Default)]
struct Run {
    byte: u8,
    count: usize,
    /// Where in the text the first of them ends.
    first_end: usize,
}

/// The line that the next step may be able to join.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Nothing,
    Bytes(Register, usize),
    Nibble(Register),
    I2cWrite,
    I2cRead(usize),
}

/// As the `bus` statement takes it.
impl fmt::Display for crate::Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.bus.name())?;
        let optional = |pin: Option<u8>| pin.map_or("none".into(), |pin| pin.to_string());
        let PinMap { rs, rw, e, data: [d4, d5, d6, d7], backlight, backlight_active_low } =
            self.pins;
        match PinMap::NAMED.iter().find(|(_, pins)| *pins == self.pins) {
            _ if self.bus != Bus::Pcf8574 || self.pins == PinMap::STANDARD => {}
            Some((name, _)) => write!(f, " {name}")?,
            None => {
                let (rw, not, backlight) = (
                    optional(rw),
                    if backlight_active_low { "!" } else { "" },
                    optional(backlight),
                );
                write!(
                    f,
                    " rs={rs} rw={rw} e={e} d4={d4} d5={d5} d6={d6} d7={d7} bl={not}{backlight}"
                )?;
            }
        }
        self.address.map_or(Ok(()), |address| write!(f, " address={address:02X}"))
    }
}

impl Transcript {
    /// Starts with the lines that describe the module.
    pub fn new(setup: &Setup) -> Self {
        let mut text = format!("module {}\nbus {}", setup.part.name(), setup.wiring);
        if !setup.noise {
            text += "\nnoise off";
        }
        if let Some(hertz) = setup.oscillator {
            _ = write!(text, "\noscillator {hertz}Hz");
        }
        Self { text, open: Open::Nothing, waiting: 0, folds: false, run: Run::default() }
    }

    /// The same, writing long runs of one byte as `00*64`.
    pub fn folding(self) -> Self {
        Self { folds: true, ..self }
    }

    /// Adds whole lines as they are.
    pub fn add_lines(&mut self, lines: &str) {
        self.end_line();
        self.line(format_args!("{lines}"), Open::Nothing);
    }

    /// Adds a comment on lines of its own.
    pub fn add_comment(&mut self, comment: &str) {
        comment
            .lines()
            .for_each(|line| self.add_lines(format!("# {}", printable(line)).trim_end()));
    }

    /// Ends the last line with a comment.
    pub fn comment_line(&mut self, comment: &str) {
        self.end_line();
        self.join(format_args!("  # {}", printable(comment)), Open::Nothing);
    }

    /// Makes the next step start a line.
    pub fn end_line(&mut self) {
        self.close();
        self.write_wait();
    }

    /// Adds a step.
    pub fn push(&mut self, step: Step) {
        if let Step::Wait(time) = step {
            self.waiting = self.waiting.saturating_add(time);
            return;
        }
        self.write_wait();
        let action = match step {
            Step::Send(action) | Step::SendAtOnce(action) => action,
            Step::Timing(timing) => {
                return self.line(format_args!("timing {}", timing.name()), Open::Nothing);
            }
            Step::Clock(hertz) => return self.line(format_args!("clock {hertz}Hz"), Open::Nothing),
            Step::Wait(_) => return,
        };
        match (action, self.open) {
            (Action::Write(register, byte), _) => self.write_byte(register, byte),
            (Action::WriteNibble(register, nibble), Open::Nibble(open))
                if register == open && step == Step::SendAtOnce(action) =>
            {
                self.join(format_args!(" {nibble:X}"), Open::Nothing);
            }
            (Action::WriteNibble(register, _), _) => {
                self.line(format_args!("{action}"), Open::Nibble(register))
            }
            (Action::I2cStart { read, .. }, _) => {
                self.line(
                    format_args!("{action}"),
                    if read { Open::I2cRead(0) } else { Open::I2cWrite },
                );
            }
            (Action::I2cWrite(byte), _) => _ = self.add_byte(byte),
            (Action::I2cRead, Open::I2cRead(count)) => self.open = Open::I2cRead(count + 1),
            (Action::I2cRead | Action::I2cStop, _) => self.close(),
            _ => self.line(format_args!("{action}"), Open::Nothing),
        }
    }

    /// How many bytes of text there are so far.
    pub fn size(&self) -> usize {
        self.text.len()
    }

    /// The script.
    pub fn finish(mut self) -> String {
        self.end_line();
        self.text + "\n"
    }

    fn write_byte(&mut self, register: Register, byte: u8) {
        let in_run = self.folds && self.run.byte == byte && self.run.count + 1 >= SHORTEST_RUN;
        let count = match self.open {
            Open::Bytes(open, count) if open == register && (count < BYTES_IN_LINE || in_run) => {
                count
            }
            _ => {
                let keyword = if register == Register::Data { "data" } else { "cmd" };
                self.line(format_args!("{keyword}"), Open::Nothing);
                0
            }
        };
        self.open = Open::Bytes(register, count.saturating_add_signed(self.add_byte(byte)));
    }

    /// Returns by how many items the line has grown.
    fn add_byte(&mut self, byte: u8) -> isize {
        let repeats = self.folds && self.run.count > 0 && self.run.byte == byte;
        let count = if repeats { self.run.count + 1 } else { 1 };
        if count >= SHORTEST_RUN {
            self.text.truncate(self.run.first_end);
            _ = write!(self.text, "*{count}");
            self.run.count = count;
            return if count == SHORTEST_RUN { 2 - SHORTEST_RUN as isize } else { 0 };
        }
        let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
        self.text.extend([' ', digit(byte >> 4), digit(byte & 0x0F)]);
        let first_end = if repeats { self.run.first_end } else { self.text.len() };
        self.run = Run { byte, count, first_end };
        1
    }

    /// A statement cannot pause inside an I2C transaction, so there the wait is kept for after it.
    fn write_wait(&mut self) {
        if self.waiting > 0 && !matches!(self.open, Open::I2cWrite | Open::I2cRead(_)) {
            let time = Readable(std::mem::take(&mut self.waiting));
            self.line(format_args!("wait {time:#}"), Open::Nothing);
        }
    }

    fn close(&mut self) {
        self.run.count = 0;
        if let Open::I2cRead(count @ 2..) = std::mem::replace(&mut self.open, Open::Nothing) {
            _ = write!(self.text, " {count}");
        }
    }

    fn line(&mut self, text: fmt::Arguments, open: Open) {
        self.close();
        self.join(format_args!("\n{text}"), open);
    }

    fn join(&mut self, text: fmt::Arguments, open: Open) {
        _ = self.text.write_fmt(text);
        self.open = open;
    }
}

/// On one line, and with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control(), " ").trim_end().into()
}
