//! SSE2, which every x86-64 has.

use super::X86;
use crate::simd::Isa;

token!(Sse2 ["sse2"] sse41: false, avx2: false, avx512: false {});
