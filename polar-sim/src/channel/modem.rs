//! Interleaver, Gray mapping, fading, noise and max-log demapping.
//!
//! A square constellation is two amplitude modulations, and a receiver that knows the gain can undo
//! its phase. So each axis is simulated alone, as r = g·level + n with n standard normal.

use super::gaussian;
use crate::random::Key;
use multiversion::multiversion;
use std::array;
use std::sync::Arc;

#[derive(Clone)]
pub struct Modem {
    symbols: usize,
    /// The g of an axis without fading.
    gain: f32,
    /// The interleaver: the slot of each bit sent, and then of those that fill the last symbol.
    slots: Arc<[u32]>,
    /// By slot: the first bit of every axis, then the second, and so on.
    bits: Vec<u8>,
    llrs: Vec<f32>,
    /// By axis: the real parts of all symbols, and then their imaginary parts.
    noise: Vec<f32>,
    gains: Vec<f32>,
    /// The real and the imaginary parts of the fading, if there is any.
    fades: Vec<f32>,
}

impl Modem {
    pub fn new(bits_per_symbol: usize, fades: bool, sigma: f64, length: usize) -> Self {
        let symbols = length.div_ceil(bits_per_symbol);
        let (slots, axes) = (symbols * bits_per_symbol, symbols * bits_per_symbol.min(2));
        let depth = slots / axes;
        // The levels ±1, ±3, … have a mean square of (4^depth − 1) / 3.
        let energy = f64::from((1_u32 << (2 * depth)) - 1) / 3.0;
        let gain = ((depth as f64 / energy).sqrt() / sigma) as f32;
        Self {
            symbols,
            gain,
            slots: interleaver(slots).into(),
            bits: vec![0; slots],
            llrs: vec![0.0; slots],
            noise: vec![0.0; axes],
            gains: vec![gain; axes],
            fades: vec![0.0; if fades { 2 * symbols } else { 0 }],
        }
    }

    /// One word to fill the last symbol, then the fading's, then the noise's.
    pub fn words(&self) -> usize {
        1 + self.fades.len() + self.noise.len().next_multiple_of(2)
    }

    pub fn apply(&mut self, codeword: &[u8], words: &[u32], llrs: &mut [f32]) {
        let (sent, filling) = self.slots.split_at(codeword.len());
        for (&slot, &bit) in sent.iter().zip(codeword) {
            self.bits[slot as usize] = bit;
        }
        for (shift, &slot) in filling.iter().enumerate() {
            self.bits[slot as usize] = (words[0] >> shift) as u8 & 1;
        }
        let (for_fading, for_noise) = words[1..].split_at(self.fades.len());
        if !self.fades.is_empty() {
            gaussian::fill(for_fading, &mut self.fades);
            let (real, imaginary) = self.fades.split_at(self.symbols);
            for gains in self.gains.chunks_mut(self.symbols) {
                for ((gain, x), y) in gains.iter_mut().zip(real).zip(imaginary) {
                    *gain = self.gain * ((x * x + y * y) * 0.5).sqrt();
                }
            }
        }
        gaussian::fill_any(for_noise, &mut self.noise);
        let pass = [pass::<1>, pass::<2>, pass::<3>][self.bits.len() / self.noise.len() - 1];
        pass(&self.bits, &self.gains, &self.noise, &mut self.llrs);
        for (llr, &slot) in llrs.iter_mut().zip(sent) {
            *llr = self.llrs[slot as usize];
        }
    }
}

/// A shuffle that depends on the length alone, so that every seed simulates the same link.
fn interleaver(length: usize) -> Vec<u32> {
    let mut slots: Vec<_> = (0..length as u32).collect();
    for (last, word) in Key::new(length as u64).words(length).into_iter().enumerate() {
        slots.swap(last, ((u64::from(word) * (last as u64 + 1)) >> 32) as usize);
    }
    slots
}

/// The Gray mapping of 3GPP TS 38.211: the first bit is the sign, and each later one folds the rest.
#[inline(always)]
fn level<const DEPTH: usize>(bits: [u8; DEPTH]) -> f32 {
    let mut level = 0.0;
    for place in 0..DEPTH {
        let sign = 1.0 - 2.0 * f32::from(bits[DEPTH - 1 - place]);
        level = sign * (f32::from(1_u8 << place) - level);
    }
    level
}

/// Sends `DEPTH` bits on each axis. An LLR compares the nearest level with a 1 and that with a 0.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn pass<const DEPTH: usize>(bits: &[u8], gains: &[f32], noise: &[f32], llrs: &mut [f32]) {
    let axes = noise.len();
    for (place, llrs) in llrs.chunks_exact_mut(axes).enumerate() {
        let planes: [_; DEPTH] = array::from_fn(|plane| &bits[plane * axes..][..axes]);
        // The label with `bit` in this place, and the bits of `rest` in the others.
        let label = |bit: u8, rest: usize| -> [u8; DEPTH] {
            let (above, below) = (rest >> place, rest % (1 << place));
            let spread = (above << 1 | usize::from(bit)) << place | below;
            array::from_fn(|plane| (spread >> plane) as u8 & 1)
        };
        let levels = [0, 1].map(|bit| [0, 1, 2, 3].map(|rest| level(label(bit, rest))));
        for (axis, ((llr, gain), noise)) in llrs.iter_mut().zip(gains).zip(noise).enumerate() {
            let received = gain * level(planes.map(|plane| plane[axis])) + noise;
            let mut nearest = [f32::INFINITY; 2];
            for (nearest, levels) in nearest.iter_mut().zip(&levels) {
                for level in &levels[..1 << (DEPTH - 1)] {
                    // Half the squared distance, less a term that all levels share.
                    let distance = gain * level * (0.5 * gain * level - received);
                    *nearest = if distance < *nearest { distance } else { *nearest };
                }
            }
            *llr = nearest[1] - nearest[0];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One axis of 64-QAM in TS 38.211, section 5.1.5, by its bits b0 b2 b4 as a binary number.
    const LEVELS: [f32; 8] = [3.0, 1.0, 5.0, 7.0, -3.0, -1.0, -5.0, -7.0];

    #[test]
    fn llrs_are_max_log_on_the_standard_constellation() {
        let bit = |label: usize, place: usize| (label >> (2 - place)) as u8 & 1;
        for (sent, step) in (0..8).flat_map(|sent| (-9..9_i8).map(move |step| (sent, step))) {
            let (gain, noise, mut llrs) = (0.7, f32::from(step) * 0.37, [0.0; 3]);
            pass::<3>(&[0, 1, 2].map(|place| bit(sent, place)), &[gain], &[noise], &mut llrs);
            for (place, llr) in llrs.into_iter().enumerate() {
                let nearest = |value| {
                    let labels = (0..8).filter(|&label| bit(label, place) == value);
                    let offsets = labels.map(|label| gain * (LEVELS[sent] - LEVELS[label]) + noise);
                    offsets.map(|offset| offset * offset / 2.0).fold(f32::INFINITY, f32::min)
                };
                assert!((llr - (nearest(1) - nearest(0))).abs() < 1e-4, "{sent} {noise} {place}");
            }
        }
    }

    #[test]
    fn the_interleaver_is_a_permutation_that_parts_neighbours() {
        let mut slots = interleaver(1026);
        assert!(slots.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count() < 10);
        slots.sort_unstable();
        assert!(slots.into_iter().eq(0..1026));
    }
}
