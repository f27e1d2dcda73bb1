//! A plain min-sum list decoder, bit by bit. It shares no code with the library.

use crate::{link, oracle::Arithmetic};
use polar_runtime::Code;

/// What a position of u holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// 0.
    Frozen,
    /// What the precoder makes of a 0 in v.
    Precoded,
    /// Either bit.
    Information,
    /// The XOR of the information bits that lie a multiple of 5 before it, as in 5G.
    Check,
}

/// A path as it enters a node, or leaves one.
#[derive(Clone, Default)]
pub struct Path {
    /// The sum of the magnitudes that its decisions contradict.
    pub metric: f64,
    /// Its bits in the node that it leaves: in the end, its codeword.
    pub bits: Vec<u8>,
    /// Its place in the list that entered that node.
    origin: usize,
    /// The XOR of its information bits at each position modulo 5.
    sums: [u8; 5],
    /// Its last 16 bits of v, the latest last.
    v: [u8; 16],
}

/// The end of a frame.
pub struct Outcome {
    /// Best first.
    pub paths: Vec<Path>,
    /// The least difference between a metric that was kept and one that was dropped.
    pub margin: f64,
}

/// Decodes a frame with a list of `size`.
#[must_use]
pub fn decode(positions: &[Position], size: usize, llrs: &[f32]) -> Outcome {
    run(positions, &[1], size, llrs)
}

/// Decodes a frame as it was sent, with the code's precoder if it has one. The paths are codewords
/// of N bits in natural order, and the CRC plays no part.
#[must_use]
pub fn decode_code(code: &Code, size: usize, frame: &[f32]) -> Outcome {
    let position = |index| match code.is_frozen(index) {
        false => Position::Information,
        true if index < code.length() => Position::Precoded,
        true => Position::Frozen,
    };
    let positions: Vec<_> = (0..code.n()).map(position).collect();
    run(&positions, &link::coefficients(code), size, &link::natural(code, frame, 1e30))
}

fn run(positions: &[Position], coefficients: &[u8], size: usize, llrs: &[f32]) -> Outcome {
    let mut decoder = Decoder { positions, coefficients, size, margin: f64::INFINITY };
    let mut paths = decoder.node(0, vec![Path::default()], &[llrs.to_vec()]);
    paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
    Outcome { paths, margin: decoder.margin }
}

struct Decoder<'a> {
    positions: &'a [Position],
    coefficients: &'a [u8],
    size: usize,
    margin: f64,
}

impl Decoder<'_> {
    fn node(&mut self, start: usize, paths: Vec<Path>, alphas: &[Vec<f32>]) -> Vec<Path> {
        let half = alphas[0].len() / 2;
        if half == 0 {
            return self.bit(start, &paths, alphas);
        }
        let f = |alpha: &Vec<f32>| (0..half).map(|i| f32::f(alpha[i], alpha[i + half])).collect();
        let left = self.node(start, paths, &alphas.iter().map(f).collect::<Vec<_>>());
        let g = |path: &Path| {
            let alpha = &alphas[path.origin];
            (0..half).map(|i| f32::g(alpha[i], alpha[i + half], path.bits[i])).collect()
        };
        let right = self.node(start + half, left.clone(), &left.iter().map(g).collect::<Vec<_>>());
        let combine = |right: Path| {
            let left = &left[right.origin];
            let sums = left.bits.iter().zip(&right.bits).map(|(left, right)| left ^ right);
            Path { bits: sums.chain(right.bits.clone()).collect(), origin: left.origin, ..right }
        };
        right.into_iter().map(combine).collect()
    }

    fn bit(&mut self, index: usize, paths: &[Path], alphas: &[Vec<f32>]) -> Vec<Path> {
        let mut candidates = Vec::new();
        for (origin, (path, alpha)) in paths.iter().zip(alphas).enumerate() {
            let feedback = link::feedback(self.coefficients, path.v.iter());
            let bits = match self.positions[index] {
                Position::Frozen => 0..=0,
                Position::Precoded => feedback..=feedback,
                Position::Information => 0..=1,
                Position::Check => path.sums[index % 5]..=path.sums[index % 5],
            };
            for bit in bits {
                let cost = if bit == alpha[0].bit() { 0.0 } else { f64::from(alpha[0].abs()) };
                let mut sums = path.sums;
                if self.positions[index] == Position::Information {
                    sums[index % 5] ^= bit;
                }
                let mut v = path.v;
                v[0] = bit ^ feedback;
                v.rotate_left(1);
                let metric = path.metric + cost;
                candidates.push(Path { metric, bits: vec![bit], origin, sums, v });
            }
        }
        if candidates.len() > self.size {
            candidates.sort_by(|a, b| a.metric.total_cmp(&b.metric));
            let margin = candidates[self.size].metric - candidates[self.size - 1].metric;
            self.margin = self.margin.min(margin);
            candidates.truncate(self.size);
        }
        candidates
    }
}
