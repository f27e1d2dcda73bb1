//! Bits, one a byte.

use crate::Error;
use polar_runtime::{Code, RuntimeEncoder};

/// Refuses bytes other than 0 and 1.
pub fn validate(bits: &[u8]) -> Result<(), Error> {
    // The fold is vectorised, and the search is not.
    if bits.iter().fold(0, |all, bit| all | bit) <= 1 {
        return Ok(());
    }
    Err(Error::NotABit { index: bits.iter().take_while(|&&bit| bit <= 1).count() })
}

pub fn add(sum: &mut [u8], bits: &[u8]) {
    sum.iter_mut().zip(bits).for_each(|(sum, bit)| *sum ^= bit);
}

/// Eight bits a byte, the first in the lowest place. Zeros fill the last byte.
pub fn pack(bits: &[u8]) -> Vec<u8> {
    // The product has byte i's bit at place 56 + i, and no two terms meet.
    let byte = |bits| (u64::from_le_bytes(bits).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    let (whole, rest) = bits.as_chunks();
    let last = rest.iter().rev().copied().reduce(|byte, bit| byte << 1 | bit);
    whole.iter().copied().map(byte).chain(last).collect()
}

/// The inverse of [`pack`].
pub fn unpack(bytes: &[u8]) -> impl Iterator<Item = u8> {
    (0..8 * bytes.len()).map(|at| bytes[at / 8] >> (at % 8) & 1)
}

/// The product with F^⊗n, which is its own inverse: the encoder of the code with no frozen bit.
pub fn transform(bits: &[u8]) -> Result<Vec<u8>, Error> {
    let code = Code::from_frozen(bits.len(), []).expect("a plan's lengths are powers of two");
    let mut product = vec![0; bits.len()];
    RuntimeEncoder::new(&code).encode(bits, &mut product)?;
    Ok(product)
}
