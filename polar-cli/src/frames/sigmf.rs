//! `SigMF` recordings: raw samples in `NAME.sigmf-data`, and their type in `NAME.sigmf-meta`. A
//! `.sigmf` file is a tar archive of such pairs.

use super::format::extension;
use super::raw_type::RawType;
use super::source::{Stream, quoted};
use anyhow::{Context, Result, anyhow, bail, ensure};
use polar_code::input::{Element, Utf8Reader};
use serde_json::Value;
use std::fs::File;
use std::io::{Read, SeekFrom, Take};
use std::ops::Range;
use std::path::{Path, PathBuf};

const DATA: &str = "sigmf-data";
const META: &str = "sigmf-meta";

/// Metadata is held in memory, with all its annotations.
const MAX_META: u64 = 64 << 20;

const NAME_THE_TYPE: &str = "give the samples alone, and name their type with --input-type";

pub struct Recording {
    pub data: Box<dyn Stream>,
    pub stored: RawType,
}

/// The metadata beside a data file, or the data beside a metadata file.
pub fn other_half(path: &Path) -> Option<PathBuf> {
    match extension(path).as_str() {
        DATA => Some(path.with_extension(META)),
        META => Some(path.with_extension(DATA)),
        _ => None,
    }
}

/// Whether to read a file with its other half. Data is plain raw input without metadata, or if the
/// user has `given` its type.
pub fn is_half_of_pair(path: &Path, given: Option<RawType>) -> bool {
    other_half(path)
        .is_some_and(|other| extension(path) == META || given.is_none() && other.exists())
}

impl Recording {
    /// The recording of which `stream`, at `path`, is either half.
    pub fn paired(stream: Box<dyn Stream>, path: &Path, given: Option<RawType>) -> Result<Self> {
        let other = other_half(path).unwrap_or_default();
        let open = || File::open(&other).with_context(|| other.display().to_string());
        if extension(path) == DATA {
            let stored = stated_type(open()?).with_context(|| other.display().to_string())?;
            return Ok(Self { data: stream, stored });
        }
        let stored = given.map_or_else(|| stated_type(stream), Ok)?;
        Ok(Self { data: Box::new(open().context("its samples must lie beside it")?), stored })
    }

    /// The recording of this `name`, or else the only one.
    pub fn archived(
        mut archive: Box<dyn Stream>,
        name: Option<&str>,
        given: Option<RawType>,
    ) -> Result<Self> {
        let members = members(&mut archive)
            .map_err(|_| anyhow!("the archive is damaged or cut off; copy it again"))?;
        let recordings = members.iter().filter(|(path, _)| extension(path) == DATA);
        let wanted: Vec<_> = recordings
            .clone()
            .filter(|(path, _)| name.is_none_or(|name| path.with_extension("").ends_with(name)))
            .collect();
        let [(path, bytes)] = wanted[..] else {
            let name = |(path, _): &Member| {
                format!("\"{}\"", path.with_extension("").to_string_lossy().escape_debug())
            };
            let names: Vec<_> = recordings.take(6).map(name).collect();
            ensure!(
                !names.is_empty(),
                "this tar archive holds no SigMF recording; unpack it first"
            );
            bail!("it holds {}; choose one recording with --variable", names.join(", "));
        };
        let stated = || {
            let meta = members.iter().find(|(other, _)| *other == path.with_extension(META));
            let (_, bytes) =
                meta.with_context(|| format!("it has no metadata; {NAME_THE_TYPE}"))?;
            stated_type(part(&mut archive, bytes)?)
        };
        let stored = given.map_or_else(stated, Ok)?;
        Ok(Self { data: Box::new(part(archive, bytes)?), stored })
    }
}

/// A file's path in an archive, and where its bytes lie.
type Member = (PathBuf, Range<u64>);

fn members(archive: &mut dyn Stream) -> Result<Vec<Member>> {
    let end = archive.seek(SeekFrom::End(0))?;
    archive.rewind()?;
    let (mut archive, mut members) = (tar::Archive::new(archive), Vec::new());
    for entry in archive.entries_with_seek()? {
        let entry = entry?;
        let (path, start) = (entry.path()?.into_owned(), entry.raw_file_position());
        // macOS adds a `._NAME` of attributes for each file.
        let is_attributes =
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
        if entry.header().entry_type().is_file() && !is_attributes {
            ensure!(entry.size() <= end.saturating_sub(start));
            members.push((path, start..start + entry.size()));
        }
    }
    Ok(members)
}

fn part<S: Stream>(mut archive: S, bytes: &Range<u64>) -> Result<Take<S>> {
    archive.seek(SeekFrom::Start(bytes.start))?;
    Ok(archive.take(bytes.end - bytes.start))
}

/// The type of the samples, if the metadata says that the data holds nothing else.
fn stated_type(meta: impl Read) -> Result<RawType> {
    let mut text = Vec::new();
    Utf8Reader::new(meta).take(MAX_META + 1).read_to_end(&mut text)?;
    ensure!(
        text.len() as u64 <= MAX_META,
        "the metadata is over {} MiB; {NAME_THE_TYPE}",
        MAX_META >> 20
    );
    let meta: Value =
        serde_json::from_str(String::from_utf8_lossy(&text).trim_start_matches('\u{feff}'))
            .map_err(|error| {
                anyhow!("the metadata is not JSON ({error}); correct it, or {NAME_THE_TYPE}")
            })?;
    let global = &meta["global"];
    let is_other_than =
        |value: &Value, usual: f64| !value.is_null() && value.as_f64() != Some(usual);
    ensure!(
        !is_other_than(&global["core:num_channels"], 1.0),
        "the recording interleaves several channels; save the one with the frames alone"
    );
    let mut captures = meta["captures"].as_array().into_iter().flatten();
    ensure!(
        !is_other_than(&global["core:trailing_bytes"], 0.0)
            && !captures.any(|capture| is_other_than(&capture["core:header_bytes"], 0.0)),
        "the recording has a header or a trailer among its samples; {NAME_THE_TYPE}"
    );
    let name = global["core:datatype"].as_str();
    let name =
        name.with_context(|| format!("the metadata has no core:datatype; {NAME_THE_TYPE}"))?;
    datatype(name)
        .with_context(|| format!("{} is no SigMF datatype; {NAME_THE_TYPE}", quoted(name)))
}

/// Reads a name such as `cf32_le` or `ri8`: real or complex, the number, and its byte order.
fn datatype(name: &str) -> Option<RawType> {
    let (number, order) = match name.strip_suffix("_be") {
        Some(number) => (number, '>'),
        None => (name.strip_suffix("_le").unwrap_or(name), '<'),
    };
    let (kind, bits) = number.strip_prefix(['r', 'c'])?.split_at_checked(1)?;
    let bits = bits.parse::<u8>().ok().filter(|bits| bits % 8 == 0)?;
    let element = Element::parse(&format!("{order}{kind}{}", bits / 8))?;
    Some(RawType::new(element, name.starts_with('c')))
}
