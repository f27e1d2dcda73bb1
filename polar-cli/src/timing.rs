//! Times a decoder on a pool of noisy frames.

use crate::energy::Meter;
use anyhow::Result;
use polar_sim::__private::{Received, Transmitter};
use std::time::{Duration, Instant};

const MAX_SAMPLES: usize = 1 << 20;

/// Far less than an energy counter takes to wrap around, which is about a minute at worst.
const METER_INTERVAL: Duration = Duration::from_secs(1);

/// Distinct frames, as a branch predictor would learn a few, and room for their messages.
pub struct Pool<L> {
    n: usize,
    k: usize,
    llrs: Vec<L>,
    messages: Vec<u8>,
}

/// How long calls took, rising.
pub struct Latencies(Vec<Duration>);

impl Latencies {
    /// The time that all but one call in `one_in` keep to, if there were that many calls.
    pub fn exceeded_by(&self, one_in: usize) -> Option<Duration> {
        let count = self.0.len();
        (count >= one_in).then(|| self.0[count - 1 - count / one_in])
    }
}

pub struct Throughput {
    pub frames_per_second: f64,
    pub watts: Option<f64>,
}

impl<L: Received> Pool<L> {
    pub fn new(mut transmitter: Transmitter, frames: usize) -> Result<Self> {
        let (n, k) = transmitter.sizes();
        Ok(Self { n, k, llrs: transmitter.first_frames(frames)?, messages: vec![0; frames * k] })
    }

    /// The LLRs and the messages of each call that takes `frames`.
    fn calls(&mut self, frames: usize) -> impl Iterator<Item = (&[L], &mut [u8])> {
        self.llrs.chunks(frames * self.n).zip(self.messages.chunks_mut(frames * self.k))
    }

    /// Times at least two calls. The first tenth of the time, and the first call, only warm up.
    pub fn latencies(
        &mut self,
        frames: usize,
        duration: Duration,
        mut decode: impl FnMut(&[L], &mut [u8]) -> Result<()>,
    ) -> Result<Latencies> {
        let mut samples = Vec::with_capacity(MAX_SAMPLES);
        let (began, mut is_warm) = (Instant::now(), false);
        loop {
            for (llrs, messages) in self.calls(frames) {
                let called = Instant::now();
                decode(llrs, messages)?;
                let returned = Instant::now();
                samples.extend(is_warm.then(|| returned - called));
                is_warm = returned - began >= duration / 10;
                if samples.len() == MAX_SAMPLES
                    || samples.len() >= 2 && returned - began >= duration
                {
                    samples.sort_unstable();
                    return Ok(Latencies(samples));
                }
            }
        }
    }

    /// Times whole passes, so that reading the clock costs nothing.
    pub fn throughput(
        &mut self,
        frames: usize,
        duration: Duration,
        mut meter: Option<&mut Meter>,
        mut decode: impl FnMut(&[L], &mut [u8]) -> Result<()>,
    ) -> Result<Throughput> {
        let mut read_meter = || meter.as_mut().map_or(Ok(0.0), |meter| meter.joules());
        read_meter()?;
        let (began, mut passes, mut joules) = (Instant::now(), 0.0, 0.0);
        let mut metered = Duration::ZERO;
        let seconds = loop {
            self.calls(frames).try_for_each(|(llrs, messages)| decode(llrs, messages))?;
            passes += 1.0;
            let elapsed = began.elapsed();
            if elapsed >= duration.min(metered + METER_INTERVAL) {
                joules += read_meter()?;
                metered = elapsed;
            }
            if elapsed >= duration {
                break elapsed.as_secs_f64();
            }
        };
        Ok(Throughput {
            frames_per_second: passes * (self.llrs.len() / self.n) as f64 / seconds,
            // A counter that stands still, as in some virtual machines, measures nothing.
            watts: (joules > 0.0).then_some(joules / seconds),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_nearest_ranks_and_need_enough_calls() {
        let latencies = Latencies((1..=500).map(Duration::from_nanos).collect());
        let percentiles = [2, 100, 1000].map(|one_in| latencies.exceeded_by(one_in));
        assert_eq!(
            percentiles,
            [Some(250), Some(495), None].map(|ns| ns.map(Duration::from_nanos))
        );
    }
}
