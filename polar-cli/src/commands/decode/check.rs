//! Puts the input to `polar-check`, and prints its doubt.

use super::lookalike::Head;
use crate::commands::stream::Frames;
use crate::frames::RawType;
use crate::terminal::note;
use polar_check::{Bytes, Doubt, Watch};
use std::time::{Duration, Instant};

/// How long a live input may take to show what is wrong with it.
const PATIENCE: Duration = Duration::from_secs(2);

pub struct Check {
    watch: Watch,
    /// Present if the input is raw LLRs, with the values in a frame.
    raw: Option<(RawType, usize)>,
    /// When to judge what has come so far, if the input may never end.
    deadline: Option<Instant>,
}

impl Check {
    pub fn new(watch: Watch, raw: Option<(RawType, usize)>, is_live: bool) -> Self {
        Self { watch, raw, deadline: is_live.then(|| Instant::now() + PATIENCE) }
    }

    /// Has the watch judge the input, together with its first bytes if it is raw.
    pub fn ask<L>(
        &mut self,
        input: &Frames<L>,
        judge: impl FnOnce(&mut Watch, &dyn Bytes) -> Option<Doubt>,
    ) -> Option<Doubt> {
        match self.raw {
            Some((raw_type, length)) => {
                judge(&mut self.watch, &Head { raw_type, length, bytes: input.source.head() })
            }
            None => judge(&mut self.watch, &()),
        }
    }

    pub fn observe<L: Copy + Into<f32>>(
        &mut self,
        input: &Frames<L>,
        llrs: &[L],
        syndromes: &[u8],
    ) {
        warn(input, self.ask(input, |watch, bytes| watch.observe(llrs, syndromes, bytes)));
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.deadline = Some(Instant::now() + PATIENCE);
            self.finish(input);
        }
    }

    pub fn finish<L>(&mut self, input: &Frames<L>) {
        warn(input, self.ask(input, Watch::finish));
    }
}

fn warn<L>(input: &Frames<L>, doubt: Option<Doubt>) {
    if let Some(doubt) = doubt {
        note(format_args!("warning: {}: {doubt}", input.name));
    }
}
