//! Opening a results file.

use anyhow::{Context, Result, ensure};
use polar_code::input::Utf8Reader;
use polar_sim::__private::{Saved, from_csv};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Some 200,000 points.
const MAX_BYTES: u64 = 1 << 26;

pub fn load(path: &Path) -> Result<Saved> {
    let read = || {
        let mut text = Vec::new();
        let size = Utf8Reader::new(File::open(path)?).take(MAX_BYTES).read_to_end(&mut text)?;
        ensure!((size as u64) < MAX_BYTES, "a file of 64 MiB or more is no results file");
        Ok(from_csv(&String::from_utf8_lossy(&text))?)
    };
    read().with_context(|| path.display().to_string())
}
