//! Codewords and syndromes of arrays of frames.

use super::Code;
use crate::{
    arguments::{invalid, refused},
    arrays::{self, Output, Rows},
    work::Pieces,
};
use polar_runtime::{Error, RuntimeEncoder};
use pyo3::prelude::*;

pub fn encode<'py>(
    owner: &Code,
    messages: &Bound<'py, PyAny>,
    syndrome: Option<&Bound<'py, PyAny>>,
) -> PyResult<Output<'py, u8>> {
    let (py, length, message_len) = (messages.py(), owner.code.length(), owner.code.message_len());
    let messages = arrays::bits("messages", messages)?;
    let k = owner.code.k();
    if k != message_len && messages.shape().last() == Some(&k) {
        return Err(invalid(format!(
            "messages has {k} bits a frame, but K counts the CRC; its last axis must be {message_len} long"
        )));
    }
    let messages = messages.rows(message_len)?;
    let syndromes = syndrome.map(|syndrome| arrays::bits("syndrome", syndrome)).transpose()?;
    let syndromes =
        syndromes.as_ref().map(|bits| bits.rows_beside(messages.leading, length - message_len));
    let syndromes = syndromes.transpose()?;
    each_frame(py, owner, messages, length, |encoder, frame, codeword| match syndromes {
        Some(syndromes) => {
            encoder.encode_coset(messages.row(frame), syndromes.row(frame), codeword)
        }
        None => encoder.encode(messages.row(frame), codeword),
    })
}

pub fn syndrome<'py>(owner: &Code, bits: &Bound<'py, PyAny>) -> PyResult<Output<'py, u8>> {
    let (py, length) = (bits.py(), owner.code.length());
    let bits = arrays::bits("bits", bits)?;
    let bits = bits.rows(length)?;
    each_frame(py, owner, bits, length - owner.code.message_len(), |encoder, frame, syndrome| {
        encoder.syndrome(bits.row(frame), syndrome)
    })
}

/// Has `write` fill `width` bits for each frame of `input`.
fn each_frame<'py>(
    py: Python<'py>,
    Code { code, encoders }: &Code,
    input: Rows<'_, u8>,
    width: usize,
    write: impl Fn(&mut RuntimeEncoder, usize, &mut [u8]) -> Result<(), Error> + Sync,
) -> PyResult<Output<'py, u8>> {
    let mut output = Output::new(py, input.leading, &[width])?;
    let pieces = Pieces::new(input.count(), code.n());
    pieces.run(py, 1, pieces.of(output.values()?, width), |frames, bits| {
        let encode = |encoder: &mut RuntimeEncoder| {
            let mut frames = frames.zip(bits.chunks_mut(width));
            frames.try_for_each(|(frame, bits)| write(encoder, frame, bits)).map_err(refused)
        };
        encoders.lend(|| Ok(RuntimeEncoder::new(code)), encode)
    })?;
    Ok(output)
}
