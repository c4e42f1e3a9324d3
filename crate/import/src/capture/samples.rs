//! Tables of levels, from sigrok and from Saleae Logic 1 and 2.

use super::clock;
use super::decoder::Decoder;
use super::table::Table;
use crate::Error;
use crate::request::parse_rate;

/// How a row's time is found.
enum Time {
    /// In a column, in units of so many nanoseconds; `whole` if it has no fraction.
    Column { unit: f64, whole: bool },
    /// Each row is a sample, so many nanoseconds after the last.
    Counted(f64),
}

/// What follows a label in sigrok's comments.
fn comment(table: &Table, label: &str) -> Option<String> {
    let line = table.preamble.iter().find(|line| line.to_lowercase().contains(label))?;
    Some(line.split_once(':')?.1.replace('"', ""))
}

fn time_of(table: &Table, column: usize, rate: Option<f64>, names: usize) -> Result<Time, Error> {
    let heading = table
        .heading
        .get(column)
        .map_or(String::new(), |name| name.to_lowercase().replace(['µ', 'μ'], "u"));
    let rate = rate.ok_or_else(|| {
        Error::sample_rate("this table counts samples and does not give their rate")
    });
    let unit = heading
        .strip_prefix("time")
        .unwrap_or(&heading)
        .trim_matches([' ', '_', '[', ']', '(', ')']);
    let stated = [("s", 1e9), ("ms", 1e6), ("us", 1e3), ("ns", 1.0)]
        .into_iter()
        .find(|(name, _)| *name == unit);
    let spelt = [("milliseconds", 1e6), ("microseconds", 1e3), ("nanoseconds", 1.0)]
        .into_iter()
        .find(|(name, _)| *name == unit && table.starts_at_zero);
    Ok(match stated.or(spelt) {
        Some((_, unit)) => Time::Column { unit, whole: false },
        None if heading.starts_with("sample") => Time::Column { unit: 1e9 / rate?, whole: true },
        // sigrok counts in the first of s, ms, us and ns that is no longer than a sample. Up to
        // libsigrok 0.5 it rounds the sample period down to whole units, and starts at one period.
        None if heading == "time"
            || heading.ends_with("seconds")
            || heading.is_empty() && table.width == names + 1 =>
        {
            let rate = rate.map_err(|_| Error::sample_rate("the unit of this table's times depends on its sample rate, which it does not give"))?;
            let units =
                [1.0, 1e3, 1e6, 1e9].into_iter().find(|units| *units >= rate).unwrap_or(1e12);
            let period = if table.starts_at_zero { units / rate } else { (units / rate).floor() };
            Time::Column { unit: 1e9 / rate / period, whole: true }
        }
        None if heading.starts_with("time") || heading.is_empty() && names == 0 => {
            Time::Column { unit: 1e9, whole: false }
        }
        None => Time::Counted(1e9 / rate?),
    })
}

pub(super) fn read(mut table: Table, decoder: &mut Decoder) -> Result<(), Error> {
    let rate = decoder
        .request
        .sample_rate
        .or_else(|| parse_rate(comment(&table, "samplerate")?.trim_end_matches([',', ';', '\t'])));
    let listed = comment(&table, "channels (").unwrap_or_default();
    let listed: Vec<String> = listed
        .split([',', ';', '\t'])
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(Into::into)
        .collect();
    let time_column = table.column(&["time", "sample"]).unwrap_or(0);
    let time = time_of(&table, time_column, rate, listed.len())?;
    let is_channel = |column: &usize| *column != time_column || matches!(time, Time::Counted(_));
    let columns: Vec<_> = (0..table.width.max(table.heading.len())).filter(is_channel).collect();
    let name = |(index, column): (usize, &usize)| {
        let headed = table.heading.get(*column).filter(|name| *name != "logic");
        headed.or(listed.get(index)).cloned().unwrap_or_else(|| format!("Channel {index}"))
    };
    decoder.resolution = rate.map(|rate| (1e9 / rate).ceil() as u64);
    let bits = decoder.connect(columns.iter().enumerate().map(name).collect())?;
    let used: Vec<_> = columns.into_iter().zip(bits).filter(|(_, bit)| *bit != 0).collect();

    let (mut levels, mut before, mut rows) = (0, i64::MIN, 0_u64);
    while table.advance()? {
        let now = match time {
            Time::Column { unit, whole } => clock::parse(table.cell(time_column), unit, whole),
            Time::Counted(period) => clock::nanoseconds(rows as f64 * period),
        };
        let Some(now) = now.filter(|now| *now >= before) else {
            return table.give_up(time_column, "a time that is no earlier than the last", decoder);
        };
        for (column, bit) in &used {
            match table.cell(*column) {
                b"0" | b"0.0" | b"0,0" => levels &= !bit,
                b"1" | b"1.0" | b"1,0" => levels |= bit,
                // Saleae had no data, so the level stays.
                b"X" | b"x" => {}
                _ => return table.give_up(*column, "the level 0 or 1", decoder),
            }
        }
        decoder.change(now, levels)?;
        (before, rows) = (now, rows + 1);
    }
    Ok(())
}
