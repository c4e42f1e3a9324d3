//! A run as an animated GIF, made a frame at a time so that the caller can show progress.

use crate::{Moment, Span, Step, Timeline};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::{MILLISECOND, SECOND};
use dotglass_glass::{GifWriter, Glass, Look};

const CENTISECOND: Nanos = 10 * MILLISECOND;
const FRAME: Nanos = 4 * CENTISECOND;
/// How long the movie goes on after the run: four phases of a blinking cursor.
const ENDING: Nanos = 1_520 * MILLISECOND;

/// A GIF in the making.
pub struct Movie {
    glass: Glass,
    writer: GifWriter,
    smear: bool,
    /// The time in the run that the frames so far reach.
    now: Nanos,
    /// The time in the run at which the movie stops.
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
        let run_end = last.host().now();
        let ends_in_wait = run_end >= last.time().saturating_add(FRAME);
        // A final wait says how long the last picture lasts, unless that picture changes by itself.
        let end = if ends_in_wait && last.device().next_change(run_end).is_none() {
            run_end
        } else {
            run_end.saturating_add(ENDING)
        };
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
        // An endless time lets the crystal settle at once.
        let elapsed = if self.smear && self.frames > 0 { FRAME } else { Nanos::MAX };
        let is_moving = self.glass.approach(&picture, elapsed);

        let next_change = cursor.device().next_change(shown_at).unwrap_or(Nanos::MAX);
        let next_transfer = cursor.next().map_or(Nanos::MAX, |(transfer, _)| transfer.time);
        let still_until =
            if is_moving { shown_at } else { self.end.min(next_change).min(next_transfer) };

        // A still picture is one long frame. It ends before the change, so the next frame shows that.
        let still_for = still_until.saturating_sub(self.now);
        let periods = (still_for.saturating_sub(1) / FRAME).max(1);
        let centiseconds = periods * (FRAME / CENTISECOND);
        self.writer.add(&self.glass, u16::try_from(centiseconds).unwrap_or(u16::MAX));
        self.now = self.now.saturating_add(periods * FRAME);
        self.frames += 1;
        true
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        let of_time = self.now as f32 / self.end as f32;
        let of_frames = self.frames as f32 / Self::MOST_FRAMES as f32;
        of_time.max(of_frames).min(1.0)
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
