//! AVX-512, as in every CPU from Skylake-X and Zen 4 on that has it.

use super::{X86, clmul::Clmul};
use crate::simd::{BitShuffler, Isa};

token!(Avx512
    ["avx512f", "avx512bw", "avx512dq", "avx512vl", "avx2", "bmi1", "bmi2", "popcnt"]
    sse41: true, avx2: true, avx512: true
{
    #[inline(always)]
    fn quantize(self, scale: f32, llrs: &[f32], quantized: &mut [i8]) -> usize {
        self.avx2().quantize_registers(scale, llrs, quantized)
    }

    #[inline(always)]
    fn bit_shuffler(self) -> Option<impl BitShuffler> {
        Some(self.avx2())
    }

    #[inline(always)]
    fn sum_of_carryless_products(self, factors: &[u64], other: impl Fn(usize) -> u64) -> Option<u128> {
        Some(Clmul::detect()?.sum_of_products(factors, other))
    }
});
