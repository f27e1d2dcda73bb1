//! From the caller's frame to N LLRs in natural order, of a codeword whose frozen bits are 0.

use super::Framing;
use crate::{
    backend::{Cpu, on_cpu},
    block::{Block, Lane, Lanewise, view, view_mut},
    simd::outlined,
};

impl Framing<'_> {
    /// Fills the first N of `natural`, which has 64 or more. A shortened bit gets the LLR `zero`,
    /// and the sign changes wherever `leader` has a 1.
    #[inline(always)]
    pub(crate) fn arrange<L: Lane>(
        &self,
        cpu: Cpu,
        (frame, zero): (&[L], L),
        leader: Option<&[u64]>,
        natural: &mut [L],
    ) {
        // Whole words go from the frame through the change of sign in one pass.
        let mut direct = &frame[..0];
        if let Some(reversal) = &self.reversal {
            reversal.arrange(cpu, frame, natural);
        } else {
            if leader.is_some() {
                direct = &frame[..frame.len() / 64 * 64];
            }
            natural[direct.len()..frame.len()].copy_from_slice(&frame[direct.len()..]);
        }
        natural[self.length..self.n].fill(zero);
        if let Some(leader) = leader {
            on_cpu!(cpu, |isa| change_signs::<<L::Tile<_> as Block>::Vector>(
                isa, direct, leader, natural
            ));
        }
    }
}

/// Changes signs in `natural`, whose first values are yet to come from `direct`.
#[inline(always)]
fn change_signs<V: Lanewise>(
    isa: V::Isa,
    direct: &[V::Llr],
    leader: &[u64],
    natural: &mut [V::Llr],
) {
    outlined!(isa, |direct, leader, natural| {
        let per_word = 64 / V::LANES;
        let mut direct = view::<V>(direct).chunks_exact(per_word);
        for (natural, word) in view_mut::<V>(natural).chunks_exact_mut(per_word).zip(leader) {
            let direct = direct.next();
            for at in 0..per_word {
                let llrs = V::load(isa, direct.map_or(&natural[at], |direct| &direct[at]));
                let ones = V::from_bits(isa, word >> (at * V::LANES));
                // G takes an `i8` from 0, and saturates; it would lose the sign of an `f32` zero.
                let changed = if V::Llr::ZERO_HAS_SIGN {
                    llrs.xor(ones.hard())
                } else {
                    llrs.g(V::zero(isa), ones)
                };
                changed.store(&mut natural[at]);
            }
        }
    });
}
