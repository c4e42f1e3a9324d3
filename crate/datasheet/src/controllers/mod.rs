//! The controllers: a folder each, and the one list that registers them.
//!
//! | File | Holds |
//! |---|---|
//! | `mod.rs` | `SHEET`, and the constants of the datasheet |
//! | `command.rs`, `table.rs` | Typed commands, and `INSTRUCTIONS`, which explains each byte |
//! | `limits.rs` | Bus timing |
//! | `modules.rs` | The modules, and `BOARDS` with their buses, supplies and pins |
//! | `chip.rs` | The model, a `Chip`. It opens with what is a guess and what is not emulated |
//! | `inspect.rs` | `Inspect`: registers, RAM, and what the shared checks ask |
//! | `findings.rs` | `Findings`: the chip's own mistakes, and their fixes |
//! | `recipes.rs` | `RECIPES`, with its names and usual start-up, and `Hardware`: restart and read-back |
//!
//! The last four are compiled only for the emulator.

/// Gives the list of controllers to a macro. Every enum of controllers, and every `match` on one, is
/// made from this list.
///
/// `graphic_driver` is a file in dotglass-driver's `graphic/model`. A controller without one is
/// served by the character driver.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_controller {
    ($expand:ident) => {
        $expand! {
            /// Sitronix's HD44780-compatible character controller.
            St7066u { folder: st7066u }
            /// Neotec's KS0108-compatible column driver, used in pairs.
            Nt7108 { folder: nt7108, graphic_driver: nt7108 }
            /// UltraChip's 240 x 128 controller.
            Uc1608 { folder: uc1608, graphic_driver: uc1608 }
            /// Solomon Systech's 256 x 64 grey-scale OLED controller.
            Ssd1362 { folder: ssd1362, graphic_driver: ssd1362 }
        }
    };
}

macro_rules! declare_folders {
    ($($(#[$doc:meta])* $name:ident { folder: $folder:ident $($rest:tt)* })*) => {
        $(pub mod $folder;)*
    };
}
for_each_controller!(declare_folders);

#[cfg(test)]
mod tests;
