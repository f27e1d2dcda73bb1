//! How long a point has yet to run.

use polar_sim::__private::Limits;
use polar_sim::Tally;
use std::fmt;

/// Past this, a point is as good as endless.
const CENTURY: f64 = 100.0 * 365.0 * 86_400.0;

pub struct TimeLeft {
    pub seconds: f64,
    /// Whether it rests on the error rate, of which a point with no error gives only a bound.
    is_lower_bound: bool,
}

impl TimeLeft {
    /// From the speed since `start`, as what was resumed may have run on another machine.
    pub fn estimate(limits: &Limits, start: &Tally, now: &Tally) -> Option<Self> {
        let speed = (now.frames - start.frames) as f64 / (now.seconds - start.seconds);
        let frames_per_error = now.frames as f64 / now.frame_errors.max(1) as f64;
        let by_errors =
            limits.errors.saturating_sub(now.frame_errors) as f64 * frames_per_error / speed;
        let by_frames = limits.frames.saturating_sub(now.frames) as f64 / speed;
        let seconds = by_errors.min(by_frames).min(limits.seconds - now.seconds).max(0.0);
        let is_lower_bound = now.frame_errors == 0 && by_errors <= seconds;
        (speed > 0.0 && seconds < CENTURY).then_some(Self { seconds, is_lower_bound })
    }
}

impl fmt::Display for TimeLeft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_lower_bound { "over " } else { "about " })?;
        match self.seconds {
            seconds @ ..120.0 => write!(f, "{seconds:.0} s left"),
            seconds @ ..7200.0 => write!(f, "{:.0} min left", seconds / 60.0),
            seconds @ ..172_800.0 => write!(f, "{:.1} h left", seconds / 3600.0),
            seconds => write!(f, "{:.1} days left", seconds / 86_400.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_limit_and_the_present_speed_give_the_time() {
        let tally = |frames, frame_errors, seconds| {
            let mut tally = Tally::default();
            (tally.frames, tally.frame_errors, tally.seconds) = (frames, frame_errors, seconds);
            tally
        };
        let (never, endless) = (u64::MAX, f64::INFINITY);
        // 100 frames a second since the resume.
        for (counted, (errors, frames, seconds), expected) in [
            (10, (1000, never, endless), Some("about 2.8 h left")),
            (10, (1000, 40_000, endless), Some("about 5 min left")),
            (10, (1000, 40_000, 100.0), Some("about 70 s left")),
            (0, (8640, never, endless), Some("over 10.0 days left")),
            (0, (8640, 40_000, endless), Some("about 5 min left")),
            (10, (never, never, endless), None),
        ] {
            let limits = Limits { errors, frames, seconds };
            let left =
                TimeLeft::estimate(&limits, &tally(9000, 0, 20.0), &tally(10_000, counted, 30.0));
            assert_eq!(left.map(|left| left.to_string()).as_deref(), expected);
        }
    }
}
