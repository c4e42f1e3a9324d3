//! Part numbers, and the look and ROM that they choose.

mod codes;

pub use codes::{Colour, Illumination, Mode};

use crate::Rom;
use crate::module::{self, Module};
use codes::Key;
use core::fmt;

const LONGEST: usize = 32;

/// A module with its options.
///
/// ```
/// # use dotglass_datasheet::part::{Colour, Part};
/// let part = Part::parse("wh1604a-ygh-ctk").unwrap();
/// assert_eq!(part.number(), "WH1604A-YGH-CTK");
/// assert_eq!(part.light(), Some(Colour::YellowGreen));
/// assert!(Part::parse("WH1604A-TQI-JT").unwrap_err().to_string().contains("LCD mode"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    module: &'static Module,
    number: [u8; LONGEST],
    length: usize,
}

/// One decoded field of a part number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    key: &'static Key,
    /// Where its code starts in the number.
    pub offset: usize,
    /// Its code.
    pub code: &'static str,
    /// What the code means.
    pub meaning: &'static str,
}

impl Field {
    /// What the field chooses, such as "backlight".
    pub fn name(&self) -> &'static str {
        self.key.name
    }

    /// Every code that it can hold, with its meaning.
    pub fn choices(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.key.choices()
    }
}

/// Why a text is not a part number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    UnknownModule,
    Shape(&'static Module),
    Field(&'static Key),
}

impl Error {
    /// Whether the text does not even start with a module's id.
    pub fn is_unknown_module(&self) -> bool {
        self.0 == Cause::UnknownModule
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::UnknownModule => f.write_str("no module has this id or part number"),
            Cause::Shape(module) => write!(f, "a part number looks like {}", module.default_part),
            Cause::Field(key) => {
                write!(f, "the {} field must be one of", key.name)?;
                key.choices().try_for_each(|(code, _)| write!(f, " {code}"))
            }
        }
    }
}

impl core::error::Error for Error {}

/// The module with the longest id that a text starts with. One id may be the start of another.
fn module_at_start<'a>(text: &str, modules: &[&'a Module]) -> Option<&'a Module> {
    let mut longest: Option<&Module> = None;
    for module in modules {
        let start = text.get(..module.id.len());
        let matches = start.is_some_and(|start| start.eq_ignore_ascii_case(module.id));
        if matches && longest.is_none_or(|longest| module.id.len() > longest.id.len()) {
            longest = Some(module);
        }
    }
    longest
}

impl Part {
    /// Reads a module's id or a part number, in any letter case. Letters that sellers add after the
    /// last field are kept and ignored.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let module = module_at_start(text, module::ALL).ok_or(Error(Cause::UnknownModule))?;
        if text.len() == module.id.len() {
            return Ok(Self::default_for(module));
        }
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'#';
        if text.len() > LONGEST || !text.bytes().all(allowed) {
            return Err(Error(Cause::Shape(module)));
        }
        let part = Self::unchecked(module, text);
        for offset in codes::dashes(module) {
            // A number may end before a dash.
            if text.as_bytes().get(module.id.len() + offset).is_some_and(|byte| *byte != b'-') {
                return Err(Error(Cause::Shape(module)));
            }
        }
        for key in codes::keys(module) {
            let omitted = key.optional && part.length <= module.id.len() + key.offset;
            if !omitted && part.field(key).is_none() {
                return Err(Error(Cause::Field(key)));
            }
        }
        Ok(part)
    }

    /// The part that a module's id stands for.
    pub fn default_for(module: &'static Module) -> Self {
        Self::unchecked(module, module.default_part)
    }

    fn unchecked(module: &'static Module, text: &str) -> Self {
        let mut number = [0; LONGEST];
        number[..text.len()].copy_from_slice(text.as_bytes());
        number.make_ascii_uppercase();
        Self { module, number, length: text.len() }
    }

    /// The module.
    pub const fn module(&self) -> &'static Module {
        self.module
    }

    /// The part number, in capitals.
    pub fn number(&self) -> &str {
        core::str::from_utf8(&self.number[..self.length]).unwrap_or_default()
    }

    /// The shortest name that means this part: the module's id where that will do.
    pub fn name(&self) -> &str {
        if self.number() == self.module.default_part { self.module.id } else { self.number() }
    }

    /// Its fields, decoded.
    pub fn fields(&self) -> impl Iterator<Item = Field> {
        codes::keys(self.module).iter().filter_map(|key| self.field(key))
    }

    fn field(&self, key: &'static Key) -> Option<Field> {
        let offset = self.module.id.len() + key.offset;
        let rest = self.number().get(offset..)?;
        let (code, meaning) = key.choices().find(|(code, _)| rest.starts_with(code))?;
        Some(Field { key, offset, code, meaning })
    }

    /// The first letter of a field's code, from the default part if this number leaves it out.
    fn letter(&self, key: &'static Key) -> Option<u8> {
        if !codes::keys(self.module).contains(&key) {
            return None;
        }
        let field = self.field(key).or_else(|| Self::default_for(self.module).field(key))?;
        field.code.bytes().next()
    }

    /// The character ROM, on a character module.
    pub fn rom(&self) -> Option<Rom> {
        self.letter(&codes::FONT).map(codes::rom)
    }

    /// The colour of the backlight, or of an OLED's dots; `None` for glass with no backlight.
    pub fn light(&self) -> Option<Colour> {
        match self.letter(&codes::BACKLIGHT) {
            Some(letter) => codes::backlight(letter),
            None => self.letter(&codes::EMITTER).map(codes::emitter),
        }
    }

    /// The kind of liquid crystal; `None` for an OLED.
    pub fn mode(&self) -> Option<Mode> {
        self.letter(&codes::MODE).map(codes::mode)
    }

    /// Where an LCD gets its light; `None` for an OLED.
    pub fn illumination(&self) -> Option<Illumination> {
        self.letter(&codes::POLARISER).map(codes::illumination)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::module::Geometry;

    #[test]
    fn the_longest_id_wins_in_either_order() {
        let model = module::ALL[0];
        let named = |id| Module { id, geometry: Geometry { ..model.geometry }, ..*model };
        let short = named("oled");
        let long = named("oled-128x32");
        for modules in [[&short, &long], [&long, &short]] {
            assert_eq!(module_at_start("OLED-128x32-W", &modules), Some(&long));
            assert_eq!(module_at_start("oled-W", &modules), Some(&short));
            assert_eq!(module_at_start("ole", &modules), None);
        }
    }
}
