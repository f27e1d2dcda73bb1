//! Code files, with Python's paths, exceptions and warnings.

use crate::{
    arguments::{invalid, warn},
    work::in_background,
};
use polar_code::{Code, Properties, ReadError, ReadOptions, Spelling, WriteOptions};
use pyo3::{prelude::*, types::PyBytes};
use std::path::PathBuf;

fn unreadable(error: ReadError) -> PyErr {
    invalid(error.worded(Spelling::Python))
}

/// The code in a file, unless `given` contradicts what the file states.
pub fn read(path: &Bound<'_, PyAny>, options: ReadOptions, given: &Properties) -> PyResult<Code> {
    let (py, name) = (path.py(), path.extract::<PathBuf>()?);
    // For a FileNotFoundError that has the name in it.
    py.import("os")?.call_method1("stat", (path,))?;
    let path = name.clone();
    let reading = in_background(py, move || options.read(path).map_err(unreadable))?;
    if let Some(error) = reading.conflict(given) {
        return Err(unreadable(error.in_file(name)));
    }
    for doubt in reading.warnings() {
        warn(py, doubt.worded(Spelling::Python))?;
    }
    Ok(reading.into_code())
}

pub fn contents<'py>(
    py: Python<'py>,
    code: &Code,
    options: &WriteOptions,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut contents = Vec::new();
    options.write(code, &mut contents)?;
    Ok(PyBytes::new(py, &contents))
}

pub fn write(path: &Bound<'_, PyAny>, contents: &Bound<'_, PyBytes>) -> PyResult<()> {
    let path = path.py().import("pathlib")?.call_method1("Path", (path,))?;
    path.call_method1("write_bytes", (contents,)).map(drop)
}
