//! The codes and frames that the tests run on.

use crate::Code;
use fastrand::Rng;
use polar_code::{Awgn, Construction};
use polar_kit::{oracle, transmit};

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

/// Random codewords in Gaussian noise, strong enough that many frames are decoded wrongly.
pub fn noisy_frames(code: &Code, frames: usize, rng: &mut Rng) -> Vec<f32> {
    let frame = |_| {
        let bits: Vec<_> = (0..code.k()).map(|_| rng.u8(0..2)).collect();
        transmit(&oracle::encode(code, &bits), 0.3 + 0.5 * rng.f64(), rng)
    };
    (0..frames).flat_map(frame).collect()
}
