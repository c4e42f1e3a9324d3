//! What seeking costs, beside replaying.

mod common;

use common::{MODULES, best_of_five, dump};
use dotglass_script::{Options, compile};
use std::hint::black_box;

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const TRANSFERS: usize = 1_000_000;

fn main() {
    println!("{:<12}{:>28}{:>24}", "Module", "Slowest seek / full replay", "Bytes a transfer");
    for module in MODULES {
        let before = ALLOCATOR.current_usage();
        let text = dump(module, TRANSFERS);
        let script = compile(&text, Options::default());
        let timeline = script.checked();
        let bytes = (ALLOCATOR.current_usage() - before) as f64 / TRANSFERS as f64;

        let replay = best_of_five(|| _ = black_box(script.run().finish()));
        let seeks = (0..=TRANSFERS)
            .step_by(997)
            .map(|position| best_of_five(|| _ = black_box(timeline.seek(position))));
        println!("{module:<12}{:>27.2}%{bytes:>24.1}", 100.0 * seeks.fold(0.0, f64::max) / replay);
    }
}
