//! Frames on which whole nodes are skipped, and frames that only just are not.

use fastrand::Rng;
use polar_kit::TestLlr;
use polar_kit::check::{agrees, code_of};
use polar_kit::oracle::{self, Algorithm};
use polar_runtime::{Code, Construction, RuntimeDecoder, polar_decoder};

/// Codewords, with up to three bits that are weak and wrong, or erased.
fn nearly_clean<L: TestLlr>(code: &Code, frames: usize) -> Vec<L> {
    let mut rng = Rng::with_seed(code.k() as u64);
    let mut llrs = Vec::new();
    for frame in 0..frames {
        let bits: Vec<_> = (0..code.k()).map(|_| rng.u8(0..2)).collect();
        let codeword = oracle::encode(code, &bits);
        let start = llrs.len();
        llrs.extend(codeword.iter().map(|&bit| (1.0 - 2.0 * f32::from(bit)) * (2.0 + rng.f32())));
        let zeros: Vec<_> = (0..code.n()).filter(|&at| codeword[at] == 0).collect();
        for _ in 0..frame % 4 {
            // An erased 0 leaves the signs a codeword.
            match rng.choice(&zeros) {
                Some(at) if frame % 8 < 4 => llrs[start + at] = 0.0,
                _ => llrs[start + rng.usize(..code.n())] *= -0.5,
            }
        }
    }
    L::from_channel(&llrs)
}

fn runtime_agrees(code: &Code, frames: usize) {
    agrees::<i8>(
        &mut RuntimeDecoder::new(code),
        code,
        Algorithm::FastSsc,
        &nearly_clean(code, frames),
    );
    agrees::<f32>(
        &mut RuntimeDecoder::new(code),
        code,
        Algorithm::FastSsc,
        &nearly_clean(code, frames),
    );
}

#[test]
fn short_nodes() {
    let mut rng = Rng::with_seed(1);
    for (n, k) in [(32, 26), (64, 57), (64, 52), (256, 230)] {
        runtime_agrees(&Code::construct(n, k, Construction::Nr5g).unwrap(), 24);
        let frozen = rng.choose_multiple(0..n, n - k);
        runtime_agrees(&Code::from_frozen(n, frozen).unwrap(), 24);
    }
}

#[test]
fn long_nodes() {
    let ordered = Code::construct(8192, 8170, Construction::Bhattacharyya { erasure: 0.001 });
    runtime_agrees(&ordered.unwrap(), 8);
    runtime_agrees(&Code::from_frozen(1024, [3, 64, 500, 512, 1023]).unwrap(), 16);
}

#[test]
fn unrolled_nodes() {
    polar_decoder!(name = Long, N = 8192, K = 8187, frozen = [0, 1, 2, 4096, 4100]);
    let code = code_of!(Long);
    agrees::<i8>(&mut Long::with_scratch(), &code, Algorithm::FastSsc, &nearly_clean(&code, 8));
}
