//! Code files: what reads, what is refused, and what is written.

#![cfg(feature = "std")]

mod doubts;
mod errors;
mod hex;
mod inference;
mod own_format;
mod properties;
mod scores;
mod syntax;
mod version_2;
mod version_3;

use polar_code::{Code, ReadError, ReadOptions};

/// A reliability order of N = 16, least reliable first.
const ORDER: [usize; 16] = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15];

/// The paper's example.
fn code_8_5() -> Code {
    Code::from_frozen(8, [0, 1, 4]).unwrap()
}

/// The (16, 9) code of [`ORDER`].
fn code_16_9() -> Code {
    Code::from_frozen(16, [0, 1, 2, 3, 4, 5, 8]).unwrap()
}

fn unsaid() -> ReadOptions {
    ReadOptions::new()
}

fn sizes(n: usize, k: usize) -> ReadOptions {
    ReadOptions::new().n(n).k(k)
}

fn joined(values: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(separator)
}

fn reverse(index: usize, n: usize) -> usize {
    (0..n.ilog2()).fold(0, |reversed, bit| 2 * reversed + (index >> bit) % 2)
}

/// A version 1 `.npy` file.
fn npy(descr: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}");
    b"\x93NUMPY\x01\x00\x76\x00"
        .iter()
        .copied()
        .chain(format!("{header:117}\n").bytes())
        .chain(data)
        .collect()
}

#[track_caller]
fn read(file: impl AsRef<[u8]>, options: &ReadOptions) -> Code {
    match options.read_bytes(file.as_ref()) {
        Ok(reading) => reading.into_code(),
        Err(error) => panic!("{:?}: {error}", String::from_utf8_lossy(file.as_ref())),
    }
}

/// Asserts that the file is refused with a message that has all of `parts`.
#[track_caller]
fn refused(file: impl AsRef<[u8]>, options: &ReadOptions, parts: &[&str]) -> ReadError {
    let text = String::from_utf8_lossy(file.as_ref());
    let error = options.read_bytes(file.as_ref()).expect_err(&text);
    for part in parts {
        assert!(error.to_string().contains(part), "{text:?}: no {part:?} in: {error}");
    }
    error
}
