//! The CRC, as parity checks on whole words.
//!
//! A CRC is linear but for a constant, and the precoder and the polar transform are linear. So each
//! of its bits is the parity of the codeword under one mask, and all are taken side by side, with no
//! chain of dependent steps. A long code has masks for one chunk of the message only. Carry-less
//! products shorten the message to fit that; without them it goes through chunk by chunk.

use super::{Framing, bytes::BitStream};
use crate::{
    backend::{Cpu, on_cpu},
    kernels::transform::transform,
    simd::{BitShuffler, Isa, outlined},
};

/// The words of a chunk, as `polar-code` lays out its rows.
const CHUNK_WORDS: usize = 32;

/// One word of each of 16 rows.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Rows(pub [u64; 16]);

/// A CRC as `polar_code::layout` gives it.
#[derive(Clone, Copy, Debug)]
pub struct ParityRows<'a> {
    pub on_codeword: bool,
    pub offset: u64,
    pub reflected: bool,
    pub backward: bool,
    pub words: usize,
    pub rows: &'a [Rows],
    pub powers: &'a [u64],
}

impl ParityRows<'_> {
    /// The parity of `words` under each row, plus `offset`. If `EARLY`, it may stop once one is odd.
    #[inline(always)]
    fn parities<const EARLY: bool>(&self, words: &[u64], offset: u64) -> u64 {
        let (words, mut rest) = (&words[..self.words], self.rows);
        let (mut parities, mut first_row) = (0, 0);
        while let Some((rows, later)) = rest.split_at_checked(words.len()) {
            let mut sums = [0; 16];
            for (Rows(rows), word) in rows.iter().zip(words) {
                // Otherwise LLVM vectorises across words, with gathers, which takes 8 times as long.
                core::hint::black_box(());
                for (sum, row) in sums.iter_mut().zip(rows) {
                    *sum ^= row & word;
                }
            }
            let odd = |odd, sum: &u64| odd << 1 | u64::from(sum.count_ones() & 1);
            parities |=
                (sums.iter().rev().fold(0, odd) ^ offset >> first_row & 0xFFFF) << first_row;
            if EARLY && parities != 0 {
                break;
            }
            (rest, first_row) = (later, first_row + 16);
        }
        parities
    }

    fn all_even(&self, cpu: Cpu, codeword: &[u64]) -> bool {
        let rows = self;
        on_cpu!(cpu, |isa| outlined!(isa, |rows, codeword| {
            rows.parities::<true>(codeword, rows.offset) == 0
        }))
    }
}

impl Framing<'_> {
    /// Whether a codeword's CRC is that of its message, as it is where there is none. The words
    /// end up as they were.
    #[inline(always)]
    pub(crate) fn passes_crc(&self, cpu: Cpu, codeword: &mut [u64]) -> bool {
        match self.crc {
            None => true,
            Some(rows) if rows.on_codeword => rows.all_even(cpu, codeword),
            Some(_) => self.crc_mismatch(cpu, codeword, true) == 0,
        }
    }

    /// Puts the CRC behind the message, which is at its positions and has zeros around it.
    pub(super) fn append_crc(self, cpu: Cpu, words: &mut [u64]) {
        let checksum = self.crc_mismatch(cpu, words, false);
        self.add_to_crc(cpu, checksum, words);
    }

    /// The CRC of the message plus the CRC that follows it, its first bit in bit 0. `words` are a
    /// codeword, or else have both at their positions. They end up as they were.
    pub(super) fn crc_mismatch(self, cpu: Cpu, words: &mut [u64], is_codeword: bool) -> u64 {
        let Some(rows) = &self.crc else { return 0 };
        let (framing, convert) = (&self, !self.systematic && is_codeword != rows.on_codeword);
        let switch = |words: &mut [u64], from_x| match (convert, from_x) {
            (false, _) => {}
            (true, true) => self.x_to_v(cpu, words),
            (true, false) => self.v_to_x(cpu, words),
        };
        switch(words, is_codeword);
        let bits = &*words;
        let mismatch = on_cpu!(cpu, |isa| outlined!(isa, |framing, rows, bits| {
            if rows.on_codeword {
                rows.parities::<false>(bits, rows.offset)
            } else {
                with_shuffler!(isa, |shuffler| framing.long_mismatch(isa, shuffler, rows, bits))
            }
        }));
        switch(words, !is_codeword);
        mismatch
    }

    #[inline(always)]
    fn long_mismatch(
        &self,
        isa: impl Isa,
        shuffler: impl BitShuffler,
        rows: &ParityRows,
        words: &[u64],
    ) -> u64 {
        let mut checksum = match self.folded(isa, shuffler, rows, words) {
            Some(chunk) => rows.parities::<false>(&chunk, 0),
            None => self.in_chunks(shuffler, rows, words),
        };
        let (mut stored, mut taken) = (0, 0);
        for (at, mask) in self.crc_masks() {
            let (bits, count) = shuffler.gather(words[at], mask);
            stored |= bits << taken;
            taken += count;
        }
        if rows.backward {
            checksum = checksum.reverse_bits() >> (64 - taken);
        }
        checksum ^ stored ^ rows.offset
    }

    /// A chunk that has the CRC of the message: the sum of each word's bits times its power of x.
    #[inline(always)]
    fn folded(
        &self,
        isa: impl Isa,
        shuffler: impl BitShuffler,
        rows: &ParityRows,
        words: &[u64],
    ) -> Option<[u64; CHUNK_WORDS]> {
        let (words, masks) = (&words[..rows.powers.len()], &self.message[..rows.powers.len()]);
        let sum = isa.sum_of_carryless_products(
            rows.powers,
            #[inline(always)]
            move |at| {
                // The last bit is the constant term, so it goes to bit 63.
                let (bits, count) = shuffler.gather(words[at], masks[at]);
                bits.rotate_right(count)
            },
        )?;
        // The constant term of a product is in bit 126, and goes to the chunk's last bit.
        let mut chunk = [0; CHUNK_WORDS];
        chunk[CHUNK_WORDS - 2..].copy_from_slice(&[(sum << 1) as u64, (sum >> 63) as u64]);
        Some(chunk)
    }

    #[inline(always)]
    fn in_chunks(&self, shuffler: impl BitShuffler, rows: &ParityRows, words: &[u64]) -> u64 {
        const CHUNK_BITS: usize = 64 * CHUNK_WORDS;
        // Zeros in front change no CRC, and make the message end with a chunk.
        let padding = self.message_len.next_multiple_of(CHUNK_BITS) - self.message_len;
        let (mut chunk, mut stream) = ([0; CHUNK_WORDS], BitStream { pending: 0, len: padding });
        let mut checksum = 0;
        for (&word, &mask) in words.iter().zip(self.message) {
            let (bits, count) = shuffler.gather(word, mask);
            stream.push(bits, count, &mut chunk);
            if stream.len >= CHUNK_BITS {
                stream.len -= CHUNK_BITS;
                chunk[0] ^= checksum;
                checksum = rows.parities::<false>(&chunk, 0);
            }
        }
        checksum
    }

    /// Adds `bits`, the first in bit 0, to the CRC's positions.
    pub(super) fn add_to_crc(&self, cpu: Cpu, mut bits: u64, words: &mut [u64]) {
        let framing = self;
        on_cpu!(cpu, |isa| outlined!(isa, |framing, words| {
            for (at, mask) in framing.crc_masks() {
                let (spread, count) = with_shuffler!(isa, |shuffler| shuffler.scatter(bits, mask));
                words[at] ^= spread;
                bits = bits.unbounded_shr(count);
            }
        }));
    }

    /// The words that have CRC bits, rising, with the positions of those.
    #[inline(always)]
    fn crc_masks(&self) -> impl Iterator<Item = (usize, u64)> {
        let first = self.message.iter().rposition(|&mask| mask != 0).unwrap_or(0);
        let masks =
            (first..self.message.len()).map(|at| (at, self.information[at] ^ self.message[at]));
        masks.filter(|&(_, mask)| mask != 0)
    }
}

/// Multiplies one frame by F^⊗n.
pub(super) fn polar_transform(cpu: Cpu, words: &mut [u64]) {
    on_cpu!(cpu, |isa| outlined!(isa, |words| transform(words, words.len())));
}
