//! Logic-analyser captures: from a file's edges, through the emulator's pins, to a script.
//!
//! A reader names its channels to the [`Decoder`] and then gives it each change, so that no sample
//! is kept. An analyser's own I2C decoding skips that, and gives [`Traffic`] directly.

mod channels;
mod clock;
mod decoder;
mod i2c_table;
mod neighbours;
mod radix;
mod samples;
mod session;
mod table;
mod traffic;
mod vcd;

use crate::{Converted, Error, File, Import, Kind, Note, Request};
use decoder::Decoder;
use dotglass_script::limits::CAPTURE_SIZE;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufRead, BufReader, Cursor, Read, SeekFrom};
use traffic::Traffic;

const BUFFER_SIZE: usize = 256 << 10;

fn too_large() -> Error {
    Error::limit("the capture is larger than the limit of 512 MiB")
}

/// `place` is where the reading stopped, as in "line 12".
fn cut_off(place: &str) -> Note {
    Note::warning(
        "cut-off",
        format!("The capture is cut off or damaged at {place}. What comes before is shown."),
    )
}

fn ends_in_mid_line() -> Note {
    Note::warning(
        "cut-off",
        "The capture does not end as its exporter would end it, so it may be cut off.",
    )
}

/// Keeps count of what has been read, and stops one byte past the limit.
struct Metered<R> {
    inner: io::Take<R>,
    last: u8,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.last = buffer[..count].last().copied().unwrap_or(self.last);
        Ok(count)
    }
}

pub(crate) fn convert(
    head: Vec<u8>,
    file: &mut dyn File,
    request: &Request,
    import: &mut Import,
) -> Result<Converted, Error> {
    let can_seek = file.seek(SeekFrom::End(0)).map(|size| size <= CAPTURE_SIZE);
    match can_seek {
        Ok(false) => return Err(too_large()),
        Ok(true) => _ = file.seek(SeekFrom::Start(head.len() as u64))?,
        Err(_) => {}
    }
    let mut decoder = Decoder::new(request);
    let read = match import.kind {
        Kind::SaleaeBinary => {
            Err(Error::format("this is Saleae's binary export: choose CSV under Export Raw Data"))
        }
        Kind::Zip if can_seek.is_ok() => session::read(file, &mut decoder).map(|()| None),
        Kind::Zip => {
            let mut whole = head;
            file.take(CAPTURE_SIZE).read_to_end(&mut whole)?;
            session::read(&mut Cursor::new(whole), &mut decoder).map(|()| None)
        }
        kind => read_text(
            head,
            file,
            &mut decoder,
            match kind {
                Kind::Vcd => |text, decoder| vcd::read(text, decoder).map(|()| None),
                _ => table::read,
            },
        ),
    };
    let traffic = read.and_then(|decoded| decoded.map_or_else(|| decoder.finish(), Ok));
    (import.guesses, import.notes) = (decoder.guesses, decoder.notes);
    traffic?.into_script(request, &mut import.notes)
}

type TextReader = fn(&mut dyn BufRead, &mut Decoder) -> Result<Option<Traffic>, Error>;

fn read_text(
    head: Vec<u8>,
    file: &mut dyn File,
    decoder: &mut Decoder,
    read: TextReader,
) -> Result<Option<Traffic>, Error> {
    let unmarked = match head[..] {
        [1..0x80, 0, _, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0, 1..0x80, 0, _, ..] => Some(encoding_rs::UTF_16BE),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => {
            return Err(Error::format("this is UTF-32: save it as UTF-8"));
        }
        _ => None,
    };
    let text = DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(head.chain(file));
    let mut metered = Metered { inner: text.take(CAPTURE_SIZE + 1), last: b'\n' };
    let result = read(&mut BufReader::with_capacity(BUFFER_SIZE, &mut metered), decoder);
    if metered.inner.limit() == 0 {
        return Err(too_large());
    }
    if !matches!(metered.last, b'\n' | b'\r' | 0x1A)
        && decoder.notes.iter().all(|note| note.code != "cut-off")
    {
        decoder.notes.push(ends_in_mid_line());
    }
    result
}
