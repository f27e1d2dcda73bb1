//! The plan's schedule as the table that the shader loops over.
//!
//! A table compiles at once, where straight-line shaders take drivers minutes.

use crate::Code;
use polar_code::plan::{Operation, Plan, Pruning, Step};

/// Mesa's software device leaves every loop, without a word, once a thread has made 65,535
/// iterations in all.
const ITERATIONS_PER_PASS: usize = 60_000;
/// An upper bound on the iterations that a row costs besides its items. Mesa counts one for each
/// loop in the shader, taken or not.
const ITERATIONS_PER_ROW: usize = 8;

/// What the threads do with each item of a row. `decode.wgsl` has a constant for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Opcode {
    F,
    G,
    G0R,
    Combine,
    Combine0R,
    Frozen,
    Info,
    P01,
    Repetition,
    Pack,
    Transform,
    Gather,
    EndPass,
}

impl Opcode {
    /// An upper bound on the loop iterations that one item costs.
    fn iterations(self) -> usize {
        if matches!(self, Self::Pack | Self::Gather) { 36 } else { 1 }
    }
}

/// Items `first..end`, which are independent of each other, and then a barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    opcode: Opcode,
    /// The node's first position in β. For `EndPass`, the number of passes before this one.
    start: u32,
    /// The node's length. For `Pack` and `Transform`, the length up to which they transform.
    len: u32,
    first: u32,
    end: u32,
}

impl Row {
    fn new(opcode: Opcode, start: usize, len: usize, items: usize) -> Self {
        Self { opcode, start: start as u32, len: len as u32, first: 0, end: items as u32 }
    }

    /// The fields of the shader's `Row`.
    pub fn words(&self) -> [u32; 5] {
        [self.opcode as u32, self.start, self.len, self.first, self.end]
    }
}

/// The rows that turn a frame's LLRs into its packed message.
pub fn rows(code: &Code) -> Vec<Row> {
    let mut rows = Vec::new();
    for Step { operation, start, len } in Plan::new(code, Pruning::WithoutSpc).schedule() {
        let (opcode, items) = match operation {
            Operation::F => (Opcode::F, len / 2),
            Operation::G => (Opcode::G, len / 2),
            Operation::G0R => (Opcode::G0R, len / 2),
            Operation::Combine => (Opcode::Combine, len / 2),
            Operation::Combine0R => (Opcode::Combine0R, len / 2),
            Operation::P01 => (Opcode::P01, len / 2),
            Operation::Frozen => (Opcode::Frozen, len),
            Operation::Info => (Opcode::Info, len),
            Operation::Repetition => {
                // Summing by halves rounds as SC does. The last addition is the leaf's own.
                let halvings = (2..=len.ilog2()).rev().map(|log| 1 << log);
                rows.extend(halvings.map(|len| Row::new(Opcode::G0R, start, len, len / 2)));
                (Opcode::Repetition, len)
            }
            Operation::Spc | Operation::ZeroSpc | Operation::RSpc | Operation::RepSpc => {
                unreachable!("the plan was pruned without SPC nodes")
            }
        };
        rows.push(Row::new(opcode, start, len, items));
    }

    let words = code.n().div_ceil(32);
    if code.is_systematic() {
        rows.push(Row::new(Opcode::Pack, 0, 1, words));
    } else {
        rows.push(Row::new(Opcode::Pack, 0, 32, words));
        let spans = (1..=words.ilog2()).map(|log| 1 << log);
        rows.extend(spans.map(|len| Row::new(Opcode::Transform, 0, len, words / 2)));
    }
    rows.push(Row::new(Opcode::Gather, 0, 0, code.k().div_ceil(32)));
    rows
}

/// Cuts the table, within a row if need be, into passes that stay within Mesa's cap.
pub fn bounded_passes(rows: &[Row], threads: usize) -> Vec<Vec<Row>> {
    let mut passes = Vec::new();
    let (mut pass, mut budget) = (Vec::new(), ITERATIONS_PER_PASS);
    for &(mut row) in rows {
        while row.first < row.end {
            let cost = row.opcode.iterations();
            let affordable = budget.saturating_sub(ITERATIONS_PER_ROW) / cost;
            let rounds = ((row.end - row.first) as usize).div_ceil(threads).min(affordable);
            if rounds == 0 {
                passes.push(whole_pass(std::mem::take(&mut pass), passes.len()));
                budget = ITERATIONS_PER_PASS;
                continue;
            }
            let end = row.end.min(row.first + (rounds * threads) as u32);
            pass.push(Row { end, ..row });
            row.first = end;
            budget -= ITERATIONS_PER_ROW + rounds * cost;
        }
    }
    passes.push(whole_pass(pass, passes.len()));
    passes
}

/// Ends a pass with the row that counts it, so that the host can tell if it was cut short.
pub fn whole_pass(mut rows: Vec<Row>, earlier_passes: usize) -> Vec<Row> {
    rows.push(Row::new(Opcode::EndPass, earlier_passes, 0, 1));
    rows
}

/// An upper bound on the loop iterations that a pass costs one thread.
pub fn iterations(pass: &[Row], threads: usize) -> usize {
    let rounds = |row: &Row| ((row.end - row.first) as usize).div_ceil(threads);
    pass.iter().map(|row| ITERATIONS_PER_ROW + rounds(row) * row.opcode.iterations()).sum()
}
