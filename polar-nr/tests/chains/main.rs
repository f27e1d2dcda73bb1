//! The chains against known answers and a plain encoder, and their decoders over noisy channels.

mod known_answers;
mod link;
mod misuse;
mod sizes;
mod small_blocks;
mod soft_bits;
mod verdicts;
