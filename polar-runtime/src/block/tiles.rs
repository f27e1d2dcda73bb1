//! Which blocks each instruction set decodes in.

use super::{Scalar, Tiled, Times8};
use crate::simd::portable::Portable;

impl Tiled for Portable {
    type I8Tile = Times8<Scalar<i8>>;
    type F32Tile = Times8<Scalar<f32>>;
    const PRECOMPILED: usize = 0;
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use super::Tiled;
    use crate::{
        block::{Packed, Times16},
        simd::neon::{Neon, Q},
    };

    impl Tiled for Neon {
        type I8Tile = Times16<Packed<Q, i8, 16>>;
        type F32Tile = Times16<Packed<Q, f32, 16>>;
        const PRECOMPILED: usize = 32;
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm {
    use super::Tiled;
    use crate::{
        block::{Packed, Times16},
        simd::wasm::{Simd128, V128},
    };

    impl Tiled for Simd128 {
        type I8Tile = Times16<Packed<V128, i8, 16>>;
        type F32Tile = Times16<Packed<V128, f32, 16>>;
        const PRECOMPILED: usize = 32;
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use super::Tiled;
    use crate::{
        block::{BetaBits, Packed, Pair, RegisterJob, Times4, Times8, Times16},
        simd::x86::{Avx2, Avx512, Sse2, Sse41, X86, Xmm, Ymm, Zmm},
    };

    /// Few CPUs have nothing better, so its tiles are small and build fast.
    impl Tiled for Sse2 {
        type I8Tile = Times4<Packed<Xmm<Self>, i8, 16>>;
        type F32Tile = Times4<Packed<Xmm<Self>, f32, 16>>;
        const PRECOMPILED: usize = 0;
    }

    impl Tiled for Sse41 {
        type I8Tile = Times16<Packed<Xmm<Self>, i8, 16>>;
        type F32Tile = Times16<Packed<Xmm<Self>, f32, 16>>;
        const PRECOMPILED: usize = 16;

        #[inline(always)]
        fn stand_in(self) -> impl Tiled {
            self.sse2()
        }
    }

    impl Tiled for Avx2 {
        type I8Tile = Times8<Packed<Ymm<Self>, i8, 32>>;
        type F32Tile = Times16<Packed<Ymm<Self>, f32, 32>>;
        const PRECOMPILED: usize = 32;
        const BETA_BITS: BetaBits = BetaBits::UnlessOneI8Frame;

        #[inline(always)]
        fn with_batch_register<J: RegisterJob>(self, job: J) -> Option<J::Output> {
            Some(job.run::<Ymm<Self>>(self))
        }
    }

    impl Tiled for Avx512 {
        // Halving a 64-byte register and blending in one are slow, so only loops use them.
        type I8Tile = Pair<Times4<Packed<Ymm<Self>, i8, 32>>, Packed<Zmm, i8, 64>>;
        type F32Tile = Times16<Packed<Zmm, f32, 64>>;
        const PRECOMPILED: usize = 32;
        const BETA_BITS: BetaBits = BetaBits::AboveTiles;

        #[inline(always)]
        fn stand_in(self) -> impl Tiled {
            self.avx2()
        }

        #[inline(always)]
        fn with_batch_register<J: RegisterJob>(self, job: J) -> Option<J::Output> {
            Some(job.run::<Zmm>(self))
        }
    }
}
