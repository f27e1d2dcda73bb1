//! AVX2, with the bit instructions of the same CPUs.

use super::{X86, clmul::Clmul};
use crate::simd::{BitShuffler, Isa};
use bytemuck::must_cast;
use core::sync::atomic::{AtomicU8, Ordering};
use safe_arch::m256i;

token!(Avx2 ["avx2", "bmi1", "bmi2", "popcnt"] sse41: true, avx2: true, avx512: false {
    #[inline(always)]
    fn quantize(self, scale: f32, llrs: &[f32], quantized: &mut [i8]) -> usize {
        self.quantize_registers(scale, llrs, quantized)
    }

    #[inline(always)]
    fn bit_shuffler(self) -> Option<impl BitShuffler> {
        has_fast_pext().then_some(self)
    }

    #[inline(always)]
    fn sum_of_carryless_products(self, factors: &[u64], other: impl Fn(usize) -> u64) -> Option<u128> {
        Some(Clmul::detect()?.sum_of_products(factors, other))
    }
});

impl BitShuffler for Avx2 {
    #[inline(always)]
    fn gather(self, word: u64, mask: u64) -> (u64, u32) {
        (self.pext(word, mask), mask.count_ones())
    }

    #[inline(always)]
    fn scatter(self, word: u64, mask: u64) -> (u64, u32) {
        (self.pdep(word, mask), mask.count_ones())
    }
}

/// AMD before Zen 3 (family 0x19), and Hygon, run `pext` and `pdep` bit by bit in microcode.
#[inline]
fn has_fast_pext() -> bool {
    use core::arch::x86_64::__cpuid;
    const UNKNOWN: u8 = 2;
    // `cpuid` traps to the hypervisor, so ask once.
    static FAST: AtomicU8 = AtomicU8::new(UNKNOWN);

    if FAST.load(Ordering::Relaxed) == UNKNOWN {
        let is_amd = matches!(&__cpuid(0).ebx.to_le_bytes(), b"Auth" | b"Hygo");
        let signature = __cpuid(1).eax;
        let family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
        FAST.store(u8::from(!is_amd || family >= 0x19), Ordering::Relaxed);
    }
    FAST.load(Ordering::Relaxed) == 1
}

impl Avx2 {
    /// Quantises 32 values at a time, by the CPU's own rounding and two saturating packs, and
    /// returns how many it did.
    ///
    /// The conversion makes `i32::MIN` of NaN, of ±∞ and of all that is too large. Guarding each value
    /// against that would take half the time again, so this only notes whether it happened, and then
    /// returns 0 to leave everything to the plain loop.
    #[inline(always)]
    pub(super) fn quantize_registers(
        self,
        scale: f32,
        llrs: &[f32],
        quantized: &mut [i8],
    ) -> usize {
        let (scale, floor): (m256i, m256i) = (must_cast([scale; 8]), must_cast([-127_i8; 32]));
        // The packs work within each half of a register, which leaves groups of four in this order.
        let order: m256i = must_cast([0_u32, 4, 1, 5, 2, 6, 3, 7]);
        let (llrs, mut least) =
            (llrs.as_chunks::<8>().0.as_chunks::<4>().0, must_cast([0_i16; 16]));
        for (llrs, quantized) in llrs.iter().zip(quantized.as_chunks_mut::<32>().0) {
            let mut words = [floor; 2];
            for (word, &[a, b]) in words.iter_mut().zip(llrs.as_chunks().0) {
                let (a, b) = (self.mul_f32(must_cast(a), scale), self.mul_f32(must_cast(b), scale));
                *word = self.pack_i32(self.round_f32(a), self.round_f32(b));
            }
            least = self.min_i16(least, self.min_i16(words[0], words[1]));
            let bytes = self.max_i8(self.pack_i16(words[0], words[1]), floor);
            *quantized = must_cast(self.permute_32(bytes, order));
        }
        if must_cast::<_, [i16; 16]>(least).contains(&i16::MIN) { 0 } else { 32 * llrs.len() }
    }
}
