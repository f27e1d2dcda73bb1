//! From bytes to text.

use alloc::{borrow::Cow, string::String};
use std::io::Read;

use super::ReadError;
use crate::input::{Encoding, Utf8Reader};

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let text = match Encoding::detect(bytes) {
        (Encoding::Utf8, mark) => String::from_utf8_lossy(&bytes[mark..]),
        _ if bytes.len() % 2 == 1 => return Err(not_text()),
        _ => {
            let mut text = String::new();
            Utf8Reader::new(bytes).read_to_string(&mut text).map_err(|_| not_text())?;
            text.into()
        }
    };
    if text.contains('\0') { Err(not_text()) } else { Ok(text) }
}

fn not_text() -> ReadError {
    ReadError::new(
        "the file is neither text in UTF-8 or UTF-16 nor a .npy array",
        "save its values as plain text",
    )
}
