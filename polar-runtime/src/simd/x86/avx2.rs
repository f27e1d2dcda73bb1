//! AVX2, with the bit instructions of the same CPUs.

use super::{X86, clmul::Clmul};
use crate::simd::{BitShuffler, Isa};
use core::sync::atomic::{AtomicU8, Ordering};

token!(Avx2 ["avx2", "bmi1", "bmi2", "popcnt"] sse41: true, avx2: true, avx512: false {
    #[inline(always)]
    fn quantize(self, scale: f32, llrs: &[f32], quantized: &mut [i8]) -> usize {
        super::quantize::whole_registers(self, scale, llrs, quantized)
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
