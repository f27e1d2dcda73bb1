//! Codes, frames, and a plain recursive min-sum SC decoder to compare with.

use crate::Code;
use fastrand::Rng;
use polar_code::{Awgn, Construction};

/// One of the paper's codes, from the repository's `codes` folder.
pub fn paper_code(n: usize, k: usize) -> Code {
    Code::from_file(format!("{}/../codes/{n}_{k}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A good code of any size.
pub fn constructed_code(n: usize, k: usize) -> Code {
    Code::construct(n, k, Construction::GaussianApproximation(Awgn::EbN0(3.0))).unwrap()
}

/// A frozen set that follows no reliability order, in runs so that it has leaves of all sizes.
pub fn irregular_code(n: usize, rng: &mut Rng) -> Code {
    let mut mask = Vec::new();
    while mask.len() < n {
        let longest = 1 << rng.u32(0..n.ilog2());
        mask.resize(mask.len() + rng.usize(1..=longest), rng.bool());
    }
    mask[rng.usize(..n)] = false;
    Code::from_frozen_mask(&mask[..n]).unwrap()
}

/// x = u·F^⊗n, which is its own inverse.
fn transform(bits: &mut [u8]) {
    if bits.len() > 1 {
        let (left, right) = bits.split_at_mut(bits.len() / 2);
        transform(left);
        transform(right);
        left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
    }
}

/// Random codewords in Gaussian noise, strong enough that many frames are decoded wrongly.
pub fn noisy_frames(code: &Code, frames: usize, rng: &mut Rng) -> Vec<f32> {
    let mut llrs = Vec::new();
    for _ in 0..frames {
        let mut bits: Vec<_> =
            (0..code.n()).map(|index| u8::from(!code.is_frozen(index) && rng.bool())).collect();
        transform(&mut bits);
        let sigma = 0.3 + 0.5 * rng.f64();
        llrs.extend(bits.iter().map(|&bit| {
            let radius = (-2.0 * (1.0 - rng.f64()).ln()).sqrt();
            let noise = sigma * radius * (std::f64::consts::TAU * rng.f64()).cos();
            (2.0 * (1.0 - 2.0 * f64::from(bit) + noise) / (sigma * sigma)) as f32
        }));
    }
    llrs
}

/// The codeword of the subtree whose first bit is `start`.
fn sc(code: &Code, start: usize, alpha: &[f32]) -> Vec<u8> {
    if let [llr] = alpha {
        return vec![u8::from(!code.is_frozen(start) && llr.is_sign_negative())];
    }
    let (lo, hi) = alpha.split_at(alpha.len() / 2);
    let pairs = || lo.iter().zip(hi);
    let f = pairs().map(|(lo, hi)| lo.signum() * hi.signum() * lo.abs().min(hi.abs()));
    let left = sc(code, start, &f.collect::<Vec<_>>());
    let g = pairs().zip(&left).map(|((lo, hi), &bit)| if bit == 0 { hi + lo } else { hi - lo });
    let right = sc(code, start + lo.len(), &g.collect::<Vec<_>>());
    left.iter().zip(&right).map(|(left, right)| left ^ right).chain(right.clone()).collect()
}

/// The messages of frames that lie back to back, one bit a byte.
pub fn messages(code: &Code, llrs: &[f32]) -> Vec<u8> {
    let message = |frame| {
        let mut bits = sc(code, 0, frame);
        if !code.is_systematic() {
            transform(&mut bits);
        }
        code.information().map(move |index| bits[index])
    };
    llrs.chunks(code.n()).flat_map(message).collect()
}

/// One message with its first bit in the top bit.
pub fn packed(bits: &[u8]) -> impl Iterator<Item = u8> {
    bits.chunks(8).map(|byte| byte.iter().enumerate().map(|(i, bit)| bit << (7 - i)).sum())
}
