//! The decoder with soft output.

use super::{
    Decode,
    engine::{Engine, Job, natural},
};
use crate::{
    Code, Error,
    backend::Cpu,
    frame::{Framing, HeapRoom, OwnedFraming},
    scan::{Scan, Soft},
    tree::table::Entry,
};
use alloc::{boxed::Box, vec};
use core::fmt;

/// Its memory grows as N log N, to about 50 MB here.
const MAX_N: usize = 1 << 20;
/// Far more than ever gain.
const MAX_ITERATIONS: usize = 1000;

/// A soft-cancellation (SCAN) decoder, whose soft output can go back to an equaliser or a demapper.
///
/// It runs a fixed number of iterations with the min-sum rule, and keeps nothing from one frame to
/// the next. Its hard decisions are the signs of the message's LLRs; where they are all you need,
/// [`RuntimeDecoder`](crate::RuntimeDecoder) is faster and about as good.
///
/// ```
/// use polar_runtime::{Code, ScanDecoder};
///
/// // Four bits with even parity.
/// let code = Code::from_frozen(4, [0])?.with_systematic(true);
/// let (mut extrinsic, mut message) = ([0.0; 4], [0.0; 3]);
/// ScanDecoder::new(&code, 1)?.decode_soft(&[3.0, -4.0, 1.0, 2.0], &mut extrinsic, &mut message)?;
/// assert_eq!(extrinsic, [-1.0, 1.0, -2.0, -1.0]);
/// assert_eq!(message, [-3.0, -1.0, 1.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ScanDecoder {
    framing: OwnedFraming,
    scan: Scan,
    room: HeapRoom<f32>,
    codeword: Box<[u64]>,
    cpu: Cpu,
}

impl ScanDecoder {
    /// Plans the decoder, sets up its memory and picks the back end.
    ///
    /// # Errors
    ///
    /// If `iterations` is not 1 to 1000, N is past 2^20, or the code has a precoder.
    pub fn new(code: &Code, iterations: usize) -> Result<Self, Error> {
        if !(1..=MAX_ITERATIONS).contains(&iterations) {
            return Err(Error::Iterations { iterations, limit: MAX_ITERATIONS });
        }
        if code.n() > MAX_N {
            return Err(Error::ScanLength { n: code.n(), limit: MAX_N });
        }
        if code.precoder().is_some() {
            return Err(Error::Precoded { by: "SCAN" });
        }
        let framing = OwnedFraming::new(code);
        Ok(Self {
            room: HeapRoom::new(&framing.borrow()),
            framing,
            scan: Scan::new(code, iterations),
            codeword: vec![0; code.n().div_ceil(64)].into(),
            cpu: Cpu::detect(),
        })
    }

    /// Decodes a frame into LLRs.
    ///
    /// `extrinsic` gets one for each of `llrs`: what the code and the rest of the frame say of that
    /// bit. Add the two for all that is known of it. A bit that is 0 in every codeword gets +∞.
    /// `message_llrs` gets one for each bit of the message.
    ///
    /// # Errors
    ///
    /// If a slice has another length. If the code has a CRC and the hard decisions fail it; both
    /// outputs are then written, and an iterative receiver goes on to its next round.
    #[inline]
    pub fn decode_soft(
        &mut self,
        llrs: &[f32],
        extrinsic: &mut [f32],
        message_llrs: &mut [f32],
    ) -> Result<(), Error> {
        let (cpu, framing) = (self.cpu, self.framing.borrow());
        framing.check_soft(llrs.len(), extrinsic.len(), message_llrs.len())?;
        let (arranged, _) = natural(cpu, &framing, &mut self.room, llrs, None);
        let Soft { extrinsic: beta, carried } = self.scan.run(cpu, arranged, &mut self.codeword);
        framing.send(beta, extrinsic);
        framing.pick_message(carried, message_llrs);
        let passed = framing.crc.is_none()
            || decide(cpu, &framing, &mut self.codeword) && framing.is_heard(llrs, &self.codeword);
        Error::check_crc(usize::from(!passed), 1)
    }
}

/// Turns the signs of the message's LLRs into their codeword, and says whether it passes the CRC.
fn decide(cpu: Cpu, framing: &Framing, signs: &mut [u64]) -> bool {
    signs.iter_mut().zip(framing.information).for_each(|(word, mask)| *word &= mask);
    framing.fill_in(cpu, signs);
    framing.passes_crc(cpu, signs)
}

impl Decode<f32> for ScanDecoder {}

impl Engine<f32> for ScanDecoder {
    #[inline]
    fn __framing(&self) -> Framing<'_> {
        self.framing.borrow()
    }

    fn __table(&self) -> &[Entry] {
        &[]
    }

    fn __cpu(&self) -> Cpu {
        self.cpu
    }

    fn __set_cpu(&mut self, cpu: Cpu) {
        self.cpu = cpu;
    }

    fn __scratch_bytes(&self) -> usize {
        self.scan.bytes() + self.room.bytes() + size_of_val(&*self.codeword)
    }

    #[inline]
    fn __run(&mut self, job: Job<f32>) -> bool {
        let Self { scan, room, codeword, .. } = self;
        let (cpu, framing) = (self.cpu, self.framing.borrow());
        job.run(cpu, &framing, room, |llrs| {
            scan.run(cpu, llrs, codeword);
            let passed = decide(cpu, &framing, codeword);
            (codeword, passed)
        })
    }
}

impl fmt::Debug for ScanDecoder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::describe(self, "ScanDecoder", f)
    }
}
