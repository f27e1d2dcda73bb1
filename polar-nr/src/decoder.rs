//! From LLRs to a payload and a verdict.

use crate::{
    Backend, Chain, Error,
    chain::Coding,
    polar::{MAX_E, PolarCode, Recovered},
    sample::{Sample, Sum},
    search::{Block, Search, SearchLlr},
    sequence::Sequence,
    small_block::SmallBlock,
};
use alloc::{boxed::Box, vec, vec::Vec};
use core::fmt::{self, Debug};

/// A type of log-likelihood ratio: `f32`, `i8` or `i16`. A positive LLR means bit 0.
///
/// Any scale will do. Integers are added in 32 bits, scaled down block by block to suit the code's
/// rate, and decoded in 8 bits. In `f32`, ±∞ is a known bit.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no LLR type of 5G NR",
    label = "use `f32`, `i8` or `i16`"
)]
pub trait SoftBit:
    Copy + Default + Debug + Send + Sync + 'static + Sample<Sum: Sum<Llr: SearchLlr>>
{
}

impl SoftBit for f32 {}
impl SoftBit for i8 {}
impl SoftBit for i16 {}

/// A list decoder for every [`Chain`], with LLRs of type `S`. Decoding allocates nothing.
///
/// It writes the likeliest payload in its list that passes the CRC, or else the likeliest of all.
/// UCI of up to 11 bits has no CRC, and is decoded by maximum likelihood.
///
/// A block **fails** if
/// - no path passes the CRC, in any one segment;
/// - it is DCI, and far likelier to be for another RNTI;
/// - it has no CRC, and two payloads are equally likely;
/// - an LLR is NaN, or so many are zero that they cannot settle the payload.
#[derive(Clone)]
pub struct Decoder<S: SoftBit> {
    search: Search<<S::Sum as Sum>::Llr>,
    recovered: Box<Recovered<S::Sum>>,
    /// Room for the codeword whose fit is asked for.
    codeword: Vec<u8>,
    strict: bool,
    negate: bool,
}

/// A list of 8, not adaptive.
impl<S: SoftBit> Default for Decoder<S> {
    fn default() -> Self {
        Self::new(8).expect("8 is a list size")
    }
}

impl<S: SoftBit> Decoder<S> {
    /// A decoder that keeps `list_size` paths. The standard's error rates assume 8.
    ///
    /// # Errors
    ///
    /// Unless `list_size` is a power of two from 1 to 256.
    pub fn new(list_size: usize) -> Result<Self, Error> {
        Ok(Self {
            search: Search::new(list_size)?,
            recovered: Box::new(Recovered::new()),
            codeword: vec![0; MAX_E],
            strict: false,
            negate: false,
        })
    }

    /// Whether to try a single path first, and the whole list only if that fails its CRC.
    ///
    /// That is faster where most blocks are good, and slower where most are noise, as in a blind
    /// search. UCI of up to 19 bits is never decoded adaptively.
    #[must_use]
    pub fn adaptive(self, adaptive: bool) -> Self {
        Self { search: self.search.adaptive(adaptive), ..self }
    }

    /// Whether DCI passes only for its likeliest RNTI.
    ///
    /// Otherwise a list often takes a weak block for a similar RNTI as one of its own. Being strict
    /// stops nearly all of those, and loses more of its own blocks.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Whether a positive LLR means bit 1.
    #[must_use]
    pub fn negate(self, negate: bool) -> Self {
        Self { negate, ..self }
    }

    /// Decodes E LLRs into the A bits of the payload, one a byte.
    ///
    /// # Errors
    ///
    /// [`Error::Crc`] if the block fails, with the best guess written; or if a slice has another
    /// length.
    pub fn decode(&mut self, chain: &Chain, llrs: &[S], payload: &mut [u8]) -> Result<(), Error> {
        if self.decode_checked(chain, llrs, payload)? { Ok(()) } else { Err(Error::Crc {}) }
    }

    /// Like [`decode`](Self::decode), but returns whether the block passed.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    pub fn decode_checked(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payload: &mut [u8],
    ) -> Result<bool, Error> {
        let expected = chain.rnti().unwrap_or(0);
        Ok(self.run(chain, llrs, payload, &mut |mask| mask == expected)?.is_some())
    }

    /// Decodes DCI for any RNTI that `rntis` accepts, in one pass, and returns the one that it found.
    /// The chain's own RNTI plays no part.
    ///
    /// Each accepted RNTI adds to the false alarms. With all of them, 8 bits of the CRC are left, and
    /// a list of 8 passes noise 3% of the time.
    ///
    /// ```
    /// use polar_nr::{Chain, Dci, Decoder};
    ///
    /// let (size, mut codeword) = (Dci::new(40, 216)?, [0; 216]);
    /// Chain::from(size.with_rnti(17921)).encode(&[1; 40], &mut codeword)?;
    /// let llrs = codeword.map(|bit| 1.0 - 2.0 * f32::from(bit));
    ///
    /// let (chain, mut decoder, mut payload) = (Chain::from(size), Decoder::default(), [0; 40]);
    /// assert_eq!(decoder.search(&chain, &llrs, &mut payload, |_| true)?, Some(17921));
    /// let ours = [0xFFFF, 0xFFFE];
    /// assert_eq!(decoder.search(&chain, &llrs, &mut payload, |rnti| ours.contains(&rnti))?, None);
    /// # Ok::<(), polar_nr::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the chain is not one of DCI, or a slice has another length.
    pub fn search(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payload: &mut [u8],
        mut rntis: impl FnMut(u16) -> bool,
    ) -> Result<Option<u16>, Error> {
        chain.rnti().ok_or(Error::NoRnti)?;
        self.run(chain, llrs, payload, &mut rntis)
    }

    /// [`decode_checked`](Self::decode_checked) for blocks that lie back to back, with a verdict
    /// for each in `passed`. It gives the same results in less time.
    ///
    /// # Errors
    ///
    /// Unless `llrs` and `payloads` hold as many blocks as `passed` has verdicts.
    pub fn decode_batch_checked(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payloads: &mut [u8],
        passed: &mut [bool],
    ) -> Result<(), Error> {
        let (expected, count) = (chain.rnti().unwrap_or(0), passed.len());
        let mut note = |index: usize, found: Option<u16>| passed[index] = found.is_some();
        self.run_batch(chain, count, llrs, payloads, &mut |mask| mask == expected, &mut note)
    }

    /// [`search`](Self::search) for blocks that lie back to back, with a result for each in `found`.
    ///
    /// # Errors
    ///
    /// If the chain is not one of DCI, or `llrs` and `payloads` hold another number of blocks.
    pub fn search_batch(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payloads: &mut [u8],
        found: &mut [Option<u16>],
        mut rntis: impl FnMut(u16) -> bool,
    ) -> Result<(), Error> {
        chain.rnti().ok_or(Error::NoRnti)?;
        let count = found.len();
        self.run_batch(chain, count, llrs, payloads, &mut rntis, &mut |index, rnti| {
            found[index] = rnti;
        })
    }

    /// The [fit](polar_runtime::fit) of a decoded block: how well `payload`, encoded again, agrees
    /// with `llrs`. It is 1 without noise. [`fit_threshold`](crate::fit_threshold) says what noise
    /// alone can reach.
    ///
    /// `rnti` is what [`search`](Self::search) found, or `None` for the chain's own. Only the first
    /// block of more than 8192 bits allocates.
    ///
    /// # Errors
    ///
    /// If a slice has another length, a payload byte is no bit, or an RNTI is given for other than DCI.
    pub fn fit(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payload: &[u8],
        rnti: Option<u16>,
    ) -> Result<f32, Error> {
        chain.check_lengths(payload.len(), "LLRs", llrs.len())?;
        if rnti.is_some() && chain.rnti().is_none() {
            return Err(Error::NoRnti);
        }
        self.codeword.resize(self.codeword.len().max(llrs.len()), 0);
        let codeword = &mut self.codeword[..llrs.len()];
        chain.encode_for(rnti.or(chain.rnti()).unwrap_or(0), payload, codeword)?;
        let fit = polar_runtime::fit(llrs, codeword)?;
        Ok(if self.negate { 0.0 - fit } else { fit })
    }

    /// The number of paths that it keeps.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.search.list_size
    }

    /// The back end in use: [`Backend::detect`] unless another was set.
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.search.backend()
    }

    /// Forces a back end.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        Ok(self.search.set_backend(backend)?)
    }

    /// The size of its working memory.
    #[must_use]
    pub fn scratch_bytes(&self) -> usize {
        self.search.scratch_bytes() + size_of_val(&*self.recovered) + self.codeword.len()
    }

    /// Returns the mask on the CRC if the block passed; only DCI has any but 0.
    fn run(
        &mut self,
        chain: &Chain,
        llrs: &[S],
        payload: &mut [u8],
        wanted: &mut dyn FnMut(u16) -> bool,
    ) -> Result<Option<u16>, Error> {
        chain.check_lengths(payload.len(), "LLRs", llrs.len())?;
        let sequence = match chain.sequence() {
            sequence if self.negate => Some(sequence.unwrap_or(Sequence::ZEROS).inverted()),
            sequence => sequence,
        };
        let found = match &chain.coding {
            Coding::SmallBlock(code) => {
                self.small_block(code, llrs, sequence, payload).then_some(0)
            }
            Coding::Polar { code, .. } if self.strict && code.has_rnti() => self
                .segment(code, llrs, sequence, payload, &mut |_| true)
                .filter(|&rnti| wanted(rnti)),
            Coding::Polar { code, segments: 1 } => {
                self.segment(code, llrs, sequence, payload, wanted)
            }
            Coding::Polar { code, .. } => {
                let (first, second) = payload.split_at_mut(payload.len() / 2);
                let (first_llrs, second_llrs) = llrs.split_at(llrs.len() / 2);
                let first = self.segment(code, first_llrs, sequence, first, wanted);
                let sequence = sequence.map(|sequence| sequence.skip(first_llrs.len()));
                first.and(self.segment(code, second_llrs, sequence, second, wanted))
            }
        };
        if let Some(scrambler) = &chain.scrambler {
            scrambler.descramble(payload);
        }
        Ok(found)
    }

    fn run_batch(
        &mut self,
        chain: &Chain,
        count: usize,
        llrs: &[S],
        payloads: &mut [u8],
        wanted: &mut dyn FnMut(u16) -> bool,
        note: &mut dyn FnMut(usize, Option<u16>),
    ) -> Result<(), Error> {
        let (length, payload_len) = (chain.length(), chain.payload_len());
        Error::check_length("LLRs", count.saturating_mul(length), llrs.len())?;
        Error::check_length("payload bytes", count * payload_len, payloads.len())?;
        for (index, (llrs, payload)) in
            llrs.chunks(length).zip(payloads.chunks_mut(payload_len)).enumerate()
        {
            note(index, self.run(chain, llrs, payload, wanted)?);
        }
        Ok(())
    }

    fn small_block(
        &mut self,
        code: &SmallBlock,
        llrs: &[S],
        sequence: Option<Sequence>,
        payload: &mut [u8],
    ) -> bool {
        self.search.backend().run(
            #[inline(always)]
            || code.decode(llrs, sequence.unwrap_or(Sequence::ZEROS), payload),
        )
    }

    fn segment(
        &mut self,
        code: &PolarCode,
        llrs: &[S],
        sequence: Option<Sequence>,
        payload: &mut [u8],
        wanted: &mut dyn FnMut(u16) -> bool,
    ) -> Option<u16> {
        let can_pass = self.search.backend().run(
            #[inline(always)]
            || {
                let heard = code.rate_matching.recover(llrs, sequence, &mut self.recovered);
                // Zeros decode to the all-zero word, which passes the CRCs of BCH and UCI.
                heard >= code.least_heard() && !S::any_nan(llrs)
            },
        );
        let llrs = &self.recovered.llrs()[..code.rate_matching.n()];
        let wanted = if can_pass { wanted } else { &mut |_| false };
        SearchLlr::search(&mut self.search, Block { code, llrs, payload, wanted })
    }
}

impl<S: SoftBit> Debug for Decoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("list_size", &self.search.list_size)
            .field("adaptive", &self.search.adaptive)
            .field("strict", &self.strict)
            .field("negate", &self.negate)
            .field("backend", &self.backend())
            .finish_non_exhaustive()
    }
}
