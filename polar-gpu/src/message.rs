//! From the K packed bits that the device returns to a message, and whether its CRC holds.

use polar_code::Crc;

/// Checks the CRC that follows each message, a byte a step.
pub struct Checker {
    crc: Crc,
    message_len: usize,
    /// The register after each byte from zero, with its top bit at bit 63.
    table: Box<[u64; 256]>,
}

impl Checker {
    pub fn new(crc: Crc, message_len: usize) -> Self {
        let entry = |byte: usize| {
            let bits = (0..8).map(|index| bit(&[byte as u8], index));
            bits.fold(0, |register, bit| crc.step(register, bit)) << (64 - crc.width())
        };
        Self { crc, message_len, table: Box::new(std::array::from_fn(entry)) }
    }

    pub fn passes(&self, packed: &[u8]) -> bool {
        let Self { crc, message_len, ref table } = *self;
        let whole = packed[..message_len / 8].iter().fold(0_u64, |register, &byte| {
            register << 8 ^ table[usize::from((register >> 56) as u8 ^ byte)]
        });
        let rest = (message_len / 8 * 8..message_len).map(|index| bit(packed, index));
        let computed =
            rest.fold(whole >> (64 - crc.width()), |register, bit| crc.step(register, bit));
        let stored = (message_len..message_len + crc.width()).map(|index| bit(packed, index));
        computed == stored.fold(0, |stored, bit| stored << 1 | u64::from(bit))
    }
}

fn bit(packed: &[u8], index: usize) -> bool {
    packed[index / 8] << (index % 8) & 0x80 != 0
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
