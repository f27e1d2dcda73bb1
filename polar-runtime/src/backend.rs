//! Choosing the instruction set at run time.

use crate::simd;
use core::fmt;

/// An instruction set that decoders can run on. All give the same bits, unless the input has NaN.
///
/// ```
/// use polar_runtime::Backend;
///
/// println!("decoding with {}", Backend::detect());
/// assert!(Backend::Portable.is_available());
/// assert_eq!("sse4.1".parse(), Ok(Backend::Sse41));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any CPU.
    Portable,
    /// SSE2, on any x86-64.
    Sse2,
    /// SSE4.1 and SSSE3.
    Sse41,
    /// AVX2, BMI1 and BMI2.
    Avx2,
    /// AVX-512 F, BW, DQ and VL.
    Avx512,
    /// NEON, on `AArch64`.
    Neon,
    /// WebAssembly's SIMD, in a build with the target feature `simd128`.
    Simd128,
}

impl Backend {
    /// Slowest first.
    const ALL: [Self; 7] = [
        Self::Portable,
        Self::Sse2,
        Self::Sse41,
        Self::Avx2,
        Self::Avx512,
        Self::Neon,
        Self::Simd128,
    ];

    /// The widest back end of this CPU, which every new decoder uses.
    ///
    /// Without the `std` feature, x86-64 has only what the build's target features enable.
    #[must_use]
    pub fn detect() -> Self {
        Cpu::detect().backend()
    }

    /// The back ends of this CPU, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|backend| backend.is_available())
    }

    /// Whether this CPU has it.
    #[must_use]
    pub fn is_available(self) -> bool {
        Cpu::new(self).is_some()
    }

    /// Runs `body` with this back end's instructions enabled, so that the compiler can vectorise its
    /// loops with them. Mark it `#[inline(always)]`. On a CPU that lacks them it runs without.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce() -> R) -> R {
        let cpu = Cpu::new(self).unwrap_or(Cpu::Portable(simd::portable::Portable));
        self::on_cpu!(cpu, |isa| simd::outlined!(isa, |body| body()))
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|backend| backend.name().eq_ignore_ascii_case(name))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Sse2 => "sse2",
            Self::Sse41 => "sse4.1",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Defines `Cpu` and `on_cpu!` from this target's tokens, widest first.
macro_rules! cpu {
    ($dollar:tt $($name:ident($token:ty)),*) => {
        /// A back end, with the proof that this CPU has it.
        #[derive(Clone, Copy, Debug)]
        pub enum Cpu {
            Portable(simd::portable::Portable),
            $($name($token),)*
        }

        impl Cpu {
            #[inline]
            pub(crate) fn detect() -> Self {
                $(if let Some(isa) = <$token>::detect() {
                    return Self::$name(isa);
                })*
                Self::Portable(simd::portable::Portable)
            }

            #[inline]
            pub(crate) fn new(backend: Backend) -> Option<Self> {
                match backend {
                    Backend::Portable => Some(Self::Portable(simd::portable::Portable)),
                    $(Backend::$name => <$token>::detect().map(Self::$name),)*
                    _ => None,
                }
            }

            pub(crate) fn backend(self) -> Backend {
                match self {
                    Self::Portable(_) => Backend::Portable,
                    $(Self::$name(_) => Backend::$name,)*
                }
            }
        }

        /// Evaluates `body` with the token of `cpu`, compiled once for each.
        macro_rules! on_cpu {
            ($dollar cpu:expr, |$dollar isa:ident| $dollar body:expr) => {
                match $dollar cpu {
                    crate::backend::Cpu::Portable($dollar isa) => $dollar body,
                    $(crate::backend::Cpu::$name($dollar isa) => $dollar body,)*
                }
            };
        }
    };
}

core::cfg_select! {
    all(target_arch = "x86_64", target_feature = "sse2") => {
        use simd::x86;
        cpu!($ Avx512(x86::Avx512), Avx2(x86::Avx2), Sse41(x86::Sse41), Sse2(x86::Sse2));
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
        cpu!($ Neon(simd::neon::Neon));
    }
    all(target_arch = "wasm32", target_feature = "simd128") => {
        cpu!($ Simd128(simd::wasm::Simd128));
    }
    _ => {
        cpu!($);
    }
}

#[allow(clippy::single_component_path_imports, reason = "it gives the macro a path")]
pub(crate) use on_cpu;
