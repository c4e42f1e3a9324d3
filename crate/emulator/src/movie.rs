//! A run as an animated GIF, made a frame at a time so that the caller can show progress.

use crate::{Moment, Span, Step, Timeline};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MILLISECOND, SECOND};
use dotglass_glass::{GifWriter, Glass, Look};

const CENTISECOND: Nanos = 10 * MILLISECOND;
const FRAME: Nanos = 4 * CENTISECOND;
/// Shown after the last transfer, or four phases of a blinking cursor.
const ENDING: Nanos = 1_520 * MILLISECOND;

/// A GIF in the making.
pub struct Movie {
    glass: Glass,
    writer: GifWriter,
    smear: bool,
    now: Nanos,
    end: Nanos,
    frames: usize,
}

impl Movie {
    /// The most frames with motion in them: a minute's worth.
    pub const MOST_FRAMES: usize = (60 * SECOND / FRAME) as usize;

    /// Starts at power-on. `smear` gives liquid crystal its response time.
    pub fn new<Steps: Iterator<Item = (Step, Span)> + Clone>(
        timeline: &Timeline<Steps>,
        look: Look,
        smear: bool,
    ) -> Self {
        let last = timeline.end();
        let glass = Glass::new(last.device().setup.part, look);
        // A script that ends in a wait has said how long its last picture lasts.
        let waits = last.host().now() >= last.time().saturating_add(FRAME)
            && last.device().next_change(last.host().now()).is_none();
        let end = if waits { last.host().now() } else { last.host().now().saturating_add(ENDING) };
        Self { writer: GifWriter::new(&glass), glass, smear, now: 0, end, frames: 0 }
    }

    /// Adds a frame. Returns false when the movie is over.
    pub fn advance<Steps: Iterator<Item = (Step, Span)> + Clone>(
        &mut self,
        timeline: &Timeline<Steps>,
    ) -> bool {
        if self.now >= self.end || self.is_cut_short() {
            return false;
        }
        let shown_at = self.now.saturating_add(FRAME);
        let mut cursor = timeline.seek(timeline.position_at(shown_at));
        let picture = cursor.device().picture(Moment::At(shown_at));
        let moving = self
            .glass
            .approach(&picture, if self.smear && self.frames > 0 { FRAME } else { Nanos::MAX });
        let changes = [
            cursor.device().next_change(shown_at),
            cursor.next().map(|(transfer, _)| transfer.time),
        ];
        let still_until = if moving {
            shown_at
        } else {
            changes.into_iter().flatten().fold(self.end, Nanos::min)
        };
        let frames = (still_until.saturating_sub(self.now).saturating_sub(1) / FRAME).max(1);
        self.writer
            .add(&self.glass, u16::try_from(frames * (FRAME / CENTISECOND)).unwrap_or(u16::MAX));
        (self.now, self.frames) = (self.now.saturating_add(frames * FRAME), self.frames + 1);
        true
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.now as f32 / self.end as f32)
            .max(self.frames as f32 / Self::MOST_FRAMES as f32)
            .min(1.0)
    }

    /// Whether it has reached [`MOST_FRAMES`](Self::MOST_FRAMES) before the end of the run.
    pub fn is_cut_short(&self) -> bool {
        self.frames == Self::MOST_FRAMES && self.now < self.end
    }

    /// The file.
    pub fn finish(self) -> Vec<u8> {
        self.writer.finish()
    }
}
