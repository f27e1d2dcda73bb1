//! From the K packed bits that the device returns to a message, and whether its CRC holds.

use polar_code::{Crc, layout::crc_checks};

/// Checks the CRC that follows each message, as a parity for each of its bits.
pub struct Checker {
    /// For each bit of the CRC, a mask of the packed bits.
    rows: Vec<Vec<u8>>,
    offset: u64,
}

impl Checker {
    pub fn new(crc: Crc, message_len: usize) -> Self {
        let (k, (columns, offset)) = (message_len + crc.width(), crc_checks(crc, message_len));
        let mut rows = vec![vec![0; k.div_ceil(32) * 4]; crc.width()];
        for (index, column) in (0..k).rev().zip(columns) {
            for (bit, row) in rows.iter_mut().enumerate() {
                row[index / 8] |= ((column >> bit) as u8 & 1) << (7 - index % 8);
            }
        }
        Self { rows, offset }
    }

    pub fn passes(&self, packed: &[u8]) -> bool {
        self.rows.iter().enumerate().all(|(bit, row)| {
            let words = row.as_chunks().0.iter().zip(packed.as_chunks().0);
            let sum = words.fold(0, |sum, (&row, &word)| {
                sum ^ u32::from_ne_bytes(row) & u32::from_ne_bytes(word)
            });
            u64::from(sum.count_ones() & 1) == self.offset >> bit & 1
        })
    }
}

/// As on the CPU, a CRC counts only if it rests on the frame: some LLR has a sign, and a `message`
/// of zeros comes from no NaN and from at least as many signs as its `bits`.
pub fn is_heard(llrs: &[f32], message: &[u8], bits: usize) -> bool {
    let signs = || llrs.iter().filter(|llr| llr.abs() > 0.0);
    if message.iter().any(|&byte| byte != 0) {
        return signs().next().is_some();
    }
    signs().count() >= bits && !llrs.iter().any(|llr| llr.is_nan())
}

/// How the caller wants a message's bits.
#[derive(Clone, Copy)]
pub enum Form {
    /// One a byte.
    Bits,
    /// Eight a byte, and zeros after the last.
    Packed,
}

impl Form {
    pub fn bytes(self, message_len: usize) -> usize {
        match self {
            Self::Bits => message_len,
            Self::Packed => message_len.div_ceil(8),
        }
    }

    /// Writes the first `message_len` bits of `packed`.
    pub fn write(self, packed: &[u8], message_len: usize, message: &mut [u8]) {
        match self {
            Self::Bits => unpack(packed, message),
            Self::Packed => {
                message.copy_from_slice(&packed[..message.len()]);
                message[message.len() - 1] &= u8::MAX << (8 * message.len() - message_len);
            }
        }
    }
}

/// Spreads bits to one a byte, eight at a time so that the host keeps up with the bus.
fn unpack(packed: &[u8], bits: &mut [u8]) {
    const ONES: u64 = 0x0101_0101_0101_0101;
    // The product has copies of the byte 9 bits apart, which puts bit 7 − i on top of byte i.
    let spread =
        |byte: u8| (u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & ONES).to_le_bytes();
    let (whole, rest) = bits.as_chunks_mut::<8>();
    for (eight, &byte) in whole.iter_mut().zip(packed) {
        *eight = spread(byte);
    }
    if let Some(&byte) = packed.get(whole.len()) {
        rest.copy_from_slice(&spread(byte)[..rest.len()]);
    }
}
