//! How much nearer to a code some frames lie than noise would.
//!
//! A frame's distance is the share of its LLRs' weight that the decoder overrules. Noise is the same
//! frames with random signs, so the measure needs to know neither the channel nor the scale.

use polar_runtime::{AnyDecoder, Code, DecoderSettings};

/// A score that noise does not reach.
pub const SURE_SCORE: f64 = 4.0;

/// The frames of noise that give a usable spread.
const MIN_DRAWS: usize = 16;

/// Long frames have a small spread, and few are drawn.
const DRAWN_VALUES: usize = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// The frames that are not all zero.
    pub frames: usize,
    /// Their distance over that of noise: 0 for codewords, and about 1 for noise.
    pub ratio: f64,
    /// By how many standard errors they are nearer than noise.
    pub score: f64,
    /// The score of one such frame.
    pub frame_score: f64,
}

impl Fit {
    /// Whether it is far better than `other`.
    pub fn beats(self, other: Self) -> bool {
        let is_far = other.score < (self.score / 3.0).max(self.score - 2.0 * SURE_SCORE);
        self.frame_score > other.frame_score && (is_far || self.ratio < other.ratio / 2.0)
    }
}

/// What frames are compared with.
#[derive(Clone, Copy)]
pub enum Noise {
    RandomSigns,
    /// Their own values, shuffled among the places that are the same modulo 4. Bytes read as the
    /// wrong type have patterns that lie near a codeword, and this keeps them.
    Shuffled,
}

pub struct Gauge {
    decoder: Box<dyn AnyDecoder<f32>>,
    codeword: Vec<u8>,
    rng: fastrand::Rng,
}

impl Gauge {
    pub fn new(code: &Code) -> Option<Self> {
        let (codeword, rng) = (vec![0; code.length()], fastrand::Rng::with_seed(0));
        Some(Self { decoder: DecoderSettings::default().build(code).ok()?, codeword, rng })
    }

    /// Leaves the best guess in `codeword`, and says whether it passed. `syndrome` may be empty.
    fn decode(&mut self, llrs: &[f32], syndrome: &[u8]) -> bool {
        match syndrome {
            [] => self.decoder.decode_codeword(llrs, &mut self.codeword).is_ok(),
            _ => self.decoder.decode_coset(llrs, syndrome, &mut self.codeword).is_ok(),
        }
    }

    /// Whether a frame passes the CRC. Zero always would, so it does not count.
    pub fn passes(&mut self, llrs: &[f32], syndrome: &[u8]) -> bool {
        self.decode(llrs, syndrome) && self.codeword.contains(&1)
    }

    /// The distances of frames that are [`tamed`], added up.
    pub fn total_distance(&mut self, llrs: &[f32]) -> f64 {
        llrs.chunks_exact(self.codeword.len()).map(|frame| self.distance(frame, &[]).0).sum()
    }

    /// `None` if even noise would fit these magnitudes.
    pub fn fit(&mut self, llrs: &[f32], syndromes: &[u8], noise: Noise) -> Option<Fit> {
        let length = self.codeword.len();
        let (mut frames, mut distance) = (Vec::new(), 0.0);
        for (frame, syndrome) in with_syndromes(llrs, length, syndromes) {
            if let Some(frame) = tamed(frame) {
                distance += self.distance(&frame, syndrome).0;
                frames.push(frame);
            }
        }
        let count = frames.len();
        distance /= count as f64;
        let draws = (2 * count).max(MIN_DRAWS).min((DRAWN_VALUES / length).max(2));
        let (mut sum, mut squares, mut counting_variance) = (0.0, 0.0, 0.0);
        for draw in 0..draws {
            let frame = frames.get_mut(draw % count.max(1))?;
            self.scramble(frame, noise);
            let (distance, variance) = self.distance(frame, &[]);
            (sum, squares) = (sum + distance, squares + distance * distance);
            counting_variance += variance;
        }
        let draws = draws as f64;
        let noise = sum / draws;
        // Few draws may agree by chance, so their spread is given a floor.
        let floor = counting_variance / draws / if draws < MIN_DRAWS as f64 { 2.0 } else { 16.0 };
        let spread = ((squares - sum * noise) / (draws - 1.0)).max(floor).sqrt();
        let frame_score = (noise - distance) / spread;
        let score = frame_score / (1.0 / count as f64 + 1.0 / draws).sqrt();
        (noise > 0.0).then_some(Fit { frames: count, ratio: distance / noise, score, frame_score })
    }

    fn scramble(&mut self, frame: &mut [f32], noise: Noise) {
        for index in 0..frame.len() {
            match noise {
                Noise::RandomSigns => frame[index] *= [1.0, -1.0][self.rng.usize(..) & 1],
                Noise::Shuffled => frame.swap(index, index - 4 * self.rng.usize(..=index / 4)),
            }
        }
    }

    /// A frame's distance, and the variance it would have if bits were overruled independently.
    fn distance(&mut self, llrs: &[f32], syndrome: &[u8]) -> (f64, f64) {
        const LANES: usize = 8;
        self.decode(llrs, syndrome);
        // Separate sums, so that the loop vectorises.
        let mut sums = [[0.0_f32; LANES]; 3];
        for (llrs, bits) in llrs.chunks(LANES).zip(self.codeword.chunks(LANES)) {
            for (lane, (llr, &bit)) in llrs.iter().zip(bits).enumerate() {
                let lost = llr.abs() * f32::from(u8::from(llr.is_sign_negative()) ^ bit);
                sums[0][lane] += llr.abs();
                sums[1][lane] += lost;
                sums[2][lane] += lost * lost;
            }
        }
        let [total, overruled, squares] = sums.map(|lanes| f64::from(lanes.iter().sum::<f32>()));
        (overruled / total, squares / (total * total))
    }
}

/// Each frame with its syndrome, which is empty if `syndromes` is.
pub fn with_syndromes<'a>(
    llrs: &'a [f32],
    length: usize,
    syndromes: &'a [u8],
) -> impl Iterator<Item = (&'a [f32], &'a [u8])> {
    let width = syndromes.len() / (llrs.len() / length).max(1);
    let frames = llrs.chunks_exact(length).enumerate();
    frames.map(move |(index, frame)| (frame, &syndromes[index * width..][..width]))
}

/// The frame with no magnitude far above the usual one, so that known bits and stray bytes do not
/// outweigh the rest. `None` if it is all zero.
pub fn tamed(llrs: &[f32]) -> Option<Vec<f32>> {
    const SAMPLED: usize = 63;
    let magnitudes =
        llrs.iter().map(|llr| llr.abs().min(1e30)).filter(|&magnitude| magnitude > 0.0);
    let mut sample: Vec<_> = magnitudes.step_by((llrs.len() / SAMPLED) | 1).collect();
    let middle = sample.len().checked_sub(1)? / 2;
    let usual = *sample.select_nth_unstable_by(middle, f32::total_cmp).1;
    Some(llrs.iter().map(|llr| (llr / usual).clamp(-3.0, 3.0)).collect())
}
