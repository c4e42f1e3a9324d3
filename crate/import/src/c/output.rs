//! What the source was found to do.

use super::i2c::Transaction;
use crate::Note;
use dotglass_datasheet::Nanos;
use dotglass_emulator::{Register, Span};
use std::collections::HashSet;
use std::ops::Range;

const MOST_NOTES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Item {
    /// A byte, so many times.
    Send(Register, u8, u32),
    Nibble(u8),
    /// One of the transactions.
    I2c(usize),
    I2cClock(u32),
    Wait(Nanos),
    Reset,
    /// Whether each half is selected.
    Select([bool; 2]),
    /// One of the source's, and whether it belongs beside the last statement.
    Comment(usize, bool),
    Note(usize),
}

#[derive(Default)]
pub(super) struct Output {
    pub items: Vec<(Item, Span)>,
    pub notes: Vec<Note>,
    pub transactions: Vec<Transaction>,
    /// Comments from a table, for the byte that is sent next.
    pub beside_next: Vec<usize>,
    /// The columns and rows that the source asks a library for.
    pub cells: Option<(i64, i64)>,
    pub has_guessed_unit: bool,
    /// While a sender's body is followed for the sake of its pins alone.
    pub is_muted: bool,
    is_carried: Vec<bool>,
    noted: HashSet<Span>,
}

impl Output {
    pub fn new(comments: usize) -> Self {
        Self { is_carried: vec![false; comments], ..Self::default() }
    }

    pub fn add(&mut self, item: Item, site: Span) {
        if self.is_muted {
            return;
        }
        // Between two pin changes both chips or neither may be selected, with nothing sent.
        self.items.pop_if(|(last, _)| matches!((item, last), (Item::Select(_), Item::Select(_))));
        self.items.push((item, site));
    }

    pub fn send(&mut self, register: Register, byte: u8, site: Span) {
        match self.items.last_mut() {
            _ if self.is_muted => return,
            Some((Item::Send(own, last, count), span))
                if (*own, *last, *span) == (register, byte, site) =>
            {
                *count += 1
            }
            _ => self.items.push((Item::Send(register, byte, 1), site)),
        }
        while let Some(index) = self.beside_next.pop() {
            self.comment(index..index + 1, true);
        }
    }

    /// An empty transaction only asks who is there.
    pub fn write_i2c(&mut self, transaction: Transaction, site: Span) {
        if self.is_muted || transaction.bytes.is_empty() {
            return;
        }
        for index in std::mem::take(&mut self.beside_next) {
            self.comment(index..index + 1, false);
        }
        self.items.push((Item::I2c(self.transactions.len()), site));
        self.transactions.push(transaction);
    }

    /// Each is carried over once, however often its code is followed.
    pub fn comment(&mut self, comments: Range<usize>, beside: bool) {
        if self.is_muted || comments.is_empty() || self.is_carried[comments.start] {
            return;
        }
        self.is_carried[comments.clone()].fill(true);
        self.items.extend(comments.map(|index| (Item::Comment(index, beside), Span::default())));
    }

    pub fn has_statement_since(&self, count: usize) -> bool {
        self.items.len() > count
            && !matches!(self.items.last(), Some((Item::Comment(..) | Item::Note(_), _)))
    }

    pub fn has_sent(&self) -> bool {
        self.has_called_sender() || !self.transactions.is_empty()
    }

    pub fn has_called_sender(&self) -> bool {
        self.items.iter().any(|(item, _)| matches!(item, Item::Send(..) | Item::Nibble(_)))
    }

    pub fn not_understood(&mut self, source: &str, span: Span, what: &str) {
        if !self.noted.contains(&span) {
            self.note(
                Note::warning("not-understood", format!("`{}` {what}.", excerpt(source, span))),
                span,
            );
        }
    }

    pub fn for_other_device(&mut self, source: &str, span: Span, address: u8) {
        let what =
            format!("goes to I2C address {address:02X}, which is taken for another device's");
        self.not_understood(source, span, &what);
    }

    pub fn assumed(&mut self, source: &str, span: Span, what: &str) {
        self.note(Note::assumed(format!("`{}` {what}.", excerpt(source, span))), span);
    }

    pub fn note(&mut self, note: Note, span: Span) {
        if !self.is_muted && self.noted.insert(span) && self.notes.len() <= MOST_NOTES {
            let last = || {
                Note::warning(
                    "not-understood",
                    "From here on, more is not understood than can be listed.",
                )
            };
            self.items.push((Item::Note(self.notes.len()), span));
            self.notes.push(Note {
                place: Some((span, 0)),
                ..if self.notes.len() == MOST_NOTES { last() } else { note }
            });
        }
    }
}

fn excerpt(source: &str, span: Span) -> String {
    let code = source.get(span.range()).unwrap_or_default();
    let line = || code.chars().take_while(|letter| *letter != '\n');
    let shown: String =
        line().take(48).map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    shown.trim_end().to_owned() + if line().nth(48).is_some() { "…" } else { "" }
}
