//! Raw LLRs do not say their type, and almost any bytes decode. These guesses need no code.

/// What a first frame that is read as `f32` seems to be instead.
pub fn instead_of_f32(frame: &[u8]) -> Option<&'static str> {
    // Other data puts arbitrary bits in the exponent. Huge values may be meant, as known bits.
    let is_tiny =
        |word: &[u8; 4]| (f32::from_bits(1)..1e-15).contains(&f32::from_le_bytes(*word).abs());
    (share(frame, is_tiny) >= 0.1).then_some(
        "the values do not look like f32 LLRs; name their type with --input-type, \
         or for one byte an LLR pass --llr i8",
    )
}

/// What a first frame that is read as `i8` seems to be instead.
pub fn instead_of_i8(frame: &[u8]) -> Option<&'static str> {
    // The top byte of a float from 2^-15 to 2^17, which its bottom byte resembles only by chance.
    let is_top = |byte: u8| (0x38..0x48).contains(&(byte & 0x7F));
    let is_f32 = frame.len() >= 64
        && share(frame, |word| is_top(word[3])) >= 0.9
        && share(frame, |word| is_top(word[0])) < 0.4;
    is_f32.then_some("the bytes look like f32; to decode those in i8 pass --quantize")
}

/// Whether a first frame is no binary data at all.
pub fn text(frame: &[u8]) -> Option<&'static str> {
    let is_gap = |byte: &u8| b" \t\r\n,;".contains(byte);
    let is_text = frame.iter().any(is_gap)
        && frame.iter().any(u8::is_ascii_digit)
        && frame.iter().all(|byte| is_gap(byte) || b"0123456789+-.eE".contains(byte));
    is_text.then_some("the bytes look like text; for that pass --input-format text")
}

/// The fraction of the 4-byte words that pass `test`.
fn share(frame: &[u8], test: impl Fn(&[u8; 4]) -> bool) -> f64 {
    let words = frame.as_chunks().0;
    words.iter().filter(|word| test(word)).count() as f64 / words.len().max(1) as f64
}
