//! A register made of two of half its width.

use super::{
    Register,
    emulated::{gather_16, gather_32},
    shuffle::{
        Integers, Medium, Short, Shuffle, constant, lookup_part, pattern, permute_16_by_lookups,
    },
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
        swap_halves<const SPAN: usize>();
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
}

impl<S: Shuffle> Shuffle for Double<S> {
    type Short = S::Short;

    on_both!(shuffle(indices););

    #[inline(always)]
    fn repeat(short: S::Short) -> Self {
        Self(S::repeat(short), S::repeat(short))
    }
}

impl<S: Integers> Integers for Double<S> {
    on_both! {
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
        shl_16<const BITS: i32>();
        shr_16<const BITS: i32>();
        add_32(other);
        sub_32(other);
        min_32(other);
        max_32(other);
    }

    #[inline(always)]
    fn ends(self) -> (S::Short, S::Short) {
        (self.0.ends().0, self.1.ends().1)
    }

    #[inline(always)]
    fn zip<const LANE: usize>(self, other: Self) -> (Self, Self) {
        let (first, last) = (self.0.zip::<LANE>(other.0), self.1.zip::<LANE>(other.1));
        (Self(first.0, last.0), Self(first.1, last.1))
    }
}

impl<S: Short> Medium for Double<S> {
    const IS_NATIVE: bool = false;

    #[inline(always)]
    fn from_ends(first: S, last: S) -> Self {
        Self(first, last)
    }

    #[inline(always)]
    fn permute_32(self, indices: Self) -> Self {
        let isa = self.isa();
        if !S::SHUFFLES {
            let lanes = gather_32(&must_cast(self.to_bytes()), &must_cast(indices.to_bytes()));
            return Self::from_bytes(isa, must_cast(lanes));
        }
        let firsts = indices.shl_16::<2>().shuffle(constant(isa, pattern!(|byte| byte & 0xC)));
        let bytes = firsts.or(constant(isa, pattern!(|byte| byte & 3)));
        lookup_part(0, self.0, bytes).or(lookup_part(1, self.1, bytes))
    }

    #[inline(always)]
    fn permute_16(table: [Self; 2], indices: Self) -> Self {
        if S::SHUFFLES {
            return permute_16_by_lookups(table, indices);
        }
        let table = must_cast([table[0].to_bytes(), table[1].to_bytes()]);
        Self::from_bytes(
            indices.isa(),
            must_cast(gather_16(&table, &must_cast(indices.to_bytes()))),
        )
    }
}
