//! Plain recursive decoders, straight from the equations. They share no code with the library.

use polar_runtime::Code;

/// The decoder's arithmetic on one value.
pub trait Arithmetic: Copy {
    /// The hard decision.
    fn bit(self) -> u8;
    /// The reliability.
    fn strength(self) -> f32;
    /// sgn(a)·sgn(b)·min(|a|, |b|).
    fn f(a: Self, b: Self) -> Self;
    /// b + a for a left bit of 0, else b − a.
    fn g(a: Self, b: Self, bit: u8) -> Self;
}

impl Arithmetic for f32 {
    fn bit(self) -> u8 {
        self.is_sign_negative().into()
    }

    fn strength(self) -> f32 {
        self.abs()
    }

    fn f(a: f32, b: f32) -> f32 {
        a.signum() * b.signum() * a.abs().min(b.abs())
    }

    fn g(a: f32, b: f32, bit: u8) -> f32 {
        if bit == 0 { b + a } else { b - a }
    }
}

impl Arithmetic for i8 {
    fn bit(self) -> u8 {
        (self < 0).into()
    }

    fn strength(self) -> f32 {
        self.saturating_abs().into()
    }

    fn f(a: i8, b: i8) -> i8 {
        a.signum() * b.signum() * a.saturating_abs().min(b.saturating_abs())
    }

    fn g(a: i8, b: i8, bit: u8) -> i8 {
        if bit == 0 { b.saturating_add(a) } else { b.saturating_sub(a) }
    }
}

/// The macro's `algorithm`. They differ only in how ties fall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Min-sum successive cancellation, down to every bit.
    Sc,
    /// Hard decisions where no bit is frozen.
    Ssc,
    /// Also the SPC rule, with the documented choice among equally weak bits.
    FastSsc,
}

/// The codeword that `algorithm` finds.
pub fn decode<L: Arithmetic>(code: &Code, algorithm: Algorithm, llrs: &[L]) -> Vec<u8> {
    let frozen: Vec<_> = (0..code.n()).map(|index| code.is_frozen(index)).collect();
    node(&frozen, algorithm, llrs)
}

fn node<L: Arithmetic>(frozen: &[bool], algorithm: Algorithm, alpha: &[L]) -> Vec<u8> {
    let len = alpha.len();
    let hard = || alpha.iter().map(|value| value.bit()).collect::<Vec<_>>();
    if len == 1 {
        return if frozen[0] { vec![0] } else { hard() };
    }
    if algorithm != Algorithm::Sc && !frozen.contains(&true) {
        return hard();
    }
    if algorithm == Algorithm::FastSsc && len >= 4 && frozen[0] && !frozen[1..].contains(&true) {
        return spc(alpha);
    }
    let half = len / 2;
    let alpha_left: Vec<_> = (0..half).map(|i| L::f(alpha[i], alpha[i + half])).collect();
    let left = node(&frozen[..half], algorithm, &alpha_left);
    let alpha_right: Vec<_> = (0..half).map(|i| L::g(alpha[i], alpha[i + half], left[i])).collect();
    let right = node(&frozen[half..], algorithm, &alpha_right);
    (0..half).map(|i| left[i] ^ right[i]).chain(right.iter().copied()).collect()
}

/// Hard decisions, with the weakest flipped if their parity is odd.
pub fn spc<L: Arithmetic>(alpha: &[L]) -> Vec<u8> {
    let mut bits: Vec<_> = alpha.iter().map(|value| value.bit()).collect();
    let key = |&index: &usize| (alpha[index].strength().to_bits(), index.reverse_bits());
    let weakest = (0..alpha.len()).min_by_key(key).unwrap_or(0);
    bits[weakest] ^= bits.iter().fold(0, |parity, bit| parity ^ bit);
    bits
}

/// `bits`·F^⊗n.
#[must_use]
pub fn transform(bits: &[u8]) -> Vec<u8> {
    if bits.len() == 1 {
        return bits.to_vec();
    }
    let (left, right) = bits.split_at(bits.len() / 2);
    let (left, right) = (transform(left), transform(right));
    left.iter().zip(&right).map(|(left, right)| left ^ right).chain(right.clone()).collect()
}

/// The message of a codeword; `None` if it is no codeword.
#[must_use]
pub fn message(code: &Code, codeword: &[u8]) -> Option<Vec<u8>> {
    let u = transform(codeword);
    let is_codeword = u.iter().all(|&bit| bit <= 1) && code.frozen().all(|index| u[index] == 0);
    let carrier = if code.is_systematic() { codeword } else { &u };
    is_codeword.then(|| code.information().map(|index| carrier[index]).collect())
}

/// The messages that plain SC finds in frames that lie back to back.
pub fn messages<L: Arithmetic>(code: &Code, llrs: &[L]) -> Vec<u8> {
    let decode = |frame| message(code, &decode(code, Algorithm::Sc, frame));
    llrs.chunks(code.n()).flat_map(|frame| decode(frame).expect("SC finds codewords")).collect()
}

/// The codeword whose u has `bits` at the information positions.
#[must_use]
pub fn encode(code: &Code, bits: &[u8]) -> Vec<u8> {
    let mut u = vec![0; code.n()];
    code.information().zip(bits).for_each(|(index, &bit)| u[index] = bit);
    transform(&u)
}

/// Eight bits a byte, the first in the top bit.
#[must_use]
pub fn pack(bits: &[u8]) -> Vec<u8> {
    let byte = |bits: &[u8]| (0..bits.len()).fold(0, |byte, at| byte | bits[at] << (7 - at));
    bits.chunks(8).map(byte).collect()
}
