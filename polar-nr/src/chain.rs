//! A channel made ready for use, and its encoder.

use crate::{
    Bch, Dci, Error, Mib, Scrambling, Uci,
    mib::Scrambler,
    polar::{PolarCode, Shape},
    sequence::Sequence,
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
    channel: AnyChannel,
    pub(crate) coding: Coding,
    /// What a MIB does to its payload.
    pub(crate) scrambler: Option<Scrambler>,
    /// What scrambles the rate-matched bits.
    scrambling: Option<(Scrambling, Sequence)>,
}

/// Any of the four channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyChannel {
    /// Downlink control information.
    Dci(Dci),
    /// The broadcast channel from its CRC on.
    Bch(Bch),
    /// The whole broadcast channel.
    Mib(Mib),
    /// Uplink control information.
    Uci(Uci),
}

impl AnyChannel {
    /// The polar code of each segment and their number, unless a block code is used.
    fn segments(self) -> Option<(Shape, usize)> {
        match self {
            Self::Dci(dci) => Some((dci.shape(), 1)),
            Self::Bch(_) | Self::Mib(_) => Some((Bch::SHAPE, 1)),
            Self::Uci(uci) => uci.segments(),
        }
    }

    /// A number above 0 that channels share only if their coding is the same, if it is polar.
    pub(crate) fn code_key(self) -> Option<u32> {
        let (link, a, e) = match self {
            Self::Dci(dci) => (1, dci.payload_len, dci.length),
            Self::Bch(_) | Self::Mib(_) => (2, 0, 0),
            Self::Uci(uci) => uci.segments().and(Some((3, uci.payload_len, uci.length)))?,
        };
        Some((link << 30 | a << 16 | e) as u32)
    }

    fn scrambler(self) -> Option<Scrambler> {
        if let Self::Mib(mib) = self { Some(Scrambler::new(mib)) } else { None }
    }
}

#[derive(Clone)]
pub enum Coding {
    SmallBlock(SmallBlock),
    Polar { code: Box<PolarCode>, segments: usize },
}

impl From<AnyChannel> for Chain {
    fn from(channel: AnyChannel) -> Self {
        let coding = match (channel.segments(), channel) {
            (Some((shape, segments)), _) => {
                Coding::Polar { code: Box::new(PolarCode::new(shape)), segments }
            }
            (None, AnyChannel::Uci(uci)) => {
                Coding::SmallBlock(SmallBlock::new(uci.payload_len, uci.qm))
            }
            (None, _) => unreachable!("only UCI has block codes"),
        };
        Self { channel, coding, scrambler: channel.scrambler(), scrambling: None }
    }
}

macro_rules! from_channels {
    ($($channel:ident),*) => {$(
        impl From<$channel> for AnyChannel {
            fn from(channel: $channel) -> Self {
                Self::$channel(channel)
            }
        }

        impl From<$channel> for Chain {
            fn from(channel: $channel) -> Self {
                AnyChannel::$channel(channel).into()
            }
        }
    )*};
}

from_channels!(Dci, Bch, Mib, Uci);

impl Chain {
    /// A, the number of bits in a payload.
    #[must_use]
    pub fn payload_len(&self) -> usize {
        match self.channel {
            AnyChannel::Dci(Dci { payload_len, .. }) | AnyChannel::Uci(Uci { payload_len, .. }) => {
                payload_len
            }
            AnyChannel::Bch(_) | AnyChannel::Mib(_) => Bch::SHAPE.data_len,
        }
    }

    /// E, the number of rate-matched bits, and of LLRs.
    #[must_use]
    pub fn length(&self) -> usize {
        match self.channel {
            AnyChannel::Dci(Dci { length, .. }) | AnyChannel::Uci(Uci { length, .. }) => length,
            AnyChannel::Bch(_) | AnyChannel::Mib(_) => Bch::SHAPE.e,
        }
    }

    /// The RNTI, if this is a chain of DCI.
    #[must_use]
    pub fn rnti(&self) -> Option<u16> {
        match self.channel {
            AnyChannel::Dci(dci) => Some(dci.rnti),
            _ => None,
        }
    }

    /// Changes the RNTI, which needs no set-up.
    ///
    /// # Errors
    ///
    /// If this is no chain of DCI.
    pub fn set_rnti(&mut self, rnti: u16) -> Result<(), Error> {
        let AnyChannel::Dci(dci) = &mut self.channel else { return Err(Error::NoRnti) };
        dci.rnti = rnti;
        Ok(())
    }

    /// Scrambles the rate-matched bits from now on, or stops with `None`. The decoder descrambles.
    ///
    /// # Errors
    ///
    /// If a field is out of range for this channel; the chain is then unchanged.
    pub fn set_scrambling(&mut self, scrambling: Option<Scrambling>) -> Result<(), Error> {
        let sequence = scrambling.map(|scrambling| match self.channel {
            AnyChannel::Dci(_) => Dci::sequence(scrambling),
            AnyChannel::Bch(_) => Bch::sequence(scrambling),
            AnyChannel::Mib(mib) => mib.sequence(scrambling),
            AnyChannel::Uci(_) => Uci::sequence(scrambling),
        });
        self.scrambling = scrambling.zip(sequence.transpose()?);
        Ok(())
    }

    /// Encodes A bits into E, both one a byte. It allocates nothing.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or a payload byte is neither 0 nor 1.
    pub fn encode(&self, payload: &[u8], codeword: &mut [u8]) -> Result<(), Error> {
        self.encode_for(self.rnti().unwrap_or(0), payload, codeword)
    }

    pub(crate) fn encode_for(
        &self,
        rnti: u16,
        payload: &[u8],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        self.check_lengths(payload.len(), "codeword bytes", codeword.len())?;
        if let Some(index) = payload.iter().position(|&byte| byte > 1) {
            return Err(Error::NotABit { index, value: payload[index] });
        }
        let scrambled = self.scrambler.map(|scrambler| scrambler.scramble(payload));
        let payload = scrambled.as_ref().map_or(payload, |bits| bits);
        match &self.coding {
            Coding::SmallBlock(code) => {
                // It scrambles too, since it knows the placeholders.
                code.encode(payload, self.sequence(), codeword);
                return Ok(());
            }
            Coding::Polar { code, segments: 1 } => code.encode(payload, rnti, codeword),
            Coding::Polar { code, .. } => {
                let (first, second) = payload.split_at(payload.len() / 2);
                let (first_bits, rest) = codeword.split_at_mut(codeword.len() / 2);
                let (second_bits, odd_bit) = rest.split_at_mut(first_bits.len());
                code.encode(first, 0, first_bits);
                code.encode(second, 0, second_bits);
                odd_bit.fill(0);
            }
        }
        if let Some(sequence) = self.sequence() {
            sequence.scramble(codeword);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn sequence(&self) -> Option<Sequence> {
        self.scrambling.map(|(_, sequence)| sequence)
    }

    /// Becomes `Chain::from(channel)`, and keeps as much of its polar code and memory as it can.
    pub(crate) fn reset(&mut self, channel: AnyChannel) {
        if channel.code_key() != self.channel.code_key() {
            match (&mut self.coding, channel.segments()) {
                (Coding::Polar { code, segments }, Some((shape, count))) => {
                    code.reshape(shape);
                    *segments = count;
                }
                _ => *self = channel.into(),
            }
        }
        if channel != self.channel {
            self.scrambler = channel.scrambler();
        }
        (self.channel, self.scrambling) = (channel, None);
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
            AnyChannel::Dci(dci) => write!(f, "dci A={a} E={e} rnti={}", dci.rnti),
            AnyChannel::Bch(_) => write!(f, "bch"),
            AnyChannel::Mib(mib) => write!(f, "mib cell-id={} l-max={}", mib.cell_id, mib.l_max),
            AnyChannel::Uci(uci) if a <= 2 => write!(f, "uci A={a} E={e} qm={}", uci.qm),
            AnyChannel::Uci(_) => write!(f, "uci A={a} E={e}"),
        }?;
        let Some((Scrambling { n_id, n_rnti, ssb }, _)) = self.scrambling else { return Ok(()) };
        match self.channel {
            AnyChannel::Bch(_) | AnyChannel::Mib(_) => write!(f, " n-id={n_id} ssb={ssb}"),
            _ => write!(f, " n-id={n_id} n-rnti={n_rnti}"),
        }
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Chain");
        tuple.field(&self.channel);
        if let Some((scrambling, _)) = &self.scrambling {
            tuple.field(scrambling);
        }
        tuple.finish()
    }
}
