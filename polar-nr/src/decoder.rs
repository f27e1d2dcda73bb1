//! From LLRs to a payload and a verdict.

use crate::{
    Backend, Chain, Error,
    batch::{self, Batch},
    chain::Coding,
    polar::{MAX_E, PolarCode},
    sample::{Sample, Sum},
    search::{Block, Rules, SearchLlr},
    sequence::Sequence,
    small_block::SmallBlock,
};
use alloc::{vec, vec::Vec};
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
    pub(crate) batch: Batch<S>,
    /// Room for the codeword whose fit is asked for.
    codeword: Vec<u8>,
    pub(crate) strict: bool,
    adaptive: bool,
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
            batch: Batch::new(list_size)?,
            adaptive: false,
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
        Self { batch: self.batch.adaptive(adaptive), adaptive, ..self }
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
    /// a list of 8 passes noise 3% of the time. LLRs of the wrong sign can pass for the RNTI xor 1, with
    /// the right payload, so check the sign on a block for an RNTI that you know.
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
        self.fit_of_part(chain, rnti.or(chain.rnti()).unwrap_or(0), payload, 0, llrs)
    }

    /// The fit of `llrs` with the bits of a codeword from `start` on.
    pub(crate) fn fit_of_part(
        &mut self,
        chain: &Chain,
        rnti: u16,
        payload: &[u8],
        start: usize,
        llrs: &[S],
    ) -> Result<f32, Error> {
        self.codeword.resize(self.codeword.len().max(chain.length()), 0);
        chain.encode_for(rnti, payload, &mut self.codeword[..chain.length()])?;
        let fit = S::fit_of(llrs, &self.codeword[start..][..llrs.len()])?;
        Ok(if self.negate { 0.0 - fit } else { fit })
    }

    /// The number of paths that it keeps.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.batch.list.list_size()
    }

    /// The back end in use: [`Backend::detect`] unless another was set.
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.batch.list.backend()
    }

    /// Forces a back end.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        Ok(self.batch.list.set_backend(backend)?)
    }

    /// The size of its working memory.
    #[must_use]
    pub fn scratch_bytes(&self) -> usize {
        self.batch.scratch_bytes() + self.codeword.len()
    }

    /// What says which LLRs to negate, if any.
    #[inline]
    pub(crate) fn sequence(&self, scrambling: Option<Sequence>) -> Option<Sequence> {
        if self.negate {
            Some(scrambling.unwrap_or(Sequence::ZEROS).inverted())
        } else {
            scrambling
        }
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
        Ok(match &chain.coding {
            Coding::SmallBlock(code) => self.small_block(chain, code, llrs, payload).then_some(0),
            Coding::Polar { code, segments } => {
                self.push(chain, code, *segments, llrs);
                let blocks = self.batch.decode(code, &mut Rules { wanted, strict: self.strict });
                read_payload(chain, code, blocks, payload)
            }
        })
    }

    /// Gives `note` the index of each block, and what [`Self::run`] would return.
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
        let mut payloads = payloads.chunks_mut(payload_len).enumerate();
        let Coding::Polar { code, segments } = &chain.coding else {
            for (llrs, (index, payload)) in llrs.chunks(length).zip(payloads) {
                note(index, self.run(chain, llrs, payload, wanted)?);
            }
            return Ok(());
        };
        let mut rules = Rules { wanted, strict: self.strict };
        for llrs in llrs.chunks(batch::CAPACITY / segments * length) {
            llrs.chunks(length).for_each(|llrs| self.push(chain, code, *segments, llrs));
            let blocks = self.batch.decode(code, &mut rules).chunks_mut(*segments);
            for (blocks, (index, payload)) in blocks.zip(&mut payloads) {
                note(index, read_payload(chain, code, blocks, payload));
            }
        }
        Ok(())
    }

    fn small_block(
        &self,
        chain: &Chain,
        code: &SmallBlock,
        llrs: &[S],
        payload: &mut [u8],
    ) -> bool {
        let sequence = self.sequence(chain.sequence()).unwrap_or(Sequence::ZEROS);
        self.backend().run(
            #[inline(always)]
            || code.decode(llrs, sequence, payload),
        )
    }

    /// Adds each segment of one block to the batch.
    #[inline]
    fn push(&mut self, chain: &Chain, code: &PolarCode, segments: usize, llrs: &[S]) {
        let (sequence, payload_len) = (self.sequence(chain.sequence()), chain.payload_len());
        if segments == 1 {
            return self.batch.push(code, llrs, sequence, payload_len);
        }
        let (first, second) = llrs.split_at(llrs.len() / 2);
        self.batch.push(code, first, sequence, payload_len / 2);
        let sequence = sequence.map(|sequence| sequence.skip(first.len()));
        self.batch.push(code, second, sequence, payload_len.div_ceil(2));
    }
}

/// Writes the payload of a block's decoded `segments`, and returns their mask if all passed.
#[inline]
fn read_payload(
    chain: &Chain,
    code: &PolarCode,
    segments: &mut [Block],
    payload: &mut [u8],
) -> Option<u16> {
    let (mut start, mut mask) = (0, Some(0));
    for segment in segments {
        code.read_payload(&mut segment.x, &mut payload[start..][..segment.payload_len]);
        (start, mask) = (start + segment.payload_len, mask.and(segment.mask));
    }
    if let Some(scrambler) = &chain.scrambler {
        scrambler.descramble(payload);
    }
    mask
}

impl<S: SoftBit> Debug for Decoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("list_size", &self.batch.list.list_size())
            .field("adaptive", &self.adaptive)
            .field("strict", &self.strict)
            .field("negate", &self.negate)
            .field("backend", &self.backend())
            .finish_non_exhaustive()
    }
}
