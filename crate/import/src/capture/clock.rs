//! Times as captures write them, and how finely they were sampled.

use dotglass_datasheet::Nanos;

/// Far beyond any capture, and small enough for sums not to overflow.
const FURTHEST: f64 = 2e18;

/// Rounds a number of nanoseconds, if it is one that a capture could have.
pub(super) fn nanoseconds(time: f64) -> Option<i64> {
    (time.abs() < FURTHEST).then(|| time.round() as i64)
}

/// A table's time in nanoseconds. `unit` is what 1 stands for, and `whole` says that times have no
/// fraction, so that a point or comma only groups thousands.
pub(super) fn parse(cell: &[u8], unit: f64, whole: bool) -> Option<i64> {
    let text = std::str::from_utf8(cell).ok()?;
    if let Some(time) = text.parse::<f64>().ok().filter(|_| !whole || !text.contains('.')) {
        return nanoseconds(time * unit);
    }
    if text.contains(':') {
        return iso_8601(text);
    }
    let separators = ['.', ',', ' ', '\'', '\u{A0}', '\u{202F}'];
    let is_grouped = whole && text.split(separators).skip(1).all(|group| group.len() == 3);
    let plain = if is_grouped { text.replace(separators, "") } else { text.replace(',', ".") };
    nanoseconds(plain.replace('−', "-").parse::<f64>().ok()? * unit)
}

/// From the start of 2000, without regard to the zone, which one capture does not change.
fn iso_8601(text: &str) -> Option<i64> {
    let number =
        |range: std::ops::Range<usize>| text.get(range)?.parse::<u16>().ok().map(i64::from);
    let (year, month, day) = (number(0..4)?, number(5..7)?, number(8..10)?);
    let (year, month) =
        if month <= 2 { (year - 2001, month + 9) } else { (year - 2000, month - 3) };
    let days = 365 * year + year.div_euclid(4) + (153 * month + 2) / 5 + day + 59;
    let seconds =
        text.get(17..)?.split(['+', '-', 'Z']).next()?.replace(',', ".").parse::<f64>().ok()?;
    let minutes = (days * 24 + number(11..13)?) * 60 + number(14..16)?;
    let whole =
        minutes.checked_mul(60_000_000_000).filter(|whole| (whole.abs() as f64) < FURTHEST)?;
    whole.checked_add(nanoseconds(seconds * 1e9).filter(|_| (0.0..61.0).contains(&seconds))?)
}

/// The longest sample period that explains these gaps, which have been rounded to nanoseconds.
pub(super) fn sample_period(gaps: impl Iterator<Item = Nanos>) -> Nanos {
    let mut gaps: Vec<_> = gaps.filter(|gap| *gap > 0).collect();
    gaps.sort_unstable();
    gaps.dedup();
    let Some(shortest) = gaps.first().map(|gap| *gap as f64) else { return 0 };
    let explains = |period: &f64| {
        gaps.iter().take(200).map(|gap| *gap as f64).all(|gap| {
            let (error, slack) = (gap - (gap / period).round() * period, 1.0 + gap / shortest);
            error.abs() <= slack || slack > period / 4.0
        })
    };
    let mut periods = (1..10_000).map(|samples| shortest / f64::from(samples));
    periods.find(explains).map_or(1, |period| period.ceil() as Nanos)
}
