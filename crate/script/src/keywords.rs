//! The statements, for error messages, highlighting and completion.

use dotglass_datasheet::Module;

/// The word that starts a statement.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// The word.
    pub name: &'static str,
    /// What follows it.
    pub operands: &'static str,
    /// What it does.
    pub summary: &'static str,
    scope: Scope,
}

/// Which modules can take a statement.
#[derive(Clone, Copy, Debug)]
enum Scope {
    Any,
    Character,
    Graphic,
    TwoChips,
    HasReset,
    HasContrast,
    HasOscillator,
}

impl Keyword {
    pub(crate) fn find(word: &str) -> Option<&'static Self> {
        let word = if word.eq_ignore_ascii_case("gray") { "grey" } else { word };
        KEYWORDS.iter().find(|keyword| keyword.name.eq_ignore_ascii_case(word))
    }

    /// Whether the statement goes through a driver.
    pub(crate) fn uses_driver(&self) -> bool {
        let mut driver_statements = KEYWORDS.iter().skip_while(|keyword| keyword.name != "init");
        driver_statements.any(|keyword| keyword.name == self.name)
    }

    /// Why a module cannot take this statement, if it cannot.
    pub fn objection(&self, module: &Module) -> Option<&'static str> {
        let allowed = match self.scope {
            Scope::Any => true,
            Scope::Character => module.cells.is_some(),
            Scope::Graphic => module.cells.is_none(),
            Scope::TwoChips => module.controller.has_halves(),
            Scope::HasContrast => module.controller.has_contrast_register(),
            Scope::HasReset => module.controller.reset_pulse().is_some(),
            Scope::HasOscillator => module.controller.oscillator_range().is_some(),
        };
        if allowed {
            return None;
        }
        match self.scope {
            Scope::Any => None,
            Scope::Character => Some("is for character modules"),
            Scope::HasReset => Some("needs a reset pin"),
            Scope::Graphic => Some("is for graphic modules"),
            Scope::TwoChips => Some("is for modules with two chips"),
            Scope::HasContrast => Some("needs a contrast register"),
            Scope::HasOscillator => Some("is for controllers with a busy time"),
        }
    }
}

const fn keyword(
    scope: Scope,
    name: &'static str,
    operands: &'static str,
    summary: &'static str,
) -> Keyword {
    Keyword { name, operands, summary, scope }
}

/// Every statement: the raw ones, commonest first, and from `init` on those that use a driver.
pub const KEYWORDS: &[Keyword] = {
    use Scope::{Any, Character, Graphic, HasContrast, HasOscillator, HasReset, TwoChips};
    &[
        keyword(Any, "data", "BYTES", "Write with RS or D/C high"),
        keyword(Any, "cmd", "BYTES", "Write with RS or D/C low"),
        keyword(Any, "wait", "50ms", "Let time pass, and end a frame"),
        keyword(Any, "nibble", "cmd|data NIBBLES", "Single strobes on a 4-bit bus"),
        keyword(Any, "i2c", "ADDRESS BYTES", "One I2C transaction"),
        keyword(Any, "read", "status|data [N]", "Read cycles"),
        keyword(TwoChips, "chip", "1|2|both|none", "Select the halves"),
        keyword(HasReset, "reset", "", "Pulse the reset pin"),
        keyword(Any, "repeat", "N {", "A loop, up to its }"),
        keyword(Any, "module", "ID", "The module, by id or part number"),
        keyword(Any, "bus", "NAME", "How it is wired"),
        keyword(Any, "timing", "auto|exact", "Whether the host waits for the controller"),
        keyword(Any, "clock", "400kHz", "The bus rate"),
        keyword(Any, "noise", "on|off", "Whether RAM powers up as noise"),
        keyword(HasOscillator, "oscillator", "190kHz", "The controller's own clock"),
        keyword(Any, "measured", "SYMBOL TIME [N]", "A bus interval that an analyser saw, N times"),
        keyword(Any, "init", "", "Start the module through the driver"),
        keyword(Any, "clear", "", "Clear the glass"),
        keyword(Any, "print", "\"TEXT\"", "Write text at the cursor"),
        keyword(Any, "cursor", "COLUMN ROW", "Move the cursor, or set it off, on, blink or both"),
        keyword(Character, "glyph", "SLOT BYTES", "Load a custom character's eight rows"),
        keyword(Character, "backlight", "on|off", "Switch a backpack's backlight"),
        keyword(Any, "scroll", "N", "Shift text left, or set the top line"),
        keyword(Any, "display", "on|off", "Wake the display, or put it to sleep"),
        keyword(Graphic, "pixel", "X Y", "Draw a dot"),
        keyword(Graphic, "line", "X1 Y1 X2 Y2", "Draw a line"),
        keyword(Graphic, "rectangle", "X Y WIDTH HEIGHT [RADIUS]", "Draw a rectangle"),
        keyword(Graphic, "circle", "X Y DIAMETER", "Draw a circle from its top left"),
        keyword(Graphic, "ellipse", "X Y WIDTH HEIGHT", "Draw an ellipse from its top left"),
        keyword(
            Graphic,
            "arc",
            "X Y DIAMETER START SWEEP",
            "Draw part of a circle, clockwise from 3 o'clock",
        ),
        keyword(Graphic, "triangle", "X1 Y1 X2 Y2 X3 Y3", "Draw a triangle"),
        keyword(Graphic, "text", "X Y \"TEXT\"", "Draw text from its top left"),
        keyword(Graphic, "image", "X Y WIDTH BYTES", "Draw rows of dots"),
        keyword(Graphic, "font", "6x10", "Choose the font"),
        keyword(Graphic, "stroke", "WIDTH|off", "Set the width of outlines"),
        keyword(Graphic, "fill", "LEVEL|on|off", "Set the inside of shapes"),
        keyword(Graphic, "grey", "LEVEL", "Set the level, 0 to 15, of outlines and text"),
        keyword(Graphic, "rotate", "0|90|180|270", "Turn what is drawn next"),
        keyword(Graphic, "invert", "on|off", "Invert the picture"),
        keyword(HasContrast, "contrast", "N", "Set the contrast, 0 to 255"),
    ]
};
