//! Floats in, 8 bits inside.

use super::{AnyDecoder, Decode, Engine, Job, Llr};
use crate::{
    AutoQuantizer, Error, Quantizer,
    backend::Cpu,
    frame::{Framing, Output},
    kernels::interleave::MAX_FRAMES,
    scratch::Line,
    tree::table::Entry,
};
use alloc::boxed::Box;
use bytemuck::{cast_slice_mut, zeroed_slice_box};
use core::fmt;

/// Longer frames gain nothing from being decoded together, so they are quantised one at a time.
const MAX_GROUPED_LENGTH: usize = 8192;

/// Quantises frames for a decoder of `i8`, so few at a time that they stay in the cache.
#[derive(Clone)]
pub(super) struct QuantizingDecoder {
    decoder: Box<dyn AnyDecoder<i8>>,
    stage: Stage,
}

/// The quantiser, and room for its output.
#[derive(Clone)]
struct Stage {
    /// That of the last frame.
    quantizer: Quantizer,
    fitter: Option<AutoQuantizer>,
    cpu: Cpu,
    length: usize,
    /// The frames that there is room for.
    group: usize,
    room: Box<[Line]>,
}

impl Stage {
    #[inline]
    fn quantize<L: Llr>(&mut self, frames: &[L]) -> &[i8] {
        let frames = L::__lanes(frames);
        let room = &mut cast_slice_mut(&mut self.room)[..frames.len()];
        for (frame, quantized) in frames.chunks(self.length).zip(room.chunks_mut(self.length)) {
            // The scale seldom changes, and the fitter is quicker once the frame is in the cache.
            self.quantizer.convert(self.cpu, frame, quantized);
            let fitted = self.fitter.as_mut().map(|fitter| fitter.follow(frame));
            if let Some(fitted) = fitted.filter(|&fitted| fitted != self.quantizer) {
                self.quantizer = fitted;
                fitted.convert(self.cpu, frame, quantized);
            }
        }
        room
    }
}

impl QuantizingDecoder {
    /// Without a `fixed` quantiser, it fits its own.
    #[inline]
    pub fn new(decoder: Box<dyn AnyDecoder<i8>>, fixed: Option<Quantizer>) -> Self {
        let length = decoder.n();
        let group = if length <= MAX_GROUPED_LENGTH { MAX_FRAMES } else { 1 };
        let stage = Stage {
            quantizer: fixed.unwrap_or_default(),
            fitter: fixed.is_none().then(|| AutoQuantizer::new(length)),
            cpu: decoder.__cpu(),
            length,
            group,
            room: zeroed_slice_box((group * length).div_ceil(size_of::<Line>())),
        };
        Self { decoder, stage }
    }
}

impl<L: Llr> Decode<L> for QuantizingDecoder {}

impl<L: Llr> AnyDecoder<L> for QuantizingDecoder {
    fn decode_list(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        metrics: &mut [f32],
        passed: &mut [bool],
    ) -> Result<usize, Error> {
        let framing = self.decoder.__framing();
        framing.check(llrs.len(), Output::Message, framing.message_len)?;
        let paths =
            self.decoder.decode_list(self.stage.quantize(llrs), messages, metrics, passed)?;
        let scale = self.stage.quantizer.scale();
        metrics[..paths].iter_mut().for_each(|metric| *metric /= scale);
        Ok(paths)
    }
}

impl<L: Llr> Engine<L> for QuantizingDecoder {
    fn __framing(&self) -> Framing<'_> {
        self.decoder.__framing()
    }

    fn __table(&self) -> &[Entry] {
        &[]
    }

    fn __cpu(&self) -> Cpu {
        self.stage.cpu
    }

    fn __set_cpu(&mut self, cpu: Cpu) {
        self.stage.cpu = cpu;
        self.decoder.__set_cpu(cpu);
    }

    fn __scratch_bytes(&self) -> usize {
        let sample = self.stage.fitter.as_ref().map_or(0, AutoQuantizer::bytes);
        self.decoder.__scratch_bytes() + size_of_val(&*self.stage.room) + sample
    }

    fn __run(&mut self, Job { llrs, syndrome, output, bytes }: Job<L>) -> bool {
        self.decoder.__run(Job { llrs: self.stage.quantize(llrs), syndrome, output, bytes })
    }

    fn __frames(
        &mut self,
        llrs: &[L],
        output: Output,
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> usize {
        let Stage { length, group, .. } = self.stage;
        let messages = messages.chunks_mut(group * self.decoder.__framing().bytes_of(output));
        let mut passed = passed.chunks_mut(group);
        let decode = |(llrs, messages)| {
            let passed = passed.next().unwrap_or_default();
            self.decoder.__frames(self.stage.quantize(llrs), output, messages, passed)
        };
        llrs.chunks(group * length).zip(messages).map(decode).sum()
    }
}

impl fmt::Debug for QuantizingDecoder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QuantizingDecoder")
            .field("decoder", &self.decoder)
            .field("quantizer", &self.stage.quantizer)
            .finish_non_exhaustive()
    }
}
