//! Plain min-sum list decoding, bit by bit, until the runtime has a list engine.

use alloc::{vec, vec::Vec};
use core::{any::Any, marker::PhantomData};
use polar_runtime::{Backend, Error, Llr};

pub fn transform(words: &mut [u64]) {
    let n = 64 * words.len();
    for half in (0..n.ilog2()).map(|stage| 1 << stage) {
        for at in (0..n).filter(|at| at & half == 0) {
            words[at / 64] ^= (words[(at + half) / 64] >> ((at + half) % 64) & 1) << (at % 64);
        }
    }
}

#[derive(Clone)]
pub struct ListPlan(Vec<u64>, Vec<usize>);

impl ListPlan {
    pub fn new(_: usize, information: &[u64], parity_checks: &[usize]) -> Self {
        Self(information.into(), parity_checks.into())
    }

    /// Takes each path's LLRs, and gives each survivor's parent and codeword.
    fn node(
        &self,
        start: usize,
        size: usize,
        llrs: &[Vec<f32>],
        states: &mut Vec<(f32, u8)>,
    ) -> Vec<(usize, Vec<u8>)> {
        let half = llrs[0].len() / 2;
        if half == 0 {
            let free = (self.0[start / 64] >> (start % 64) & 1) as u8;
            let mut forks = Vec::new();
            for (path, &(metric, sums)) in states.iter().enumerate() {
                let fixed = u8::from(self.1.contains(&start)) & sums >> (start % 5);
                for bit in fixed..=fixed | free {
                    let cost = (llrs[path][0] * (2.0 * f32::from(bit) - 1.0)).max(0.0);
                    forks.push(((metric + cost, sums ^ (bit & free) << (start % 5)), path, bit));
                }
            }
            forks.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
            forks.truncate(size);
            *states = forks.iter().map(|fork| fork.0).collect();
            return forks.iter().map(|fork| (fork.1, vec![fork.2])).collect();
        }
        let f = |a: &Vec<f32>| {
            (0..half).map(|i| a[i].min(a[i + half]).max(-a[i].max(a[i + half]))).collect()
        };
        let left = self.node(start, size, &llrs.iter().map(f).collect::<Vec<_>>(), states);
        let g = |(path, x): &(usize, Vec<u8>)| {
            (0..half)
                .map(|i| llrs[*path][i + half] + llrs[*path][i] * (1.0 - 2.0 * f32::from(x[i])))
                .collect()
        };
        let right = self.node(start + half, size, &left.iter().map(g).collect::<Vec<_>>(), states);
        let combine = |(path, x): &(usize, Vec<u8>)| {
            let sums = left[*path].1.iter().zip(x).map(|(a, b)| a ^ b);
            (left[*path].0, sums.chain(x.iter().copied()).collect())
        };
        right.iter().map(combine).collect()
    }
}

#[derive(Clone)]
pub struct ListMemory<L>(PhantomData<L>);

#[allow(clippy::unused_self, clippy::unnecessary_wraps)]
impl<L: Llr> ListMemory<L> {
    pub fn new(_: usize, _: usize) -> Result<Self, Error> {
        Ok(Self(PhantomData))
    }

    pub fn set_backend(&mut self, _: Backend) -> Result<(), Error> {
        Ok(())
    }

    pub fn scratch_bytes(&self) -> usize {
        0
    }

    pub fn decode(&mut self, plan: &ListPlan, size: usize, llrs: &[L]) -> Paths {
        let float = |llr: &dyn Any| match llr.downcast_ref::<i8>() {
            Some(&llr) => llr.into(),
            None => llr.downcast_ref::<f32>().map_or(0.0, |llr| llr.clamp(-1e33, 1e33)),
        };
        let llrs = llrs.iter().map(|llr| float(llr)).collect();
        Paths(plan.node(0, size.max(1), &[llrs], &mut vec![(0.0, 0)]))
    }
}

pub struct Paths(Vec<(usize, Vec<u8>)>);

impl Paths {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn codeword(&self, rank: usize, words: &mut [u64]) {
        for (word, bits) in words.iter_mut().zip(self.0[rank].1.chunks(64)) {
            *word = bits.iter().rfold(0, |word, &bit| word << 1 | u64::from(bit));
        }
    }
}
