//! Carry-less multiplication. It has a token of its own because x86-64-v3 leaves it out.

use super::X86;
use crate::simd::Isa;
use bytemuck::must_cast;

token!(Clmul ["pclmulqdq", "avx2", "bmi1", "bmi2", "popcnt"] sse41: true, avx2: true, avx512: false {});

impl Clmul {
    #[inline(always)]
    pub(super) fn sum_of_products(self, factors: &[u64], other: impl Fn(usize) -> u64) -> u128 {
        outlined!(self, |factors, other| {
            let mut sum = safe_arch::zeroed_m128i();
            for (at, &factor) in factors.iter().enumerate() {
                sum ^= self.multiply_low(must_cast([factor, 0]), must_cast([other(at), 0]));
            }
            must_cast(sum)
        })
    }
}
