//! A register made of two of half its width.

use super::{
    Register,
    plain::{Plain, plain},
    shuffle::{Integers, Medium, Short},
};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Double<S>(pub S, pub S);

plain!([S: Plain] Double<S> => S::Proof);

macro_rules! on_both {
    ($($name:ident($($operand:ident),* $(; $count:ident)?);)*) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self),* $($count: usize)?) -> Self {
            Self(self.0.$name($($operand.0),* $($count)?), self.1.$name($($operand.1),* $($count)?))
        }
    )*};
}

impl<S: Register> Register for Double<S> {
    type Isa = S::Isa;
    type Bytes = [S::Bytes; 2];
    const SELECTS_BY_SIGN: bool = S::SELECTS_BY_SIGN;

    on_both! {
        and(other);
        xor(other);
        add_i8(other);
        sub_i8(other);
        min_i8(other);
        max_i8(other);
        eq_i8(other);
        select_i8(negative, positive);
        add_f32(other);
        sub_f32(other);
        min_abs_f32(other);
        clamp_f32(limit);
        select_f32(negative, positive);
    }

    #[inline(always)]
    fn isa(self) -> S::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn from_bytes(isa: S::Isa, [first, last]: Self::Bytes) -> Self {
        Self(S::from_bytes(isa, first), S::from_bytes(isa, last))
    }

    #[inline(always)]
    fn to_bytes(self) -> Self::Bytes {
        [self.0.to_bytes(), self.1.to_bytes()]
    }

    #[inline(always)]
    fn splat(isa: S::Isa, pattern: u128) -> Self {
        Self(S::splat(isa, pattern), S::splat(isa, pattern))
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        self.0.signs_i8() | self.1.signs_i8() << S::BYTES
    }

    #[inline(always)]
    fn mask_i8(isa: S::Isa, bits: u64) -> Self {
        Self(S::mask_i8(isa, bits), S::mask_i8(isa, bits >> S::BYTES))
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        self.0.signs_f32() | self.1.signs_f32() << (S::BYTES / 4)
    }

    #[inline(always)]
    fn mask_f32(isa: S::Isa, bits: u64) -> Self {
        Self(S::mask_f32(isa, bits), S::mask_f32(isa, bits >> (S::BYTES / 4)))
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let (first, last) = (self.0.repeat_halves::<SPAN>(), self.1.repeat_halves::<SPAN>());
        (Self(first.0, last.0), Self(first.1, last.1))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        if const { SPAN == Self::BYTES } {
            Self(self.1, self.0)
        } else {
            Self(self.0.swap_halves::<SPAN>(), self.1.swap_halves::<SPAN>())
        }
    }
}

impl<S: Integers> Integers for Double<S> {
    type Short = S::Short;

    on_both! {
        shuffle(indices);
        opaque();
        lookup(indices);
        or(other);
        abs_i8();
        sum_pairs_i8();
        add_16(other);
        sub_16(other);
        saturating_add_16(other);
        min_16(other);
        max_16(other);
        eq_16(other);
        shl_16(; bits);
        shr_16(; bits);
        add_32(other);
        sub_32(other);
        min_32(other);
        max_32(other);
        eq_32(other);
    }

    #[inline(always)]
    fn repeat(short: S::Short) -> Self {
        Self(S::repeat(short), S::repeat(short))
    }

    #[inline(always)]
    fn zip(self, other: Self, lane: usize) -> (Self, Self) {
        let (first, last) = (self.0.zip(other.0, lane), self.1.zip(other.1, lane));
        (Self(first.0, last.0), Self(first.1, last.1))
    }
}

impl<S: Short> Medium for Double<S> {
    #[inline(always)]
    fn from_ends(first: S, last: S) -> Self {
        Self(first, last)
    }

    #[inline(always)]
    fn ends(self) -> (S, S) {
        (self.0, self.1)
    }
}
