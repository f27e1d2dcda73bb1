//! The steps of a Fast-SSC decoder, for building one of your own.
//!
//! They run the decoders' kernels on the widest back end, and allocate nothing. A node's length is
//! a power of two, and slices may have any alignment.
//!
//! α are LLRs, of which a positive one means bit 0. β are decisions, in the sign bit of the LLR's
//! type, so that G needs no multiplication and Combine is an XOR:
//!
//! | β | `f32` | `i8` |
//! |---|---|---|
//! | bit 0 | `+0.0` | `0` |
//! | bit 1 | `-0.0` | `-128` |
//!
//! Every function that writes β writes exactly these, given β that are. In `f32` read one with
//! [`is_sign_negative`](f32::is_sign_negative), since `-0.0 == 0.0`. Saturation and ties are as
//! [`Llr`] says, with the node's length for N.
//!
//! ```
//! use polar_runtime::primitives::{combine, f, g, repetition, spc};
//!
//! // RepSPC: the (8, 4) code with bits 0, 1, 2 and 4 frozen.
//! let llrs: [i8; 8] = [-9, -7, -8, 2, -6, -9, -7, -8];
//! let (mut alpha, mut left, mut right, mut codeword) = ([0; 4], [0; 4], [0; 4], [0; 8]);
//! f(&llrs, &mut alpha)?;
//! repetition(&alpha, &mut left)?;
//! g(&llrs, &left, &mut alpha)?;
//! spc(&alpha, &mut right)?;
//! combine(&left, &right, &mut codeword)?;
//! assert_eq!(codeword, [-128; 8]);
//! # Ok::<(), polar_runtime::Error>(())
//! ```

use crate::{
    Error, Llr,
    backend::{Cpu, on_cpu},
    block::{Block, Lane, Lanewise, Tiled},
    kernels::{self, memory},
    simd::portable::Portable,
};

/// The polar transform, which turns u into x and x into u. Position `i` is bit `i % 64` of word
/// `i / 64`, and a code shorter than 64 has zeros above its bits.
///
/// # Errors
///
/// If the number of words is no power of two.
#[inline(always)]
pub fn transform(words: &mut [u64]) -> Result<(), Error> {
    let len = words.len();
    Error::check_length("words", "a power of two", len.next_power_of_two(), len)?;
    kernels::transform::transform(words, len);
    Ok(())
}

/// Defines each primitive as a function, and as a method of `OnBackend`.
///
/// A row names the slice that has the node's length, and then those of half and of all that length.
macro_rules! primitives {
    ($(
        $(#[$doc:meta])*
        fn $name:ident($($input:ident),+ => $output:ident)
            = $kernel:ident, node $node:ident, half [$($half:ident),*], whole [$($whole:ident)?];
    )*) => {
        $(
            $(#[$doc])*
            ///
            /// # Errors
            ///
            /// If the node's length is no power of two, or a slice has another length than stated.
            pub fn $name<L: Llr>($($input: &[L],)+ $output: &mut [L]) -> Result<(), Error> {
                OnBackend(Cpu::detect()).$name($($input,)+ $output)
            }
        )*

        impl OnBackend {$(
            fn $name<L: Llr>(self, $($input: &[L],)+ $output: &mut [L]) -> Result<(), Error> {
                fn run<I: Tiled, L: Lane>(isa: I, len: usize, $($input: &[L],)+ $output: &mut [L]) {
                    if len >= 2 * Vector::<I, L>::LANES {
                        $kernel::<Vector<I, L>>(isa, $($input,)+ $output);
                    } else {
                        $kernel::<Vector<Portable, L>>(Portable, $($input,)+ $output);
                    }
                }

                let len = $node.len();
                let (least, rule) = if stringify!($($half)*).is_empty() {
                    (1, "a power of two")
                } else {
                    (2, "a power of two from 2 up")
                };
                Error::check_length("values in a node", rule, len.max(least).next_power_of_two(), len)?;
                $(Error::check_length("values of a child", "half of the node's", len / 2, $half.len())?;)*
                $(Error::check_length("decisions", "one for each LLR", len, $whole.len())?;)?

                on_cpu!(self.0, |isa| run(isa, len, $(L::__lanes($input),)+ L::__lanes_mut($output)));
                Ok(())
            }
        )*}
    };
}

primitives! {
    /// F: the left child's α, of half the length. With h that length,
    /// `left[i]` = sgn(a)·sgn(b)·min(|a|, |b|) for a = `alpha[i]` and b = `alpha[i + h]`.
    fn f(alpha => left) = f_kernel, node alpha, half [left], whole [];

    /// G: the right child's α, given the left child's β, both of half the length.
    /// `right[i]` = b + a where `beta_left[i]` is bit 0, and b − a otherwise.
    fn g(alpha, beta_left => right) = g_kernel, node alpha, half [beta_left, right], whole [];

    /// `G_0R`: [`g`] where the left child is frozen, so `right[i]` = b + a.
    fn g_0r(alpha => right) = g_0r_kernel, node alpha, half [right], whole [];

    /// Combine: a node's β from those of its children, of half the length: (left ⊕ right, right).
    fn combine(left, right => beta) = combine_kernel, node beta, half [left, right], whole [];

    /// `Combine_0R`: [`combine`] where the left child is frozen: (right, right).
    fn combine_0r(right => beta) = combine_0r_kernel, node beta, half [right], whole [];

    /// Info: the β of a node with no frozen bit, which is the sign of each α.
    fn info(alpha => beta) = info_kernel, node alpha, half [], whole [beta];

    /// Repetition: the β of a node whose only free bit is the last. Each is the sign of the sum of
    /// all α, which is taken by [`g_0r`] again and again.
    fn repetition(alpha => beta) = repetition_kernel, node alpha, half [], whole [beta];

    /// SPC: the β of a node whose only frozen bit is the first. They are the signs of α, with the
    /// weakest flipped if their parity is odd.
    fn spc(alpha => beta) = spc_kernel, node alpha, half [], whole [beta];
}

/// The primitives on a chosen back end.
#[derive(Clone, Copy)]
struct OnBackend(Cpu);

type Vector<I, L> = <<L as Lane>::Tile<I> as Block>::Vector;

// Any α may be the channel's, so all are saturated. That leaves the results of other steps alone.

fn f_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], left: &mut [V::Llr]) {
    memory::f::<V, true>(isa, alpha, left);
}

fn g_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], beta_left: &[V::Llr], right: &mut [V::Llr]) {
    memory::g::<V, true>(isa, alpha, beta_left, right);
}

fn g_0r_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], right: &mut [V::Llr]) {
    memory::g_0r::<V, true>(isa, alpha, right);
}

fn combine_kernel<V: Block>(isa: V::Isa, left: &[V::Llr], right: &[V::Llr], beta: &mut [V::Llr]) {
    beta[..left.len()].copy_from_slice(left);
    beta[left.len()..].copy_from_slice(right);
    memory::combine::<V>(isa, beta);
}

fn combine_0r_kernel<V: Block>(_: V::Isa, right: &[V::Llr], beta: &mut [V::Llr]) {
    beta[right.len()..].copy_from_slice(right);
    memory::combine_0r(beta);
}

fn info_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
    memory::info::<V>(isa, alpha, beta);
}

/// `beta` holds the partial sums until the end.
fn repetition_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
    let (mut sums, mut spare) = (alpha, &mut *beta);
    while sums.len() > 1 {
        let (child, rest) = spare.split_at_mut(sums.len() / 2);
        if child.len() >= V::LANES {
            g_0r_kernel::<V>(isa, sums, child);
        } else {
            g_0r_kernel::<Vector<Portable, V::Llr>>(Portable, sums, child);
        }
        (sums, spare) = (child, rest);
    }
    let mut decision = [V::Llr::default()];
    info_kernel::<Vector<Portable, V::Llr>>(Portable, sums, &mut decision);
    beta.fill(decision[0]);
}

fn spc_kernel<V: Block>(isa: V::Isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
    memory::spc::<V, true>(isa, alpha, beta);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend;
    use std::{format, string::String, vec, vec::Vec};

    /// What every step writes, as text, which tells −0.0 from 0.0.
    fn steps<L: Llr>(backend: Backend, alpha: &[L]) -> Result<String, Error> {
        let (on, len) = (OnBackend(Cpu::new(backend).unwrap()), alpha.len());
        let mut wholes = [(); 5].map(|()| vec![alpha[0]; len]);
        let mut halves = [(); 3].map(|()| vec![alpha[0]; len / 2]);
        let ([signs, same, even, sum, twice], [f, g, g_0r]) = (&mut wholes, &mut halves);
        on.info(alpha, signs)?;
        on.repetition(alpha, same)?;
        on.spc(alpha, even)?;
        let (left, right) = signs.split_at(len / 2);
        on.f(alpha, f)?;
        on.g(alpha, left, g)?;
        on.g_0r(alpha, g_0r)?;
        on.combine(left, right, sum)?;
        on.combine_0r(right, twice)?;
        Ok(format!("{wholes:?} {halves:?}"))
    }

    fn agree<L: Llr>(values: &[L]) {
        for len in (1..=12).map(|stages| 1_usize << stages) {
            // The second draw is misaligned.
            let drawn: Vec<_> =
                (0..=len).map(|at| values[at * (at + len) % 251 % values.len()]).collect();
            for alpha in drawn.windows(len) {
                let expected = steps(Backend::Portable, alpha).unwrap();
                for backend in Backend::available() {
                    assert!(steps(backend, alpha).unwrap() == expected, "{backend}, {len} values");
                }
            }
        }
    }

    /// `tests/exactness` holds the widest back end to the oracle.
    #[test]
    fn all_back_ends_agree() {
        agree(&[0.0, -0.0, 1.0, -1.0, 2.5, -0.3, f32::INFINITY, f32::NEG_INFINITY]);
        agree(&[7.0, -3.0, 1.5, -1.5, 4.0]);
        agree::<i8>(&[127, -127, -128, 100, -90, 0, 1, -1]);
        agree::<i8>(&[9, -4, 3, -3, 20]);
    }
}
