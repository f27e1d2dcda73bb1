//! What `encode` and `decode` share: where frames come from and go to.

use super::options::{cores, threads_parser};
use crate::files::{self, Destination, STANDARD};
use crate::frames::{Format, Input, Sample, Source, Writer};
use crate::pipeline::{self, Chunk, Transform};
use crate::terminal::note;
use anyhow::{Context, Result};
use std::fs::File;
use std::path::{Path, PathBuf};

/// With less, threads that wait for their turn to write spend much of their time waking up.
pub const CHUNK_BYTES: usize = 1 << 20;

/// Reading and writing are serial, and keep no more threads than this busy.
const USEFUL_THREADS: usize = 4;

#[derive(clap::Args)]
#[command(next_help_heading = "Frames")]
pub struct StreamOptions {
    /// The frames to read: .npy, .txt, .csv or raw
    #[arg(default_value = STANDARD, help_heading = None)]
    input: PathBuf,
    /// The frames to write: .npy, .txt, .csv or raw
    #[arg(short, long, default_value = STANDARD)]
    output: PathBuf,
    /// The input's format, whatever its name
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// The output's format, whatever its name
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,
    /// Threads for a file; a pipe takes one [default: up to 4]
    #[arg(long, value_parser = threads_parser())]
    threads: Option<usize>,
}

/// An open input, and an output that has not been touched yet.
pub struct Stream {
    pub input: Input<File>,
    pub threads: usize,
    input_name: String,
    destination: Destination,
    output_format: Format,
}

impl StreamOptions {
    pub fn open(&self, code_file: Option<&Path>) -> Result<Stream> {
        let input_name = files::input_name(&self.input);
        let file = files::open(&self.input).with_context(|| input_name.clone())?;
        let inputs: Vec<_> = code_file.into_iter().chain([self.input.as_path()]).collect();
        let destination = Destination::new(&self.output, &inputs)?;
        // A second thread could wait on a silent pipe for ever, after the first has failed.
        let threads = if files::is_regular(&file) {
            self.threads.unwrap_or(cores().min(USEFUL_THREADS))
        } else {
            1
        };
        let format = self.input_format.unwrap_or(Format::of(&self.input));
        let input = Input::open(file, format).with_context(|| input_name.clone())?;
        let output_format = self.output_format.unwrap_or(Format::of(&self.output));
        Ok(Stream { input, threads, input_name, destination, output_format })
    }
}

impl Stream {
    /// Passes every frame through one of the transforms.
    pub fn run<S: Sample>(
        self,
        transforms: Vec<impl Transform<S::Value>>,
        chunk: Chunk,
    ) -> Result<()> {
        self.run_from(|input| input.frames::<S>(chunk.input_width), transforms, chunk)
    }

    /// Like `run`, with the caller's own way to get frames from the input.
    pub fn run_from<S: Sample>(
        self,
        frames: impl FnOnce(Input<File>) -> Result<Box<dyn Source<S>>>,
        transforms: Vec<impl Transform<S::Value>>,
        chunk: Chunk,
    ) -> Result<()> {
        let source = frames(self.input);
        let mut source = source.with_context(|| self.input_name.clone())?;
        let output_name = self.destination.name();
        let (file, unfinished) = self.destination.begin()?;
        let mut writer = match Writer::new(file, self.output_format, chunk.output_width) {
            Ok(writer) => writer,
            Err(error) => return Err(unfinished.abandon(error.into(), 0).context(output_name)),
        };
        let outcome = pipeline::run(
            (&mut *source, &self.input_name),
            transforms,
            (&mut writer, &output_name),
            chunk,
        );
        let frames = writer.into_frame_count();
        if frames == 0 && outcome.is_ok() {
            note(format_args!("{} held no frames", self.input_name));
        }
        match outcome {
            Ok(()) => unfinished.commit(),
            Err(error) => Err(unfinished.abandon(error, frames)),
        }
    }
}

/// Packs one bit a byte to eight, the first in the top bit, with zeros after the last.
pub fn pack(bits: &[u8], bytes: &mut [u8]) {
    // The product puts the low bit of byte i at bit 63 − i.
    let gather =
        |eight| (u64::from_le_bytes(eight).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8;
    let (whole, rest) = bits.as_chunks();
    for (byte, &eight) in bytes.iter_mut().zip(whole) {
        *byte = gather(eight);
    }
    if let Some(last) = bytes.get_mut(whole.len()) {
        *last = gather(std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)));
    }
}

/// The bytes that hold a frame of `bits`.
pub fn width(bits: usize, packed: bool) -> usize {
    if packed { bits.div_ceil(8) } else { bits }
}
