//! The registers of list decoding.

use super::{Avx2, Avx512, Sse2, Sse41, X86, Xmm, Ymm, Zmm};
use crate::simd::{
    Register, WideRegister,
    double::Double,
    emulated,
    plain::plain,
    shuffle::{Integers, ListIsa, Medium, Short, splat_8, splat_16, splat_32},
};
use bytemuck::must_cast;
use safe_arch::{self as sse2, m128i, m512i};

/// A row reads `token: medium, long, batch, narrow set;`. A token proves the sets before it.
macro_rules! list_isas {
    ($($token:ty: $medium:ty, $long:ty, $batch:ty, $narrow:ident;)*) => {$(
        impl ListIsa for $token {
            type Short = Xmm<Self>;
            type Medium = $medium;
            type Long = $long;
            type Batch = $batch;
            type Narrow = $narrow;
            const HAS_BATCHES: bool = Self::HAS_AVX2;

            #[inline(always)]
            fn narrow(self) -> $narrow {
                $narrow(())
            }
        }
    )*};
}

list_isas! {
    Sse2: Double<Xmm<Self>>, Double<Self::Medium>, Self::Medium, Sse2;
    Sse41: Double<Xmm<Self>>, Double<Self::Medium>, Self::Medium, Sse41;
    Avx2: Ymm<Self>, Double<Self::Medium>, Self::Long, Avx2;
    Avx512: Ymm<Self>, Zmm, Zmm, Avx2;
}

plain!([T: X86] Xmm<T> => T);
plain!([T: X86] Ymm<T> => T);
plain!([] Zmm => Avx512);

/// Added with saturation, it sets the top bit of an index from 16 up, for which `pshufb` gives 0.
const PAST_16: u8 = 0x70;

/// The bits that differ between `a` and `b`, in the 32-bit lanes where `a` is the greater.
#[inline(always)]
fn excess_32(a: m128i, b: m128i) -> m128i {
    let bias = sse2::set_splat_i32_m128i(i32::MIN);
    sse2::cmp_gt_mask_i32_m128i(a ^ bias, b ^ bias) & (a ^ b)
}

/// The count of a shift, which LLVM makes an immediate where it is a constant.
#[inline(always)]
fn count(bits: usize) -> m128i {
    sse2::set_i32_m128i_s((bits as u32).cast_signed())
}

impl<T: X86> Integers for Xmm<T> {
    type Short = Self;

    lanewise! { |isa, a, b|
        shuffle => if T::HAS_SSE41 {
            isa.sse41().shuffle_i8(a, b)
        } else {
            must_cast(emulated::lookup(must_cast(a), must_cast(b)))
        };
        or => a | b;
        add_16 => sse2::add_i16_m128i(a, b);
        sub_16 => sse2::sub_i16_m128i(a, b);
        saturating_add_16 => sse2::add_saturating_u16_m128i(a, b);
        min_16 => if T::HAS_SSE41 {
            isa.sse41().min_u16(a, b)
        } else {
            sse2::sub_i16_m128i(a, sse2::sub_saturating_u16_m128i(a, b))
        };
        max_16 => if T::HAS_SSE41 {
            isa.sse41().max_u16(a, b)
        } else {
            sse2::add_i16_m128i(b, sse2::sub_saturating_u16_m128i(a, b))
        };
        eq_16 => sse2::cmp_eq_mask_i16_m128i(a, b);
        add_32 => sse2::add_i32_m128i(a, b);
        sub_32 => sse2::sub_i32_m128i(a, b);
        min_32 => if T::HAS_SSE41 { isa.sse41().min_u32(a, b) } else { a ^ excess_32(a, b) };
        max_32 => if T::HAS_SSE41 { isa.sse41().max_u32(a, b) } else { b ^ excess_32(a, b) };
        eq_32 => sse2::cmp_eq_mask_i32_m128i(a, b);
    }

    #[inline(always)]
    fn repeat(short: Self) -> Self {
        short
    }

    #[inline(always)]
    fn opaque(self) -> Self {
        if T::HAS_SSE41 { Self(self.1.sse41().opaque(self.0), self.1) } else { self }
    }

    #[inline(always)]
    fn abs_i8(self) -> Self {
        let Self(a, isa) = self;
        if T::HAS_SSE41 {
            Self(isa.sse41().abs_i8(a), isa)
        } else {
            Self(sse2::min_u8_m128i(a, sse2::sub_i8_m128i(sse2::zeroed_m128i(), a)), isa)
        }
    }

    #[inline(always)]
    fn sum_pairs_i8(self) -> Self {
        let Self(a, isa) = self;
        if T::HAS_SSE41 {
            return Self(isa.sse41().multiply_pairs(splat_8::<Self>(isa, 1).0, a), isa);
        }
        let even = sse2::shr_imm_i16_m128i::<8>(sse2::shl_imm_u16_m128i::<8>(a));
        Self(sse2::add_i16_m128i(even, sse2::shr_imm_i16_m128i::<8>(a)), isa)
    }

    #[inline(always)]
    fn shl_16(self, bits: usize) -> Self {
        Self(sse2::shl_all_u16_m128i(self.0, count(bits)), self.1)
    }

    #[inline(always)]
    fn shr_16(self, bits: usize) -> Self {
        Self(sse2::shr_all_u16_m128i(self.0, count(bits)), self.1)
    }

    #[inline(always)]
    fn least_16(self) -> Option<Self> {
        if !T::HAS_SSE41 {
            return None;
        }
        Some(Self(self.1.sse41().least_u16(self.0), self.1).shuffle(splat_16(self.1, 0x0100)))
    }

    #[inline(always)]
    fn lookup(self, indices: Self) -> Self {
        // The emulated shuffle is a lookup already.
        let offset = splat_8::<Self>(self.1, if T::HAS_SSE41 { PAST_16 } else { 0 });
        self.shuffle(Self(sse2::add_saturating_u8_m128i(indices.0, offset.0), self.1))
    }

    #[inline(always)]
    fn zip(self, other: Self, lane: usize) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (lo, hi) = if lane == 2 {
            (sse2::unpack_low_i16_m128i(a, b), sse2::unpack_high_i16_m128i(a, b))
        } else {
            (sse2::unpack_low_i32_m128i(a, b), sse2::unpack_high_i32_m128i(a, b))
        };
        (Self(lo, self.1), Self(hi, self.1))
    }
}

impl<T: X86> Short for Xmm<T> {
    const SHUFFLES: bool = T::HAS_SSE41;
}

/// [`Integers`] for a register of 32 or 64 bytes, whose rows in the table have the same names.
macro_rules! integers {
    ([$($generics:tt)*] $register:ty, $rows:ident, |$short:ident| $repeated:expr, { $($items:item)* }) => {
        impl<$($generics)*> Integers for $register {
            type Short = Xmm<Self::Isa>;

            $($items)*

            lanewise! { |isa, a, b|
                shuffle => isa.$rows().shuffle_i8(a, b);
                lookup => {
                    let indices = isa.$rows().add_u8(b, splat_8::<Self>(isa, PAST_16).0);
                    isa.$rows().shuffle_i8(a, indices)
                };
                or => isa.$rows().or(a, b);
                add_16 => isa.$rows().add_16(a, b);
                sub_16 => isa.$rows().sub_16(a, b);
                saturating_add_16 => isa.$rows().add_u16(a, b);
                min_16 => isa.$rows().min_u16(a, b);
                max_16 => isa.$rows().max_u16(a, b);
                eq_16 => isa.$rows().eq_16(a, b);
                add_32 => isa.$rows().add_32(a, b);
                sub_32 => isa.$rows().sub_32(a, b);
                min_32 => isa.$rows().min_u32(a, b);
                max_32 => isa.$rows().max_u32(a, b);
                eq_32 => isa.$rows().eq_32(a, b);
            }

            #[inline(always)]
            fn repeat($short: Self::Short) -> Self {
                $repeated
            }

            #[inline(always)]
            fn zip(self, other: Self, lane: usize) -> (Self, Self) {
                let (a, b, rows) = (self.0, other.0, self.1.$rows());
                let (lo, hi) = if lane == 2 {
                    (rows.unpack_low_16(a, b), rows.unpack_high_16(a, b))
                } else {
                    (rows.unpack_low_32(a, b), rows.unpack_high_32(a, b))
                };
                (Self(lo, self.1), Self(hi, self.1))
            }

            #[inline(always)]
            fn opaque(self) -> Self {
                Self(self.1.$rows().opaque(self.0), self.1)
            }

            #[inline(always)]
            fn abs_i8(self) -> Self {
                Self(self.1.$rows().abs_i8(self.0), self.1)
            }

            #[inline(always)]
            fn sum_pairs_i8(self) -> Self {
                Self(self.1.$rows().multiply_pairs(splat_8::<Self>(self.1, 1).0, self.0), self.1)
            }

            #[inline(always)]
            fn shl_16(self, bits: usize) -> Self {
                Self(self.1.$rows().shl_16(self.0, count(bits)), self.1)
            }

            #[inline(always)]
            fn shr_16(self, bits: usize) -> Self {
                Self(self.1.$rows().shr_16(self.0, count(bits)), self.1)
            }
        }
    };
}

integers!([T: X86] Ymm<T>, avx2, |short| Self::join(short, short), {
    #[inline(always)]
    fn permute(table: &[Self], offsets: Self, lane: usize) -> Option<Self> {
        let (&[Self(table, isa)], 4) = (table, lane) else { return None };
        Some(Self(isa.avx2().permute_32(table, offsets.shr_16(2).0), isa))
    }
});
integers!([] Zmm, avx512, |short| Self::join(Ymm::repeat(short), Ymm::repeat(short)), {
    /// One instruction reads two registers, and the higher bits of an offset choose among such pairs.
    #[inline(always)]
    fn permute(table: &[Self], offsets: Self, lane: usize) -> Option<Self> {
        let (isa, indices, pairs) = (offsets.1, offsets.shr_16(lane / 2).0, offsets.shr_16(7));
        let mut found = splat_8::<Self>(isa, 0);
        for (at, pair) in (0..).zip(table.chunks(2)) {
            let (first, last) = (pair[0].0, pair[pair.len() - 1].0);
            let (lanes, is_here) = if lane == 2 {
                (isa.permute_16(first, indices, last), pairs.eq_16(splat_16(isa, at)))
            } else {
                (isa.permute_32(first, indices, last), pairs.eq_32(splat_32(isa, at.into())))
            };
            if table.len() <= 2 {
                return Some(Self(lanes, isa));
            }
            found = found.or(Self(lanes, isa).and(is_here));
        }
        Some(found)
    }
});

/// AVX-512 compares into a mask register. LLVM drops the way back where a blend follows.
impl Avx512 {
    #[inline(always)]
    fn eq_16(self, a: m512i, b: m512i) -> m512i {
        self.mask_16(self.equal_16(a, b))
    }

    #[inline(always)]
    fn eq_32(self, a: m512i, b: m512i) -> m512i {
        self.mask_32(self.equal_32(a, b))
    }
}

impl<T: X86> Medium for Ymm<T> {
    #[inline(always)]
    fn from_ends(first: Xmm<T>, last: Xmm<T>) -> Self {
        Self::join(first, last)
    }

    #[inline(always)]
    fn ends(self) -> (Xmm<T>, Xmm<T>) {
        self.split()
    }
}
