//! The Fast-SSC operations, written once for every width, in three tiers by node size.
//!
//! | Tier | Node | α | β |
//! |---|---|---|---|
//! | [`registers`] | up to a tile | registers | registers |
//! | [`memory`] | up to [`BETA_LEN`] | aligned stages | one contiguous array of {+0, −0} or {0, −128} |
//! | [`bits`] | longer | aligned stages | one bit each |
//!
//! Where bits are quick to spread over lanes there is no memory tier: see [`BetaBits`].
//! In registers and in bits, a node may be skipped by [`shortcut`].
//!
//! A kernel with `CHANNEL` set reads the caller's LLRs, and saturates them as it loads. `i8`
//! needs none of that, and so compiles no such kernels.

/// Calls the first function whose constant condition holds.
///
/// With a plain `if`, rustc would also walk all that the other branches name: every subtree at
/// every size, which is most of a build's time.
macro_rules! choose {
    (($($operand:expr),*) $(if $condition:expr => $then:expr,)+ else => $otherwise:expr,) => {
        (const { $(if $condition { $then } else)+ { $otherwise } })($($operand),*)
    };
}
pub(crate) use choose;

/// Defines loops over blocks `V` as functions of their own, shared by all nodes.
macro_rules! kernel {
    ($(
        $(#[$doc:meta])*
        $visibility:vis fn $name:ident<$v:ident $(, $channel:ident)?>(
            $isa:ident, $a:ident: $a_type:ty $(, $b:ident: $b_type:ty $(, $c:ident: $c_type:ty)?)?
        ) $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name<$v: Block $(, const $channel: bool)?>(
            $isa: $v::Isa, $a: $a_type $(, $b: $b_type $(, $c: $c_type)?)?
        ) {
            crate::simd::outlined!($isa, |$a $(, $b $(, $c)?)?| $body);
        }
    )*};
}

pub mod bits;
pub mod interleave;
pub mod memory;
pub mod registers;
pub mod shortcut;
pub mod subtree;
pub mod transform;

use crate::block::{BetaBits, Block, Lanewise, Tiled};

/// The longest node whose β take a lane each. Above it they would crowd α out of the cache.
pub const BETA_LEN: usize = 4096;

/// The most lanes of a node that is decoded whole before its β become bits.
pub const fn longest_in_lanes<T: Block>() -> usize {
    if has_memory_tier::<T>() { BETA_LEN } else { T::LANES }
}

const fn has_memory_tier<T: Block>() -> bool {
    match T::Isa::BETA_BITS {
        BetaBits::InLongNodes => true,
        BetaBits::UnlessOneI8Frame => size_of::<T::Llr>() == 1 && !T::BATCHED,
        BetaBits::AboveTiles => false,
    }
}

/// Loads from the input of a node of `len` values.
#[inline(always)]
fn load<B: Lanewise, const CHANNEL: bool>(isa: B::Isa, memory: &B::Memory, len: usize) -> B {
    let alpha = B::load(isa, memory);
    if CHANNEL { alpha.saturate(len) } else { alpha }
}

#[inline(always)]
fn load_both<B: Lanewise, const CHANNEL: bool>(
    isa: B::Isa,
    lo: &B::Memory,
    hi: &B::Memory,
    len: usize,
) -> (B, B) {
    (load::<B, CHANNEL>(isa, lo, len), load::<B, CHANNEL>(isa, hi, len))
}
