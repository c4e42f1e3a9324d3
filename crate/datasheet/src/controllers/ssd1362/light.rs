//! How bright each level is.
//!
//! Light is taken as current x pulse width / frame length. The datasheet gives neither the size nor
//! the number of a fade's steps: sixteen equal ones are a guess.

use super::registers::Registers;
use super::{Fade, NORMAL_CONTRAST};
use crate::Nanos;
use crate::emulation::Moment;
use crate::time::{MILLISECOND, SECOND};

const FADE_STEPS: u64 = 16;
/// The panel lights this long after `AF`.
const WAKE_TIME: Nanos = 200 * MILLISECOND;
/// The oscillator at the one speed setting that the datasheet tabulates.
const OSCILLATOR: u64 = 1_400_000;
/// The internal reference gives 280 uA where the external one gives 600.
const INTERNAL_REFERENCE: f32 = 280.0 / 600.0;
/// Level 15's share of a frame after the module's own start-up.
const NORMAL_DUTY: f32 = 180.0 / (203.0 * 64.0);

impl Registers {
    fn clocks_in_frame(&self) -> u64 {
        let phases = 2 * u64::from((self.phase_length >> 4) + (self.phase_length & 0x0F));
        let widest_pulse = u64::from(self.greys[14]);
        let clocks_in_row = phases + widest_pulse + 15;
        clocks_in_row * u64::from(self.driven_rows)
    }

    fn fade_step_time(&self) -> Nanos {
        let divider = 1 << (self.clock & 0x0F).min(8);
        let frame_time = divider * self.clocks_in_frame() * SECOND / OSCILLATOR;
        let frames_in_step = 8 * (u64::from(self.fade_interval) + 1);
        frames_in_step * frame_time
    }

    fn fade_steps_taken(&self, now: Nanos) -> u64 {
        now.saturating_sub(self.fade_since) / self.fade_step_time()
    }

    fn faded_contrast(&self, moment: Moment) -> f32 {
        let steps = match (moment, self.fade) {
            (Moment::Settled, Fade::Blink) => 0,
            (Moment::Settled, _) => FADE_STEPS,
            (Moment::At(now), _) => self.fade_steps_taken(now),
        };
        let share = |steps: u64| steps.min(FADE_STEPS) as f32 / FADE_STEPS as f32;
        let from = f32::from(self.fade_from);
        let contrast = f32::from(self.contrast);
        match self.fade {
            Fade::Off => contrast,
            Fade::In => from + (contrast - from) * share(steps),
            Fade::Out => contrast * (1.0 - share(steps)),
            Fade::Blink => contrast * share((steps % (2 * FADE_STEPS)).abs_diff(FADE_STEPS)),
        }
    }

    fn lit_at(&self) -> Option<Nanos> {
        self.on_since.map(|since| since.saturating_add(WAKE_TIME))
    }

    /// The light of each level, where 1 is level 15 after the module's own start-up.
    pub fn light(&self, moment: Moment) -> [f32; 16] {
        let mut light = [0.0; 16];
        if matches!((moment, self.lit_at()), (Moment::At(now), Some(lit)) if now < lit) {
            return light;
        }
        let reference = if self.internal_reference { INTERNAL_REFERENCE } else { 1.0 };
        let current = reference * self.faded_contrast(moment) / f32::from(NORMAL_CONTRAST);
        for (level, width) in light[1..].iter_mut().zip(self.greys) {
            *level = current * f32::from(width) / self.clocks_in_frame() as f32 / NORMAL_DUTY;
        }
        light
    }

    pub fn next_change(&self, now: Nanos) -> Option<Nanos> {
        let lit = self.lit_at()?;
        if now < lit {
            return Some(lit);
        }
        let steps = self.fade_steps_taken(now);
        let fading = self.fade == Fade::Blink || (self.fade != Fade::Off && steps < FADE_STEPS);
        if !fading {
            return None;
        }
        let until_next_step = (steps + 1).saturating_mul(self.fade_step_time());
        Some(self.fade_since.saturating_add(until_next_step))
    }
}
