//! Interleaves on x86. Those of 64 bytes are no faster than two of 32.

use super::{Avx2, Avx512, Sse2, Sse41, X86};
use crate::simd::zip::{Piece, Zip, zip_each};
use bytemuck::{cast, must_cast};
use safe_arch::{
    unpack_high_i8_m128i, unpack_high_i32_m128i, unpack_low_i8_m128i, unpack_low_i32_m128i,
};

macro_rules! zips {
    ($($token:ty),*) => {$(
        impl Zip for $token {
            #[inline(always)]
            fn pieces(self) -> usize {
                if Self::HAS_AVX2 { 2 } else { 1 }
            }

            #[inline(always)]
            fn zip_piece(self, lane: usize, a: Piece, b: Piece) -> [Piece; 2] {
                let (a, b) = (must_cast(a), must_cast(b));
                must_cast(if lane == 1 {
                    [unpack_low_i8_m128i(a, b), unpack_high_i8_m128i(a, b)]
                } else {
                    [unpack_low_i32_m128i(a, b), unpack_high_i32_m128i(a, b)]
                })
            }

            #[inline(always)]
            fn zip<const PIECES: usize>(
                self,
                lane: usize,
                a: [Piece; PIECES],
                b: [Piece; PIECES],
            ) -> [[Piece; PIECES]; 2] {
                if PIECES != 2 || !Self::HAS_AVX2 {
                    return zip_each(self, lane, a, b);
                }
                let (avx2, a, b) = (self.avx2(), cast(a), cast(b));
                if lane == 1 {
                    [cast(avx2.unpack_low_8(a, b)), cast(avx2.unpack_high_8(a, b))]
                } else {
                    [cast(avx2.unpack_low_32(a, b)), cast(avx2.unpack_high_32(a, b))]
                }
            }
        }
    )*};
}

zips!(Sse2, Sse41, Avx2, Avx512);
