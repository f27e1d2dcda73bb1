//! What `encode`, `decode` and `syndrome` share: where frames come from and go to.

use super::options::{cores, threads_parser};
use crate::files::{self, STANDARD};
use crate::frames::{
    Arrival, Description, Format, Input, Packing, RawType, Source, Written, other_half,
};
use crate::output::Target;
use crate::pipeline::{self, batch_frames};
use crate::terminal::note;
use anyhow::{Context, Result, ensure};
use polar_code::Crc;
use std::path::{Path, PathBuf};

/// With less, threads that wait for their turn to write spend much of their time waking up.
pub const CHUNK_BYTES: usize = 1 << 20;

/// Reading and writing are serial, and keep no more threads than this busy.
const USEFUL_THREADS: usize = 4;

#[derive(clap::Args)]
#[command(next_help_heading = "Frames")]
pub struct StreamOptions {
    /// The frames to read: .npy, .npz, .mat, .sigmf, .sigmf-data, .txt, .csv, .tsv or raw
    #[arg(default_value = STANDARD, help_heading = None)]
    pub input: PathBuf,
    /// The frames to write: .npy, .txt, .csv, .tsv or raw
    #[arg(short, long, default_value = STANDARD)]
    pub output: PathBuf,
    /// The input's format, whatever its name
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// The output's format, whatever its name
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,
    /// The array or recording to read from a .npz, .mat or .sigmf file [default: the one that fits]
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    /// The order of the bits in a packed byte [default: lsb-first under a reflected CRC, else
    /// msb-first]
    #[arg(long, value_name = "ORDER")]
    packing: Option<Packing>,
    /// Threads for a file; a pipe takes one [default: up to 4]
    #[arg(long, value_parser = threads_parser())]
    threads: Option<usize>,
}

/// An input whose frames have yet to be given a type.
pub struct Opened {
    pub input: Input,
    pub name: String,
    pub is_file: bool,
}

impl Opened {
    /// An input of which only the name is known.
    pub fn named(path: &Path, width: usize) -> Result<Self> {
        Self::new(Description::new(path, width))
    }

    pub fn new(description: Description) -> Result<Self> {
        let name = files::input_name(description.path);
        let file = files::open(description.path).with_context(|| name.clone())?;
        let is_file = files::is_regular(&file);
        let input = Input::open(file, is_file, description).with_context(|| name.clone())?;
        Ok(Self { input, name, is_file })
    }

    pub fn frames<T>(
        self,
        typed: impl FnOnce(Input) -> Result<Box<dyn Source<T>>>,
    ) -> Result<Frames<T>> {
        let source = typed(self.input).with_context(|| self.name.clone())?;
        if let Some(doubt) = source.doubt() {
            note(format_args!("warning: {}: {doubt}", self.name));
        }
        Ok(Frames { source, name: self.name, count: 0 })
    }
}

/// A source that names itself in its faults.
pub struct Frames<T> {
    pub source: Box<dyn Source<T>>,
    pub name: String,
    /// The frames read so far.
    pub count: u64,
}

impl<T> Frames<T> {
    pub fn read(&mut self, buffer: &mut [T]) -> Arrival {
        let Arrival { frames, fault } = self.source.read(buffer);
        self.count += frames as u64;
        Arrival { frames, fault: fault.map(|fault| fault.context(self.name.clone())) }
    }

    pub fn note_if_empty(&self) {
        if self.count == 0 {
            note(format_args!("{} held no frames", self.name));
        }
    }
}

impl StreamOptions {
    /// Opens the input, as frames of `width` values.
    pub fn open(&self, width: usize, raw_type: Option<RawType>, is_qpsk: bool) -> Result<Opened> {
        let (format, variable) = (self.input_format, self.variable.as_deref());
        Opened::new(Description { path: &self.input, width, format, raw_type, variable, is_qpsk })
    }

    /// The output, which may be neither the input nor one of the `others`.
    pub fn target(&self, others: &[Option<&Path>]) -> Result<Target> {
        let half = other_half(&self.input);
        let own = [Some(&*self.input), half.as_deref()];
        let inputs: Vec<_> = others.iter().chain(&own).flatten().copied().collect();
        Target::new(&self.output, self.output_format, Format::Raw, &inputs)
    }

    /// For each thing that may be packed, its packing if it is.
    pub fn packings<const COUNT: usize>(
        &self,
        crc: Option<Crc>,
        are_packed: [bool; COUNT],
    ) -> Result<[Option<Packing>; COUNT]> {
        ensure!(
            self.packing.is_none() || are_packed.contains(&true),
            "--packing applies only with --packed or --packed-codewords; add one, or leave it out"
        );
        let packing = self.packing.unwrap_or(Packing::of(crc));
        Ok(are_packed.map(|is_packed| is_packed.then_some(packing)))
    }

    pub fn threads(&self, reads_only_files: bool) -> usize {
        // A second thread could wait on a silent pipe for ever, after the first has failed.
        if reads_only_files { self.threads.unwrap_or(cores().min(USEFUL_THREADS)) } else { 1 }
    }

    /// Turns each frame of `input_width` bytes into `output_width` values. The input stores it in
    /// `stored_width` values.
    pub fn map<T: Written>(
        &self,
        code_file: Option<&Path>,
        (stored_width, input_width, output_width): (usize, usize, usize),
        typed: impl FnOnce(Input) -> Result<Box<dyn Source<u8>>>,
        map: impl FnMut(&[u8], &mut [T]) -> Result<()> + Clone + Send,
    ) -> Result<()> {
        let opened = self.open(stored_width, None, false)?;
        let target = self.target(&[code_file])?;
        let frames = batch_frames(input_width.max(output_width * size_of::<T>()), CHUNK_BYTES);
        let worker = |_| {
            (map.clone(), vec![0; frames * input_width], vec![T::zeroed(); frames * output_width])
        };
        let workers = (0..self.threads(opened.is_file)).map(worker).collect();
        let mut input = opened.frames(typed)?;
        let mut output = target.begin(output_width)?;
        let outcome = pipeline::run(
            workers,
            |(_, inputs, _)| input.read(inputs),
            |(map, inputs, outputs), frames| {
                let pairs = inputs.chunks(input_width).zip(outputs.chunks_mut(output_width));
                pairs.take(frames).try_for_each(|(input, output)| map(input, output))
            },
            |(_, _, outputs), frames| output.write(&outputs[..frames * output_width]),
        );
        output.finish(outcome).inspect(|()| input.note_if_empty())
    }
}

/// The bytes that hold a frame of `bits`.
pub fn width(bits: usize, packed: bool) -> usize {
    if packed { bits.div_ceil(8) } else { bits }
}
