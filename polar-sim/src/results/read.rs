//! Reading results, also after a spreadsheet has saved them again.

use super::cells::Cells;
use crate::channel::Medium;
use crate::error::{Error, Result};
use crate::setup::{Point, Setup};
use crate::{Channel, Decoder, Tally};
use csv::{Reader, ReaderBuilder, StringRecord, Trim};
use polar_code::{Properties, input::Utf8Reader};
use polar_runtime::{Code, CodewordOrder};
use std::{cell::Cell, collections::HashSet, fs::File, io::Read, path::Path, str::FromStr};

type Cause = Box<dyn std::error::Error>;

/// Some 200,000 points.
const MAX_BYTES: u64 = 1 << 26;

/// What a results file of `polar simulate --csv` holds, of any version, and also after a
/// spreadsheet has saved it again.
///
/// ```no_run
/// for point in polar_sim::Results::from_file("lists.csv")?.points {
///     println!("{}, {} dB: {:.1e}", point.setup.decoder, point.parameter, point.tally.fer().rate);
/// }
/// # Ok::<(), polar_sim::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Results {
    /// One for each row, in the file's order.
    pub points: Vec<Point>,
    /// Whether a count was written with an exponent, and may have lost its last digits.
    pub is_rounded: bool,
}

impl Results {
    /// Reads a file in UTF-8 or UTF-16.
    ///
    /// # Errors
    ///
    /// [`Error::Results`], with the file's name and any line that is at fault.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let load = || {
            let (file, mut text) = (Utf8Reader::new(File::open(&path)?), Vec::new());
            if file.take(MAX_BYTES).read_to_end(&mut text)? as u64 == MAX_BYTES {
                return Err("a file of 64 MiB or more is no results file".into());
            }
            read(&String::from_utf8_lossy(&text))
        };
        load().map_err(|cause| Error::Results(format!("{}: {cause}", path.as_ref().display())))
    }
}

impl FromStr for Results {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read(text).map_err(|cause| Error::Results(cause.to_string()))
    }
}

fn read(text: &str) -> Result<Results, Cause> {
    if text.trim().is_empty() {
        return Ok(Results::default());
    }
    let (mut reader, header) = [b',', b';', b'\t']
        .into_iter()
        .find_map(|separator| open(text, separator))
        .ok_or("line 1 is not the header that polar simulate --csv writes")?;
    let (mut points, mut seen, rounded) = (Vec::new(), HashSet::new(), Cell::new(false));
    for record in reader.records() {
        let record = record?;
        let line = record.position().map_or(0, csv::Position::line);
        if record.iter().all(str::is_empty) {
            continue;
        }
        let (cells, columns) = (record.len(), header.len());
        if cells != columns {
            return Err(format!("line {line} has {cells} cells for {columns} columns").into());
        }
        let cells = Cells { header: &header, record: &record, rounded: &rounded };
        let point = point(&cells).map_err(|cause| format!("line {line}: {cause}"))?;
        if !seen.insert((point.setup.traits(), point.parameter.to_bits())) {
            return Err(format!("line {line} repeats a point; remove one of the two").into());
        }
        points.push(point);
    }
    Ok(Results { points, is_rounded: rounded.get() })
}

/// A reader that is past the header, if this separator gives one.
fn open(text: &str, separator: u8) -> Option<(Reader<&[u8]>, StringRecord)> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::All);
    let mut reader = builder.from_reader(text.as_bytes());
    let lowercase = |record: StringRecord| record.iter().map(str::to_lowercase).collect();
    let is_header = |record: &StringRecord| {
        ["version", "frame_errors"].iter().all(|name| record.iter().any(|column| column == *name))
    };
    // A title, or Excel's `sep=;`, may come first.
    let header = reader.records().take(10).map_while(Result::ok).map(lowercase).find(is_header)?;
    Some((reader, header))
}

fn point(cells: &Cells) -> Result<Point, Cause> {
    let (setup, undetected) = match cells.whole::<u64>("version")? {
        1 => (plain_setup(cells)?, "frame_errors"),
        2 if cells.text("decoder").is_ok() => (setup(cells)?, "undetected_errors"),
        3 if cells.text("precoder").is_ok() => {
            (Setup { precoder: cells.optional("precoder")?, ..setup(cells)? }, "undetected_errors")
        }
        version @ (2 | 3) => {
            Err(format!("these results have version \"{version}\" but not its columns"))?
        }
        version => Err(format!(
            "these results have version \"{version}\" and this program reads 1 to 3; update it"
        ))?,
    };
    let tally = Tally {
        frames: cells.whole("frames")?,
        frame_errors: cells.whole("frame_errors")?,
        undetected_errors: cells.whole(undetected)?,
        bit_errors: cells.whole("bit_errors")?,
        bit_errors_squared: cells.whole("bit_errors_squared")?,
        seconds: cells.parse("seconds")?,
    };
    let is_detected = tally.undetected_errors < tally.frame_errors;
    if !tally.is_possible(setup.message_len) || is_detected && !setup.has_check() {
        return Err("these counts contradict each other".into());
    }
    let column = match setup.medium.channel {
        Channel::EbN0 => "ebn0_db",
        Channel::EsN0 => "esn0_db",
        Channel::Erasure | Channel::Crossover => "probability",
    };
    let parameter = cells.optional(column)?.ok_or("the channel's parameter is missing")?;
    setup.medium.channel.check(parameter)?;
    Ok(Point { setup, parameter, tally })
}

/// What the columns of version 1 say.
fn plain_setup(cells: &Cells) -> Result<Setup, Cause> {
    let (n, k) = (cells.whole("n")?, cells.whole("k")?);
    if n > Code::MAX_N {
        Code::check_length(n)?;
    }
    Properties::default().check_sizes(n, k)?;
    let family = cells.text("channel")?;
    let mut channels = [Channel::EbN0, Channel::Erasure, Channel::Crossover].into_iter();
    let channel = channels.find(|channel| channel.family().eq_ignore_ascii_case(family));
    Ok(Setup {
        n,
        k,
        code: cells.text("code")?.into(),
        systematic: cells.whole::<u8>("systematic")? != 0,
        crc: None,
        precoder: None,
        length: n,
        message_len: k,
        codeword_order: CodewordOrder::Natural,
        medium: Medium::plain(channel.ok_or("channel: expected awgn, bec or bsc")?),
        decoder: Decoder::Sc,
        llr: cells.parse("llr")?,
        scale: cells.optional("scale")?,
        seed: cells.whole("seed")?,
    })
}

fn setup(cells: &Cells) -> Result<Setup, Cause> {
    let name = cells.text("decoder")?;
    let with = |column| Ok::<_, Cause>(format!("{name} {}", cells.whole::<usize>(column)?));
    let words = match name {
        "sc" => name.into(),
        "list" | "adaptive" => with("list")?,
        _ => with("iterations").unwrap_or_default(),
    };
    let decoder = words.parse().map_err(
        |_| "decoder: expected sc, list or adaptive, or scan with a whole number of iterations",
    )?;
    let medium = Medium {
        channel: cells.parse("swept")?,
        modulation: cells.parse("modulation")?,
        fading: cells.parse("fading")?,
    };
    medium.check()?;
    let setup = Setup {
        crc: cells.optional("crc")?,
        length: cells.whole("length")?,
        message_len: cells.whole("message_bits")?,
        codeword_order: cells.parse("codeword_order")?,
        medium,
        decoder,
        ..plain_setup(cells)?
    };
    let shortened = Properties { length: Some(setup.length), ..Properties::default() };
    shortened.check_sizes(setup.n, setup.k)?;
    let crc_bits = setup.crc.map_or(0, polar_runtime::Crc::width);
    if setup.message_len == 0 || setup.k.checked_sub(crc_bits) != Some(setup.message_len) {
        return Err("message_bits is not k less the CRC's width".into());
    }
    Ok(setup)
}
