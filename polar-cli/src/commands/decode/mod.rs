//! `polar decode`.

mod check;
mod fit;
mod intake;
mod lookalike;
mod options;
mod outlet;
mod receiver;
mod skip;

use super::decoder::DecoderOptions;
use super::gpu::GpuOptions;
use super::modulation::ModulationOptions;
use super::nr::NrOptions;
use super::options::{CodeOptions, Device};
use super::stream::{CHUNK_BYTES, Opened, StreamOptions, width};
use super::syndrome::syndrome_len;
use crate::files::is_standard;
use crate::frames::{Bit, Format, Input, Packing};
use crate::output::Target;
use crate::pipeline::{self, batch_frames};
use crate::terminal::note;
use anyhow::{Result, bail, ensure};
use check::Check;
use fit::Fitting;
use intake::{Decisions, Intake, Scaling, Signed};
use options::{InputOptions, OutputOptions, Precision};
use outlet::{Form, Outlet, Values};
use polar_check::{Watch, Wording};
use polar_runtime::{Algorithm, AutoQuantizer};
use receiver::{Batch, Link, Product, Quantizing, Receiver, Receivers};
use skip::Skipping;

#[derive(clap::Args)]
pub struct Decode {
    /// Where to decode
    #[arg(long, default_value = "cpu")]
    device: Device,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    decoder: DecoderOptions,
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    modulation: ModulationOptions,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    nr: NrOptions,
    /// Accept dci only for its likeliest RNTI
    #[arg(long, help_heading = "5G NR")]
    strict: bool,
    #[command(flatten)]
    gpu: GpuOptions,
}

/// All of a run but its decoders, with no output touched yet.
struct Job {
    link: Link,
    product: Product,
    precision: Precision,
    /// That of the input and of the results, where they are packed.
    packings: [Option<Packing>; 2],
    llrs: Opened,
    /// With the bits in each.
    syndromes: Option<(Opened, usize)>,
    results: Target,
    status: Option<Target>,
    fits: Option<Target>,
}

/// A thread's decoder and its chunk of frames.
struct Worker<L> {
    receiver: Box<dyn Receiver<L>>,
    llrs: Vec<L>,
    batch: Batch,
    packed: Vec<u8>,
}

impl Decode {
    pub fn run(self) -> Result<()> {
        self.gpu.check(self.device, self.input.decodes_in_i8()?)?;
        let job = self.open()?;
        #[cfg(feature = "gpu")]
        if self.device == Device::Gpu {
            return self.run_on_gpu(job);
        }
        let Job { ref link, product, ref llrs, ref syndromes, .. } = job;
        let threads =
            self.stream.threads(llrs.is_file && syndromes.iter().all(|(it, _)| it.is_file));
        let frames = |size: usize| batch_frames(link.length(), CHUNK_BYTES / size);
        let (of_f32, of_i8) = (frames(size_of::<f32>()), frames(size_of::<i8>()));
        let bytes = || receiver::receivers::<i8>(link, self.decoder, product, threads);
        let receivers = match job.precision {
            Precision::I8 => {
                let receivers = bytes()?;
                return self.pump(job, receivers, of_i8);
            }
            Precision::Quantized(_) => Quantizing::around(bytes()?, link.length()),
            Precision::F32 => receiver::receivers(link, self.decoder, product, threads)?,
        };
        self.pump(job, receivers, of_f32)
    }

    fn link(&self, product: Product) -> Result<Link> {
        let link = match self.nr.receiver(self.strict)? {
            Some(receiver) => self.code.refuse_beside("--nr").map(|()| Link::Nr(receiver))?,
            None => Link::Code(self.code.read()?),
        };
        let is_plain = match &link {
            Link::Code(_) => self.decoder.algorithm()? == Algorithm::Sc,
            Link::Nr(_) if product == Product::Messages => false,
            Link::Nr(_) => {
                bail!("--nr gives payloads; leave out --codewords, --soft and --syndrome")
            }
        };
        ensure!(
            self.device == Device::Cpu || is_plain && product == Product::Messages,
            "the GPU has no --list, --scan, --nr, --codewords or --syndrome; use --device cpu"
        );
        ensure!(
            link.has_crc() || !self.output.drop_failed,
            "--drop-failed needs a CRC, and this code has none; give it one with --crc"
        );
        if !link.has_crc() && self.output.status.is_some() {
            note(match link {
                Link::Code(_) => "warning: this code has no CRC, so the status of every frame is 1",
                Link::Nr(_) => "warning: this chain has no CRC, so only a tie gives a status of 0",
            });
        }
        Ok(link)
    }

    fn open(&self) -> Result<Job> {
        let (syndrome, status) = (self.input.syndrome.as_deref(), self.output.status.as_deref());
        let product = self.output.product(syndrome.is_some());
        let link = self.link(product)?;
        let crc = if let Link::Code(code) = &link { code.crc() } else { None };
        let packings =
            self.stream.packings(crc, [self.input.packed_codewords, self.output.packed])?;
        let values = width(self.stored_length(&link), self.input.packed_codewords);
        let is_qpsk = self.modulation.is_qpsk(link.length())?;
        let mut llrs = self.stream.open(values, self.input.input_type, is_qpsk)?;
        let precision = self.input.precision(&llrs.input, is_qpsk)?;
        llrs.input.assume_raw_type(self.input.raw_type());
        let syndromes = match (syndrome, &link) {
            (Some(path), Link::Code(code)) => {
                ensure!(
                    !is_standard(path) || !is_standard(&self.stream.input),
                    "the frames and their syndromes cannot both be standard input; name a file"
                );
                let width = syndrome_len(code)?;
                Some((Opened::named(path, width)?, width))
            }
            _ => None,
        };
        let results = self.stream.target(&[self.code.path(), syndrome])?;
        let half = crate::frames::other_half(&self.stream.input);
        let inputs = [self.code.path(), syndrome, Some(&self.stream.input), half.as_deref()];
        let inputs: Vec<_> = inputs.into_iter().flatten().collect();
        let [status, fits] = [status, self.output.fit.as_deref()].map(|path| {
            path.map(|path| Target::new(path, None, Format::Text, &inputs)).transpose()
        });
        let (status, fits) = (status?, fits?);
        for (one, other, names) in [
            (&status, Some(&results), "--status and the output"),
            (&fits, Some(&results), "--fit and the output"),
            (&fits, status.as_ref(), "--fit and --status"),
        ] {
            let is_same = one.as_ref().zip(other).is_some_and(|(one, other)| one.is_same_as(other));
            ensure!(!is_same, "{names} are the same; give each its own file");
        }
        Ok(Job { link, product, precision, packings, llrs, syndromes, results, status, fits })
    }

    #[cfg(feature = "gpu")]
    fn run_on_gpu(&self, job: Job) -> Result<()> {
        let Link::Code(code) = &job.link else { unreachable!("the GPU was refused a chain") };
        let decoder = self.gpu.decoder(code)?;
        if decoder.is_software() {
            note(format_args!("decoding on {}", super::gpu::adapter(&decoder)));
        }
        let frames = decoder.frames_per_dispatch() * super::gpu::DISPATCHES_PER_CALL;
        self.pump::<f32>(job, vec![Box::new(decoder)], frames)
    }

    /// The values that the input is read by. With `--skip` it has no frames of its own.
    fn stored_length(&self, link: &Link) -> usize {
        if self.input.skip.is_some() { 1 } else { link.length() }
    }

    fn check(&self, job: &Job) -> Result<Check> {
        let (length, mut input) = (job.link.length(), polar_check::Input::new(Wording::Command));
        (input.negate, input.wants_headroom) = (self.input.negate, true);
        input.skipped = self.input.skip.unwrap_or(0) % length;
        input.scale = match (job.precision, &job.link) {
            (Precision::I8, Link::Code(_)) => Some(1.0),
            (Precision::Quantized(Some(quantizer)), _) => Some(quantizer.scale()),
            _ => None,
        };
        let watch = match &job.link {
            Link::Code(code) => Watch::of_code(code, input),
            Link::Nr(receiver) if job.link.has_crc() => {
                let (receiver, mut decoder) = (receiver.clone(), receiver.decoder(self.decoder)?);
                let mut payload = vec![0; receiver.chain.payload_len()];
                let passes = move |llrs: &[f32]| {
                    let mut passed = [false];
                    receiver
                        .decode(&mut decoder, llrs, &mut payload, (&mut passed, &mut [0]))
                        .is_ok()
                        && passed[0]
                };
                Watch::of_verdicts(length, passes, input)
            }
            Link::Nr(_) => Watch::of_values(length, input),
        };
        let is_raw = job.llrs.input.is_raw() && !self.input.hard;
        Ok(Check::new(watch, is_raw.then(|| (self.input.raw_type(), length)), !job.llrs.is_file))
    }

    fn pump<L: Signed>(&self, job: Job, receivers: Receivers<L>, chunk: usize) -> Result<()> {
        let (length, negate, check) = (job.link.length(), self.input.negate, self.check(&job)?);
        let stored = self.stored_length(&job.link);
        let llrs = job.llrs.frames(|input| {
            let source = if self.input.hard {
                Decisions::of(input.codewords(stored, job.packings[0])?, stored)
            } else {
                input.frames::<L>()?
            };
            Ok(match self.input.skip {
                Some(skip) => Skipping::of(source, length, (skip, self.input.raw_type().size())),
                None => source,
            })
        })?;
        let syndromes = match job.syndromes {
            Some((opened, width)) => Some((opened.frames(Input::frames::<Bit>)?, width)),
            None => None,
        };
        let scaling = match job.precision {
            Precision::Quantized(Some(fixed)) => Some(Scaling::Fixed(fixed)),
            Precision::Quantized(None) => Some(Scaling::Auto(AutoQuantizer::new(length))),
            _ => None,
        };
        let mut intake = Intake { llrs, length, syndromes, scaling, check };
        let form = Form {
            width: job.product.width(&job.link),
            values: match (job.product.is_soft(), job.packings[1]) {
                (true, _) => Values::Llrs,
                (false, Some(packing)) => Values::PackedBits(packing),
                (false, None) => Values::Bits,
            },
            drops_failures: self.output.drop_failed,
            has_rnti: job.link.has_rnti(),
        };
        let worker = |mut receiver| {
            if job.fits.is_some() {
                receiver = Box::new(Fitting::new(receiver, &job.link, job.product)) as _;
            }
            let llrs = vec![L::default(); chunk * length];
            Worker { receiver, llrs, batch: Batch::default(), packed: Vec::new() }
        };
        let workers = receivers.into_iter().map(worker).collect();
        let mut outlet = Outlet::begin(form, job.results, job.status, job.fits)?;
        let outcome = pipeline::run(
            workers,
            |worker: &mut Worker<L>| intake.read(&mut worker.llrs, &mut worker.batch),
            |Worker { receiver, llrs, batch, packed }, frames| {
                let llrs = &mut llrs[..frames * length];
                form.make_room(batch, frames);
                negate_if(negate, llrs);
                receiver.receive(llrs, batch)?;
                negate_if(negate, &mut batch.soft);
                form.apply(batch, packed);
                Ok(())
            },
            |worker, _| outlet.write(&worker.batch, &worker.packed),
        );
        let (failures, frames) = (outlet.failures, intake.llrs.count);
        outlet.finish(outcome.and_then(|()| intake.check_syndromes()))?;
        let has_crc = job.link.has_crc();
        intake.finish(has_crc && failures > 0 && 2 * failures <= frames);
        if has_crc && frames > 0 {
            note(format_args!("{failures} of {frames} frames failed their CRC"));
        }
        Ok(())
    }
}

fn negate_if<L: Signed>(negate: bool, llrs: &mut [L]) {
    if negate {
        for llr in llrs {
            *llr = llr.negated();
        }
    }
}
