//! What a transfer costs: from script text to a settled picture with findings, and in the controller alone.

mod common;

use common::{MODULES, best_of_five, dump};
use dotglass_emulator::{Action, Device, Part, Register, Setup, Span, Transfer};
use dotglass_script::{Options, compile};
use std::hint::black_box;

/// Eight bits at 10 MHz.
const SPI_NANOSECONDS: f64 = 800.0;
const BYTES: usize = 10_000_000;

fn main() {
    println!("Native        Transfers  ns each  x 10 MHz SPI");
    for (module, transfers) in MODULES
        .into_iter()
        .flat_map(|module| [100_000, 1_000_000, 10_000_000].map(|count| (module, count)))
    {
        let text = dump(module, transfers);
        let seconds = best_of_five(|| {
            let timeline = compile(&text, Options::default()).checked();
            black_box((timeline.findings(), timeline.end().device().dots()));
        });
        let each = seconds * 1e9 / transfers as f64;
        println!("{module:<12}{transfers:>11}{each:>9.1}{:>14.1}", SPI_NANOSECONDS / each);
    }

    let mut array = [0; 8192];
    let store = best_of_five(|| {
        (0..BYTES).for_each(|index| black_box(&mut array)[index % 8192] = index as u8)
    });
    println!(
        "\nController alone  ns a byte  x a plain store ({:.2} ns)",
        store * 1e9 / BYTES as f64
    );
    for module in MODULES {
        let mut device = Device::new(Setup::new(Part::parse(module).expect("it is a module")));
        let seconds = best_of_five(|| {
            for index in 0..BYTES {
                let action = Action::Write(Register::Data, index as u8);
                black_box(device.apply(&Transfer {
                    time: device.ready_at(),
                    span: Span::default(),
                    action,
                }));
            }
        });
        println!("{module:<18}{:>9.1}{:>17.1}", seconds * 1e9 / BYTES as f64, seconds / store);
    }
}
