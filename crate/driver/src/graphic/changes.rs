//! Finding what differs between two frames.

use core::ops::Range;

/// Bytes that one address command reaches: `rows` runs of `width`, one below the other.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub start: usize,
    pub width: usize,
    pub rows: usize,
}

impl Region {
    pub fn run(bytes: Range<usize>) -> Self {
        Self { start: bytes.start, width: bytes.len(), rows: 1 }
    }

    pub fn size(&self) -> usize {
        self.width * self.rows
    }

    /// Full rows come as one slice, which suits DMA.
    pub fn slices(self, stride: usize) -> impl Iterator<Item = Range<usize>> {
        let (width, rows) =
            if self.width == stride { (self.size(), 1) } else { (self.width, self.rows) };
        (0..rows).map(move |row| self.start + row * stride).map(move |start| start..start + width)
    }
}

/// A new frame beside what the controller holds, if that is known.
#[derive(Clone, Copy)]
pub struct Difference<'a> {
    pub new: &'a [u8],
    pub old: Option<&'a [u8]>,
}

impl Difference<'_> {
    #[inline]
    pub fn at(&self, index: usize) -> bool {
        self.old.is_none_or(|old| old[index] != self.new[index])
    }

    pub fn within(&self, bytes: Range<usize>) -> bool {
        self.old.is_none_or(|old| old[bytes.clone()] != self.new[bytes])
    }
}

/// The stretches in which `changed` holds, bridging gaps that cost less to send than to skip.
pub fn runs(
    mut rest: Range<usize>,
    longest_gap: usize,
    changed: impl Fn(usize) -> bool + Clone,
) -> impl Iterator<Item = Range<usize>> + Clone {
    core::iter::from_fn(move || {
        let start = rest.find(|index| changed(*index))?;
        let mut end = start + 1;
        for index in rest.by_ref() {
            if changed(index) {
                end = index + 1;
            } else if index - end >= longest_gap {
                break;
            }
        }
        Some(start..end)
    })
}
