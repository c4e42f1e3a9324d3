//! Time, counted in whole nanoseconds.

use core::fmt;

/// A length of time, or a moment counted from power-on.
pub type Nanos = u64;

/// One microsecond.
pub const MICROSECOND: Nanos = 1_000;
/// One millisecond.
pub const MILLISECOND: Nanos = 1_000_000;
/// One second.
pub const SECOND: Nanos = 1_000_000_000;

/// Prints a time exactly, in the largest unit that it fills.
///
/// ```
/// # use dotglass_datasheet::time::Readable;
/// assert_eq!(Readable(1_530_000).to_string(), "1.53 ms");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Readable(pub Nanos);

/// With `{:#}` there is no space before the unit, as in a script.
impl fmt::Display for Readable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, unit) = match self.0 {
            SECOND.. => (SECOND, "s"),
            MILLISECOND.. => (MILLISECOND, "ms"),
            MICROSECOND.. => (MICROSECOND, "us"),
            _ => (1, "ns"),
        };
        write!(f, "{}", self.0 / size)?;
        let mut rest = self.0 % size;
        if rest > 0 {
            f.write_str(".")?;
        }
        while rest > 0 {
            write!(f, "{}", rest * 10 / size)?;
            rest = rest * 10 % size;
        }
        write!(f, "{}{unit}", if f.alternate() { "" } else { " " })
    }
}
