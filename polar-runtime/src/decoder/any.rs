//! A decoder whose kind is chosen at run time.

use super::{Decode, ListDecoder, Llr, RuntimeDecoder, ScanDecoder};
use crate::Error;
use alloc::boxed::Box;

/// What [`DecoderSettings::build`](crate::DecoderSettings::build) gives: the methods of [`Decode`],
/// and those that only some kinds of decoder can serve. A box of it can be cloned for each thread.
///
/// The trait is sealed.
#[expect(private_bounds, reason = "it seals the trait")]
pub trait AnyDecoder<L: Llr>: Decode<L> + Duplicate<L> {
    /// As [`ListDecoder::decode_list`]. Metrics are on the scale of `llrs`.
    ///
    /// # Errors
    ///
    /// As that, or if the decoder is no list.
    #[expect(unused_variables, reason = "the names are documentation")]
    fn decode_list(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        metrics: &mut [f32],
        passed: &mut [bool],
    ) -> Result<usize, Error> {
        Err(Error::NoList)
    }

    /// As [`ScanDecoder::decode_soft`].
    ///
    /// # Errors
    ///
    /// As that, or if the decoder is not SCAN.
    #[expect(unused_variables, reason = "the names are documentation")]
    fn decode_soft(
        &mut self,
        llrs: &[L],
        extrinsic: &mut [f32],
        message_llrs: &mut [f32],
    ) -> Result<(), Error> {
        Err(Error::NoSoftOutput)
    }
}

/// `Clone` for a trait object.
pub(crate) trait Duplicate<L> {
    fn duplicate(&self) -> Box<dyn AnyDecoder<L>>;
}

impl<L: Llr, D: AnyDecoder<L> + Clone + 'static> Duplicate<L> for D {
    fn duplicate(&self) -> Box<dyn AnyDecoder<L>> {
        Box::new(self.clone())
    }
}

impl<L: Llr> Clone for Box<dyn AnyDecoder<L>> {
    fn clone(&self) -> Self {
        (**self).duplicate()
    }
}

impl<L: Llr> AnyDecoder<L> for RuntimeDecoder<L> {}

impl<L: Llr> AnyDecoder<L> for ListDecoder<L> {
    fn decode_list(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        metrics: &mut [f32],
        passed: &mut [bool],
    ) -> Result<usize, Error> {
        Self::decode_list(self, llrs, messages, metrics, passed)
    }
}

impl AnyDecoder<f32> for ScanDecoder {
    #[inline]
    fn decode_soft(
        &mut self,
        llrs: &[f32],
        extrinsic: &mut [f32],
        message_llrs: &mut [f32],
    ) -> Result<(), Error> {
        Self::decode_soft(self, llrs, extrinsic, message_llrs)
    }
}
