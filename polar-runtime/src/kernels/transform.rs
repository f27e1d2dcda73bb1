//! Multiplication by F^⊗n, which is its own inverse.

/// For each stage within a word, the positions in the lower half of their node.
pub const LOWER_HALVES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0F0F_0F0F_0F0F_0F0F,
    0x00FF_00FF_00FF_00FF,
    0x0000_FFFF_0000_FFFF,
    0x0000_0000_FFFF_FFFF,
];

/// Transforms each frame of `frame_words` words. The stages commute, so any order will do.
#[inline(always)]
pub fn transform(words: &mut [u64], frame_words: usize) {
    match frame_words {
        1 => {}
        2 => across_few::<2>(words),
        4 => across_few::<4>(words),
        _ => across_few::<8>(words),
    }
    for word in &mut *words {
        *word = within_word(*word);
    }
    let (lines, _) = words.as_chunks_mut::<8>();
    let mut half = 1;
    while half < frame_words / 8 {
        // Visits the lines whose index has the bit `half` clear.
        let mut lo = 0;
        while lo + half < lines.len() {
            let hi = lines[lo + half];
            lines[lo] = core::array::from_fn(|word| lines[lo][word] ^ hi[word]);
            lo = (lo + half + 1) & !half;
        }
        half *= 2;
    }
}

/// The transform of 64 bits, or of fewer with zeros above them.
#[inline(always)]
pub const fn within_word(word: u64) -> u64 {
    within_node(word, 64)
}

/// The transform of each `len` bits of a word.
#[inline(always)]
pub const fn within_node(mut word: u64, len: usize) -> u64 {
    let mut stage = 0;
    while stage < LOWER_HALVES.len() && 1 << stage < len {
        word ^= word >> (1 << stage) & LOWER_HALVES[stage];
        stage += 1;
    }
    word
}

/// The stages between the words of each group of `WORDS`.
#[inline(always)]
fn across_few<const WORDS: usize>(words: &mut [u64]) {
    for group in words.as_chunks_mut::<WORDS>().0 {
        // Otherwise LLVM vectorises across groups, with gathers and scatters.
        let group = core::hint::black_box(group);
        for half in [1, 2, 4] {
            for lo in 0..WORDS {
                if lo & half == 0 && half < WORDS {
                    group[lo] ^= group[lo + half];
                }
            }
        }
    }
}
