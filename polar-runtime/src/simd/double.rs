//! A register of 32 bytes, made of two of 16.

use super::{
    Register,
    shuffle::{Integers, Medium, Short, Shuffle, constant, pattern, splat_8},
};
use bytemuck::must_cast;

#[derive(Clone, Copy)]
pub struct Double<S>(pub S, pub S);

macro_rules! on_both {
    ($($name:ident $(<const $constant:ident: $type:ty>)? ($($operand:ident),*);)*) => {$(
        #[inline(always)]
        fn $name $(<const $constant: $type>)? (self, $($operand: Self),*) -> Self {
            Self(
                self.0.$name $(::<$constant>)? ($($operand.0),*),
                self.1.$name $(::<$constant>)? ($($operand.1),*),
            )
        }
    )*};
}

impl<S: Short> Register for Double<S> {
    type Isa = S::Isa;
    type Bytes = [u8; 32];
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
        swap_halves<const SPAN: usize>();
    }

    #[inline(always)]
    fn isa(self) -> S::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn from_bytes(isa: S::Isa, bytes: [u8; 32]) -> Self {
        let [first, last] = must_cast(bytes);
        Self(S::from_bytes(isa, first), S::from_bytes(isa, last))
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 32] {
        must_cast([self.0.to_bytes(), self.1.to_bytes()])
    }

    #[inline(always)]
    fn splat(isa: S::Isa, pattern: u128) -> Self {
        Self::repeat(S::splat(isa, pattern))
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        self.0.signs_i8() | self.1.signs_i8() << 16
    }

    #[inline(always)]
    fn mask_i8(isa: S::Isa, bits: u64) -> Self {
        Self(S::mask_i8(isa, bits), S::mask_i8(isa, bits >> 16))
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        self.0.signs_f32() | self.1.signs_f32() << 4
    }

    #[inline(always)]
    fn mask_f32(isa: S::Isa, bits: u64) -> Self {
        Self(S::mask_f32(isa, bits), S::mask_f32(isa, bits >> 4))
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let (first, last) = (self.0.repeat_halves::<SPAN>(), self.1.repeat_halves::<SPAN>());
        (Self(first.0, last.0), Self(first.1, last.1))
    }
}

impl<S: Short> Shuffle for Double<S> {
    type Short = S;

    on_both!(shuffle(indices););

    #[inline(always)]
    fn repeat(short: S) -> Self {
        Self(short, short)
    }
}

impl<S: Short> Integers for Double<S> {
    on_both! {
        lookup(indices);
        or(other);
        abs_i8();
        add_16(other);
        sub_16(other);
        saturating_add_16(other);
        saturating_sub_16(other);
        min_16(other);
        max_16(other);
        eq_16(other);
        shl_16<const BITS: i32>();
        shr_16<const BITS: i32>();
        add_32(other);
        sub_32(other);
        min_32(other);
        max_32(other);
    }

    #[inline(always)]
    fn ends(self) -> (S, S) {
        (self.0, self.1)
    }
}

impl<S: Short> Medium for Double<S> {
    #[inline(always)]
    fn from_ends(first: S, last: S) -> Self {
        Self(first, last)
    }

    #[inline(always)]
    fn permute_32(self, indices: Self) -> Self {
        let isa = self.isa();
        let firsts = indices.shl_16::<2>().shuffle(constant(isa, pattern!(|byte| byte & 12)));
        let bytes = firsts.or(constant(isa, pattern!(|byte| byte & 3)));
        let from_last = Self::repeat(self.1).lookup(bytes.xor(splat_8(isa, 16)));
        Self::repeat(self.0).lookup(bytes).or(from_last)
    }
}
