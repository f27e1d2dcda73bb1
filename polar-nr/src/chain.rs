//! A channel made ready for use, and its encoder.

use crate::{
    Bch, Dci, Error, Mib, Uci,
    mib::Scrambler,
    polar::{PolarCode, Shape},
    small_block::SmallBlock,
};
use alloc::boxed::Box;
use core::fmt;

/// All the steps between a payload and its rate-matched bits, for one channel of one size.
///
/// Make one with `Chain::from`, out of a [`Dci`], [`Bch`], [`Mib`] or [`Uci`]. That allocates, and
/// takes a few microseconds; using it does not change it, so threads can share it.
#[derive(Clone)]
pub struct Chain {
    channel: Channel,
    pub(crate) coding: Coding,
    pub(crate) scrambler: Option<Scrambler>,
}

#[derive(Clone, Copy, Debug)]
enum Channel {
    Dci(Dci),
    Bch,
    Mib(Mib),
    Uci(Uci),
}

#[derive(Clone)]
pub enum Coding {
    SmallBlock(SmallBlock),
    Polar { code: Box<PolarCode>, segments: usize },
}

impl Coding {
    fn polar(shape: Shape, segments: usize) -> Self {
        Self::Polar { code: Box::new(PolarCode::new(shape)), segments }
    }
}

impl From<Dci> for Chain {
    fn from(dci: Dci) -> Self {
        Self { channel: Channel::Dci(dci), coding: Coding::polar(dci.shape(), 1), scrambler: None }
    }
}

impl From<Bch> for Chain {
    fn from(_: Bch) -> Self {
        Self { channel: Channel::Bch, coding: Coding::polar(Bch::SHAPE, 1), scrambler: None }
    }
}

impl From<Mib> for Chain {
    fn from(mib: Mib) -> Self {
        Self { channel: Channel::Mib(mib), scrambler: Some(Scrambler::new(mib)), ..Bch.into() }
    }
}

impl From<Uci> for Chain {
    fn from(uci: Uci) -> Self {
        let coding = match uci.segments() {
            Some((shape, segments)) => Coding::polar(shape, segments),
            None => Coding::SmallBlock(SmallBlock::new(uci.payload_len, uci.qm)),
        };
        Self { channel: Channel::Uci(uci), coding, scrambler: None }
    }
}

impl Chain {
    /// A, the number of bits in a payload.
    #[must_use]
    pub fn payload_len(&self) -> usize {
        match self.channel {
            Channel::Dci(Dci { payload_len, .. }) | Channel::Uci(Uci { payload_len, .. }) => {
                payload_len
            }
            Channel::Bch | Channel::Mib(_) => Bch::SHAPE.data_len,
        }
    }

    /// E, the number of rate-matched bits, and of LLRs.
    #[must_use]
    pub fn length(&self) -> usize {
        match self.channel {
            Channel::Dci(Dci { length, .. }) | Channel::Uci(Uci { length, .. }) => length,
            Channel::Bch | Channel::Mib(_) => Bch::SHAPE.e,
        }
    }

    /// The RNTI, if this is a chain of DCI.
    #[must_use]
    pub fn rnti(&self) -> Option<u16> {
        match self.channel {
            Channel::Dci(dci) => Some(dci.rnti),
            _ => None,
        }
    }

    /// Changes the RNTI, which needs no set-up.
    ///
    /// # Errors
    ///
    /// If this is no chain of DCI.
    pub fn set_rnti(&mut self, rnti: u16) -> Result<(), Error> {
        let Channel::Dci(dci) = &mut self.channel else { return Err(Error::NoRnti) };
        dci.rnti = rnti;
        Ok(())
    }

    /// Encodes A bits into E, both one a byte. It allocates nothing.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or a payload byte is neither 0 nor 1.
    pub fn encode(&self, payload: &[u8], codeword: &mut [u8]) -> Result<(), Error> {
        self.check_lengths(payload.len(), "codeword bytes", codeword.len())?;
        if let Some(index) = payload.iter().position(|&byte| byte > 1) {
            return Err(Error::NotABit { index, value: payload[index] });
        }
        let scrambled = self.scrambler.map(|scrambler| scrambler.scramble(payload));
        let payload = scrambled.as_ref().map_or(payload, |bits| bits);
        match &self.coding {
            Coding::SmallBlock(code) => code.encode(payload, codeword),
            Coding::Polar { code, segments: 1 } => {
                code.encode(payload, self.rnti().unwrap_or(0), codeword);
            }
            Coding::Polar { code, .. } => {
                let (first, second) = payload.split_at(payload.len() / 2);
                let (first_bits, rest) = codeword.split_at_mut(codeword.len() / 2);
                let (second_bits, odd_bit) = rest.split_at_mut(first_bits.len());
                code.encode(first, 0, first_bits);
                code.encode(second, 0, second_bits);
                odd_bit.fill(0);
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn check_lengths(
        &self,
        payload_len: usize,
        what: &'static str,
        length: usize,
    ) -> Result<(), Error> {
        Error::check_length(what, self.length(), length)?;
        Error::check_length("payload bytes", self.payload_len(), payload_len)
    }
}

/// The channel and all that its bits depend on, such as `dci A=40 E=108 rnti=17921`.
impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (a, e) = (self.payload_len(), self.length());
        match self.channel {
            Channel::Dci(dci) => write!(f, "dci A={a} E={e} rnti={}", dci.rnti),
            Channel::Bch => write!(f, "bch"),
            Channel::Mib(mib) => write!(f, "mib cell-id={} l-max={}", mib.cell_id, mib.l_max),
            Channel::Uci(uci) if a <= 2 => write!(f, "uci A={a} E={e} qm={}", uci.qm),
            Channel::Uci(_) => write!(f, "uci A={a} E={e}"),
        }
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Chain").field(&self.channel).finish()
    }
}
