//! What a controller does to its glass, besides choosing the dots.

/// How hard the controller drives the glass. These figures are approximations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drive {
    /// Liquid crystal.
    Lcd {
        /// The voltage on the dots, where 1 is what the module was made for.
        voltage: f32,
        /// Whether the bus leaves the backlight on.
        backlight: bool,
    },
    /// An OLED.
    Oled {
        /// The linear light of each level, where 1 is level 15 after the module's own start-up.
        light: [f32; 16],
    },
}
