//! Making variables and arrays, with their initial values.

use super::machine::{Machine, Ran};
use super::memory::Value;
use super::syntax::{Initial, Type, Variable};

impl<'a> Machine<'a> {
    pub fn declare(&mut self, variable: &'a Variable<'a>) -> Ran<()> {
        let identity = std::ptr::from_ref(variable).addr();
        if let Some(block) = self.statics.get(&identity) {
            self.name_block(variable.name, *block);
            return Ok(());
        }
        let mut sizes = Vec::new();
        for size in &variable.sizes {
            let size = size.as_ref().map(|size| self.evaluate(size)).transpose()?;
            sizes.push(size.and_then(Value::integer).and_then(|size| usize::try_from(size).ok()));
        }
        let value = match &variable.value {
            Some(initial) => self.initial_value(initial, variable.kind, &sizes)?,
            None => self.filled(
                variable.kind,
                &sizes,
                Vec::new(),
                if self.is_global() || variable.is_static {
                    Value::Integer(0)
                } else {
                    Value::Unknown
                },
            )?,
        };
        self.declare_as(variable.name, variable.kind, value);
        if variable.is_static {
            self.lasting_blocks = self.memory.0.len();
            self.statics.insert(identity, self.lasting_blocks - 1);
        }
        Ok(())
    }

    fn initial_value(
        &mut self,
        initial: &'a Initial<'a>,
        kind: Type,
        sizes: &[Option<usize>],
    ) -> Ran<Value> {
        let items = match initial {
            Initial::List(items) => items,
            Initial::One(expression) => {
                return match self.evaluate(expression)? {
                    Value::Array(text) if !sizes.is_empty() => {
                        let values = self
                            .memory
                            .0
                            .get(text)
                            .map(|block| block.values.clone())
                            .unwrap_or_default();
                        self.filled(kind, &sizes[..1], values, Value::Integer(0))
                    }
                    value => Ok(value.place().map_or(value, Value::Pointer)),
                };
            }
        };
        // C lets a string or a number stand in braces: `char digits[] = {"0123"}`.
        if let [(item @ Initial::One(expression), _)] = &items[..]
            && kind != Type::Other
            && (sizes.is_empty() || (sizes.len() == 1 && expression.is_text()))
        {
            return self.initial_value(item, kind, sizes);
        }
        let inner = sizes.get(1..).unwrap_or_default();
        let values = items
            .iter()
            .map(|(item, _)| self.nested(|machine| machine.initial_value(item, kind, inner)));
        let mut values = values.collect::<Ran<Vec<_>>>()?;
        // C lets the inner braces be left out.
        if let ([Some(row @ 1..)], Some(Value::Integer(_))) = (inner, values.first()) {
            let rows = values
                .chunks(*row)
                .map(|row| self.filled(kind, inner, row.into(), Value::Integer(0)));
            values = rows.collect::<Ran<_>>()?;
            return self.filled(kind, sizes, values, Value::Integer(0));
        }
        let array = self.filled(
            kind,
            if sizes.is_empty() { &[None] } else { sizes },
            values,
            Value::Integer(0),
        )?;
        let commented = (0..).zip(items).filter(|(_, (_, comments))| !comments.is_empty());
        if let Some(block) = self.memory.0.last_mut() {
            block.comments =
                commented.map(|(index, (_, comments))| (index, comments.clone())).collect();
        }
        Ok(array)
    }

    /// An array that starts with some values and is filled up to its size; with no sizes, the filling.
    fn filled(
        &mut self,
        kind: Type,
        sizes: &[Option<usize>],
        mut values: Vec<Value>,
        filling: Value,
    ) -> Ran<Value> {
        let [size, inner @ ..] = sizes else {
            return Ok(if kind == Type::Other { Value::Unknown } else { filling });
        };
        let size = size.unwrap_or(values.len());
        self.spend(size.saturating_add(8))?;
        values.truncate(size);
        while values.len() < size {
            values.push(self.filled(kind, inner, Vec::new(), filling)?);
        }
        Ok(Value::Array(self.memory.add(kind, values)))
    }
}
