//! The quantiser's quick path: the CPU's own rounding, and two saturating packs.

use super::Avx2;
use bytemuck::must_cast;
use safe_arch::m256i;

/// Quantises 32 values at a time, and returns how many it did.
///
/// The conversion makes `i32::MIN` of NaN, of ±∞ and of all that is too large. Guarding each value
/// against that would take half the time again, so this only notes whether it happened, and then
/// returns 0 to leave everything to the plain loop.
#[inline(always)]
pub fn whole_registers(isa: Avx2, scale: f32, llrs: &[f32], quantized: &mut [i8]) -> usize {
    let (scale, floor): (m256i, m256i) = (must_cast([scale; 8]), must_cast([-127_i8; 32]));
    // The packs work within each half of a register, which leaves groups of four in this order.
    let order: m256i = must_cast([0_u32, 4, 1, 5, 2, 6, 3, 7]);
    let (llrs, mut least) = (llrs.as_chunks::<8>().0.as_chunks::<4>().0, must_cast([0_i16; 16]));
    for (llrs, quantized) in llrs.iter().zip(quantized.as_chunks_mut::<32>().0) {
        let mut words = [floor; 2];
        for (word, &[a, b]) in words.iter_mut().zip(llrs.as_chunks().0) {
            let (a, b) = (isa.mul_f32(must_cast(a), scale), isa.mul_f32(must_cast(b), scale));
            *word = isa.pack_i32(isa.round_f32(a), isa.round_f32(b));
        }
        least = isa.min_i16(least, isa.min_i16(words[0], words[1]));
        let bytes = isa.max_i8(isa.pack_i16(words[0], words[1]), floor);
        *quantized = must_cast(isa.permute_32(bytes, order));
    }
    if must_cast::<_, [i16; 16]>(least).contains(&i16::MIN) { 0 } else { 32 * llrs.len() }
}
