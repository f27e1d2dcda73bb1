//! The reliability of each position of u: −log₂ of the probability that successive cancellation
//! decides it wrongly.

use super::density::Density;

/// A node whose length times its error probability is below this has only very good positions.
const PERFECT: f64 = 1e-7;
/// A node whose length times its correlation is below this has no position that errs under 38%.
const USELESS: f64 = 0.05;

/// The reliabilities of the `key_len` positions of u that are not always 0.
pub fn of_positions(key_len: usize, crossover: f64) -> Vec<f32> {
    let (noisy, known) = (Density::hard_decision(crossover), Density::known());
    let mut reliabilities = vec![0.0; key_len];
    let root =
        Node { len: key_len.next_power_of_two(), head: &noisy, count: key_len, tail: &known };
    root.rate(&mut reliabilities);
    reliabilities
}

/// log₂ x, exact at powers of two and linear between them. Unlike `f64::log2`, it is the same
/// everywhere.
pub fn log2(x: f64) -> f32 {
    (x.to_bits() as f64 / (1_u64 << 52) as f64 - 1023.0) as f32
}

fn reliability(error_probability: f64) -> f32 {
    (-log2(error_probability)).max(1.0)
}

/// A node's `len` inputs: `count` of `head`, and the rest of `tail`. At the root those are the key
/// and the zeros after it, and pairing the halves leaves each child two such runs again.
#[derive(Clone, Copy)]
struct Node<'a> {
    len: usize,
    head: &'a Density,
    count: usize,
    tail: &'a Density,
}

impl Node<'_> {
    /// Rates the node's first positions, as many as there are `reliabilities`.
    fn rate(self, reliabilities: &mut [f32]) {
        let Self { len, head, count, .. } = self;
        let tail = (count < len).then_some(self.tail);
        let greatest = |measure: fn(&Density) -> f64| measure(head).max(tail.map_or(0.0, measure));
        let error_probability = greatest(Density::error_probability);
        if error_probability * (len as f64) < PERFECT {
            return extrapolate(reliability(error_probability), len, reliabilities);
        }
        if greatest(Density::correlation) * (len as f64) < USELESS {
            return reliabilities.fill(1.0);
        }
        if len == 2 {
            let other = tail.unwrap_or(head);
            let errors = [head.f(other).error_probability(), head.g_error_probability(other)];
            return reliabilities.copy_from_slice(&errors.map(reliability)[..reliabilities.len()]);
        }

        let half = len / 2;
        for (part, step) in reliabilities.chunks_mut(half).zip([Density::f, Density::g]) {
            let (head, count, tail) = match tail {
                None => (step(head, head), half, None),
                Some(tail) if count > half => {
                    (step(head, head), count - half, Some(step(head, tail)))
                }
                Some(tail) => (step(head, tail), count, (count < half).then(|| step(tail, tail))),
            };
            Node { len: half, head: &head, count, tail: tail.as_ref().unwrap_or(&head) }.rate(part);
        }
    }
}

/// In a very good node, F doubles the error probability and G gives about 16 times its square.
/// That is close enough for positions that only the last rounds disclose.
fn extrapolate(reliability: f32, len: usize, reliabilities: &mut [f32]) {
    if len == 1 {
        return reliabilities.fill(reliability);
    }
    let children = [reliability - 1.0, 2.0 * reliability - 4.0];
    for (part, child) in reliabilities.chunks_mut(len / 2).zip(children) {
        extrapolate(child, len / 2, part);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The LLR of each position, when all bits before it are rightly decided as 0.
    fn min_sum(llrs: &[i32]) -> Vec<i32> {
        if llrs.len() == 1 {
            return llrs.to_vec();
        }
        let (low, high) = llrs.split_at(llrs.len() / 2);
        let child = |step: fn(i32, i32) -> i32| {
            min_sum(&low.iter().zip(high).map(|(&a, &b)| step(a, b)).collect::<Vec<_>>())
        };
        [child(|a, b| (a * b).signum() * a.abs().min(b.abs())), child(|a, b| a + b)].concat()
    }

    #[test]
    fn reliabilities_are_those_of_every_error_pattern() {
        let crossover = 0.05_f64;
        for key_len in [4_usize, 7, 9, 10, 12, 13, 16] {
            let mut errors = vec![0.0; key_len];
            for pattern in 0..1_i32 << key_len {
                let mut llrs: Vec<i32> =
                    (0..key_len).map(|at| 1 - 2 * (pattern >> at & 1)).collect();
                let chance = |&llr: &i32| if llr < 0 { crossover } else { 1.0 - crossover };
                let probability: f64 = llrs.iter().map(chance).product();
                llrs.resize(key_len.next_power_of_two(), 1000);
                for (error, llr) in errors.iter_mut().zip(min_sum(&llrs)) {
                    *error += probability * f64::from(1 - llr.signum()) / 2.0;
                }
            }
            for (at, (ours, error)) in
                of_positions(key_len, crossover).iter().zip(errors).enumerate()
            {
                assert!((ours + log2(error)).abs() < 1e-4, "{key_len}, {at}: {ours} for {error}");
            }
        }
    }
}
