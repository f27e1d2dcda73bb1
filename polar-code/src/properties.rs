//! What a code has beside its frozen set, as a file or a caller states it.

use crate::{Awgn, Code, CodeError, CodewordOrder, ConstructError, Construction, Crc};

/// The CRC, the message's place, the length and the order of a code. `None` leaves one unsaid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Properties {
    /// See [`Code::with_crc`].
    pub crc: Option<Crc>,
    /// See [`Code::with_systematic`].
    pub systematic: Option<bool>,
    /// See [`Code::with_length`].
    pub length: Option<usize>,
    /// See [`Code::with_codeword_order`].
    pub codeword_order: Option<CodewordOrder>,
}

impl Properties {
    /// Those in which `code` differs from a plain code.
    #[must_use]
    pub fn of(code: &Code) -> Self {
        let order = code.codeword_order();
        Self {
            crc: code.crc(),
            systematic: code.is_systematic().then_some(true),
            length: (code.length() != code.n()).then_some(code.length()),
            codeword_order: (order != CodewordOrder::Natural).then_some(order),
        }
    }

    /// `code` with these properties in place of its own.
    ///
    /// # Errors
    ///
    /// If the frozen set does not allow the CRC or the length.
    pub fn apply(self, mut code: Code) -> Result<Code, CodeError> {
        if let Some(crc) = self.crc {
            code = code.with_crc(crc)?;
        }
        if let Some(systematic) = self.systematic {
            code = code.with_systematic(systematic);
        }
        if let Some(length) = self.length {
            code = code.with_length(length)?;
        }
        if let Some(order) = self.codeword_order {
            code = code.with_codeword_order(order);
        }
        Ok(code)
    }

    /// Designs a code with these properties. Eb/N0 counts message bits over transmitted bits.
    ///
    /// # Errors
    ///
    /// As [`Code::construct_shortened`] and [`Self::apply`].
    pub fn construct(
        self,
        n: usize,
        k: usize,
        mut construction: Construction,
    ) -> Result<Code, ConstructError> {
        let length = self.length.unwrap_or(n);
        if let Some(crc) = self.crc {
            // Ranking a long code takes a while, so what can be refused is refused first.
            Code::check_length(n)?;
            Code::check_dimension(n, k)?;
            Code::check_crc(k, crc)?;
            let message_len = k - crc.width();
            if let Some(channel) = construction.channel() {
                channel.check_design_point()?;
            }
            if let Construction::TalVardy(noise) | Construction::GaussianApproximation(noise) =
                &mut construction
                && length >= k
            {
                *noise = Awgn::Sigma(noise.sigma(message_len as f64 / length as f64));
            }
        }
        Ok(self.apply(Code::construct_shortened(n, k, length, construction)?)?)
    }
}
