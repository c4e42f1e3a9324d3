//! A register as the inspector lists it.

/// One register or flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterValue {
    /// The datasheet's name for it.
    pub name: String,
    /// What it holds.
    pub value: String,
    /// What that means.
    pub meaning: &'static str,
}

/// A bit, with what it means when clear and when set.
pub(crate) fn flag(name: &str, is_set: bool, [clear, set]: [&'static str; 2]) -> RegisterValue {
    number(name, is_set.into(), if is_set { set } else { clear })
}

pub(crate) fn number(name: &str, value: u8, meaning: &'static str) -> RegisterValue {
    RegisterValue { name: name.into(), value: value.to_string(), meaning }
}

pub(crate) fn hex(name: &str, bytes: &[u8], meaning: &'static str) -> RegisterValue {
    let value = if bytes.is_empty() { "none".into() } else { in_hex(bytes) };
    RegisterValue { name: name.into(), value, meaning }
}

/// Bytes as a script writes them: `A0 C3`.
pub(crate) fn in_hex(bytes: &[u8]) -> String {
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    digits.join(" ")
}
