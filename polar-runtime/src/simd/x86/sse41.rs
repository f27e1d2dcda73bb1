//! SSE4.1, with the byte shuffle of SSSE3.

use super::X86;
use crate::simd::Isa;

token!(Sse41 ["ssse3", "sse4.1"] sse41: true, avx2: false, avx512: false {});
