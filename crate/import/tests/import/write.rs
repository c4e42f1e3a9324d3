//! A script's waveform in each analyser's format. The benchmark uses this too.

use dotglass_script::{Options, compile, export::to_vcd};
use std::fmt::Write as _;
use std::io::Write as _;

#[derive(Clone)]
pub struct Wave {
    pub names: Vec<String>,
    /// Nanoseconds, and a bit for each channel.
    pub changes: Vec<(u64, u64)>,
}

impl Wave {
    pub fn of(script: &str) -> Self {
        let script = compile(script, Options::default());
        assert_eq!(script.errors, []);
        let (vcd, mut wave) =
            (to_vcd(&script).unwrap(), Self { names: Vec::new(), changes: Vec::new() });
        let (mut unit, mut levels) = (1, 0);
        for line in vcd.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["$timescale", count, name, _] => {
                    unit = count.parse::<u64>().unwrap() * if name == "us" { 1000 } else { 1 }
                }
                ["$var", .., name, _] => wave.names.push(name.into()),
                [time, ref changes @ ..] if time.starts_with('#') => {
                    for change in changes.iter().map(|change| change.as_bytes()) {
                        let bit = change[1] - b'a';
                        levels = levels & !(1 << bit) | u64::from(change[0] - b'0') << bit;
                    }
                    wave.changes.push((unit * time[1..].parse::<u64>().unwrap(), levels));
                }
                _ => {}
            }
        }
        wave
    }

    fn cells(&self, levels: u64, separator: &str) -> String {
        (0..self.names.len())
            .map(|bit| ["0", "1"][(levels >> bit & 1) as usize])
            .collect::<Vec<_>>()
            .join(separator)
    }

    pub fn table(&self, heading: &str, separator: &str, time: impl Fn(u64) -> String) -> String {
        let mut text = format!("{heading}{separator}{}\n", self.names.join(separator));
        self.changes.iter().for_each(|(at, levels)| {
            writeln!(text, "{}{separator}{}", time(*at), self.cells(*levels, separator)).unwrap()
        });
        text
    }

    pub fn saleae(&self) -> String {
        self.table("Time [s]", ",", |time| format!("{:.9}", time as f64 / 1e9 - 0.01))
    }

    /// A change on each line, as Wokwi writes them.
    pub fn vcd(&self, version: &str) -> String {
        let code = |bit: usize| char::from(b'!' + bit as u8);
        let mut text =
            format!("$version {version} $end\n$timescale 1ns $end\n$scope module logic $end\n");
        self.names.iter().enumerate().for_each(|(bit, name)| {
            writeln!(text, "$var wire 1 {} {name} $end", code(bit)).unwrap()
        });
        text += "$upscope $end\n$enddefinitions $end\n";
        let mut before = !self.changes[0].1;
        for (time, levels) in &self.changes {
            for bit in (0..self.names.len()).filter(|bit| (before ^ levels) >> bit & 1 == 1) {
                writeln!(text, "#{time}\n{}{}", levels >> bit & 1, code(bit)).unwrap();
            }
            before = *levels;
        }
        text
    }

    pub fn samples(&self, period: u64) -> impl Iterator<Item = u64> {
        self.changes.windows(2).flat_map(move |pair| {
            std::iter::repeat_n(
                pair[0].1,
                (pair[1].0.div_ceil(period) - pair[0].0.div_ceil(period)) as usize,
            )
        })
    }

    pub fn session(&self, period: u64, chunk_size: usize) -> Vec<u8> {
        let width = self.names.len().div_ceil(8);
        let mut metadata = format!(
            "[device 1]\ncapturefile=logic-1\nsamplerate={} kHz\nunitsize={width}\n",
            1_000_000 / period
        );
        self.names
            .iter()
            .zip(1..)
            .for_each(|(name, probe)| writeln!(metadata, "probe{probe}={name}").unwrap());
        let samples: Vec<_> = self
            .samples(period)
            .flat_map(|sample| sample.to_le_bytes().into_iter().take(width))
            .collect();
        let chunks = samples
            .chunks(chunk_size)
            .zip(1..)
            .map(|(chunk, number)| (format!("logic-1-{number}"), chunk));
        zip([("version".into(), &b"2"[..]), ("metadata".into(), metadata.as_bytes())]
            .into_iter()
            .chain(chunks))
    }
}

pub fn zip<'a>(entries: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
