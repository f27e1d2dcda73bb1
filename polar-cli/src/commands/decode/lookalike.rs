//! Raw LLRs do not say their type, and almost any bytes decode. These are the other things that
//! they may be.

use crate::frames::RawType;
use clap::ValueEnum;
use polar_check::{Bytes, Doubt};

const BITS: &str = "the values are all 0 or 1, and no LLR is negative; for bits pass --hard";

/// The first bytes of raw input, which is read as `raw_type` in frames of `length` values.
pub struct Head<'a> {
    pub raw_type: RawType,
    pub length: usize,
    pub bytes: &'a [u8],
}

impl Head<'_> {
    fn first_frame(&self) -> &[u8] {
        &self.bytes[..self.bytes.len().min(self.raw_type.size() * self.length)]
    }

    /// Whole frames. Nothing if the bytes hold NaN as that type.
    fn values(&self, raw_type: RawType, limit: usize) -> Vec<f32> {
        let count = (self.bytes.len() / raw_type.size()).min(limit) / self.length * self.length;
        let mut numbers = Vec::new();
        raw_type.widen(&self.bytes[..count * raw_type.size()], &mut numbers);
        if numbers.iter().any(|number| number.is_nan()) {
            return Vec::new();
        }
        numbers.iter().map(|&number| number as f32).collect()
    }
}

impl Bytes for Head<'_> {
    fn not_llrs(&self, values: &[f32]) -> Option<Doubt> {
        if let Some(doubt) = text(self.first_frame()) {
            return Some(Doubt::likely(doubt));
        }
        if are_bits(self.bytes, &[0, 1]) {
            return Some(Doubt::certain(BITS));
        }
        let advice = || Doubt::likely(format!("{BITS} --input-type {}", self.raw_type));
        are_bits(values, &[0.0, 1.0]).then(advice)
    }

    fn as_other_types(&self, limit: usize) -> Vec<(String, Vec<f32>)> {
        // The two types of 16 bits have the same signs. But as f16, integers of one sign are tiny
        // and those of the other huge.
        let halves = self.values(RawType::F16, limit);
        let weight = |sign: f32| halves.iter().map(|llr| (llr * sign).clamp(0.0, 1e5)).sum::<f32>();
        let is_f16 = (0.1..10.0).contains(&(weight(1.0) / weight(-1.0)));
        let unlikely = if is_f16 { RawType::I16 } else { RawType::F16 };
        let others = RawType::value_variants().iter();
        let others = others.filter(|other| ![unlikely, self.raw_type].contains(other));
        others
            .map(|&other| (format!("with --input-type {other}"), self.values(other, limit)))
            .collect()
    }

    fn guess(&self) -> Option<Doubt> {
        match self.raw_type {
            RawType::F32 => instead_of_f32(self.first_frame()).map(Doubt::likely),
            RawType::I8 => instead_of_i8(self.first_frame()).map(Doubt::likely),
            _ => None,
        }
    }
}

/// Whether the values are the two `bits`, with some of each.
fn are_bits<T: PartialEq>(values: &[T], bits: &[T; 2]) -> bool {
    values.iter().all(|value| bits.contains(value)) && bits.iter().all(|bit| values.contains(bit))
}

/// What a first frame that is read as `f32` seems to be instead.
fn instead_of_f32(frame: &[u8]) -> Option<&'static str> {
    // Other data puts arbitrary bits in the exponent. Huge values may be meant, as known bits.
    let is_tiny =
        |word: &[u8; 4]| (f32::from_bits(1)..1e-15).contains(&f32::from_le_bytes(*word).abs());
    (share(frame, is_tiny) >= 0.1).then_some(
        "the values do not look like f32 LLRs; name their type with --input-type, \
         or for one byte an LLR pass --llr i8",
    )
}

/// What a first frame that is read as `i8` seems to be instead.
fn instead_of_i8(frame: &[u8]) -> Option<&'static str> {
    // The top byte of a float from 2^-15 to 2^17, which its bottom byte resembles only by chance.
    let is_top = |byte: u8| (0x38..0x48).contains(&(byte & 0x7F));
    let is_f32 = frame.len() >= 64
        && share(frame, |word| is_top(word[3])) >= 0.9
        && share(frame, |word| is_top(word[0])) < 0.4;
    is_f32.then_some("the bytes look like f32; to decode those in i8 pass --quantize")
}

/// Whether a first frame is no binary data at all.
fn text(frame: &[u8]) -> Option<&'static str> {
    let is_gap = |byte: &u8| b" \t\r\n,;".contains(byte);
    let is_text = frame.iter().any(is_gap)
        && frame.iter().any(u8::is_ascii_digit)
        && frame.iter().all(|byte| is_gap(byte) || b"0123456789+-.eE".contains(byte));
    is_text.then_some("the bytes look like text; for that pass --input-format text")
}

/// The fraction of the 4-byte words that pass `test`.
fn share(frame: &[u8], test: impl Fn(&[u8; 4]) -> bool) -> f64 {
    let words = frame.as_chunks().0;
    words.iter().filter(|word| test(word)).count() as f64 / words.len().max(1) as f64
}
