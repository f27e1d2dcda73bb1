//! The fork of a long list, where sorting would cost more than all the rest.
//!
//! Bisection finds the metric that parts the best L candidates from the others. A first candidate
//! on the good side stays in its slot. Each second one there takes the slot of a first one that
//! lost. Most paths thus stay, and only the few that did not have anything to move.

use crate::{
    list::{
        metrics::contested,
        shape::{Fork, Shape, one_row_a_register},
        slot::SlotLlr,
    },
    simd::{
        Register,
        double::Double,
        outlined,
        plain::{lanes, lanes_mut},
        shuffle::{ListIsa, constant, pattern, splat_8},
    },
};
use core::{marker::PhantomData, slice};

/// The most paths in a list. A byte numbers them.
pub const MAX_PATHS: usize = 256;

/// One frame whose row is up to `COLUMNS` times 64 bytes.
pub struct Selected<L, I, const COLUMNS: usize>(PhantomData<(L, I)>);

/// Slots, by number.
struct Slots {
    /// With room to write eight at once behind any number of them.
    numbers: [u8; MAX_PATHS + 8],
    count: usize,
}

/// The slots that a fork changed, and where each took its path from.
pub struct Moves {
    to: Slots,
    from: Slots,
    columns: usize,
}

impl<L: SlotLlr, I: ListIsa, const COLUMNS: usize> Shape for Selected<L, I, COLUMNS> {
    type Isa = I;
    type Llr = L;
    type Register = Double<I::Medium>;
    type Row = [Self::Register; COLUMNS];
    type Parents = Moves;

    const PATHS: usize = Self::Register::BYTES / L::SLOT;
    const SPARE_BITS: usize = 0;
    const UNROLLS: bool = false;

    one_row_a_register!();

    #[inline(always)]
    fn fill(register: Self::Register) -> Self::Row {
        [register; COLUMNS]
    }

    #[inline(always)]
    fn identity(isa: I, column: usize) -> Self::Register {
        let offsets = constant(isa, pattern!(|byte| if byte % L::SLOT == 0 { byte } else { 0 }));
        L::add(offsets, L::splat(isa, column * Self::Register::BYTES))
    }

    #[inline(always)]
    fn gather(row: &[Self::Register], origins: &Self::Register) -> Self::Register {
        outlined!(origins.isa(), |row, origins| {
            let (row, mut found) = (lanes::<L::Slot, _>(row), [*origins]);
            // A row has a power of two of slots, so the mask spares a check of bounds.
            let last = row.len().checked_sub(1).expect("a row has slots");
            let origins = lanes::<L::Slot, _>(slice::from_ref(origins));
            for (slot, &origin) in lanes_mut(&mut found).iter_mut().zip(origins) {
                *slot = row[(origin.into() as usize / L::SLOT) & last];
            }
            found[0]
        })
    }

    #[inline(always)]
    fn fork(size: usize, rows: Fork<Self::Register>, may_pass: bool) -> Option<Moves> {
        let Fork { metrics, seconds, is_second } = rows;
        outlined!(seconds[0].isa(), |metrics, seconds, is_second| {
            let seconds = &seconds[..metrics.len()];
            let bounds = contested::<Self>(size, metrics, seconds);
            let bounds = [0, Self::SLOTS].map(|slot| lanes::<L::Slot, _>(&bounds)[slot].into());
            if may_pass && bounds[0] >= bounds[1] {
                return None;
            }
            let threshold = threshold::<Self>(metrics, seconds, bounds);
            let moves = replacements::<Self>(metrics, seconds, threshold);
            is_second.fill(splat_8(seconds[0].isa(), 0));
            let (metrics, seconds) = (lanes_mut::<L::Slot, _>(metrics), lanes(seconds));
            for (to, from) in moves.pairs() {
                metrics[to] = seconds[from];
                lanes_mut::<u8, _>(is_second)[to * L::SLOT..][..L::SLOT].fill(0xFF);
            }
            Some(moves)
        })
    }

    #[inline(always)]
    fn follow(moves: &Moves, rows: &mut [Self::Register]) {
        // No slot is both a source and a target, so the order does not matter.
        let mut rows = lanes_mut::<L::Slot, _>(rows);
        while let Some(row) = rows.split_off_mut(..moves.columns * Self::SLOTS) {
            for (to, from) in moves.pairs() {
                row[to] = row[from];
            }
        }
    }
}

/// A metric such that at most L candidates are below it, and at least L are not above it.
#[inline(always)]
fn threshold<X: Shape>(
    firsts: &[X::Register],
    seconds: &[X::Register],
    [mut low, mut high]: [u32; 2],
) -> u32 {
    // The masks are counted by their bytes, of which L slots have as many as a row.
    let wanted = size_of_val(firsts) as u32;
    while low < high {
        let middle = if X::Llr::CLIPS { low.midpoint(high) } else { float_between(low, high) };
        let (bound, mut count) = (X::Llr::splat(firsts[0].isa(), middle as usize), 0);
        for (&first, &second) in firsts.iter().zip(seconds) {
            count += at_most::<X>(first, bound).signs_i8().count_ones();
            count += at_most::<X>(second, bound).signs_i8().count_ones();
        }
        if count == wanted {
            return middle;
        }
        // A branch here would be a coin toss.
        (low, high) =
            core::hint::select_unpredictable(count < wanted, (middle + 1, high), (low, middle));
    }
    high
}

/// A float from `low` to just below `high`, all given by their bits. It is the mean, unless a
/// vacant slot makes that infinite.
#[inline(always)]
fn float_between(low: u32, high: u32) -> u32 {
    let mean = (0.5 * f32::from_bits(low) + 0.5 * f32::from_bits(high)).to_bits();
    if (low..high).contains(&mean) { mean } else { low.midpoint(high) }
}

/// Pairs the first candidates above the `threshold` with the second ones below it.
#[inline(always)]
fn replacements<X: Shape>(
    firsts: &[X::Register],
    seconds: &[X::Register],
    threshold: u32,
) -> Moves {
    let bound = X::Llr::splat(firsts[0].isa(), threshold as usize);
    let mut moves = Moves { to: Slots::NONE, from: Slots::NONE, columns: firsts.len() };
    for (column, (&first, &second)) in firsts.iter().zip(seconds).enumerate() {
        moves.to.extend::<X>(column, !slot_bits::<X>(at_most::<X>(first, bound)));
        moves.from.extend::<X>(column, !slot_bits::<X>(at_most::<X>(bound, second)));
    }
    // Candidates at the threshold itself make up the difference.
    let count = moves.to.count.max(moves.from.count);
    let (fewer, row) =
        if moves.to.count < count { (&mut moves.to, firsts) } else { (&mut moves.from, seconds) };
    for (column, &metrics) in row.iter().enumerate() {
        fewer.extend::<X>(column, slot_bits::<X>(X::Llr::equal(metrics, bound)));
    }
    moves.to.count = count;
    moves
}

#[inline(always)]
fn at_most<X: Shape>(a: X::Register, b: X::Register) -> X::Register {
    X::Llr::equal(X::Llr::max(a, b), b)
}

/// A bit for each slot of a mask.
#[inline(always)]
fn slot_bits<X: Shape>(mask: X::Register) -> u32 {
    if X::Llr::SLOT == 4 {
        return mask.signs_f32() as u32;
    }
    // There is a bit for each byte. Every other one stays, and the gaps close by doubling.
    let mut bits = mask.signs_i8();
    for gap in [1, 2, 4, 8, 16] {
        let kept = bits & (u64::MAX / ((1 << gap) + 1));
        bits = kept | kept >> gap;
    }
    bits as u32
}

/// For each byte, the places of its set bits, a byte for each from the lowest.
static SET_BITS: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 1_usize);
    while byte < table.len() {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

impl Slots {
    const NONE: Self = Self { numbers: [0; MAX_PATHS + 8], count: 0 };

    /// Adds the slots of a column whose `bits` are set, with no branch on any of them.
    #[inline(always)]
    fn extend<X: Shape>(&mut self, column: usize, bits: u32) {
        for eighth in 0..X::SLOTS / 8 {
            let (byte, first) = ((bits >> (8 * eighth)) as u8, column * X::SLOTS + 8 * eighth);
            let numbers = SET_BITS[usize::from(byte)] + u64::from_ne_bytes([first as u8; 8]);
            // No slot comes twice, so there are fewer than all before it.
            self.numbers[self.count % MAX_PATHS..][..8].copy_from_slice(&numbers.to_le_bytes());
            self.count += byte.count_ones() as usize;
        }
    }
}

impl Moves {
    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = self.to.numbers[..self.to.count].iter().zip(&self.from.numbers);
        pairs.map(|(&to, &from)| (to.into(), from.into()))
    }
}
