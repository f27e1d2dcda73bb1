//! Error counts and their confidence intervals.

/// The normal quantile of a two-sided 95% interval.
pub const Z: f64 = 1.959_963_984_540_054;

/// What was counted at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Frames sent.
    pub frames: u64,
    /// Frames whose message is wrong, or whose CRC failed.
    pub frame_errors: u64,
    /// Those of the frame errors that passed the CRC. Without a CRC, that is all of them.
    pub undetected_errors: u64,
    /// Wrong message bits.
    pub bit_errors: u64,
    /// The sum over frames of the square of their bit errors.
    pub bit_errors_squared: u128,
    /// Wall-clock time.
    pub seconds: f64,
}

/// An error rate within its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The lower end.
    pub low: f64,
    /// What was counted.
    pub rate: f64,
    /// The upper end.
    pub high: f64,
}

impl Tally {
    /// Counts the errors of one wrong frame.
    pub(crate) fn add_error(&mut self, bits: u32, passed: bool) {
        self.frame_errors += 1;
        self.undetected_errors += u64::from(passed);
        self.bit_errors += u64::from(bits);
        self.bit_errors_squared += u128::from(bits).pow(2);
    }

    /// The frame error rate.
    #[must_use]
    pub fn fer(&self) -> Estimate {
        wilson(self.frame_errors as f64, self.frames as f64, 1.0)
    }

    /// The bit error rate, for messages of `message_len` bits.
    ///
    /// Bit errors come in bursts, so they are no independent trials. They are treated as the
    /// number of equal bursts that has the same mean and variance per frame.
    #[must_use]
    pub fn ber(&self, message_len: usize) -> Estimate {
        let (bits, k) = (self.bit_errors as f64, message_len as f64);
        let burst = if self.bit_errors == 0 { k } else { self.bit_errors_squared as f64 / bits };
        let estimate = wilson(bits / burst, self.frames as f64, burst / k);
        Estimate { rate: bits / (k * self.frames as f64), ..estimate }
    }

    /// Whether a simulation with messages of `k` bits could have counted this.
    pub(crate) fn is_possible(&self, k: usize) -> bool {
        let (wrong, bits) = (u128::from(self.frame_errors), u128::from(self.bit_errors));
        self.frames >= self.frame_errors.max(1)
            && i64::try_from(self.frames.max(self.bit_errors)).is_ok()
            && self.undetected_errors <= self.frame_errors
            && (self.undetected_errors.into()..=wrong * k as u128).contains(&bits)
            && (bits..=bits * k as u128).contains(&self.bit_errors_squared)
            && (0.0..f64::INFINITY).contains(&self.seconds)
    }
}

/// Wilson's score interval for `events` in `trials`, times `weight`.
fn wilson(events: f64, trials: f64, weight: f64) -> Estimate {
    let spread = Z * (events * (1.0 - events / trials).max(0.0) + Z * Z / 4.0).sqrt();
    let bound = |spread: f64| (events + Z * Z / 2.0 + spread) / (trials + Z * Z);
    Estimate {
        low: if events > 0.0 { weight * bound(-spread) } else { 0.0 },
        rate: weight * events / trials,
        high: weight * bound(spread).min(1.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::{RngCore, SeedableRng};

    #[test]
    fn fer_interval_matches_scipy() {
        // scipy.stats.binomtest(errors, frames).proportion_ci(method="wilson")
        for (frame_errors, frames, low, high) in [
            (0, 20, 0.000_000, 0.161_125),
            (81, 263, 0.255_289, 0.366_210),
            (50, 50, 0.928_652, 1.000_000),
        ] {
            let fer = Tally { frames, frame_errors, ..Tally::default() }.fer();
            assert!((fer.low - low).abs() < 1e-6 && (fer.high - high).abs() < 1e-6, "{fer:?}");
        }
    }

    #[test]
    fn ber_interval_covers_the_truth_when_errors_come_in_bursts() {
        // One frame in 16 is wrong, in 1 to 64 of its 100 bits.
        let truth = 32.5 / 100.0 / 16.0;
        let mut random = SplitMix64::seed_from_u64(5);
        let mut covers = || {
            let mut tally = Tally { frames: 1000, ..Tally::default() };
            for word in (0..1000).map(|_| random.next_u32()).filter(|word| word % 16 == 0) {
                tally.add_error((word >> 26) + 1, true);
            }
            let ber = tally.ber(100);
            (ber.low..ber.high).contains(&truth)
        };
        let covered = (0..1000).filter(|_| covers()).count();
        assert!((925..975).contains(&covered), "{covered}");
    }
}
