//! Animated GIF. After the first frame, only the rectangle that changed is stored.

use crate::shapes::{CLEAR, Pixel};
use crate::{Area, Glass};
use std::collections::HashMap;

/// Every other shade, which leaves the rest of a GIF's 256 colours to the body.
const SHADES: usize = 128;
const TRANSPARENT: u8 = 0;
const INFALLIBLE: &str = "the sizes are right, and a Vec takes any write";

/// Collects frames into a looping GIF.
pub struct GifWriter {
    encoder: gif::Encoder<Vec<u8>>,
    last: Vec<u8>,
    /// Held back, because it lasts longer if the next is the same.
    pending: Option<gif::Frame<'static>>,
}

impl GifWriter {
    /// For frames of this glass.
    pub fn new(glass: &Glass) -> Self {
        let (width, height) = (glass.layout().width as u16, glass.layout().height as u16);
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[]).expect(INFALLIBLE);
        encoder.set_repeat(gif::Repeat::Infinite).expect(INFALLIBLE);
        Self { encoder, last: Vec::new(), pending: None }
    }

    /// Adds what the glass shows now, for so many hundredths of a second.
    pub fn add(&mut self, glass: &Glass, centiseconds: u16) {
        let Some(area) = self.changed_area(glass) else {
            self.pending
                .iter_mut()
                .for_each(|frame| frame.delay = frame.delay.saturating_add(centiseconds));
            return;
        };
        self.last = glass.rgba().to_vec();
        self.write_pending();
        self.pending = Some(gif::Frame { delay: centiseconds, ..indexed(glass, area) });
    }

    /// The file.
    pub fn finish(mut self) -> Vec<u8> {
        self.write_pending();
        self.encoder.into_inner().expect(INFALLIBLE)
    }

    fn write_pending(&mut self) {
        if let Some(frame) = self.pending.take() {
            self.encoder.write_frame(&frame).expect(INFALLIBLE);
        }
    }

    fn changed_area(&self, glass: &Glass) -> Option<Area> {
        let (width, height) = (glass.layout().width, glass.layout().height);
        if self.last.is_empty() {
            return Some(Area { x: 0, y: 0, width, height });
        }
        let rows = glass.rgba().chunks(4 * width).zip(self.last.chunks(4 * width)).enumerate();
        let extents = rows.filter(|(_, (new, old))| new != old).filter_map(|(y, (new, old))| {
            let differs = || new.iter().zip(old).map(|(new, old)| new != old);
            Some([
                differs().position(|differs| differs)? / 4,
                y,
                differs().rposition(|differs| differs)? / 4,
                y,
            ])
        });
        let [x, y, right, bottom] =
            extents.reduce(|a, b| [a[0].min(b[0]), a[1], a[2].max(b[2]), b[3]])?;
        Some(Area { x, y, width: right + 1 - x, height: bottom + 1 - y })
    }
}

fn indexed(glass: &Glass, area: Area) -> gif::Frame<'static> {
    let rows =
        glass.rgba().as_chunks::<4>().0.chunks(glass.layout().width).skip(area.y).take(area.height);
    let runs = rows.flat_map(|row| row[area.x..][..area.width].chunk_by(|a, b| a == b));

    let mut counts: HashMap<Pixel, usize> = HashMap::new();
    runs.clone().for_each(|run| *counts.entry(run[0]).or_default() += run.len());
    let mut body: Vec<_> = counts
        .iter()
        .filter(|(pixel, _)| pixel[3] == 0xFF && !glass.palette.contains(pixel))
        .collect();
    body.sort_unstable_by_key(|(pixel, count)| (std::cmp::Reverse(**count), **pixel));
    let mut palette = vec![CLEAR];
    palette.extend(glass.palette.iter().step_by(256 / SHADES));
    for (pixel, _) in body {
        // Near twins would crowd out the small things, such as pins.
        if palette.len() < 256 && palette[1..].iter().all(|listed| distance(listed, pixel) > 12) {
            palette.push(*pixel);
        }
    }

    let nearest = |pixel: &Pixel| {
        (1..palette.len()).min_by_key(|index| distance(&palette[*index], pixel)).unwrap_or(0) as u8
    };
    let index: HashMap<_, _> = counts
        .keys()
        .map(|pixel| (*pixel, if pixel[3] < 0x80 { TRANSPARENT } else { nearest(pixel) }))
        .collect();
    gif::Frame {
        left: area.x as u16,
        top: area.y as u16,
        width: area.width as u16,
        height: area.height as u16,
        transparent: Some(TRANSPARENT),
        palette: Some(palette.iter().flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect()),
        buffer: runs.flat_map(|run| std::iter::repeat_n(index[&run[0]], run.len())).collect(),
        ..gif::Frame::default()
    }
}

fn distance(a: &Pixel, b: &Pixel) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}
