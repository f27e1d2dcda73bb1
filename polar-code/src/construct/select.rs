//! From scores to a frozen set that obeys the reliability partial order.

/// The positions of all but the `k` best scores, rising. Of equal scores the later is the better.
pub fn frozen(scores: &mut [f64], k: usize) -> impl Iterator<Item = usize> {
    debug_assert!(scores.iter().all(|score| score.is_finite()));
    enforce_partial_order(scores);
    let (threshold, mut frozen_ties) = key_of_rank(scores, scores.len() - k);
    scores.iter().enumerate().filter_map(move |(index, &score)| {
        let frozen_tie = key(score) == threshold && frozen_ties > 0;
        frozen_ties -= usize::from(frozen_tie);
        (frozen_tie || key(score) < threshold).then_some(index)
    })
}

/// Makes the `k` best scores those of the heaviest rows. Row i has the weight 2^(the 1s of i), and
/// the scores decide only within the weight that `k` cuts through.
pub fn put_weight_first(scores: &mut [f64], k: usize) {
    let at_least = |ones| (0..scores.len()).filter(|index| index.count_ones() >= ones).count();
    let cut = (1..usize::BITS).take_while(|&ones| at_least(ones) >= k).last().unwrap_or(0);
    for (index, score) in scores.iter_mut().enumerate() {
        if index.count_ones() != cut {
            *score = if index.count_ones() > cut { f64::MAX } else { f64::MIN };
        }
    }
}

/// On every symmetric channel, a position gets no worse when a 0 of its index becomes a 1 or a 1
/// moves up. Rounding and merging can upset that between near ties, so each score is raised to
/// those just below it in the order. They all come earlier, so one pass is enough.
fn enforce_partial_order(scores: &mut [f64]) {
    for index in 1..scores.len() {
        // The 1s that can move down a place; the lowest bit moves out.
        let mut movable = index & !(index << 1);
        while movable != 0 {
            let bit = 1_usize << movable.trailing_zeros();
            movable ^= bit;
            let below = scores[index - bit + bit / 2];
            if below > scores[index] {
                scores[index] = below;
            }
        }
    }
}

/// An integer that sorts as the score does. Adding zero makes −0 and +0 one key.
fn key(score: f64) -> u64 {
    let bits = (score + 0.0).to_bits();
    if score < 0.0 { !bits } else { bits | 1 << 63 }
}

/// The key at place `rank` in rising order, and how many equal keys come before that place.
/// A radix selection, since a copy to sort would take another 128 MiB at N = 2^24.
fn key_of_rank(scores: &[f64], mut rank: usize) -> (u64, usize) {
    let mut prefix = 0;
    for shift in (0..u64::BITS).step_by(8).rev() {
        let mut counts = [0_usize; 256];
        for &score in scores {
            let digits = key(score) >> shift;
            if digits >> 8 == prefix {
                counts[usize::from(digits as u8)] += 1;
            }
        }
        let mut digit = 0;
        while rank >= counts[digit] {
            rank -= counts[digit];
            digit += 1;
        }
        prefix = prefix << 8 | digit as u64;
    }
    (prefix, rank)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn any_scores_give_the_set_that_sorting_gives() {
        // `low` is at most as reliable as `high` if no prefix of its index has more 1s.
        let precedes = |low: usize, high: usize| {
            (0..6).all(|shift| (low >> shift).count_ones() <= (high >> shift).count_ones())
        };
        for seed in 1..20 {
            let scores: Vec<f64> =
                (0..64).map(|i| f64::from(i * i * seed % 23 + i / 2 - 30) / 3.0).collect();
            let raised = |high| {
                let below = (0..64).filter(|&low| precedes(low, high));
                below.map(|low| scores[low]).fold(f64::MIN, f64::max)
            };
            let mut order: Vec<usize> = (0..64).collect();
            order.sort_by(|&a, &b| raised(a).total_cmp(&raised(b)));
            for k in 1..=64 {
                let mut expected = order[..64 - k].to_vec();
                expected.sort_unstable();
                assert!(frozen(&mut scores.clone(), k).eq(expected), "{seed}, {k}");
            }
        }
    }
}
