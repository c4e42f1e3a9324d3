//! Values, and the variables and arrays that hold them.

use super::syntax::Type;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Pointer(Place),
    /// A whole array or struct, by its block.
    Array(usize),
    /// It comes from hardware or from another file.
    Unknown,
}

/// An element of a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub block: u32,
    pub index: i32,
}

impl Value {
    pub fn integer(self) -> Option<i64> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    pub fn real(self) -> Option<f64> {
        if let Self::Real(value) = self {
            Some(value)
        } else {
            self.integer().map(|value| value as f64)
        }
    }

    /// What it points to.
    pub fn place(self) -> Option<Place> {
        match self {
            Self::Pointer(place) => Some(place),
            Self::Array(block) => Some(Place { block: block as u32, index: 0 }),
            _ => None,
        }
    }

    pub fn truth(self) -> Option<bool> {
        self.real().map(|value| value != 0.0).or(self.place().map(|_| true))
    }

    pub fn stored_as(self, kind: Type) -> Self {
        match (self, kind) {
            (_, Type::Character) => self.stored_as(Type::Integer { bytes: 1, signed: false }),
            (Self::Integer(value), Type::Real) => Self::Real(value as f64),
            (Self::Real(value), Type::Integer { .. }) => {
                Self::Integer(value as i64).stored_as(kind)
            }
            (Self::Integer(value), Type::Integer { bytes, signed }) => {
                let spare = 64 - 8 * u32::from(bytes);
                Self::Integer(if signed {
                    value << spare >> spare
                } else {
                    ((value as u64) << spare >> spare) as i64
                })
            }
            _ => self,
        }
    }
}

impl Place {
    pub fn plus(self, offset: i64) -> Option<Self> {
        Some(Self { index: i64::from(self.index).checked_add(offset)?.try_into().ok()?, ..self })
    }
}

pub(super) struct Block {
    pub kind: Type,
    pub values: Vec<Value>,
    /// The comments beside a table's elements, in order of index.
    pub comments: Vec<(i32, Range<u32>)>,
}

/// String literals first, then globals, then the stack.
#[derive(Default)]
pub(super) struct Memory(pub Vec<Block>);

impl Memory {
    pub fn add(&mut self, kind: Type, mut values: Vec<Value>) -> usize {
        values.iter_mut().for_each(|value| *value = value.stored_as(kind));
        self.0.push(Block { kind, values, comments: Vec::new() });
        self.0.len() - 1
    }

    pub fn add_text(&mut self, bytes: &[u8]) -> usize {
        let values = bytes.iter().chain(&[0]).map(|byte| Value::Integer((*byte).into()));
        self.add(Type::Character, values.collect())
    }

    pub fn get(&self, place: Place) -> Value {
        let block = self.0.get(place.block as usize);
        block
            .and_then(|block| block.values.get(place.index as usize).copied())
            .unwrap_or(Value::Unknown)
    }

    pub fn kind(&self, place: Place) -> Option<Type> {
        Some(self.0.get(place.block as usize)?.kind)
    }

    /// Returns the value as it is stored.
    pub fn set(&mut self, place: Place, value: Value) -> Option<Value> {
        let block = self.0.get_mut(place.block as usize)?;
        let value = value.place().map_or(value.stored_as(block.kind), Value::Pointer);
        *block.values.get_mut(place.index as usize)? = value;
        Some(value)
    }

    pub fn comments(&self, place: Place) -> Option<Range<usize>> {
        let comments = &self.0.get(place.block as usize)?.comments;
        let (_, range) =
            &comments[comments.binary_search_by_key(&place.index, |(index, _)| *index).ok()?];
        Some(range.start as usize..range.end as usize)
    }

    /// In bytes, as far as `sizeof a / sizeof a[0]` can tell.
    pub fn size(&self, place: Place) -> Option<i64> {
        match (self.get(place), self.0.get(place.block as usize)?.kind) {
            // An array's own elements are made before it is.
            (Value::Array(block), _) if block < place.block as usize => (self.0[block].values.len()
                as i64)
                .checked_mul(self.size(Value::Array(block).place()?)?),
            (_, kind) => Some(kind.size().unwrap_or(4).into()),
        }
    }

    /// The bytes from a place on: so many, or else up to a zero.
    pub fn bytes(&self, start: Place, count: Option<usize>) -> Option<Vec<u8>> {
        let values = self.0.get(start.block as usize)?.values.get(start.index as usize..)?;
        let count =
            count.or_else(|| values.iter().position(|value| *value == Value::Integer(0)))?;
        values.get(..count)?.iter().map(|value| value.integer().map(|value| value as u8)).collect()
    }

    /// Makes what a pointer points into unknown, and returns its length.
    pub fn forget(&mut self, value: Value) -> usize {
        let block = value.place().and_then(|place| self.0.get_mut(place.block as usize));
        block.map_or(0, |block| {
            block.values.fill(Value::Unknown);
            block.values.len()
        })
    }
}
