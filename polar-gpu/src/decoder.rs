//! The public decoder: splits a batch into dispatches and keeps three of them in flight.

use crate::{
    Code, GpuError, GpuMemory, GpuSettings,
    device::Device,
    kernel::Kernel,
    layout::Layout,
    message::{Checker, Form, is_heard},
    stream::Stream,
    table,
};
use std::{array, collections::VecDeque, fmt};

/// One batch can be on its way in, one be decoded, and one be on its way out.
const STREAMS: usize = 3;

/// Decodes batches of `f32` frames of one code on a GPU.
///
/// On frames without ties the messages are those of min-sum SC, and so of the CPU decoders. A
/// positive LLR means bit 0, ±∞ means a known bit, and NaN gives unspecified bits.
///
/// Making a decoder opens the device, compiles a shader and allocates all buffers, so keep it.
pub struct GpuDecoder {
    layout: Layout,
    message_len: usize,
    checker: Option<Checker>,
    /// Whether packed messages have their first bit lowest.
    reflected: bool,
    streams: [Stream; STREAMS],
    kernel: Kernel,
    device: Device,
}

impl GpuDecoder {
    /// A decoder for `code`, with its CRC, encoding, length and codeword order, and with automatic
    /// settings.
    ///
    /// It takes the most powerful adapter. On a machine without a GPU that may be a driver that
    /// runs on the CPU: see [`is_software`](Self::is_software).
    ///
    /// # Errors
    ///
    /// If there is no adapter, the code has a precoder or is past its limits, or it fails.
    pub fn new(code: &Code) -> Result<Self, GpuError> {
        Self::with_settings(code, &GpuSettings::new())
    }

    /// Like [`new`](Self::new), with settings of your own.
    ///
    /// # Errors
    ///
    /// If there is no adapter, the code or a setting is past its limits, or it fails.
    pub fn with_settings(code: &Code, settings: &GpuSettings) -> Result<Self, GpuError> {
        if code.precoder().is_some() {
            return Err(GpuError::Precoded);
        }
        let device = Device::open()?;
        let rows = table::rows(code);
        let one_pass = |threads| table::bounded_passes(&rows, threads).len() == 1;
        let layout = Layout::new(code, settings, &device.limits(), one_pass)?;
        let passes = match layout.memory {
            GpuMemory::Workgroup => vec![table::whole_pass(rows, 0)],
            GpuMemory::Global => table::bounded_passes(&rows, layout.threads),
        };
        Self::assemble(device, code, layout, &passes)
    }

    fn assemble(
        device: Device,
        code: &Code,
        layout: Layout,
        passes: &[Vec<table::Row>],
    ) -> Result<Self, GpuError> {
        let kernel = Kernel::new(&device, code, &layout, passes)?;
        let streams = array::from_fn(|_| Stream::new(&device, &kernel, layout));
        device.check()?;
        let message_len = code.message_len();
        let checker = code.crc().map(|crc| Checker::new(crc, message_len));
        let reflected = code.crc().is_some_and(polar_code::Crc::is_reflected);
        Ok(Self { layout, message_len, checker, reflected, streams, kernel, device })
    }

    /// Decodes any number of frames, back to back, to [`k`](Self::k) bytes each: one bit a byte.
    ///
    /// Transfers overlap decoding within a call, so pass several dispatches' worth of frames.
    ///
    /// # Errors
    ///
    /// If a length is wrong, in which case nothing is written; if the device fails, in which case
    /// only some of the messages may be; or [`GpuError::Crc`], after all are.
    pub fn decode_batch(&mut self, llrs: &[f32], messages: &mut [u8]) -> Result<(), GpuError> {
        self.run(llrs, messages, Form::Bits, None)
    }

    /// Decodes any number of frames, back to back, to ⌈[`k`](Self::k)/8⌉ bytes each: the first bit
    /// in the top bit (the lowest, if the CRC is reflected), and zeros after the last.
    ///
    /// # Errors
    ///
    /// As [`decode_batch`](Self::decode_batch).
    pub fn decode_batch_packed(
        &mut self,
        llrs: &[f32],
        messages: &mut [u8],
    ) -> Result<(), GpuError> {
        self.run(llrs, messages, Form::Packed, None)
    }

    /// Like [`decode_batch`](Self::decode_batch), but a failed CRC is no error: `passed` gets a
    /// value for each frame. Without a CRC every frame passes.
    ///
    /// # Errors
    ///
    /// If a length is wrong, or the device fails.
    pub fn decode_batch_checked(
        &mut self,
        llrs: &[f32],
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> Result<(), GpuError> {
        self.run(llrs, messages, Form::Bits, Some(passed))
    }

    /// [`decode_batch_checked`](Self::decode_batch_checked) with the messages of
    /// [`decode_batch_packed`](Self::decode_batch_packed).
    ///
    /// # Errors
    ///
    /// If a length is wrong, or the device fails.
    pub fn decode_batch_packed_checked(
        &mut self,
        llrs: &[f32],
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> Result<(), GpuError> {
        self.run(llrs, messages, Form::Packed, Some(passed))
    }

    fn run(
        &mut self,
        llrs: &[f32],
        messages: &mut [u8],
        form: Form,
        mut passed: Option<&mut [bool]>,
    ) -> Result<(), GpuError> {
        let (n, k) = (self.n(), self.k());
        if !llrs.len().is_multiple_of(n) {
            return Err(GpuError::PartialFrame { actual: llrs.len(), n });
        }
        let (frames, message_bytes) = (llrs.len() / n, form.bytes(k));
        if messages.len() != frames * message_bytes {
            return Err(GpuError::Length {
                actual: messages.len(),
                expected: frames * message_bytes,
            });
        }
        if let Some(passed) = passed.as_ref().filter(|passed| passed.len() != frames) {
            return Err(GpuError::PassedLength { actual: passed.len(), frames });
        }

        let mirrors = self.reflected && matches!(form, Form::Packed);
        let Self { layout, streams, kernel, device, checker, .. } = self;
        let (mut frame, mut failures) = (0, 0);
        let mut deliver = |packed: &[u8]| {
            let message = &mut messages[frame * message_bytes..][..message_bytes];
            form.write(packed, k, message);
            if mirrors {
                for byte in &mut *message {
                    *byte = byte.reverse_bits();
                }
            }
            let llrs = &llrs[frame * n..][..n];
            let is_good = checker
                .as_ref()
                .is_none_or(|checker| checker.passes(packed) && is_heard(llrs, message, k));
            match &mut passed {
                Some(passed) => passed[frame] = is_good,
                None => failures += usize::from(!is_good),
            }
            frame += 1;
        };

        device.check()?;
        let mut in_flight = VecDeque::with_capacity(STREAMS);
        for (turn, llrs) in (0..STREAMS).cycle().zip(llrs.chunks(layout.frames * n)) {
            if in_flight.len() == STREAMS
                && let Some((_, dispatch)) = in_flight.pop_front()
            {
                streams[turn].finish(device, &dispatch, &mut deliver)?;
            }
            in_flight.push_back((turn, streams[turn].start(device, kernel, llrs)?));
        }
        for (turn, dispatch) in in_flight {
            streams[turn].finish(device, &dispatch, &mut deliver)?;
        }
        if failures == 0 { Ok(()) } else { Err(GpuError::Crc { failures, frames }) }
    }

    /// The number of LLRs in a frame: the code's [`length`](Code::length).
    #[must_use]
    #[expect(clippy::misnamed_getters, reason = "as on the CPU, it is the length that is sent")]
    pub fn n(&self) -> usize {
        self.layout.length
    }

    /// The number of bits in a message, without its CRC.
    #[must_use]
    pub fn k(&self) -> usize {
        self.message_len
    }

    /// The adapter's name, as its driver gives it.
    #[must_use]
    pub fn adapter_name(&self) -> &str {
        self.device.name()
    }

    /// Whether the adapter is a driver that runs on the CPU, such as lavapipe or WARP. Its results
    /// are right, but it is far slower than the CPU decoders.
    #[must_use]
    pub fn is_software(&self) -> bool {
        self.device.is_software()
    }

    /// The threads per frame in use.
    #[must_use]
    pub fn threads_per_frame(&self) -> usize {
        self.layout.threads
    }

    /// The frames per dispatch in use.
    #[must_use]
    pub fn frames_per_dispatch(&self) -> usize {
        self.layout.frames
    }

    /// Where α and β live.
    #[must_use]
    pub fn memory(&self) -> GpuMemory {
        self.layout.memory
    }

    /// The size of all buffers, on the device and in pinned host memory: three dispatches and the
    /// code's tables. Workgroup memory and the driver's own are not counted.
    #[must_use]
    pub fn footprint_bytes(&self) -> u64 {
        self.kernel.bytes() + self.streams.iter().map(Stream::bytes).sum::<u64>()
    }
}

impl fmt::Debug for GpuDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuDecoder")
            .field("adapter", &self.adapter_name())
            .field("layout", &self.layout)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
