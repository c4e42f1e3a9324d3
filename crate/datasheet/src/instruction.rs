//! Instruction tables: the names and bit fields that explain a byte.

use core::fmt;
use core::ops::Deref;

/// One row of a controller's instruction table.
///
/// ```
/// # use dotglass_datasheet::Controller;
/// let instruction = Controller::St7066u.instruction(0x38).unwrap();
/// assert_eq!(instruction.describe(&[0x38]).to_string(), "Function Set: 8-bit, 2 lines, 5x8");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Instruction {
    /// The datasheet's name for it.
    pub name: &'static str,
    /// The bits of the first byte that identify it.
    pub mask: u8,
    /// A sensible use, with all its arguments.
    pub example: &'static [u8],
    /// Its variable parts, in reading order.
    pub fields: &'static [Field],
}

/// Some neighbouring bits of an instruction or argument.
#[derive(Debug)]
#[non_exhaustive]
pub struct Field {
    /// 0 for the instruction's own byte, 1 for its first argument, and so on.
    pub byte: u8,
    /// The bits within that byte.
    pub mask: u8,
    /// The datasheet's symbol, such as `I/D`.
    pub symbol: &'static str,
    values: Values,
}

#[derive(Debug)]
enum Values {
    /// A name for each value, between bars.
    Named(&'static str),
    /// A label, and what to add to the value.
    Decimal(&'static str, u8),
    Hex(&'static str),
}

impl Instruction {
    pub(crate) const fn new(
        name: &'static str,
        mask: u8,
        example: &'static [u8],
        fields: &'static [Field],
    ) -> Self {
        Self { name, mask, example, fields }
    }

    /// Whether a byte begins this instruction.
    pub const fn matches(&self, opcode: u8) -> bool {
        opcode & self.mask == self.example[0] & self.mask
    }

    /// How many argument bytes follow.
    pub const fn arguments(&self) -> usize {
        self.example.len() - 1
    }

    /// The name, then the meaning of as many of its bytes as are given.
    pub fn describe<'a>(&'a self, bytes: &'a [u8]) -> impl fmt::Display + 'a {
        self.describe_from(0, bytes)
    }

    /// The same for bytes that start at index `first` of the instruction.
    pub fn describe_from<'a>(&'a self, first: usize, bytes: &'a [u8]) -> impl fmt::Display + 'a {
        Description { instruction: self, first, bytes }
    }
}

struct Description<'a> {
    instruction: &'a Instruction,
    first: usize,
    bytes: &'a [u8],
}

impl fmt::Display for Description<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.instruction.name)?;
        let mut separator = ": ";
        for field in self.instruction.fields {
            let index = usize::from(field.byte).checked_sub(self.first);
            if let Some(byte) = index.and_then(|index| self.bytes.get(index)) {
                write!(f, "{separator}{}", field.describe(*byte))?;
                separator = ", ";
            }
        }
        Ok(())
    }
}

impl Field {
    pub(crate) const fn named(
        byte: u8,
        mask: u8,
        symbol: &'static str,
        names: &'static str,
    ) -> Self {
        Self { byte, mask, symbol, values: Values::Named(names) }
    }

    pub(crate) const fn number(
        byte: u8,
        mask: u8,
        symbol: &'static str,
        label: &'static str,
    ) -> Self {
        Self { byte, mask, symbol, values: Values::Decimal(label, 0) }
    }

    /// A field that holds a count less one.
    pub(crate) const fn count(
        byte: u8,
        mask: u8,
        symbol: &'static str,
        label: &'static str,
    ) -> Self {
        Self { byte, mask, symbol, values: Values::Decimal(label, 1) }
    }

    pub(crate) const fn hex(byte: u8, mask: u8, symbol: &'static str, label: &'static str) -> Self {
        Self { byte, mask, symbol, values: Values::Hex(label) }
    }

    /// This field's value within its byte.
    pub const fn value(&self, byte: u8) -> u8 {
        (byte & self.mask) >> self.mask.trailing_zeros()
    }

    /// What that value means.
    pub fn describe(&self, byte: u8) -> impl fmt::Display {
        FieldValue(&self.values, self.value(byte))
    }
}

struct FieldValue<'a>(&'a Values, u8);

impl fmt::Display for FieldValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self.0 {
            Values::Named(names) => f.write_str(names.split('|').nth(self.1.into()).unwrap_or("?")),
            Values::Decimal(label, plus) => {
                write!(f, "{label} {}", u32::from(self.1) + u32::from(plus))
            }
            Values::Hex(label) => write!(f, "{label} {:02X}", self.1),
        }
    }
}

/// The bytes of one instruction with its arguments. It dereferences to a slice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoded {
    bytes: [u8; 16],
    length: u8,
}

impl Encoded {
    pub(crate) fn new(opcode: u8, arguments: &[u8]) -> Self {
        core::iter::once(opcode).chain(arguments.iter().copied()).collect()
    }

    /// Appends a byte. The longest instruction has sixteen; any more are dropped.
    pub fn push(&mut self, byte: u8) {
        if let Some(slot) = self.bytes.get_mut(usize::from(self.length)) {
            *slot = byte;
            self.length += 1;
        }
    }
}

impl Deref for Encoded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.bytes.get(..self.length.into()).unwrap_or_default()
    }
}

impl FromIterator<u8> for Encoded {
    fn from_iter<T: IntoIterator<Item = u8>>(bytes: T) -> Self {
        let mut encoded = Self::default();
        bytes.into_iter().for_each(|byte| encoded.push(byte));
        encoded
    }
}

impl IntoIterator for Encoded {
    type Item = u8;
    type IntoIter = core::iter::Take<core::array::IntoIter<u8, 16>>;

    fn into_iter(self) -> Self::IntoIter {
        self.bytes.into_iter().take(self.length.into())
    }
}

/// `mask` if `set`, otherwise 0.
pub(crate) const fn flag(set: bool, mask: u8) -> u8 {
    if set { mask } else { 0 }
}
