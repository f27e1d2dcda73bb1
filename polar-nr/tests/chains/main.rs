//! The chains against known answers, and against their own encoders over noisy channels.

mod known_answers;
mod link;
