//! Looking into a controller: its registers, its RAM, and what code outside its folder has to know.

pub(crate) mod memory;
pub(crate) mod register;

pub use memory::Memory;
pub use register::RegisterValue;

use super::{AnyChip, Cell};
use crate::{Chips, Nanos};
use std::ops::Range;

/// Questions about a controller's state. None has a default answer, so that a new chip cannot get a
/// wrong one.
pub trait Inspect {
    /// Every register, always in the same order.
    fn registers(&self, now: Nanos) -> Vec<RegisterValue>;

    /// All of its RAM, by cell.
    fn ram(&self) -> &[u8];

    /// Its RAMs as grids. `on_glass` says for each cell whether it is the source of a dot.
    fn memories(&self, on_glass: &[bool]) -> Vec<Memory>;

    /// A cell in the datasheet's terms, such as "page 2, column 5".
    fn name_cell(&self, cell: Cell) -> String;

    /// A status byte in words.
    fn describe_status(&self, status: u8) -> String;

    /// The halves that are selected, if it is a pair of chips.
    fn selection(&self) -> Option<Chips>;

    /// Its text, if it is a character controller.
    fn characters(&self) -> Option<&dyn Characters>;

    /// The cells that an instruction overwrites. Most overwrite none.
    fn cells_cleared_by(&self, opcode: u8) -> Range<Cell>;

    /// Whether an instruction does what the reset pin does.
    fn is_reset_command(&self, opcode: u8) -> bool;

    /// What becomes of a write that comes too early.
    fn early_write(&self) -> EarlyWrite;

    /// When each of up to two chips stops being busy. It is `None` for a chip that is absent, not
    /// selected, or never busy.
    fn busy_until(&self) -> [Option<Nanos>; 2];
}

/// What becomes of a write that comes while a controller is busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EarlyWrite {
    /// There is no such thing: the controller is never busy.
    NeverBusy,
    /// The model takes it, but the datasheet does not promise that.
    MayBeLost,
    /// The model refuses it.
    Lost,
}

/// Questions that only a character controller can answer.
pub trait Characters {
    /// Whether a cell holds a character code, and not a row of a glyph.
    fn holds_code(&self, cell: Cell) -> bool;

    /// Whether an instruction sets the bus width. A wake-up is made of these.
    fn is_function_set(&self, opcode: u8) -> bool;

    /// Whether the display is on, the bus is four bits wide, and no byte is half sent.
    fn is_running_on_four_bits(&self) -> bool;

    /// Statements that load a custom glyph, and show it at the cursor.
    fn glyph_statements(&self, slot: u8, rows: &[u8]) -> String;
}

macro_rules! dispatch_inspect {
    ($($(#[$doc:meta])* $name:ident { $($rest:tt)* })*) => {
        impl AnyChip {
            /// The chip, to ask it questions.
            #[inline]
            pub fn inspect(&self) -> &dyn Inspect {
                match self {
                    $(Self::$name(chip) => chip,)*
                }
            }
        }

        /// The questions that the checks ask after every transfer. Asked this way they make no dynamic
        /// call, and do not link the rest of [`Inspect`].
        #[allow(missing_docs)]
        impl AnyChip {
            #[inline(always)]
            pub fn characters(&self) -> Option<&dyn Characters> {
                match self {
                    $(Self::$name(chip) => chip.characters(),)*
                }
            }

            #[inline(always)]
            pub fn cells_cleared_by(&self, opcode: u8) -> Range<Cell> {
                match self {
                    $(Self::$name(chip) => chip.cells_cleared_by(opcode),)*
                }
            }

            #[inline(always)]
            pub fn is_reset_command(&self, opcode: u8) -> bool {
                match self {
                    $(Self::$name(chip) => chip.is_reset_command(opcode),)*
                }
            }

            #[inline(always)]
            pub fn early_write(&self) -> EarlyWrite {
                match self {
                    $(Self::$name(chip) => chip.early_write(),)*
                }
            }

            #[inline(always)]
            pub fn busy_until(&self) -> [Option<Nanos>; 2] {
                match self {
                    $(Self::$name(chip) => chip.busy_until(),)*
                }
            }
        }
    };
}
crate::for_each_controller!(dispatch_inspect);
