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
mod reading;
mod samples;
mod session;
mod table;
mod traffic;
mod vcd;

use crate::{Converted, Error, File, Import, Kind, Request};
use decoder::Decoder;
use dotglass_script::limits::CAPTURE_SIZE;
use encoding_rs_io::DecodeReaderBytesBuilder;
use reading::{BUFFER_SIZE, ends_in_mid_line, too_large};
use std::io::{self, BufRead, BufReader, Cursor, Read, SeekFrom};
use table::Table;
use traffic::Traffic;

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
                _ => read_table,
            },
        ),
    };
    let traffic = read.and_then(|decoded| decoded.map_or_else(|| decoder.finish(), Ok));
    (import.guesses, import.notes) = (decoder.guesses, decoder.notes);
    traffic?.into_script(request, &mut import.notes)
}

/// Returns the traffic of a table that is already decoded. Samples go to the decoder.
fn read_table(text: &mut dyn BufRead, decoder: &mut Decoder) -> Result<Option<Traffic>, Error> {
    let table = Table::open(text)?;
    if table.column(&["packet id", "start_time", "analyzer name"]).is_some() {
        return i2c_table::read(table, decoder).map(Some);
    }
    samples::read(table, decoder).map(|()| None)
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
