//! What a controller puts on the glass.

use dotglass_datasheet::Drive;

/// Everything that decides how a module looks at one moment.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// What each dot is told to be.
    pub dots: Dots,
    /// Whether each dot is driven at all. One that is not stays blank at any contrast.
    pub driven: Vec<bool>,
    /// How hard.
    pub drive: Drive,
}

/// A level for every dot, whatever the contrast or colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dots {
    /// Dots across.
    pub width: usize,
    /// Dots down.
    pub height: usize,
    /// Row by row from the top left: 0 is off and 15 fully on.
    pub levels: Vec<u8>,
}

impl Dots {
    /// The level of a dot that is fully on.
    pub const ON: u8 = 15;

    /// The level at a column and row.
    pub fn level(&self, x: usize, y: usize) -> u8 {
        self.levels[y * self.width + x]
    }

    /// A binary PGM file with a pixel for each dot, at 17 times its level.
    pub fn pgm(&self) -> Vec<u8> {
        let header = format!("P5\n{} {}\n255\n", self.width, self.height);
        header.bytes().chain(self.levels.iter().map(|level| (level & 15) * 17)).collect()
    }

    /// A rectangle as lines of text: `.` for off, `#` for on, and a hex digit for a grey.
    pub fn ascii(
        &self,
        columns: std::ops::Range<usize>,
        rows: std::ops::Range<usize>,
    ) -> Vec<String> {
        let symbol = |x, y| char::from(b".123456789ABCDE#"[usize::from(self.level(x, y) & 15)]);
        rows.map(|y| columns.clone().map(|x| symbol(x, y)).collect()).collect()
    }
}
