//! Time and memory against the size of a capture.

#[path = "../tests/import/write.rs"]
mod write;

use dotglass_import::{Request, import};
use std::time::Instant;
use write::Wave;

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const MEGABYTE: usize = 1_000_000;
/// At 25 MHz, four samples to each bit.
const SAMPLE_PERIOD: u64 = 40;

/// The OLED on SPI, sent so many rows of 16 bytes with a pause after each.
fn wave(rows: usize, pause: &str) -> Wave {
    let bytes = "01 23 45 67 89 AB CD EF 10 32 54 76 98 BA DC FE";
    Wave::of(&format!(
        "module rex025664a\nclock 2500kHz\ncmd A0 C3 AF\nrepeat {rows} {{\ndata {bytes}\nwait {pause}\n}}"
    ))
}

fn main() {
    let session =
        |wave: &Wave| (wave.samples(SAMPLE_PERIOD).count(), wave.session(SAMPLE_PERIOD, 4 << 20));
    let text = |text: String| (text.len(), text.into_bytes());
    type Format<'a> = (&'a str, &'a str, &'a dyn Fn(&Wave) -> (usize, Vec<u8>));
    let formats: [Format; 4] = [
        ("sr, busy", "10us", &session),
        ("sr, idle", "10ms", &session),
        ("VCD", "10us", &|wave| text(wave.vcd("bench"))),
        ("CSV", "10us", &|wave| text(wave.saleae())),
    ];
    println!("format       MB  transfers      ms  x first  peak MB");
    for (name, pause, write) in formats {
        let row_size = (write(&wave(40, pause)).0 - write(&wave(20, pause)).0) / 20;
        let mut first = None;
        for megabytes in [10, 100] {
            let rows = megabytes * MEGABYTE / row_size;
            let (size, file) = write(&wave(rows, pause));
            let (before, start) = (ALLOCATOR.current_usage(), Instant::now());
            ALLOCATOR.reset_peak_usage();
            import(&mut std::io::Cursor::new(&file), &Request::default())
                .script
                .expect("it is a sound capture");
            let (time, peak) =
                (start.elapsed().as_secs_f64(), (ALLOCATOR.peak_usage() - before) as f64 / 1e6);
            let ratio = time / *first.get_or_insert(time);
            println!(
                "{name:<10}{:>5}{:>11}{:>8.0}{ratio:>9.1}{peak:>9.1}",
                size / MEGABYTE,
                16 * rows,
                time * 1e3
            );
        }
    }
}
