//! Where a code's bits go, as the tables that the macro prints and the run-time coders keep.
//! Shared by this workspace's crates; not a stable API.

use crate::{Code, CodewordOrder, Crc, Precoder};
use alloc::{vec, vec::Vec};

/// The longest code whose CRC is checked on the codeword itself. Longer rows would fill the cache.
const MAX_DIRECT_N: usize = 4096;
/// The words of a longer code's message that one pass over the rows takes. `polar-runtime` has a
/// buffer of this size.
const CHUNK_WORDS: usize = 32;

/// The tables of one code. Position `i` is bit `i % 64` of word `i / 64`.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The positions of the message, where a CRC takes the last information positions.
    pub message: Option<Vec<u64>>,
    /// The CRC, where there is one.
    pub crc: Option<ParityRows>,
    /// The precoder's taps, which are 1 for a code without one.
    pub precoder: u16,
    /// The bit-reversed order, where the code has it.
    pub reversal: Option<Reversal>,
}

impl Layout {
    /// The tables of `code`. A plain code has none.
    #[must_use]
    pub fn new(code: &Code) -> Self {
        let is_reversed = code.codeword_order() == CodewordOrder::BitReversed;
        let message = code.crc().map(|crc| message_positions(code, crc));
        Self {
            crc: code.crc().zip(message.as_ref()).map(|(crc, at)| ParityRows::new(code, crc, at)),
            message,
            precoder: code.precoder().map_or(1, Precoder::taps) as u16,
            reversal: is_reversed.then(|| Reversal::new(code.n(), code.length())),
        }
    }
}

fn message_positions(code: &Code, crc: Crc) -> Vec<u64> {
    let mut words = code.information_words().to_vec();
    for index in (0..code.n()).rev().filter(|&index| !code.is_frozen(index)).take(crc.width()) {
        words[index / 64] ^= 1 << (index % 64);
    }
    words
}

/// A CRC as parity checks: row r marks the bits whose sum is the r-th CRC bit to be sent.
#[derive(Clone, Debug)]
pub struct ParityRows {
    /// Whether the rows span a codeword, and take in the CRC's own bits, so that the sums are
    /// `offset` if it is right. Otherwise they span a chunk of the message.
    pub on_codeword: bool,
    /// The CRC of a message of zeros, with its first bit in bit 0.
    pub offset: u64,
    /// Whether packed messages have their first bit lowest.
    pub reflected: bool,
    /// Whether the rows of a chunk are in the opposite order to the CRC's bits.
    pub backward: bool,
    /// The length of a row.
    pub words: usize,
    /// For each 16 rows in turn: their first words, their second words, and so on.
    pub rows: Vec<[u64; 16]>,
    /// For each word of a long code, xᵐ modulo the generator, where m bits of the message follow
    /// that word. The constant term is in bit 63.
    pub powers: Vec<u64>,
}

impl ParityRows {
    fn new(code: &Code, crc: Crc, message: &[u64]) -> Self {
        let on_codeword = code.n() <= MAX_DIRECT_N;
        let (from_the_end, offset) = crc_checks(crc, code.message_len());
        let columns = if on_codeword {
            codeword_columns(code, from_the_end)
        } else {
            let mut columns: Vec<_> = crc.columns().take(64 * CHUNK_WORDS).collect();
            columns.reverse();
            columns
        };
        let words = columns.len().div_ceil(64);
        let mut rows = vec![[0; 16]; crc.width().div_ceil(16) * words];
        for (index, mut column) in columns.into_iter().enumerate() {
            while column != 0 {
                let row = column.trailing_zeros() as usize;
                rows[row / 16 * words + index / 64][row % 16] |= 1 << (index % 64);
                column &= column - 1;
            }
        }
        let (reflected, backward) = (crc.is_reflected(), crc.is_sent_backward());
        let powers = if on_codeword { Vec::new() } else { powers(crc, message) };
        Self { on_codeword, offset, reflected, backward, words, rows, powers }
    }
}

fn powers(crc: Crc, message: &[u64]) -> Vec<u64> {
    let (mut powers, mut power) = (vec![0; message.len()], 1_u64);
    for (entry, mask) in powers.iter_mut().zip(message).rev() {
        *entry = power.reverse_bits();
        power = (0..mask.count_ones()).fold(power, |power, _| crc.step(power, false));
    }
    powers
}

/// A CRC as linear checks: a column for each bit, from the CRC's last back to the message's first,
/// and what the columns of the 1s add up to if the CRC is right. Bit r is the r-th bit to be sent.
pub fn crc_checks(crc: Crc, message_len: usize) -> (impl Iterator<Item = u64>, u64) {
    let own_bits = (0..crc.width()).rev().map(|row| 1 << row);
    let as_sent = move |column| if crc.is_sent_backward() { crc.mirrored(column) } else { column };
    (own_bits.chain(crc.columns().take(message_len).map(as_sent)), crc.of_zeros(message_len))
}

/// For each bit of the codeword, the rows that it is part of.
fn codeword_columns(code: &Code, from_the_end: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut columns = vec![0; code.length()];
    let positions = (0..code.length()).rev().filter(|&index| !code.is_frozen(index));
    for (index, column) in positions.zip(from_the_end) {
        columns[index] = column;
    }
    if let Some(taps) = code.precoder().map(Precoder::taps) {
        // v_i is u_i plus c_j·v_(i−j) for each j from 1, so a check on v_i reaches those too.
        for index in (0..columns.len()).rev() {
            for delay in (1..=index.min(15)).filter(|delay| taps >> delay & 1 == 1) {
                columns[index - delay] ^= columns[index];
            }
        }
    }
    if !code.is_systematic() {
        // In u = x·F^⊗n, x_j is part of every u_i whose index has no 1 that j lacks.
        for step in (0..code.n().ilog2()).map(|stage| 1 << stage) {
            for index in (0..columns.len()).filter(|index| index & step != 0) {
                columns[index] ^= columns[index - step];
            }
        }
    }
    columns
}

/// A bit-reversed frame as the transpose of its codeword.
///
/// Cut the codeword into columns of 16 bits. The frame is 16 rows, each with one bit of every
/// column, and the columns in the same order in all. Shortening may leave a partial column, which
/// only some rows have: it splits the rest into two runs.
#[derive(Clone, Debug)]
pub struct Reversal {
    /// The whole columns, in the order of a row.
    pub columns: Vec<u32>,
    /// How many of them come before the partial one.
    pub split: usize,
    /// For each run, and each bit of a column, the place in the frame where its row starts.
    pub starts: [[u32; 16]; 2],
}

impl Reversal {
    fn new(n: usize, length: usize) -> Self {
        let reversed = |count: usize| {
            (0..count as u32).map(move |at| at.reverse_bits().unbounded_shr(32 - count.ilog2()))
        };
        let (whole, partial_bits) = ((length / 16) as u32, (length % 16) as u32);
        let is_whole = |column: &u32| *column < whole;
        let columns: Vec<_> = reversed(n.div_ceil(16)).filter(is_whole).collect();
        let is_partial = |column: &u32| partial_bits > 0 && *column == whole;
        let before = reversed(n.div_ceil(16)).take_while(|column| !is_partial(column));
        let split = before.filter(is_whole).count();

        let (mut starts, mut place) = ([[0; 16]; 2], 0);
        for bit in reversed(16) {
            let partial = u32::from(bit < partial_bits);
            starts[0][bit as usize] = place;
            starts[1][bit as usize] = place + split as u32 + partial;
            place += whole + partial;
        }
        Self { columns, split, starts }
    }
}
