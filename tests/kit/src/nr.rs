//! The polar chains of TS 38.212, one bit at a time and step by step as the standard has them.
//!
//! Only the tables are the library's, and its known answers check those.

#[allow(dead_code, reason = "the polar chains need two of the tables")]
#[path = "../../../polar-nr/src/tables.rs"]
mod tables;

use polar_code::NR_SEQUENCE;
use tables::{INPUT_INTERLEAVER, SUB_BLOCK_INTERLEAVER};

/// Sections 7.3.2 to 7.3.4.
#[must_use]
pub fn dci(payload: &[u8], e: usize, rnti: u16) -> Vec<u8> {
    let mut bits = [&[1; 24], payload].concat();
    bits.resize(bits.len().max(24 + 12), 0);
    let mut bits = with_crc(&bits, &[24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0]).split_off(24);
    let k = bits.len();
    for index in 0..16 {
        bits[k - 16 + index] ^= (rnti >> (15 - index) & 1) as u8;
    }
    let pattern = INPUT_INTERLEAVER.iter().map(|&index| usize::from(index));
    let interleaved: Vec<_> = pattern.filter(|i| i + k >= 164).map(|i| bits[i + k - 164]).collect();
    code_block(&interleaved, e, 9, 0)
}

/// Sections 6.3.1.2 to 6.3.1.5, for 12 bits and more.
#[must_use]
pub fn uci(payload: &[u8], e: usize) -> Vec<u8> {
    let a = payload.len();
    let segments = if (a >= 360 && e >= 1088) || a >= 1013 { 2 } else { 1 };
    let filled = [&vec![0; a.next_multiple_of(segments) - a], payload].concat();
    let (exponents, parity_checks): (&[usize], _) =
        if a <= 19 { (&[6, 5, 0], 3) } else { (&[11, 10, 9, 5, 0], 0) };
    let mut codeword = Vec::new();
    for segment in filled.chunks(filled.len() / segments) {
        let bits = code_block(&with_crc(segment, exponents), e / segments, 10, parity_checks);
        codeword.extend(through_triangle(&bits));
    }
    codeword.resize(e, 0);
    codeword
}

/// Section 5.1, by long division.
fn with_crc(bits: &[u8], exponents: &[usize]) -> Vec<u8> {
    let mut rest = [bits, &vec![0; exponents[0]]].concat();
    for index in 0..bits.len() {
        if rest[index] == 1 {
            for exponent in exponents {
                rest[index + exponents[0] - exponent] ^= 1;
            }
        }
    }
    [bits, &rest[bits.len()..]].concat()
}

/// Sections 5.3.1 and 5.4.1.1 to 5.4.1.2.
#[allow(clippy::cast_sign_loss, reason = "all of these are positive")]
fn code_block(bits: &[u8], e: usize, max_stages: i32, parity_checks: usize) -> Vec<u8> {
    let (k, length) = (bits.len() as f64, e as f64);
    let mut stages = length.log2().ceil() as i32;
    if length <= 9.0 / 8.0 * 2_f64.powi(stages - 1) && k / length < 9.0 / 16.0 {
        stages -= 1;
    }
    let n = 1_usize << stages.min((8.0 * k).log2().ceil() as i32).min(max_stages).max(5);
    let pattern = |at| usize::from(SUB_BLOCK_INTERLEAVER[32 * at / n]) * (n / 32) + at % (n / 32);

    let mut frozen = vec![false; n];
    let punctured = if e < n && k / length <= 7.0 / 16.0 { n - e } else { 0 };
    if punctured > 0 {
        (0..punctured).for_each(|at| frozen[pattern(at)] = true);
        let n = n as f64;
        let count =
            if length >= 0.75 * n { 0.75 * n - length / 2.0 } else { 0.5625 * n - length / 4.0 };
        frozen[..count.ceil() as usize].fill(true);
    } else {
        (e..n).for_each(|at| frozen[pattern(at)] = true);
    }
    let sequence = NR_SEQUENCE.iter().map(|&at| usize::from(at));
    let mut unfrozen: Vec<_> = sequence.filter(|&at| at < n && !frozen[at]).collect();
    unfrozen.drain(..unfrozen.len() - bits.len() - parity_checks);

    let mut x = allocate(bits, n, &unfrozen, parity_checks > 0 && e + 3 > 192 + bits.len());
    for half in (0..n.ilog2()).map(|stage| 1 << stage) {
        for at in (0..n).filter(|at| at & half == 0) {
            x[at] ^= x[at + half];
        }
    }
    (0..e).map(|at| x[pattern((at + punctured) % n)]).collect()
}

/// Section 5.3.1.2: u, given its `unfrozen` positions from the least reliable on.
fn allocate(bits: &[u8], n: usize, unfrozen: &[usize], by_row_weight: bool) -> Vec<u8> {
    let (worst, best) = unfrozen.split_at(unfrozen.len() - bits.len());
    let mut checks = worst.to_vec();
    if by_row_weight {
        let least = best.iter().map(|at| at.count_ones()).min();
        checks[2] = *best.iter().rfind(|at| Some(at.count_ones()) == least).unwrap();
    }
    let mut is_unfrozen = vec![false; n];
    for &at in unfrozen {
        is_unfrozen[at] = true;
    }
    let (mut u, mut register, mut bits) = (vec![0; n], [0; 5], bits.iter());
    for at in 0..n {
        register.rotate_left(1);
        if checks.contains(&at) {
            u[at] = register[0];
        } else if is_unfrozen[at] {
            u[at] = *bits.next().unwrap();
            register[0] ^= u[at];
        }
    }
    u
}

/// Section 5.4.1.3.
fn through_triangle(bits: &[u8]) -> Vec<u8> {
    let side = (0..=bits.len()).find(|side| side * (side + 1) / 2 >= bits.len()).unwrap();
    let mut rest = bits.iter();
    let rows: Vec<Vec<_>> = (0..side).map(|row| rest.by_ref().take(side - row).collect()).collect();
    (0..side)
        .flat_map(|column| rows.iter().filter_map(move |row| Some(**row.get(column)?)))
        .collect()
}
