//! What a code has beside its frozen set, as a file or a caller states it.

use crate::{Awgn, Code, CodeError, CodewordOrder, ConstructError, Construction, Crc, Precoder};
use core::{fmt, str::FromStr};

/// A value, or expressly `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrNone<T>(pub Option<T>);

impl<T> From<T> for OrNone<T> {
    fn from(value: T) -> Self {
        Self(Some(value))
    }
}

impl<T: FromStr> FromStr for OrNone<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        (!text.eq_ignore_ascii_case("none")).then(|| text.parse()).transpose().map(Self)
    }
}

impl<T: fmt::Display> fmt::Display for OrNone<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("none"),
        }
    }
}

/// All of a code but its frozen set. `None` leaves a property unsaid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Properties {
    /// See [`Code::with_crc`].
    pub crc: Option<OrNone<Crc>>,
    /// See [`Code::with_precoder`].
    pub precoder: Option<OrNone<Precoder>>,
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
            crc: code.crc().map(OrNone::from),
            precoder: code.precoder().map(OrNone::from),
            systematic: code.is_systematic().then_some(true),
            length: (code.length() != code.n()).then_some(code.length()),
            codeword_order: (order != CodewordOrder::Natural).then_some(order),
        }
    }

    /// The CRC, if one is stated.
    #[must_use]
    pub fn crc(&self) -> Option<Crc> {
        self.crc?.0
    }

    /// Checks K, and then the CRC and the length against it, before there is a frozen set.
    ///
    /// # Errors
    ///
    /// If no code of length `n` has them.
    pub fn check_sizes(&self, n: usize, k: usize) -> Result<(), CodeError> {
        Code::check_dimension(n, k)?;
        self.crc().map_or(Ok(()), |crc| Code::check_crc(k, crc))?;
        self.length.map_or(Ok(()), |length| Code::check_shortening(n, k, length))
    }

    /// `code` with these properties in place of its own.
    ///
    /// # Errors
    ///
    /// If the frozen set does not allow the CRC or the length, or the code would be both
    /// systematic and precoded.
    pub fn apply(self, mut code: Code) -> Result<Code, CodeError> {
        code = match self.crc {
            Some(OrNone(Some(crc))) => code.with_crc(crc)?,
            Some(OrNone(None)) => code.without_crc(),
            None => code,
        };
        if let Some(systematic) = self.systematic {
            code = code.with_systematic(systematic);
        }
        code = match self.precoder.map_or(code.precoder(), |given| given.0) {
            Some(precoder) => code.with_precoder(precoder)?,
            None => code.without_precoder(),
        };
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
        if let Some(crc) = self.crc() {
            // Ranking a long code takes a while, so what can be refused is refused first.
            Code::check_length(n)?;
            Self { length: None, ..self }.check_sizes(n, k)?;
            let message_len = k - crc.width();
            if let Some(channel) = construction.channel() {
                channel.check_design_point()?;
            }
            if let Construction::TalVardy(noise)
            | Construction::GaussianApproximation(noise)
            | Construction::ReedMuller(noise) = &mut construction
                && length >= k
            {
                *noise = Awgn::Sigma(noise.sigma(message_len as f64 / length as f64));
            }
        }
        Ok(self.apply(Code::construct_shortened(n, k, length, construction)?)?)
    }
}
