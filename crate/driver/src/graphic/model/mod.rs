//! What differs from one graphic controller to the next.

mod pages;

use super::changes::{Difference, Region};
use core::fmt::Debug;
use core::ops::Range;
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::{Chips, Controller, Module, Nanos};
use embedded_graphics_core::pixelcolor::PixelColor;

/// Declares each controller's file. A file has the controller's type, a module `drivers` with a type
/// for each of its modules, and a `with_model`.
macro_rules! declare_models {
    ($($(#[$doc:meta])* $name:ident { folder: $folder:ident $(, graphic_driver: $file:ident)? })*) => {
        $($(mod $file;)?)*

        pub mod controllers {
            $($(pub use super::$file::$name;)?)*
        }

        pub mod drivers {
            $($(pub use super::$file::drivers::*;)?)*
        }

        /// Calls `user` with the model of a module that is chosen at run time. Returns `None` for a
        /// character module.
        pub fn with_model<U: ModelUser>(module: &Module, user: U) -> Option<U::Output> {
            $($(if module.controller == Controller::$name {
                return Some($file::with_model(module, user));
            })?)*
            None
        }
    };
}
dotglass_datasheet::for_each_controller!(declare_models);

/// Code that works with any model. It stands for a closure, which cannot be generic.
#[allow(missing_docs)]
pub trait ModelUser {
    type Output;

    fn without_contrast<M: Model>(self) -> Self::Output;
    fn with_contrast<M: Model + HasContrast>(self) -> Self::Output;
}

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
    /// The selects that together reach all of RAM.
    const CHIPS: &'static [Chips];
    /// How long the controller may be busy after each byte.
    const BUSY_US: Option<u32>;
    const MOST_ARGUMENTS: usize;

    /// The colour of a level from 0 to 15.
    fn color(level: u8) -> Self::Color;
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

/// A model with a contrast register.
pub trait HasContrast {
    /// The command that sets it.
    fn contrast(contrast: u8) -> Encoded;
}

const fn microseconds(time: Nanos) -> u32 {
    time.div_ceil(1000) as u32
}
