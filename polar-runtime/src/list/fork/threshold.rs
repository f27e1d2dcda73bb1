//! The fork of a long list, where sorting would cost more than all the rest.
//!
//! Bisection finds the metric that parts the best L candidates from the others. A first candidate
//! on the good side stays in its slot. Each second one there takes the slot of a first one that
//! lost. Most paths thus stay, and only the few replaced slots are copied.

use crate::{
    list::{
        metrics::{contested, vacant},
        shape::{Fork, Shape, one_row_a_register},
        slot::{SlotLlr, repeat_byte},
    },
    simd::{
        Register, outlined,
        plain::{gather, lanes, lanes_mut, recast, recast_mut},
        shuffle::{
            Integers, ListIsa, Medium, Short, constant, pattern, permute_by_lookups, splat_8,
        },
    },
};
use core::{marker::PhantomData, slice};

/// The most paths in a list. A byte numbers them.
pub const MAX_PATHS: usize = 256;

/// One frame whose row is up to `COLUMNS` times 64 bytes.
pub struct Threshold<L, I, const COLUMNS: usize>(PhantomData<(L, I)>);

impl<L: SlotLlr, I: ListIsa, const COLUMNS: usize> Shape for Threshold<L, I, COLUMNS> {
    type Isa = I;
    type Llr = L;
    type Register = I::Long;
    type Row = [Self::Register; COLUMNS];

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
        if let Some(found) = Integers::permute(row, *origins, L::SLOT) {
            return found;
        }
        outlined!(origins.isa(), |row, origins| {
            let (isa, mut found) = (origins.isa(), [*origins]);
            let halves = recast_mut::<I::Medium, _>(&mut found);
            // The lookups grow with the square of the row. Past two columns, plain loads win.
            if const { I::Short::SHUFFLES }
                && let Ok(&table) = <&[I::Medium; 4]>::try_from(recast(row))
            {
                let within = constant(isa, pattern!(|byte| byte % L::SLOT));
                for half in halves {
                    *half = permute_by_lookups(table, repeat_byte::<L, _>(*half, 0).or(within));
                }
                return found[0];
            }
            let origins = lanes::<L::Slot, _>(slice::from_ref(origins)).chunks_exact(32 / L::SLOT);
            for (half, origins) in halves.iter_mut().zip(origins) {
                let mut pieces = [splat_8::<I::Short>(isa, 0); 2];
                for (piece, origins) in pieces.iter_mut().zip(origins.chunks_exact(16 / L::SLOT)) {
                    let mut slots = [*piece];
                    gather(lanes(row), origins, lanes_mut(&mut slots));
                    // Piece by piece, or LLVM would do all the loads first, and run out of registers.
                    *piece = core::hint::black_box(slots[0]);
                }
                *half = Medium::from_ends(pieces[0], pieces[1]);
            }
            found[0]
        })
    }

    #[inline(always)]
    fn fork(size: usize, rows: Fork<Self::Register>, may_skip: bool) -> Option<usize> {
        let Fork { metrics, seconds, is_second, parents } = rows;
        outlined!(seconds[0].isa(), |metrics, seconds, parents| {
            let seconds = &seconds[..metrics.len()];
            let bounds = contested::<Self>(size, metrics, seconds);
            let bounds = [0, Self::SLOTS].map(|slot| lanes::<L::Slot, _>(&bounds)[slot].into());
            if may_skip && bounds[0] >= bounds[1] {
                return None;
            }
            let threshold = threshold::<Self>(metrics, seconds, bounds);
            let count = replacements::<Self>(metrics, seconds, threshold, parents);
            is_second.fill(splat_8(seconds[0].isa(), 0));
            let (metrics, seconds) = (lanes_mut::<L::Slot, _>(metrics), lanes(seconds));
            for (to, from) in moves::<Self>(parents, count) {
                metrics[to] = seconds[from];
                lanes_mut::<u8, _>(is_second)[to * L::SLOT..][..L::SLOT].fill(0xFF);
            }
            Some(count)
        })
    }

    /// The parents are `count` slot numbers in each row: the slots that changed, and where each
    /// took its path from. No slot is both, so the order does not matter.
    #[inline(always)]
    fn follow(parents: &[Self::Register], count: usize, rows: &mut [Self::Register]) {
        let mut rows = lanes_mut::<L::Slot, _>(rows);
        while let Some(row) = rows.split_off_mut(..parents.len() / 2 * Self::SLOTS) {
            for (to, from) in moves::<Self>(parents, count) {
                row[to] = row[from];
            }
        }
    }
}

#[inline(always)]
fn moves<X: Shape>(parents: &[X::Register], count: usize) -> impl Iterator<Item = (usize, usize)> {
    let (to, from) = lanes::<u8, _>(parents).split_at(size_of_val(parents) / 2);
    to[..count].iter().zip(from).map(|(&to, &from)| (to.into(), from.into()))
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
    // Paths crowd just below the worst, and few are replaced. So the first cut is 7/8 up.
    let mut cut = between::<X>(between::<X>(between::<X>(low, high), high), high);
    if high as usize == vacant::<X::Llr>(0) {
        // While slots are vacant, usually every other candidate survives, so try that first.
        cut = high - 1;
    }
    while low < high {
        let (bound, mut count) = (X::Llr::splat(firsts[0].isa(), cut as usize), 0);
        for (&first, &second) in firsts.iter().zip(seconds) {
            count += at_most::<X>(first, bound).signs_i8().count_ones();
            count += at_most::<X>(second, bound).signs_i8().count_ones();
        }
        if count == wanted {
            return cut;
        }
        // A branch here would be a coin toss.
        (low, high) = core::hint::select_unpredictable(count < wanted, (cut + 1, high), (low, cut));
        cut = between::<X>(low, high);
    }
    high
}

/// A metric from `low` to just below `high`, all given by their bits. It is their mean, unless a
/// vacant slot makes that infinite.
#[inline(always)]
fn between<X: Shape>(low: u32, high: u32) -> u32 {
    let mean = (0.5 * f32::from_bits(low) + 0.5 * f32::from_bits(high)).to_bits();
    if !X::Llr::IS_INTEGER && (low..high).contains(&mean) { mean } else { low.midpoint(high) }
}

/// Pairs the first candidates above the `threshold` with the second ones below it, and counts them.
#[inline(always)]
fn replacements<X: Shape>(
    firsts: &[X::Register],
    seconds: &[X::Register],
    threshold: u32,
    parents: &mut [X::Register],
) -> usize {
    let bound = X::Llr::splat(firsts[0].isa(), threshold as usize);
    let (to, from) = lanes_mut::<u8, _>(parents).split_at_mut(size_of_val(firsts));
    let losers = list_slots::<X>(
        firsts,
        to,
        0,
        #[inline(always)]
        |first| !at_most::<X>(first, bound).signs_i8(),
    );
    let winners = list_slots::<X>(
        seconds,
        from,
        0,
        #[inline(always)]
        |second| !at_most::<X>(bound, second).signs_i8(),
    );
    // Candidates at the threshold itself make up the difference.
    let (row, fewer) = if losers < winners { (firsts, to) } else { (seconds, from) };
    list_slots::<X>(
        row,
        fewer,
        losers.min(winners),
        #[inline(always)]
        |metrics| X::Llr::equal(metrics, bound).signs_i8(),
    );
    losers.max(winners)
}

#[inline(always)]
fn at_most<X: Shape>(a: X::Register, b: X::Register) -> X::Register {
    X::Llr::equal(X::Llr::max(a, b), b)
}

/// Lists the slots of a `row` for whose bytes `is_wanted` sets its bits, with no branch on any.
/// They go behind the first `count` of `numbers`, and it gives the new count.
#[inline(always)]
fn list_slots<X: Shape>(
    row: &[X::Register],
    numbers: &mut [u8],
    mut count: usize,
    is_wanted: impl Fn(X::Register) -> u64,
) -> usize {
    // A slot needs one of its bits, so two columns share a word: the first has the even bits.
    let lowest_bits = u64::MAX / ((1 << X::Llr::SLOT) - 1);
    for (pair, &[even, odd]) in row.as_chunks().0.iter().enumerate() {
        let bits = is_wanted(even) & lowest_bits | is_wanted(odd) & lowest_bits << 1;
        for (at, byte) in bits.to_le_bytes().into_iter().enumerate() {
            let first = 2 * X::SLOTS * pair + 8 / X::Llr::SLOT * at;
            let slots = const { &slots_of_bytes::<X>() }[usize::from(byte)];
            // A row has room for twice as many numbers as it has slots.
            numbers[count..][..8]
                .copy_from_slice(&(slots + u64::from_ne_bytes([first as u8; 8])).to_le_bytes());
            count += byte.count_ones() as usize;
        }
    }
    count
}

/// For each byte of such a word, the slots that it names, one in each byte from the lowest.
const fn slots_of_bytes<X: Shape>() -> [u64; 256] {
    let (mut table, mut byte) = ([0; 256], 1_usize);
    while byte < table.len() {
        let bit = byte.trailing_zeros() as usize;
        table[byte] =
            table[byte & (byte - 1)] << 8 | (bit % 2 * X::SLOTS + bit / X::Llr::SLOT) as u64;
        byte += 1;
    }
    table
}
