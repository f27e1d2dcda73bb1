//! The chains against known answers and a plain encoder, and their decoders over noisy channels.

mod blind;
mod fit;
mod known_answers;
mod link;
mod misuse;
mod scrambling;
mod sizes;
mod small_blocks;
mod soft_bits;
mod verdicts;
