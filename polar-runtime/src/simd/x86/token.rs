//! What every x86 token has: detection, and function entries with its features enabled.

/// A method of `Isa` that calls `body` with the token's features enabled.
macro_rules! entry {
    ($name:ident, $inlining:meta, $($feature:tt),+) => {
        #[inline(always)]
        fn $name<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
            #[$inlining]
            $(#[target_feature(enable = $feature)])+
            fn entry<A, B, C, R>(a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
                body(a, b, c)
            }
            // SAFETY: `self` exists only if `detect` found these very features.
            unsafe { entry(a, b, c, body) }
        }
    };
}

/// Defines a token from one list of features, so that detection and entry cannot disagree.
macro_rules! token {
    (
        $name:ident [$($feature:tt),+] sse41: $sse41:literal, avx2: $avx2:literal, avx512: $avx512:literal
        { $($isa_items:tt)* }
    ) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $name(pub(super) ());

        impl $name {
            #[inline]
            pub fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                let found = [$(std::is_x86_feature_detected!($feature)),+];
                #[cfg(not(feature = "std"))]
                let found = [$(cfg!(target_feature = $feature)),+];
                found.iter().all(|&found| found).then_some(Self(()))
            }
        }

        impl X86 for $name {
            const HAS_SSE41: bool = $sse41;
            const HAS_AVX2: bool = $avx2;
            const HAS_AVX512: bool = $avx512;
        }

        impl Isa for $name {
            $($isa_items)*

            #[inline(always)]
            fn prefetch(self, byte: &u8) {
                safe_arch::prefetch_t1(byte);
            }

            entry!(outlined, inline(never), $($feature),+);
            entry!(inlined, inline, $($feature),+);
        }

        #[allow(improper_ctypes_definitions)]
        impl crate::simd::routine::Routines for $name {
            #[inline(never)]
            $(#[target_feature(enable = $feature)])+
            unsafe extern "C-unwind" fn compiled<F: crate::simd::routine::Function<T>, T>(input: T) -> T {
                F::call(input)
            }

            #[inline]
            $(#[target_feature(enable = $feature)])+
            unsafe fn call<T>(function: crate::simd::routine::Pointer<T>, input: T) -> T {
                // SAFETY: as the caller promises.
                unsafe { function(input) }
            }
        }
    };
}
