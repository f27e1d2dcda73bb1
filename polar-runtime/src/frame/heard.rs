//! Frames that say nothing must not pass: they decode to zeros, and zeros match a plain CRC.

use super::Framing;

impl Framing<'_> {
    /// Whether the CRC's verdict on `codeword` rests on the `frame` that the caller gave. It does not
    /// if no LLR has a sign; nor if the word is all zeros, and the frame holds NaN or has fewer
    /// signs than the message has bits. An ordinary frame takes a look at one LLR and one word.
    #[inline(always)]
    pub(crate) fn is_heard<L: Copy + Default + PartialOrd>(
        &self,
        frame: &[L],
        codeword: &[u64],
    ) -> bool {
        self.crc.is_none()
            || frame.iter().any(has_sign)
                && (codeword.iter().any(|&word| word != 0) || settles(frame, self.message_len))
    }
}

#[inline(always)]
fn has_sign<L: Default + PartialOrd>(llr: &L) -> bool {
    (*llr < L::default()) | (*llr > L::default())
}

/// Whether `frame` has no NaN, and the signs for so many bits. The narrow counts vectorise.
#[inline(never)]
fn settles<L: Default + PartialOrd>(frame: &[L], bits: usize) -> bool {
    let (mut signs, mut has_nan) = (0, false);
    for llrs in frame.chunks(128) {
        signs += usize::from(llrs.iter().map(|llr| u8::from(has_sign(llr))).sum::<u8>());
        has_nan |= llrs.iter().fold(false, |found, llr| found | llr.partial_cmp(llr).is_none());
    }
    signs >= bits && !has_nan
}
