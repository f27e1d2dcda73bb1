//! Choosing a frozen set for a channel.
//!
//! Each method scores the N bit channels, and `select` keeps the best K. A score is a log-odds,
//! ln((1 − q)/q) of the method's measure q of unreliability, so it keeps its precision for
//! channels that are almost perfect and for those that are almost useless.
//!
//! A transmitter and a receiver may construct a code apart, with different releases. So every
//! constant and the order of every floating-point operation here is part of the interface:
//! an improvement is a new method. The fingerprints here and in `tests/construct.rs` guard this.

mod channel;
mod discrete;
mod erasure;
mod error;
mod gaussian;
mod math;
mod method;
mod nr;
mod select;
mod shortened;
mod tal_vardy;

pub use channel::{Awgn, Channel};
pub use error::ConstructError;
pub use method::Construction;
pub use nr::SEQUENCE as NR_SEQUENCE;

use crate::Code;
use alloc::vec;

impl Code {
    /// The (`n`, `k`) code whose information bits are the `k` most reliable by `construction`.
    ///
    /// The same arguments give the same code on every platform with IEEE 754 arithmetic, in every
    /// build profile and in every later release. The code obeys the reliability partial order.
    /// Constructing it takes 8 bytes of memory a position.
    ///
    /// Eb/N0 is taken at the rate `k` / `n`. Given a CRC, the macro, the command and the bindings
    /// leave its bits out of the rate, and may so choose another frozen set. For theirs, pass
    /// `Awgn::Sigma(Awgn::EbN0(db).sigma(rate))` with the rate of the message alone.
    ///
    /// ```
    /// # use polar_code::{Awgn, Code, Construction};
    /// let code = Code::construct(8, 4, Construction::TalVardy(Awgn::EbN0(2.0)))?;
    /// assert!(code.information().eq([3, 5, 6, 7]));
    /// # Ok::<(), polar_code::ConstructError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `n` or `k` is invalid, the channel's parameter is out of range, or `n` is past the end
    /// of the 5G sequence.
    pub fn construct(
        n: usize,
        k: usize,
        construction: Construction,
    ) -> Result<Self, ConstructError> {
        Self::construct_shortened(n, k, n, construction)
    }

    /// The (`n`, `k`) code that sends only its first `length` bits, designed for that. With
    /// `length` = `n` it is [`Self::construct`]. Eb/N0 is taken at the rate `k` / `length`.
    ///
    /// ```
    /// # use polar_code::{Code, Construction};
    /// let code = Code::construct_shortened(1024, 500, 1000, Construction::Nr5g)?;
    /// assert_eq!((code.length(), code.rate()), (1000, 0.5));
    /// # Ok::<(), polar_code::ConstructError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::construct`], and if `length` is not from `k` to `n`.
    pub fn construct_shortened(
        n: usize,
        k: usize,
        length: usize,
        construction: Construction,
    ) -> Result<Self, ConstructError> {
        Self::check_length(n)?;
        Self::check_dimension(n, k)?;
        Self::check_shortening(n, k, length)?;
        if let Some(channel) = construction.channel() {
            channel.check_design_point()?;
        }
        let rate = k as f64 / length as f64;
        let mut scores = vec![0.0; n];
        match construction {
            Construction::TalVardy(noise) => {
                tal_vardy::awgn(noise.mean_llr(rate), length, &mut scores);
            }
            Construction::TalVardyBsc { crossover } => {
                tal_vardy::bsc(crossover, length, &mut scores);
            }
            Construction::GaussianApproximation(noise) => {
                gaussian::score(noise.mean_llr(rate), length, &mut scores);
            }
            Construction::ReedMuller(noise) => {
                gaussian::score(noise.mean_llr(rate), length, &mut scores);
                select::put_weight_first(&mut scores[..length], k);
            }
            Construction::Bhattacharyya { erasure } => {
                erasure::sent(math::log_odds_against(erasure), length, &mut scores);
            }
            Construction::Nr5g => return nr::code(n, k, length),
        }
        let frozen = select::frozen(&mut scores[..length], k).chain(length..n);
        Ok(Self::from_frozen(n, frozen)?.with_length(length)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A change in the last bit of a score moves few frozen sets, but it moves some.
    #[test]
    fn scores_never_change_by_a_bit() {
        let fingerprints = |length| {
            let fingerprint = |method: fn(f64, usize, &mut [f64]), parameter| {
                let mut scores = [0.0; 256];
                method(parameter, length, &mut scores);
                scores.iter().fold(0_u64, |hash, score| hash.rotate_left(7) ^ score.to_bits())
            };
            let mean = Awgn::EbN0(2.5).mean_llr(0.5);
            [
                fingerprint(tal_vardy::awgn, mean),
                fingerprint(tal_vardy::bsc, 0.06),
                fingerprint(gaussian::score, mean),
                fingerprint(erasure::sent, math::log_odds_against(0.35)),
            ]
        };
        assert_eq!(
            fingerprints(256),
            [
                0x15d3_f3a2_0d13_9c8c,
                0x590a_7983_1c83_b164,
                0xa2cb_4dfe_fda6_a2a1,
                0x88a9_b753_60ac_512b
            ]
        );
        assert_eq!(
            fingerprints(171),
            [
                0x51d3_8703_650c_3bd3,
                0xc94b_e3f9_3b22_cfe1,
                0x3b8b_ee74_c901_a968,
                0x0c82_0cda_e319_1451
            ]
        );
    }
}
