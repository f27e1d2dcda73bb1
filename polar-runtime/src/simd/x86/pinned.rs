//! Instructions that LLVM, tuning for a generic CPU, would replace by two dependent ones. Each lies
//! on the chain of steps near the leaves, which sets a frame's latency.

use super::{Avx2, Avx512, Sse41};
use core::arch::asm;
use safe_arch::{m128i, m256i, m512i};

/// A blend by sign bits, which AVX-512 builds would take through a mask register.
macro_rules! blends {
    ($($name:ident($type:ident, $class:ident) = $mnemonic:literal;)*) => {
        impl Avx512 {$(
            #[inline(always)]
            #[allow(clippy::unused_self)]
            pub(super) fn $name(self, a: $type, b: $type, signs: $type) -> $type {
                #[inline]
                #[target_feature(enable = "avx2")]
                fn blend(a: $type, b: $type, signs: $type) -> $type {
                    let result;
                    // SAFETY: one AVX2 instruction, on registers only.
                    unsafe {
                        asm!(
                            concat!($mnemonic, " {}, {}, {}, {}"),
                            lateout($class) result, in($class) a.0, in($class) b.0, in($class) signs.0,
                            options(pure, nomem, nostack, preserves_flags),
                        );
                    }
                    $type(result)
                }
                // SAFETY: the token's features include AVX2.
                unsafe { blend(a, b, signs) }
            }
        )*}
    };
}

blends! {
    blend_i8_128(m128i, xmm_reg) = "vpblendvb";
    blend_i8_256(m256i, ymm_reg) = "vpblendvb";
    blend_f32_128(m128i, xmm_reg) = "vblendvps";
    blend_f32_256(m256i, ymm_reg) = "vblendvps";
}

/// Hides shuffle indices from the optimiser, which would turn one `pshufb` of 16-bit lanes into
/// `pshuflw` and `pshufhw`.
macro_rules! opaque {
    ($($token:ident($type:ident, $class:ident, $feature:literal);)*) => {$(
        impl $token {
            #[inline(always)]
            #[allow(clippy::unused_self)]
            pub(super) fn opaque(self, indices: $type) -> $type {
                #[inline]
                #[target_feature(enable = $feature)]
                fn hide(mut indices: $type) -> $type {
                    // SAFETY: no instruction at all.
                    unsafe {
                        asm!("/* {} */", inout($class) indices.0, options(pure, nomem, nostack, preserves_flags));
                    }
                    indices
                }
                // SAFETY: the token has that feature.
                unsafe { hide(indices) }
            }
        }
    )*};
}

opaque! {
    Sse41(m128i, xmm_reg, "sse2");
    Avx2(m256i, ymm_reg, "avx2");
    Avx512(m512i, zmm_reg, "avx512f");
}
