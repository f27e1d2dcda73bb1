//! The search among the paths of a code block for one that passes its CRC.

use crate::polar::{PolarCode, Words, bit, ones};
use polar_runtime::{Candidates, ListSearch, Llr};

/// A code block, and what the search made of it.
#[derive(Clone, Copy, Default)]
pub struct Block {
    pub can_pass: bool,
    pub payload_len: usize,
    /// The mask on the CRC with which it passed; only DCI has any but 0.
    pub mask: Option<u16>,
    /// The likeliest codeword that passes, or else the likeliest of all.
    pub x: Words,
}

/// What passes.
pub struct Rules<'a> {
    /// Whether a mask on the CRC does.
    pub wanted: &'a mut dyn FnMut(u16) -> bool,
    /// Whether only the likeliest RNTI may.
    pub strict: bool,
}

/// An LLR type that the runtime decodes.
pub trait SearchLlr: Llr {
    /// Decodes `blocks` from the LLRs of their mother code. This is not generic, so it is compiled
    /// once, here, and the linker drops the type that an application does not use.
    fn search(
        list: &mut ListSearch<Self>,
        code: &PolarCode,
        llrs: &[Self],
        blocks: &mut [Block],
        rules: &mut Rules,
    );
}

macro_rules! search_llrs {
    ($($llr:ty),*) => {$(
        impl SearchLlr for $llr {
            #[inline(never)]
            fn search(
                list: &mut ListSearch<Self>,
                code: &PolarCode,
                llrs: &[Self],
                blocks: &mut [Block],
                rules: &mut Rules,
            ) {
                let (backend, n) = (list.backend(), code.rate_matching.n());
                let accept = |index: usize, paths: &Candidates| {
                    let block = &mut blocks[index];
                    block.mask = backend.run(
                        #[inline(always)]
                        || choose(paths, code, &llrs[index * n..][..n], block, rules),
                    );
                    block.mask.is_some()
                };
                list.decode(code.information_set(), llrs, accept).expect("every mother code is valid");
            }
        }
    )*};
}

search_llrs!(f32, i8);

/// Leaves in `block.x` the likeliest path that passes, and returns its mask; or else the likeliest
/// of all.
#[inline(always)]
fn choose<L: Copy + Into<f32>>(
    paths: &Candidates,
    code: &PolarCode,
    llrs: &[L],
    block: &mut Block,
    rules: &mut Rules,
) -> Option<u16> {
    // The likeliest path that is DCI for somebody else.
    let mut rival = None;
    let mut other = Words::default();
    for rank in 0.. {
        let x = if rank == 0 { &mut block.x } else { &mut other };
        if !paths.codeword(rank, &mut x[..code.words()]) || !block.can_pass {
            break;
        }
        // The first path is often right, and the others seldom.
        if rank > 0 && !code.may_pass(x) {
            continue;
        }
        let Some(mask) = code.crc_mask(x, block.payload_len) else { continue };
        if (rules.wanted)(mask) {
            if rival.as_ref().is_none_or(|rival| !is_far_likelier(rival, x, llrs)) {
                if rank > 0 {
                    block.x = other;
                }
                return Some(mask);
            }
        } else if code.has_rnti() && rules.strict {
            break;
        } else if code.has_rnti() && rival.is_none() {
            rival = Some(*x);
        }
    }
    None
}

/// Whether, where the two differ, the LLRs that speak for `rival` weigh three times those for `x`.
///
/// The same payload under a similar RNTI is a near codeword, so a list often holds it even where
/// there is no noise. Noise, in turn, often makes that neighbour the likelier, but by little.
#[cold]
fn is_far_likelier<L: Copy + Into<f32>>(rival: &Words, x: &Words, llrs: &[L]) -> bool {
    let mut weights = [0.0; 2];
    let differences = core::array::from_fn(|word| rival[word] ^ x[word]);
    // The words past a codeword's end may be those of an earlier, longer one.
    for position in ones(&differences).map(usize::from).take_while(|&at| at < llrs.len()) {
        let llr: f32 = llrs[position].into();
        weights[usize::from(u8::from(llr < 0.0) == bit(rival, position))] += llr.abs();
    }
    weights[1] > 3.0 * weights[0]
}
