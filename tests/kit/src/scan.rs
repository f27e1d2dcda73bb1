//! SCAN as its paper gives it, with the min-sum rule: every node of every level, in `f64`.

use crate::link;
use polar_runtime::Code;

/// The extrinsic LLRs of the frame, and the LLRs of the message.
#[must_use]
pub fn decode(code: &Code, iterations: usize, llrs: &[f32]) -> (Vec<f64>, Vec<f64>) {
    let channel: Vec<_> = llrs.iter().copied().map(f64::from).collect();
    let channel = link::natural(code, &channel, 1e35);
    // A row for each level, that of the single bits first.
    let mut beta = vec![vec![0.0; code.n()]; code.n().ilog2() as usize + 1];
    code.frozen().for_each(|index| beta[0][index] = f64::INFINITY);
    let mut bits = vec![0.0; code.n()];
    for _ in 0..iterations {
        node(&channel, 0, &mut beta, &mut bits);
    }
    let extrinsic = &beta[beta.len() - 1];
    let carried =
        |at: usize| if code.is_systematic() { channel[at] + extrinsic[at] } else { bits[at] };
    let message = code.information().take(code.message_len()).map(carried).collect();
    (link::sent(code, extrinsic), message)
}

fn f(a: f64, b: f64) -> f64 {
    a.signum() * b.signum() * a.abs().min(b.abs())
}

fn node(alpha: &[f64], start: usize, beta: &mut [Vec<f64>], bits: &mut [f64]) {
    let (half, level) = (alpha.len() / 2, alpha.len().ilog2() as usize);
    if level == 0 {
        bits[start] = alpha[0];
        return;
    }
    let (lo, hi) = alpha.split_at(half);
    let left: Vec<_> =
        (0..half).map(|i| f(lo[i], hi[i] + beta[level - 1][start + half + i])).collect();
    node(&left, start, beta, bits);
    let right: Vec<_> = (0..half).map(|i| hi[i] + f(lo[i], beta[level - 1][start + i])).collect();
    node(&right, start + half, beta, bits);
    for i in 0..half {
        let (left, right) = (beta[level - 1][start + i], beta[level - 1][start + half + i]);
        beta[level][start + i] = f(left, hi[i] + right);
        beta[level][start + half + i] = right + f(left, lo[i]);
    }
}
