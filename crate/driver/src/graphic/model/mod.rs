//! What differs from one graphic controller to the next.

mod nt7108;
mod pages;
mod ssd1362;
mod uc1608;

pub use nt7108::Nt7108;
pub use ssd1362::Ssd1362;
pub use uc1608::Uc1608;

use super::changes::{Difference, Region};
use core::fmt::Debug;
use core::ops::Range;
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::{Chips, Nanos};
use embedded_graphics_core::pixelcolor::PixelColor;

/// A graphic controller with its glass. It is sealed, so that it can grow.
pub trait Model: Details {}

impl<M: Details> Model for M {}

/// One thing to do on the bus. Times are in microseconds.
#[derive(Clone, Copy)]
pub enum Op<'a> {
    Reset(u32),
    Wait(u32),
    Select(Chips),
    Commands(Encoded),
    Data(&'a [u8]),
}

pub trait Details: Clone + Debug + PartialEq + 'static {
    type Color: PixelColor;
    type Frame: AsRef<[u8]> + AsMut<[u8]> + Clone + Debug + PartialEq;

    const BLANK: Self::Frame;
    /// Dots across.
    const WIDTH: usize;
    /// Rows of RAM: pages, or single lines.
    const ROWS: usize;
    const LINES_IN_ROW: usize;
    /// Bytes in a row of RAM.
    const STRIDE: usize;
    const CHIPS: &'static [Chips] = &[Chips::Both];
    /// How long the controller may be busy after each byte.
    const BUSY_US: Option<u32> = None;
    const MOST_ARGUMENTS: usize;

    /// A byte all of one colour.
    fn solid(color: Self::Color) -> u8;
    fn plot(bytes: &mut [u8], x: usize, y: usize, color: Self::Color);
    fn fill(bytes: &mut [u8], columns: Range<usize>, lines: Range<usize>, color: Self::Color);

    /// Everything up to clearing RAM.
    fn start_up() -> impl Iterator<Item = Op<'static>>;
    fn awake(awake: bool) -> Encoded;
    fn invert(inverted: bool) -> Option<Encoded>;
    fn start_line(line: u8) -> Encoded;
    fn address<'a>(region: Region) -> [Op<'a>; 2];

    /// The fewest regions that make up whole rows.
    fn cover(rows: Range<usize>) -> impl Iterator<Item = Region>;
    /// Regions that hold every change, and cost no more than the whole frame.
    fn changes(difference: Difference<'_>) -> impl Iterator<Item = Region>;
}

pub trait HasContrast {
    fn contrast(contrast: u8) -> Encoded;
}

const fn microseconds(time: Nanos) -> u32 {
    time.div_ceil(1000) as u32
}
