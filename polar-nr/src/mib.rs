//! The steps of the broadcast channel before its CRC: sections 7.1.1 and 7.1.2.

use crate::{
    Bch, Error, Scrambling,
    channels::check_cell_id,
    error::Allowed::{OneOf, Range},
    sequence::Sequence,
    tables::MIB_INTERLEAVER,
};
use core::array;

/// The whole broadcast channel (section 7.1): the 32 bits of a [`MibPayload`] in 864.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mib {
    pub(crate) cell_id: u16,
    pub(crate) l_max: usize,
}

impl Mib {
    /// The channel of a physical cell that has up to `l_max` SS/PBCH blocks in a half frame.
    ///
    /// # Errors
    ///
    /// Unless `cell_id` is 0 to 1007, and `l_max` is 4, 8 or 64.
    pub fn new(cell_id: u16, l_max: usize) -> Result<Self, Error> {
        check_cell_id(cell_id)?;
        let rule = "TS 38.212, 7.1.2: the SS/PBCH blocks of a half frame in licensed spectrum";
        OneOf(&[4, 8, 64]).check("L_max", l_max, rule)?;
        Ok(Self { cell_id, l_max })
    }

    pub(crate) fn sequence(self, scrambling: Scrambling) -> Result<Sequence, Error> {
        let cell_id = self.cell_id.into();
        let rule = "TS 38.211, 7.3.3.1: the PBCH is scrambled by its cell id";
        Range(cell_id..=cell_id).check("n_ID", scrambling.n_id.into(), rule)?;
        let rule = "TS 38.213, 4.1: a half frame has L_max SS/PBCH blocks";
        Range(0..=self.l_max - 1).check("the SSB index", scrambling.ssb.into(), rule)?;
        Bch::sequence(scrambling)
    }
}

/// The fields in the payload of a [`Mib`].
///
/// ```
/// use polar_nr::MibPayload;
///
/// // The message carries the six high bits of the frame number: here 0b101010.
/// let message = [0b0101_0100, 0x12, 0x34];
/// let sent = MibPayload { message, frame_number: 0b10_1010_0011, half_frame: true, ssb_bits: 4 };
/// assert_eq!(sent.to_bits()[24..], [0, 0, 1, 1, 1, 1, 0, 0]);
/// assert_eq!(MibPayload::from_bits(&sent.to_bits()), sent);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MibPayload {
    /// The BCCH-BCH message, its first bit on top of the first byte.
    pub message: [u8; 3],
    /// The system frame number. Its four low bits are sent beside the message; the six above them
    /// are read from the message, and never written to it.
    pub frame_number: u16,
    /// Whether the block is in the second half of its frame.
    pub half_frame: bool,
    /// Three bits. With `L_max` = 64, bits 5 to 3 of the block's index; otherwise the top bit of
    /// `k_SSB`, times 4.
    pub ssb_bits: u8,
}

impl MibPayload {
    /// The payload, one bit a byte: the message, the four low bits of the frame number, the half
    /// frame and the three SSB bits, each field from its top bit down.
    #[must_use]
    pub fn to_bits(self) -> [u8; 32] {
        let [first, second, third] = self.message;
        let timing =
            (self.frame_number as u8) << 4 | u8::from(self.half_frame) << 3 | self.ssb_bits & 7;
        let word = u32::from_be_bytes([first, second, third, timing]);
        array::from_fn(|index| (word >> (31 - index) & 1) as u8)
    }

    /// The fields of a decoded payload. Any byte but 0 is a 1.
    #[must_use]
    pub fn from_bits(bits: &[u8; 32]) -> Self {
        let word = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit != 0));
        let [message @ .., timing] = word.to_be_bytes();
        Self {
            message,
            frame_number: u16::from(message[0] >> 1 & 0x3F) << 4 | u16::from(timing >> 4),
            half_frame: timing & 8 != 0,
            ssb_bits: timing & 7,
        }
    }
}

/// The place of each payload bit after the interleaver.
const PLACES: [u8; 32] = {
    let (mut places, mut index) = ([0; 32], 0);
    while index < 32 {
        // The table lists the frame number, the half frame, the SSB bits, and then the rest.
        places[index] = MIB_INTERLEAVER[match index {
            0 => 14,
            1..7 => index - 1,
            7..24 => index + 8,
            _ => index - 18,
        }];
        index += 1;
    }
    places
};

/// The places of bits 2 and 1 of the frame number, which choose the scrambling sequence.
const CHOOSERS: [u8; 2] = [PLACES[25], PLACES[26]];

/// The interleaver and the first scrambling of one cell.
#[derive(Clone, Copy)]
pub struct Scrambler {
    /// For each value of the choosing bits, the places to invert.
    sequences: [u32; 4],
}

impl Scrambler {
    pub fn new(mib: Mib) -> Self {
        let half_frame_and_index = &PLACES[28..if mib.l_max == 64 { 32 } else { 29 }];
        let clear = CHOOSERS
            .iter()
            .chain(half_frame_and_index)
            .fold(0_u32, |mask, place| mask | 1 << place);
        let mut gold = Sequence::new(mib.cell_id.into());
        let sequences = array::from_fn(|_| {
            let places = (0..32).filter(|place| clear >> place & 1 == 0);
            let word = gold.take(clear.count_zeros() as usize);
            places.enumerate().fold(0, |bits, (index, place)| bits | (word >> index & 1) << place)
        });
        Self { sequences }
    }

    pub fn scramble(&self, payload: &[u8]) -> [u8; 32] {
        let word = self.invert(pack(payload, PLACES));
        array::from_fn(|place| (word >> place & 1) as u8)
    }

    #[inline(always)]
    pub fn descramble(&self, bits: &mut [u8]) {
        let word = self.invert(pack(bits, array::from_fn(|place| place as u8)));
        for (bit, place) in bits.iter_mut().zip(PLACES) {
            *bit = (word >> place & 1) as u8;
        }
    }

    #[inline(always)]
    fn invert(&self, word: u32) -> u32 {
        let [high, low] = CHOOSERS.map(|place| (word >> place & 1) as usize);
        word ^ self.sequences[2 * high + low]
    }
}

#[inline(always)]
fn pack(bits: &[u8], places: [u8; 32]) -> u32 {
    bits.iter().zip(places).fold(0, |word, (&bit, place)| word | u32::from(bit) << place)
}
