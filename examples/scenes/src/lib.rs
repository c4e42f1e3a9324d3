//! The gallery. A scene uses only `core`, dotglass-driver and embedded-graphics, so its file runs
//! unchanged on a board.
//!
//! To add one, write its file and give it a line below: the file, a title, and the driver for each
//! module that it suits.

mod registry;

pub use registry::Scene;

registry::scenes! {
    character_card "Test card" [Character wh1604a, Character wh1601l, Character wh1602b, Character wh2004a],
    big_clock "Big-digit clock" [Console wh1604a, Console wh1602b, Console wh2004a],
    bar_graph "Bar graph" [Console wh1604a, Console wh1601l, Console wh1602b, Console wh2004a],
    marquee "Marquee" [Console wh1601l],
    graphic_card "Test card" [Wdg0151 wdg0151, Wo240128a wo240128a, Rex025664a rex025664a],
    menu "Menu" [Wdg0151 wdg0151, Wo240128a wo240128a],
    plot "Live plot" [Wdg0151 wdg0151, Wo240128a wo240128a, Rex025664a rex025664a],
    level_meter "Grey-scale meter" [Rex025664a rex025664a],
}
