//! The normal approximation, as a line beside the curves of frame error rates.

use anyhow::{Result, ensure};
use polar_sim::{Channel, Fading, Modulation, Setup, normal_approximation};
use std::ops::Range;

/// The limit for one size of code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Limit {
    length: usize,
    message_len: usize,
    /// Gray-mapped QPSK is two BPSK channels, so it moves only Es/N0.
    bits_per_symbol: u8,
}

impl Limit {
    /// One for each size among the setups that have a limit, of which there must be some.
    pub fn all<'a>(setups: impl IntoIterator<Item = &'a Setup>) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for limit in setups.into_iter().filter_map(Self::of) {
            if !all.contains(&limit) {
                all.push(limit);
            }
        }
        ensure!(
            !all.is_empty(),
            "the normal approximation is for BPSK or QPSK over Gaussian noise without fading, \
             and for messages of more than log2(length) / 2 bits; leave out --limit"
        );
        Ok(all)
    }

    fn of(&Setup { length, message_len, medium, .. }: &Setup) -> Option<Self> {
        let bits_per_symbol = match (medium.modulation, medium.fading) {
            (Modulation::Bpsk, Fading::None) if medium.channel.is_gaussian() => 1,
            (Modulation::Qpsk, Fading::None) => 2,
            _ => return None,
        };
        normal_approximation(length, message_len, 0.0)?;
        Some(Self { length, message_len, bits_per_symbol })
    }

    pub fn label(self) -> String {
        let modulation = if self.bits_per_symbol == 2 { ", QPSK" } else { "" };
        format!("Normal approximation, {} bits in {}{modulation}", self.message_len, self.length)
    }

    /// The frame error rate at many points along an axis.
    pub fn line(self, axis: Channel, range: Range<f64>) -> impl Iterator<Item = (f64, f64)> {
        const STEPS: u16 = 400;
        let Self { length, message_len, bits_per_symbol } = self;
        let rate = f64::from(bits_per_symbol) * message_len as f64 / length as f64;
        let over_ebn0 = if axis == Channel::EsN0 { 10.0 * rate.log10() } else { 0.0 };
        (0..=STEPS).filter_map(move |step| {
            let x = range.start + (range.end - range.start) * f64::from(step) / f64::from(STEPS);
            Some((x, normal_approximation(length, message_len, x - over_ebn0)?))
        })
    }
}
