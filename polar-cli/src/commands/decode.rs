//! `polar decode`.

use super::decoder::{Algorithm, DecoderOptions};
use super::gpu::GpuOptions;
use super::options::{CodeOptions, Device, parse_scale};
use super::stream::{CHUNK_BYTES, Stream, StreamOptions, pack, width};
use crate::frames::Sample;
use crate::pipeline::{Chunk, Transform, batch_frames};
use anyhow::{Result, ensure};
use polar_runtime::{Code, Decode as _, Llr, Quantizer, RuntimeDecoder};
use polar_sim::LlrType;

#[derive(clap::Args)]
pub struct Decode {
    /// The type to decode in, and that of raw input [default: f32]
    #[arg(long, value_name = "TYPE")]
    #[arg(value_parser = super::llr::llr_parser())]
    llr: Option<LlrType>,
    /// Read floats, and decode them in i8
    #[arg(long)]
    quantize: bool,
    /// Floats become round(SCALE × LLR) in i8 [default: 4]
    #[arg(long, value_parser = parse_scale)]
    scale: Option<Quantizer>,
    /// A positive LLR in the input means bit 1, as in Sionna
    #[arg(long)]
    negate: bool,
    /// Write 8 bits a byte, the first on top, and start each message on a new byte
    #[arg(long)]
    packed: bool,
    /// Where to decode
    #[arg(long, default_value = "cpu")]
    device: Device,
    #[command(flatten)]
    decoder: DecoderOptions,
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    gpu: GpuOptions,
}

impl Decode {
    pub fn run(self) -> Result<()> {
        let llr = self.llr.unwrap_or(if self.quantize { LlrType::I8 } else { LlrType::F32 });
        ensure!(
            !self.quantize || llr == LlrType::I8,
            "--quantize decodes in i8; leave out --llr f32"
        );
        ensure!(self.decoder.algorithm()? == Algorithm::Sc, "decode has only the SC decoder");
        self.gpu.check(self.device, llr == LlrType::I8)?;
        let code = self.code.read()?;
        let stream = self.stream.open(self.code.path())?;
        let quantizes = self.quantize || llr == LlrType::I8 && stream.input.declares_floats();
        ensure!(quantizes || self.scale.is_none(), "--scale needs --quantize");

        #[cfg(feature = "gpu")]
        if self.device == Device::Gpu {
            let decoder = self.gpu.decoder(&code)?;
            if decoder.is_software() {
                crate::terminal::note(format_args!(
                    "decoding on {}",
                    super::gpu::adapter(&decoder)
                ));
            }
            let frames = decoder.frames_per_dispatch() * super::gpu::DISPATCHES_PER_CALL;
            return self.pump::<f32>(stream, &code, vec![decoder], frames);
        }
        if quantizes {
            let decoder = Quantizing {
                quantizer: self.scale.unwrap_or_default(),
                llrs: Vec::new(),
                decoder: RuntimeDecoder::new(&code),
            };
            self.pump_on_cpu::<f32>(stream, &code, decoder)
        } else if llr == LlrType::I8 {
            self.pump_on_cpu::<i8>(stream, &code, RuntimeDecoder::new(&code))
        } else {
            self.pump_on_cpu::<f32>(stream, &code, RuntimeDecoder::new(&code))
        }
    }

    fn pump_on_cpu<L: Signed>(
        &self,
        stream: Stream,
        code: &Code,
        decoder: impl Transform<L> + Clone,
    ) -> Result<()> {
        let decoders = vec![decoder; stream.threads];
        self.pump(stream, code, decoders, batch_frames(code.n(), CHUNK_BYTES / size_of::<L>()))
    }

    fn pump<L: Signed>(
        &self,
        stream: Stream,
        code: &Code,
        decoders: Vec<impl Transform<L>>,
        frames: usize,
    ) -> Result<()> {
        let (n, k, Self { negate, packed, .. }) = (code.n(), code.k(), self);
        let adapt =
            |decoder| Adapted { decoder, n, k, negate: *negate, unpacked: packed.then(Vec::new) };
        let chunk = Chunk { frames, input_width: n, output_width: width(k, *packed) };
        stream.run::<L>(decoders.into_iter().map(adapt).collect(), chunk)
    }
}

/// An LLR type that frames can be read in.
trait Signed: Llr + Sample<Value = Self> {
    fn negated(self) -> Self;
}

impl Signed for f32 {
    fn negated(self) -> Self {
        // Unlike −x, this keeps an erasure at +0.
        0.0 - self
    }
}

impl Signed for i8 {
    fn negated(self) -> Self {
        self.saturating_neg()
    }
}

impl<L: Llr> Transform<L> for RuntimeDecoder<L> {
    fn apply(&mut self, llrs: &mut [L], messages: &mut [u8]) -> Result<()> {
        Ok(self.decode_batch(llrs, messages)?)
    }
}

#[derive(Clone)]
struct Quantizing {
    quantizer: Quantizer,
    llrs: Vec<i8>,
    decoder: RuntimeDecoder<i8>,
}

impl Transform<f32> for Quantizing {
    fn apply(&mut self, floats: &mut [f32], messages: &mut [u8]) -> Result<()> {
        self.llrs.resize(floats.len(), 0);
        self.quantizer.quantize(floats, &mut self.llrs)?;
        self.decoder.apply(&mut self.llrs, messages)
    }
}

/// A decoder with the user's conventions around it.
struct Adapted<D> {
    decoder: D,
    n: usize,
    k: usize,
    negate: bool,
    /// Present if messages are to be packed.
    unpacked: Option<Vec<u8>>,
}

impl<L: Signed, D: Transform<L>> Transform<L> for Adapted<D> {
    fn apply(&mut self, llrs: &mut [L], output: &mut [u8]) -> Result<()> {
        if self.negate {
            for llr in &mut *llrs {
                *llr = llr.negated();
            }
        }
        let Some(messages) = &mut self.unpacked else { return self.decoder.apply(llrs, output) };
        messages.resize(llrs.len() / self.n * self.k, 0);
        self.decoder.apply(llrs, messages)?;
        for (bits, bytes) in messages.chunks(self.k).zip(output.chunks_mut(self.k.div_ceil(8))) {
            pack(bits, bytes);
        }
        Ok(())
    }
}
