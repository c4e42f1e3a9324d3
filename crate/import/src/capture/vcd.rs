//! Value change dumps.

use super::clock;
use super::decoder::Decoder;
use super::reading::{cut_off, ends_in_mid_line};
use crate::request::parse_rate;
use crate::{Error, guess};
use dotglass_script::Options;
use std::io::{BufRead, Read};
use vcd::{Command, IdCode, Parser, ReferenceIndex, Value};

const HEADER_SIZE: u64 = 16 << 20;
const WIDEST_VECTOR: u32 = 64;

#[derive(Default)]
struct Header {
    /// One tick in nanoseconds.
    tick: Option<f64>,
    names: Vec<String>,
    /// Each channel's variable, and its bit in that.
    sources: Vec<(IdCode, usize)>,
    from_sigrok: bool,
}

/// The header as the parser needs it: in ASCII from its first command on, with names of one word.
fn tidy_header(text: &mut dyn BufRead) -> Result<String, Error> {
    let (mut header, mut text) = (Vec::new(), text.take(HEADER_SIZE));
    while !header.ends_with(b"enddefinitions $")
        && !header.trim_ascii_end().ends_with(b"enddefinitions")
    {
        if text.read_until(b's', &mut header)? == 0 {
            return Err(Error::format("this VCD file ends before its header does"));
        }
    }
    let header = String::from_utf8_lossy(&header);
    let tidy = |command: &str| match command.split_whitespace().collect::<Vec<_>>()[..] {
        ["$var", kind, size, code, ref name @ .., index]
            if index.starts_with('[') && !name.is_empty() =>
        {
            format!("$var {kind} {size} {code} {} {index}", name.join("_"))
        }
        ["$var", kind, size, code, ref name @ ..] => {
            format!("$var {kind} {size} {code} {}", name.join("_"))
        }
        ["$scope" | "$upscope" | "$attrbegin" | "$attrend" | "$timezero", ..] => "$comment".into(),
        ref words => words.join(" "),
    };
    let commands = header[header.find('$').unwrap_or(0)..].replace("$enddefinitions", "");
    Ok(commands.split("$end").map(tidy).collect::<Vec<_>>().join(" $end\n") + "$enddefinitions")
}

impl Header {
    fn take(&mut self, command: Command, decoder: &mut Decoder) {
        match command {
            Command::Timescale(count, unit) => {
                self.tick = Some(f64::from(count) * unit.fraction() * 1e9)
            }
            Command::VarDef(_, size @ 1..=WIDEST_VECTOR, code, name, index) => {
                let lowest = match index {
                    Some(ReferenceIndex::Range(high, low)) => Some(high.min(low)),
                    Some(ReferenceIndex::BitSelect(bit)) => Some(bit),
                    None => (size > 1).then_some(0),
                };
                for bit in 0..size {
                    self.names.push(lowest.map_or(name.clone(), |lowest| {
                        format!("{name}{}", i64::from(lowest) + i64::from(bit))
                    }));
                    self.sources.push((code, bit as usize));
                }
            }
            Command::Version(version) => {
                self.from_sigrok = version.contains("libsigrok");
                // A simulator's times are exact.
                if version.contains("Wokwi") || version.contains("dotglass") {
                    decoder.resolution = Some(0);
                }
            }
            Command::Comment(comment) => {
                match (comment.split_once(' '), comment.split_once("channels at ")) {
                    (Some(("module", part)), _) => decoder.hints.0 = Options::parse_part(part).ok(),
                    (Some(("bus", wiring)), _) => {
                        decoder.hints.1 = Options::parse_wiring(wiring).ok()
                    }
                    (_, Some((_, rate))) => {
                        decoder.resolution = parse_rate(rate).map(|rate| (1e9 / rate).ceil() as u64)
                    }
                    _ => decoder.hints.0 = decoder.hints.0.or(guess::mentioned(&comment)),
                }
            }
            _ => {}
        }
    }
}

pub(super) fn read(text: &mut dyn BufRead, decoder: &mut Decoder) -> Result<(), Error> {
    let (tidied, mut header) = (tidy_header(text)?, Header::default());
    // The parser needs a space after the last word.
    let mut parser = Parser::new(tidied.as_bytes().chain(text).chain(&b"\n"[..]));
    loop {
        match parser.next() {
            Some(Ok(Command::Enddefinitions)) => break,
            Some(Ok(command)) => header.take(command, decoder),
            Some(Err(error)) => {
                return Err(Error::format(format!(
                    "this VCD file's header cannot be read: {error}"
                )));
            }
            None => return Err(Error::format("this VCD file ends before its header does")),
        }
    }
    let tick = header
        .tick
        .filter(|tick| *tick > 0.0)
        .ok_or_else(|| Error::format("this VCD file has no $timescale"))?;
    decoder.resolution = decoder
        .resolution
        .map(|resolution| resolution.max(if tick > 1.0 { tick as u64 } else { 0 }));
    let bits = decoder.connect(header.names)?;
    let used: Vec<_> = header.sources.into_iter().zip(bits).filter(|(_, bit)| *bit != 0).collect();

    let (mut now, mut levels, mut changed) = (0, 0, false);
    let time_of = |ticks: u64| clock::nanoseconds(ticks as f64 * tick);
    let is_whole = loop {
        let (code, value_of): (IdCode, &dyn Fn(usize) -> Value) = match parser.next() {
            None => break true,
            Some(Ok(Command::Timestamp(ticks))) => {
                let Some(time) = time_of(ticks).filter(|time| *time >= now) else { break false };
                // The same time can come once for each change.
                if time > now && std::mem::take(&mut changed) {
                    decoder.change(now, levels)?;
                }
                now = time;
                continue;
            }
            Some(Ok(Command::ChangeScalar(code, value))) => (code, &move |_| value),
            Some(Ok(Command::ChangeVector(code, vector))) => (code, &move |bit| {
                vector
                    .len()
                    .checked_sub(bit + 1)
                    .and_then(|index| vector.get(index))
                    .unwrap_or(Value::V0)
            }),
            Some(Ok(_)) => continue,
            Some(Err(_)) => break false,
        };
        changed = true;
        for ((_, index), bit) in used.iter().filter(|((own, _), _)| *own == code) {
            match value_of(*index) {
                Value::V0 => levels &= !bit,
                // A line that nobody drives is pulled up.
                Value::V1 | Value::Z => levels |= bit,
                Value::X => {}
            }
        }
    };
    if changed {
        decoder.change(now, levels)?;
    }
    if !is_whole {
        decoder.notes.push(cut_off(&format!("{:.6} s", now as f64 / 1e9)));
    } else if changed && header.from_sigrok {
        decoder.notes.push(ends_in_mid_line());
    }
    Ok(())
}
