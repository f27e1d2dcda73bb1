//! Options that several commands take.

use crate::files::Destination;
use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use polar_code::{
    Code, CodewordOrder, Construction, Crc, Format, OrNone, Precoder, Properties, ReadOptions,
    Reading, Spelling, WriteOptions,
};
use std::path::{Path, PathBuf};
use std::sync::Once;

/// What a code file may not say itself.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the code file")]
pub struct Hints {
    /// The code's length
    #[arg(short)]
    n: Option<usize>,
    /// The number of information bits, those of the CRC included
    #[arg(short)]
    k: Option<usize>,
    /// What the file's values mean
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,
    /// The file's positions are bit-reversed or, with =false, meant as they are
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    bit_reversed: Option<bool>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).help(format.description());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}

impl Hints {
    /// Reads the file of a code that is to have `properties`, and prints the reader's warnings.
    pub fn read(&self, path: &Path, properties: PropertyOptions) -> Result<Reading> {
        let options = ReadOptions::new().n(self.n).k(self.k).format(self.format);
        let options = options.bit_reversed(self.bit_reversed).shortened_to(properties.length);
        let reading = options.read(path);
        let reading = reading.map_err(|error| anyhow!(error.worded(Spelling::Command)))?;
        for warning in reading.warnings() {
            eprintln!("warning: {}", warning.worded(Spelling::Command));
        }
        Ok(reading)
    }
}

/// What a code has beside its frozen set.
#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Code")]
pub struct PropertyOptions {
    /// The CRC after the message: crc6, crc11, crc16, crc24a, crc24b, crc24c, crc32, a catalogue
    /// name such as CRC-16/IBM-3740, WIDTH:POLYNOMIAL or none
    #[arg(long)]
    crc: Option<OrNone<Crc>>,
    /// The convolution of a PAC code, in octal such as 0o133, or none
    #[arg(long, value_name = "POLYNOMIAL")]
    precoder: Option<OrNone<Precoder>>,
    /// The message is the codeword's bits at the information positions
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    systematic: Option<bool>,
    /// Send only the first M bits of each codeword; the rest are known to be 0
    #[arg(long, value_name = "M")]
    length: Option<usize>,
    /// The order of a codeword's bits: natural, or bit-reversed as in GNU Radio
    #[arg(long, value_name = "ORDER")]
    codeword_order: Option<CodewordOrder>,
}

/// Prints the warning of a CRC that looks mistyped.
pub fn doubt_crc(crc: Option<Crc>) {
    static ONCE: Once = Once::new();
    if let Some(warning) = crc.and_then(Crc::warning) {
        // A simulation may construct a code at each of its points.
        ONCE.call_once(|| eprintln!("warning: {warning}"));
    }
}

impl PropertyOptions {
    fn properties(self) -> Properties {
        let Self { crc, precoder, systematic, length, codeword_order } = self;
        Properties { crc, precoder, systematic, length, codeword_order }
    }

    pub fn construct(self, n: usize, k: usize, construction: Construction) -> Result<Code> {
        doubt_crc(self.properties().crc());
        let code = self.properties().construct(n, k, construction);
        code.map_err(|error| anyhow!(Spelling::Command.respell(&error.to_string())))
    }

    /// `code` with these options in place of its own properties.
    pub fn replace(self, code: Code) -> Result<Code> {
        doubt_crc(self.properties().crc().filter(|&crc| Some(crc) != code.crc()));
        Ok(self.properties().apply(code)?)
    }

    /// The code of the file at `path` with these options added, unless one contradicts the file.
    pub fn complete(self, reading: &Reading, path: &Path) -> Result<Code> {
        if let Some(error) = reading.conflict(&self.properties()) {
            bail!(error.in_file(path).worded(Spelling::Command));
        }
        self.replace(reading.code().clone())
    }
}

/// The code that a command works with. An option that stands in for `--code` joins its group.
#[derive(clap::Args)]
#[command(next_help_heading = "Code", group = clap::ArgGroup::new("source").required(true))]
pub struct CodeOptions {
    /// The code file
    #[arg(long = "code", value_name = "FILE", group = "source")]
    path: Option<PathBuf>,
    #[command(flatten)]
    properties: PropertyOptions,
    #[command(flatten)]
    hints: Hints,
}

impl CodeOptions {
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn read(&self) -> Result<Code> {
        let path = self.path().context("the code is missing; give its file with --code")?;
        self.properties.complete(&self.hints.read(path, self.properties)?, path)
    }

    /// The code that `construction` gives for these options, with no file.
    pub fn design(&self, construction: Construction) -> Result<Code> {
        let Hints { n: Some(n), k: Some(k), format, bit_reversed } = self.hints else {
            bail!("--method needs the code's sizes; give -n and -k");
        };
        ensure!(
            format.is_none() && bit_reversed.is_none(),
            "--format and --bit-reversed apply only to a code file; leave them out"
        );
        self.properties.construct(n, k, construction)
    }

    /// Refuses every option of a code, for an `option` that settles the whole code itself.
    pub fn refuse_beside(&self, option: &str) -> Result<()> {
        let Self { properties, hints, .. } = self;
        let given = [
            ("--crc", properties.crc.is_some()),
            ("--precoder", properties.precoder.is_some()),
            ("--systematic", properties.systematic.is_some()),
            ("--length", properties.length.is_some()),
            ("--codeword-order", properties.codeword_order.is_some()),
            ("-n", hints.n.is_some()),
            ("-k", hints.k.is_some()),
            ("--format", hints.format.is_some()),
            ("--bit-reversed", hints.bit_reversed.is_some()),
        ];
        match given.into_iter().find(|&(_, is_given)| is_given) {
            Some((name, _)) => bail!("{option} settles the whole code; leave out {name}"),
            None => Ok(()),
        }
    }
}

/// Where a code file is to go, unless its name promises another format.
pub fn code_destination(path: &Path, inputs: &[&Path]) -> Result<Destination> {
    let destination = Destination::new(path, inputs)?;
    let extension = destination.path().extension().unwrap_or_default().to_ascii_lowercase();
    ensure!(
        !matches!(extension.to_str(), Some("npy" | "json" | "pc")),
        "{}: code files are written as plain text; end the name in .txt",
        destination.name()
    );
    Ok(destination)
}

pub fn write_code(code: &Code, options: &WriteOptions, destination: &Destination) -> Result<()> {
    let mut contents = Vec::new();
    options.write(code, &mut contents)?;
    destination.replace(&contents)
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Device {
    Cpu,
    Gpu,
}

pub fn threads_parser() -> impl TypedValueParser<Value = usize> {
    clap::value_parser!(u16).range(1..=1024).map(usize::from)
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// A file's name without its folder or extension, for a legend.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// A size in decimal units, as the paper gives them.
pub fn bytes(count: usize) -> String {
    match count {
        0..1000 => format!("{count} B"),
        1000..1_000_000 => format!("{:.1} kB", count as f64 / 1e3),
        _ => format!("{:.1} MB", count as f64 / 1e6),
    }
}
