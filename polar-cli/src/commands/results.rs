//! Opening a results file.

use anyhow::{Context, Result};
use polar_sim::__private::{Point, from_csv};
use std::{fs, path::Path};

pub fn load(path: &Path) -> Result<Vec<Point>> {
    let read = || anyhow::Ok(from_csv(&fs::read(path)?)?);
    read().with_context(|| path.display().to_string())
}
