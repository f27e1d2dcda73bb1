//! Between bits in words and the caller's bytes.

use crate::{
    block::{Block, Lanewise, Tiled, view, view_mut},
    simd::BitShuffler,
};
use bytemuck::{cast_slice, must_cast_mut, must_cast_ref};

type Bytes<I> = <<I as Tiled>::I8Tile as Block>::Vector;

/// Writes the bits of a codeword, one a byte.
#[inline(always)]
pub fn write_bits(isa: impl Tiled, words: &[u64], bytes: &mut [u8]) {
    let (lines, rest) = bytes.as_chunks_mut();
    for (line, &word) in lines.iter_mut().zip(words) {
        spread(isa, word, line);
    }
    if !rest.is_empty() {
        write_short(isa, words[lines.len()], rest);
    }
}

/// Writes the bits of `words` that are under `masks`, one a byte. The masks, a power of two of
/// them, repeat for each frame.
#[inline(always)]
pub fn write_selected(
    isa: impl Tiled,
    shuffler: impl BitShuffler,
    masks: &[u64],
    words: &[u64],
    bytes: &mut [u8],
) {
    // Each word stores 64 bytes, and the next one overwrites those too many.
    let mut rest = &mut *bytes;
    'frames: for frame in words.chunks_exact(masks.len()) {
        for (&word, &mask) in frame.iter().zip(masks) {
            let Some(line) = rest.first_chunk_mut() else { break 'frames };
            if mask != 0 {
                let (bits, count) = shuffler.gather(word, mask);
                spread(isa, bits, line);
                rest = &mut rest[count.min(64) as usize..];
            }
        }
    }
    if rest.is_empty() {
        return;
    }
    // The last 64 bits, collected from the top down, overlap what is already there.
    let (mut last, mut collected) = (0, 0);
    for at in (0..words.len()).rev() {
        let (bits, count) = select(shuffler, masks, words, at);
        last |= bits.unbounded_shl(64 - count) >> collected;
        collected += count;
        if collected >= 64 {
            break;
        }
    }
    match bytes.last_chunk_mut() {
        Some(line) => spread(isa, last, line),
        None => write_short(isa, last >> (64 - collected), bytes),
    }
}

#[inline(always)]
fn select(shuffler: impl BitShuffler, masks: &[u64], words: &[u64], at: usize) -> (u64, u32) {
    shuffler.gather(words[at], masks[at & (masks.len() - 1)])
}

#[inline(always)]
fn write_short(isa: impl Tiled, word: u64, bytes: &mut [u8]) {
    let mut line = [0; 64];
    spread(isa, word, &mut line);
    bytes.copy_from_slice(&line[..bytes.len()]);
}

#[inline(always)]
fn spread<I: Tiled>(isa: I, word: u64, line: &mut [u8; 64]) {
    let ones = Bytes::<I>::load(isa, &view::<Bytes<I>>(&[1; 64])[0]);
    let line: &mut [i8; 64] = must_cast_mut(line);
    for (at, bytes) in view_mut::<Bytes<I>>(line).iter_mut().enumerate() {
        Bytes::<I>::with_signs(isa, word, at * Bytes::<I>::LANES).and(ones).store(bytes);
    }
}

/// Joins runs of bits into whole words.
#[derive(Default)]
pub struct BitStream {
    /// The bits of the word that is not yet full.
    pub pending: u64,
    pub len: usize,
}

impl BitStream {
    /// Appends `count` bits, and stores the word in which they start.
    #[inline(always)]
    pub fn push(&mut self, bits: u64, count: u32, words: &mut [u64]) {
        let used = self.len as u32 % 64;
        self.pending |= bits << used;
        words[self.len / 64] = self.pending;
        self.len += count as usize;
        if used + count >= 64 {
            self.pending = bits >> 1 >> (63 - used);
        }
    }
}

/// Writes the first bits of `words`, which it overwrites, eight a byte.
#[inline(always)]
pub fn write_packed(words: &mut [u64], lowest_first: bool, bytes: &mut [u8]) {
    for word in &mut *words {
        *word = if lowest_first { word.to_le() } else { word.reverse_bits().to_be() };
    }
    bytes.copy_from_slice(&cast_slice(words)[..bytes.len()]);
}

/// 64 bits from bit `start` on, of bits given one a byte. Any byte but 0 is a 1.
#[inline(always)]
pub fn read_bits<I: Tiled>(isa: I, bytes: &[u8], start: usize) -> u64 {
    let mut padded = [0; 64];
    let (line, skipped) = if let Some(line) = bytes[start..].first_chunk() {
        (line, 0)
    } else if let Some(line) = bytes.last_chunk() {
        (line, start + 64 - bytes.len())
    } else {
        padded[..bytes.len()].copy_from_slice(bytes);
        (&padded, start)
    };
    let line: &[i8; 64] = must_cast_ref(line);

    let mut zeros = 0;
    for (at, bytes) in view::<Bytes<I>>(line).iter().enumerate() {
        zeros |= Bytes::<I>::load(isa, bytes).signless().to_bits() << (at * Bytes::<I>::LANES);
    }
    (!zeros).unbounded_shr(skipped as u32)
}

/// 64 bits from bit `start` on, of bits given eight a byte.
#[inline(always)]
pub fn read_packed(bytes: &[u8], start: usize, lowest_first: bool) -> u64 {
    let rest = &bytes[start / 8..];
    let window = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 16];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    if lowest_first {
        return (u128::from_le_bytes(window) >> (start % 8)) as u64;
    }
    ((u128::from_be_bytes(window) << (start % 8) >> 64) as u64).reverse_bits()
}
