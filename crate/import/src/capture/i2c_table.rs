//! Saleae's decoded exports: the data table, the analyser's own CSV, and Logic 1's list of results.

use super::clock;
use super::decoder::Decoder;
use super::radix::{Cell, Radixes};
use super::table::Table;
use super::traffic::Traffic;
use crate::{Error, Note, guess, too_many_transfers};
use dotglass_datasheet::Nanos;
use dotglass_emulator::{Action, Bus};

/// Nine clocks at 100 kHz.
const USUAL_BYTE_TIME: Nanos = 90_000;

#[derive(Clone, Copy)]
enum Entry {
    Address { address: Cell, read: bool, answered: bool },
    Data(Cell),
}

/// Where a table keeps its fields.
enum Layout {
    /// A row for each start, address, byte and stop.
    Frames {
        analyser: Option<usize>,
        kind: usize,
        address: usize,
        data: usize,
        read: Option<usize>,
        answer: Option<usize>,
    },
    /// A row for each byte, with its address.
    Packets { id: usize, address: usize, data: usize, read: Option<usize>, answer: Option<usize> },
    /// A sentence for each address and byte.
    Results(usize),
}

fn not_i2c(is_spi: bool) -> Error {
    Error::format(match is_spi {
        true => {
            "a decoded SPI export has no D/C line, so it cannot tell commands from data. Export the raw digital \
                 channels as CSV, with the clock, MOSI, D/C and CS"
        }
        false => "this decoded export has no I2C bytes. Export the raw digital channels as CSV",
    })
}

impl Layout {
    fn of(table: &Table) -> Result<Self, Error> {
        let (read, answer) = (table.column(&["read"]), table.column(&["ack"]));
        match (
            table.column(&["address"]),
            table.column(&["data"]),
            table.column(&["packet id"]),
            table.column(&["type"]),
        ) {
            (Some(address), Some(data), Some(id), _) => {
                Ok(Self::Packets { id, address, data, read, answer })
            }
            (Some(address), Some(data), _, Some(kind)) => Ok(Self::Frames {
                analyser: table.column(&["name"]),
                kind,
                address,
                data,
                read,
                answer,
            }),
            _ => table
                .column(&["decoded"])
                .map(Self::Results)
                .ok_or_else(|| not_i2c(table.column(&["mosi", "miso"]).is_some())),
        }
    }
}

#[derive(Default)]
struct Reader {
    /// Each with the time at which its first bit starts.
    entries: Vec<(i64, Entry)>,
    radixes: Radixes,
    packet: String,
    /// Whether the table numbers its transactions. Logic 2 leaves the column empty, or 0.
    has_packet_ids: bool,
    /// The analyser whose transaction is open, as a table can mix several.
    analyser: Option<Vec<u8>>,
    saw_spi: bool,
}

impl Reader {
    /// Fails with the column that cannot be read.
    fn row(&mut self, table: &Table, layout: &Layout, time: i64) -> Result<(), usize> {
        let says = |column: Option<usize>, words: &[&str]| {
            column.map(|column| words.contains(&table.text(column).to_lowercase().as_str()))
        };
        let is_read =
            |column| says(column, &["true", "wahr", "vrai", "read", "1"]).unwrap_or(false);
        let is_answered =
            |column| says(column, &["true", "wahr", "vrai", "ack", "1"]).unwrap_or(true);
        let mut byte = |text: &str, column: usize| self.radixes.read(text).ok_or(column);
        match *layout {
            Layout::Frames { analyser, kind, address, data, read, answer } => {
                match table.text(kind).to_lowercase().as_str() {
                    "address" => {
                        let address = byte(&table.text(address), address)?;
                        self.analyser = analyser.map(|column| table.cell(column).into());
                        self.entries.push((
                            time,
                            Entry::Address {
                                address,
                                read: is_read(read),
                                answered: is_answered(answer),
                            },
                        ));
                    }
                    "data"
                        if self.analyser.as_deref()
                            == analyser.map(|column| table.cell(column)) =>
                    {
                        self.entries.push((time, Entry::Data(byte(&table.text(data), data)?)));
                    }
                    other => self.saw_spi |= other == "result",
                }
            }
            Layout::Packets { id, address, data, read, answer } => {
                let (has_data, is_read) = (!table.cell(data).is_empty(), is_read(read));
                let packet = format!("{} {} {is_read}", table.text(id), table.text(address));
                self.has_packet_ids |= !matches!(table.cell(id), b"" | b"0");
                let address = byte(&table.text(address), address)?;
                let data = has_data.then(|| byte(&table.text(data), data)).transpose()?;
                if read.is_some_and(|column| table.cell(column).is_empty()) {
                    return Err(read.unwrap_or_default());
                }
                if std::mem::replace(&mut self.packet, packet) != self.packet || !has_data {
                    let answered = has_data || is_answered(answer);
                    self.entries.push((time, Entry::Address { address, read: is_read, answered }));
                }
                self.entries.extend(data.map(|data| (time, Entry::Data(data))));
            }
            Layout::Results(column) => {
                let text = table.text(column);
                self.saw_spi |= text.contains("MOSI");
                let Some((what, answer)) = text.rsplit_once(" + ") else { return Ok(()) };
                let entry =
                    match what.strip_prefix("Setup ").and_then(|rest| rest.split_once(" to [")) {
                        Some((direction, address)) => {
                            let address =
                                byte(address.strip_suffix(']').unwrap_or(address), column)?;
                            Entry::Address {
                                address,
                                read: direction == "Read",
                                answered: answer == "ACK",
                            }
                        }
                        None => Entry::Data(byte(what, column)?),
                    };
                self.entries.push((time, entry));
            }
        }
        Ok(())
    }

    /// The shortest time that a byte can be seen to take.
    fn byte_time(&self) -> Nanos {
        let gap = |pair: &[(i64, Entry)]| pair[1].0.abs_diff(pair[0].0);
        let within = self
            .entries
            .windows(2)
            .filter(|pair| matches!(pair[1].1, Entry::Data(_)))
            .map(gap)
            .filter(|gap| *gap > 0);
        let between =
            self.entries.windows(2).map(gap).filter(|gap| *gap > 0).map(|gap| gap * 9 / 20);
        within
            .min()
            .unwrap_or_else(|| between.fold(USUAL_BYTE_TIME, Nanos::min))
            .min(100 * USUAL_BYTE_TIME)
    }

    /// Begins a transaction at each gap that has room for an address, and says whether it found one.
    fn split_at_gaps(&mut self) -> bool {
        let (room, count) = (self.byte_time() * 9 / 5, self.entries.len());
        let (mut address, mut last) = (None, 0);
        for (time, entry) in std::mem::take(&mut self.entries) {
            match entry {
                Entry::Address { .. } => address = Some(entry),
                Entry::Data(_) if time.abs_diff(last) > room => {
                    self.entries.extend(address.map(|address| (time, address)));
                }
                Entry::Data(_) => {}
            }
            self.entries.push((time, entry));
            last = time;
        }
        self.entries.len() > count
    }

    fn traffic(&self, traffic: &mut Traffic) -> Result<(), Error> {
        let (radix, byte_time) = (self.radixes.choose()?, self.byte_time());
        let addresses = || {
            self.entries.iter().filter_map(|(_, entry)| match entry {
                Entry::Address { address, read, answered } => {
                    Some((address.value(radix), *read, *answered))
                }
                Entry::Data(_) => None,
            })
        };
        // Older exports give the address with its R/W bit. One that nobody answers may be that very mistake.
        let is_display =
            |address| [Bus::I2c, Bus::Pcf8574].iter().any(|bus| bus.can_have_address(address));
        let has_direction = addresses().any(|(address, ..)| address > 0x7F)
            || (addresses().all(|(address, read, _)| address & 1 == u8::from(read))
                && addresses().any(|(address, _, answered)| {
                    answered && is_display(address >> 1) && !is_display(address)
                }));

        let (mut reading, mut last) = (None, 0);
        for (index, (start, entry)) in self.entries.iter().enumerate() {
            // An address that has no row of its own ends where its first byte starts.
            let shares_row = self.entries.get(index + 1).is_some_and(|(next, _)| next == start);
            let time =
                (start.abs_diff(traffic.origin) + if shares_row { 0 } else { byte_time }).max(last);
            let action = match *entry {
                Entry::Address { address, read, answered } => {
                    let address = address.value(radix) >> u8::from(has_direction);
                    traffic.log.extend(reading.replace(read).map(|_| (last, Action::I2cStop)));
                    traffic.acknowledged[usize::from(address)] |= answered;
                    Action::I2cStart { address, read }
                }
                Entry::Data(_) if reading.is_none() => continue,
                Entry::Data(_) if reading == Some(true) => Action::I2cRead,
                Entry::Data(data) => Action::I2cWrite(data.value(radix)),
            };
            traffic.log.push((time, action));
            last = time;
        }
        traffic.log.push((last, Action::I2cStop));
        Ok(())
    }
}

pub(super) fn read(mut table: Table, decoder: &mut Decoder) -> Result<Traffic, Error> {
    let (layout, mut reader) = (Layout::of(&table)?, Reader::default());
    let time_column = table
        .column(&["start_time", "time"])
        .ok_or_else(|| Error::format("this table has no column of times"))?;
    while table.advance()? {
        let time = clock::parse(table.cell(time_column), 1e9, false).ok_or((time_column, "a time"));
        if let Err((column, expected)) = time
            .and_then(|time| reader.row(&table, &layout, time).map_err(|column| (column, "a byte")))
        {
            table.give_up(column, expected, decoder)?;
            break;
        }
        if reader.entries.len() as u64 > dotglass_script::limits::TRANSFERS {
            return Err(too_many_transfers());
        }
    }
    let has = |wanted: fn(&Entry) -> bool| reader.entries.iter().any(|(_, entry)| wanted(entry));
    let is_unanswered = has(|entry| matches!(entry, Entry::Address { answered: false, .. }));
    if !has(|entry| matches!(entry, Entry::Address { .. }))
        || !(is_unanswered || has(|entry| matches!(entry, Entry::Data(_))))
    {
        return Err(not_i2c(reader.saw_spi));
    }
    reader.entries.sort_by_key(|(time, _)| *time);
    if matches!(layout, Layout::Packets { .. }) && !reader.has_packet_ids && reader.split_at_gaps()
    {
        decoder.notes.push(Note::assumed(
            "The table does not number its transactions, so each pause is taken to begin one.",
        ));
    }
    let mut setups = guess::setups(decoder.request, (None, None))?;
    let first = setups[0];
    setups.retain(|setup| setup.wiring.bus.is_i2c());
    let mut traffic = Traffic::new(first, reader.entries[0].0);
    reader.traffic(&mut traffic)?;
    let misfit = |setup: &dotglass_emulator::Setup| {
        traffic.setup = *setup;
        traffic.misfit(decoder.request)
    };
    let error = || match decoder.request.wiring {
        Some(wiring) => Error::bus(format!(
            "this is an I2C export, and not a capture of a {} bus",
            wiring.bus.name()
        )),
        None => guess::no_such_bus(first.part, Bus::I2c),
    };
    traffic.setup = setups.into_iter().min_by_key(misfit).ok_or_else(error)?;
    Ok(traffic)
}
