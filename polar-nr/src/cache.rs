//! Chains for sizes that are known only as blocks arrive.

use crate::{AnyChannel, Chain, Dci, Uci, chain::Coding, polar::PolarCode};
use alloc::{boxed::Box, vec};
use core::fmt;

const CAPACITY: usize = 64;

/// Gives a chain for any channel, and keeps the polar codes of 64 sizes so that they are not set up
/// again.
///
/// A new size takes the place of the one that was used longest ago. That allocates only for UCI,
/// and the whole stays under 1.5 MB.
///
/// ```
/// use polar_nr::{ChainCache, Dci};
///
/// let (mut chains, mut codeword) = (ChainCache::new(), [0; 216]);
/// chains.get(Dci::new(40, 216)?.with_rnti(17921)).encode(&[1; 40], &mut codeword)?;
/// # Ok::<(), polar_nr::Error>(())
/// ```
pub struct ChainCache {
    /// The size of each chain, by [`AnyChannel::code_key`], or 0 if it has not been used.
    keys: [u32; CAPACITY],
    /// The value of `calls` when each was last used.
    used: [u64; CAPACITY],
    calls: u64,
    chains: Box<[Chain]>,
    /// The block codes take no time to set up, so they share one place.
    small_block: Chain,
}

impl Default for ChainCache {
    fn default() -> Self {
        Self::new()
    }
}

impl ChainCache {
    /// An empty cache, with the memory for any DCI.
    #[must_use]
    pub fn new() -> Self {
        Self {
            keys: [0; _],
            used: [0; _],
            calls: 0,
            chains: vec![Dci::LARGEST.into(); CAPACITY].into(),
            small_block: Uci::SMALLEST.into(),
        }
    }

    /// The same as `Chain::from(channel)`, which has no scrambling until you set one.
    pub fn get(&mut self, channel: impl Into<AnyChannel>) -> &mut Chain {
        self.find(channel.into())
    }

    pub(crate) fn code_of(&mut self, dci: Dci) -> &PolarCode {
        match &self.find(dci.into()).coding {
            Coding::Polar { code, .. } => code,
            Coding::SmallBlock(_) => unreachable!("only UCI has block codes"),
        }
    }

    fn find(&mut self, channel: AnyChannel) -> &mut Chain {
        let Some(key) = channel.code_key() else {
            self.small_block = channel.into();
            return &mut self.small_block;
        };
        let place = self.keys.iter().position(|&other| other == key).unwrap_or_else(|| {
            (0..CAPACITY).min_by_key(|&place| self.used[place]).unwrap_or_default()
        });
        self.calls += 1;
        (self.keys[place], self.used[place]) = (key, self.calls);
        self.chains[place].reset(channel);
        &mut self.chains[place]
    }
}

impl fmt::Debug for ChainCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChainCache").finish_non_exhaustive()
    }
}
