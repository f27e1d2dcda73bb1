//! The checks that all decoders must pass, and the codes and frames they run on.

use crate::{
    Frames, TestLlr,
    oracle::{self, Algorithm},
};
use fastrand::Rng;
use polar_runtime::{Backend, Code, CodewordOrder, Crc, Decode, Error, Precoder};

/// The `Code` of a type that the macro defined.
#[macro_export]
macro_rules! code_of {
    ($type:ty) => {
        polar_runtime::Code::from_frozen(<$type>::N, <$type>::FROZEN.iter().copied())
            .unwrap()
            .with_systematic(<$type>::SYSTEMATIC)
    };
}
pub use crate::code_of;

/// Enough frames to exercise a code, in about the same time at every length.
fn frame_count(code: &Code) -> usize {
    (2048 / code.n()).clamp(1, 12)
}

/// Frames from where every parity fails to where none does.
#[must_use]
pub fn noisy<L: TestLlr>(code: &Code) -> Vec<L> {
    let at = |ebn0| Frames::noisy(code, ebn0, frame_count(code)).llrs;
    L::from_channel(&[at(-1.0), at(3.0), at(7.0)].concat())
}

/// LLRs drawn from a few `values`, so that ties abound.
#[must_use]
pub fn drawn_from<L: Copy>(values: &[L], len: usize) -> Vec<L> {
    let mut rng = Rng::with_seed(len as u64);
    (0..len).map(|_| values[rng.usize(..values.len())]).collect()
}

/// All three outputs of every back end are those of the oracle. The slices are misaligned, and the
/// outputs and the scratch memory hold what earlier frames left.
pub fn agrees<L: TestLlr>(
    decoder: &mut dyn Decode<L>,
    code: &Code,
    algorithm: Algorithm,
    llrs: &[L],
) {
    let (n, k) = (code.n(), code.k());
    let shifted = [&[L::default()], llrs].concat();
    let mut bytes = vec![0xAA; n + 1];
    for (frame, llrs) in shifted[1..].chunks(n).enumerate() {
        let codeword = oracle::decode(code, algorithm, llrs);
        let message = oracle::message(code, &codeword).unwrap();
        for backend in Backend::available() {
            decoder.set_backend(backend).unwrap();
            let mut expect = |method: Method<L>, name, expected: &[u8]| {
                let output = &mut bytes[1..=expected.len()];
                method(decoder, llrs, output).unwrap();
                assert!(
                    output == expected,
                    "{name}, ({n}, {k}), {algorithm:?}, {backend}, frame {frame}"
                );
            };
            expect(|d, i, o| d.decode_codeword(i, o), "codeword", &codeword);
            expect(|d, i, o| d.decode(i, o), "message", &message);
            expect(|d, i, o| d.decode_packed(i, o), "packed", &oracle::pack(&message));
        }
    }
}

type Method<L> = fn(&mut dyn Decode<L>, &[L], &mut [u8]) -> Result<(), Error>;

/// Equal to plain SC on noisy frames, and to the tie rule elsewhere.
pub fn exact_f32(decoder: &mut dyn Decode<f32>, code: &Code, algorithm: Algorithm) {
    agrees(decoder, code, Algorithm::Sc, &noisy(code));
    let mut ties =
        drawn_from(&[0.0, -0.0, 1.0, -1.0, 1.0, -1.0, 2.0, -2.0], frame_count(code) * code.n());
    ties.extend(vec![0.0; code.n()]);
    agrees(decoder, code, algorithm, &ties);
}

/// Equal to the saturating oracle on noisy frames, ties and extreme values.
pub fn exact_i8(decoder: &mut dyn Decode<i8>, code: &Code, algorithm: Algorithm) {
    let len = frame_count(code) * code.n();
    let mut llrs = noisy(code);
    llrs.extend(drawn_from(&[0, 1, -1, 1, -1, 2, -2], len));
    llrs.extend(drawn_from(&[127, -127, -128], len));
    llrs.extend([0, -128].iter().flat_map(|&value| vec![value; code.n()]));
    agrees(decoder, code, algorithm, &llrs);
}

/// A frozen set that follows no reliability order, with every kind of leaf at every length.
pub fn random_code(rng: &mut Rng, n: usize) -> Code {
    fn fill(rng: &mut Rng, mask: &mut [bool], leaf_odds: usize) {
        let len = mask.len();
        if len > 1 && rng.usize(..leaf_odds) > 0 {
            return mask.chunks_mut(len / 2).for_each(|half| fill(rng, half, leaf_odds));
        }
        let kind = rng.u8(..4);
        for (index, frozen) in mask.iter_mut().enumerate() {
            *frozen = [true, false, index + 1 < len, index == 0][usize::from(kind)];
        }
    }
    let mut mask = vec![true; n];
    while !mask.contains(&false) {
        let leaf_odds = [3, 6, 1000][rng.usize(..3)];
        fill(rng, &mut mask, leaf_odds);
    }
    Code::from_frozen_mask(&mask).unwrap().with_systematic(rng.bool())
}

/// A [`random_code`] that may be shortened, bit-reversed and have a CRC.
pub fn random_link(rng: &mut Rng, n: usize) -> Code {
    let length = if rng.bool() { n } else { rng.usize(1..=n) };
    let mother = random_code(rng, n);
    let spared = rng.usize(..length);
    let frozen = (0..n).filter(|&at| at >= length || (at != spared && mother.is_frozen(at)));
    let code = Code::from_frozen(n, frozen).unwrap().with_length(length).unwrap();
    let code = code
        .with_systematic(rng.bool())
        .with_codeword_order([CodewordOrder::Natural, CodewordOrder::BitReversed][rng.usize(..2)]);
    let width = rng.usize(1..=64).min(code.k() - 1);
    if width == 0 || rng.u8(..3) == 0 {
        return code;
    }
    code.with_crc(Crc::new(width, rng.u64(1..=u64::MAX >> (64 - width))).unwrap()).unwrap()
}

/// A precoder with a memory of 1 to 15 bits.
pub fn random_precoder(rng: &mut Rng) -> Precoder {
    let memory = rng.u32(1..=15);
    Precoder::new(1 << memory | rng.u64(..1 << memory) | 1).unwrap()
}

type Encode<'a> = &'a mut dyn FnMut(&[u8], &mut [u8]) -> Result<(), Error>;

/// Messages become codewords that carry them, and come back from those.
pub fn round_trips(code: &Code, encode: Encode, decoder: &mut dyn Decode<f32>) {
    let (mut codeword, mut result) = (vec![0xAA; code.n()], vec![0xAA; code.k()]);
    for message in drawn_from(&[0, 1], 4 * code.k()).chunks(code.k()) {
        encode(message, &mut codeword).unwrap();
        assert_eq!(oracle::message(code, &codeword).as_deref(), Some(message), "{code:?}");
        let llrs: Vec<_> = codeword.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect();
        decoder.decode(&llrs, &mut result).unwrap();
        assert_eq!(result, message, "{code:?}");
    }
}
