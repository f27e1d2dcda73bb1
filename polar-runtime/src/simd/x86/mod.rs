//! The x86-64 instruction sets.
//!
//! Each has a module of its own, which also lets rustc compile them in parallel.

#![allow(unsafe_code)]

#[macro_use]
mod token;
mod avx2;
mod avx512;
mod clmul;
mod pinned;
mod shuffle;
mod sse2;
mod sse41;
mod table;
mod xmm;
mod ymm;
mod zip;
mod zmm;

use super::Isa;
pub use {avx2::Avx2, avx512::Avx512, sse2::Sse2, sse41::Sse41};
pub use {xmm::Xmm, ymm::Ymm, zmm::Zmm};

/// What a token allows beyond SSE2, for the registers that several sets share.
pub trait X86: Isa {
    const HAS_SSE41: bool;
    const HAS_AVX2: bool;
    const HAS_AVX512: bool;

    #[inline(always)]
    fn sse2(self) -> Sse2 {
        Sse2(())
    }

    #[inline(always)]
    fn sse41(self) -> Sse41 {
        assert!(Self::HAS_SSE41);
        Sse41(())
    }

    #[inline(always)]
    fn avx2(self) -> Avx2 {
        assert!(Self::HAS_AVX2);
        Avx2(())
    }

    #[inline(always)]
    fn avx512(self) -> Avx512 {
        assert!(Self::HAS_AVX512);
        Avx512(())
    }
}

/// Byte indices for a shuffle within each 16 bytes: lane `i` takes byte `i & keep ^ flip`.
const fn indices(keep: usize, flip: usize) -> u128 {
    const IDENTITY: u128 = 0x0F0E_0D0C_0B0A_0908_0706_0504_0302_0100;
    const EACH_BYTE: u128 = u128::MAX / 0xFF;
    IDENTITY & (keep as u8 as u128 * EACH_BYTE) ^ (flip as u128 * EACH_BYTE)
}
