use std::fmt::Write;
use std::time::Instant;

pub const MODULES: [&str; 4] = ["wh1604a", "wdg0151", "wo240128a", "rex025664a"];

/// In seconds.
pub fn best_of_five(mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..5).map(timed).fold(f64::MAX, f64::min)
}

/// A script with every byte written out, which takes the most time and memory.
pub fn dump(module: &str, transfers: usize) -> String {
    let mut text = format!("module {module}");
    for index in 0..transfers {
        _ = write!(text, "{} {:02x}", if index % 32 == 0 { "\ndata" } else { "" }, index % 251);
    }
    text
}
