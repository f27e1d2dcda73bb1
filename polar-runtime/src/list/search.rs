//! Which decoders are tried on a frame, in which order, and beside which other frames.

use super::{
    candidates::Candidates,
    pass::{self, EIGHT, FinalLists, Kernel, ListLane, MAX_FRAMES, Pass},
    recount,
    shape::BLOCK,
    tree::Tree,
};
use crate::backend::Cpu;
use bytemuck::cast_slice_mut;

/// The longest code that gains from batches. Past it their rows leave the cache.
const MAX_BATCHED_N: usize = 4096;
/// Each adaptive step has this many times the paths of the one before.
const GROWTH: usize = 4;

/// The caller's frames, by number. Whatever it last saw of a frame is that frame's result.
pub trait Frames<L> {
    /// Decodes a frame by successive cancellation, and says whether that passes.
    fn passes_sc(&mut self, frame: usize) -> bool;
    /// A frame's N LLRs, in natural order.
    fn llrs(&mut self, frame: usize) -> &[L];
    /// Takes a frame's list, and says whether any of it passes.
    fn passes_list(&mut self, frame: usize, list: &Candidates) -> bool;
}

/// What a search works in. Each part starts on a cache line.
pub struct Memory<'a> {
    /// [`Search::memory_bytes`].
    pub single: &'a mut [u8],
    /// [`Search::batch_bytes`], if there are batches.
    pub batch: &'a mut [u8],
}

/// The decoders to try on a frame, until one passes.
#[derive(Clone, Copy)]
pub struct Search<L> {
    tries_sc: bool,
    /// Whether a path that passes is surely right, so that its metric needs no [`recount`].
    trusts_verdict: bool,
    /// Each list's size and kernel. From 8 to 256 there are four at most.
    lists: [Option<(usize, Kernel<L>)>; 4],
}

/// A pass that a frame still needs.
#[derive(Clone, Copy)]
struct Attempt {
    /// Which of the lists.
    step: usize,
    recounts: bool,
}

const FIRST: Attempt = Attempt { step: 0, recounts: false };

/// Enough LLRs of either type for the memory of a list of `size`.
#[must_use]
pub const fn any_memory_len(n: usize, size: usize) -> usize {
    let (bytes, floats) =
        (Search::<i8>::memory_bytes(n, size), Search::<f32>::memory_bytes(n, size) / 4);
    if bytes > floats { bytes } else { floats }
}

impl<L: ListLane> Search<L> {
    /// SC alone.
    pub const SC: Self = Self { tries_sc: true, trusts_verdict: true, lists: [None; 4] };

    /// One list of `size`, after SC if it `tries_sc`.
    pub const fn one_list(size: usize, tries_sc: bool, trusts_verdict: bool) -> Self {
        let lists = [Some((size, pass::single(size))), None, None, None];
        Self { tries_sc, trusts_verdict, lists }
    }

    /// SC, and then ever longer lists up to `size`. They start at 8, since a list of 2 or 4
    /// takes nearly as long for one frame.
    pub const fn adaptive(size: usize, trusts_verdict: bool) -> Self {
        let (mut lists, mut step, mut paths) = ([None; 4], 0, EIGHT);
        while paths < size {
            lists[step] = Some((paths, pass::single(paths)));
            (step, paths) = (step + 1, GROWTH * paths);
        }
        lists[step] = Some((size, pass::single(size)));
        Self { tries_sc: true, trusts_verdict, lists }
    }

    pub const fn tries_sc(&self) -> bool {
        self.tries_sc
    }

    /// The bytes of a frame that waits for a list, in whole cache lines.
    const fn frame_bytes(n: usize) -> usize {
        (if n < 64 { 64 } else { n }) * size_of::<L>()
    }

    /// The memory for one frame at a time, with lists up to `size`.
    pub const fn memory_bytes(n: usize, size: usize) -> usize {
        Self::frame_bytes(n) + pass::memory_bytes::<L>(n, size, false)
    }

    /// The further memory for batches whose first list has `size`, or 0 if they would gain nothing.
    pub const fn batch_bytes_for(n: usize, size: usize) -> usize {
        if L::IS_INTEGER && size <= EIGHT && BLOCK <= n && n <= MAX_BATCHED_N {
            pass::most_frames(size) * Self::frame_bytes(n) + pass::memory_bytes::<L>(n, size, true)
        } else {
            0
        }
    }

    /// The same for this search.
    pub const fn batch_bytes(&self, n: usize) -> usize {
        match self.lists[0] {
            Some((size, _)) => Self::batch_bytes_for(n, size),
            None => 0,
        }
    }

    /// Decodes `count` frames. Those that need a list wait until they fill a batch.
    ///
    /// Without `BATCHES` they go one by one, and the kernel for batches is not compiled.
    #[inline(always)]
    pub fn decode<const BATCHES: bool>(
        &self,
        (cpu, tree): (Cpu, &Tree),
        Memory { single, batch }: Memory,
        count: usize,
        frames: &mut impl Frames<L>,
    ) {
        let Some((size, _)) = self.lists[0] else {
            return (0..count).for_each(|frame| _ = frames.passes_sc(frame));
        };
        let (room, single) = single.split_at_mut(Self::frame_bytes(tree.n));
        let mut queue =
            Queue { cpu, tree, llrs: cast_slice_mut(room), single, batch, kernel: None };
        let mut capacity = 1;
        if const { BATCHES } && (1..=queue.batch.len()).contains(&self.batch_bytes(tree.n)) {
            capacity = pass::batch_frames(cpu, size);
            let room = queue.batch.split_off_mut(..capacity * Self::frame_bytes(tree.n));
            queue.llrs = cast_slice_mut(room.expect("`batch_bytes` counts it"));
            queue.kernel = const { if BATCHES { L::BATCH_KERNEL } else { None } };
        }

        let (mut waiting, mut len) = ([0; MAX_FRAMES], 0);
        for frame in 0..count {
            if !(self.tries_sc && frames.passes_sc(frame)) {
                queue.llrs[len * tree.n..][..tree.n].copy_from_slice(frames.llrs(frame));
                (waiting[len], len) = (frame, len + 1);
            }
            if len == capacity || (len > 0 && frame + 1 == count) {
                self.decode_waiting(&mut queue, &waiting[..len], frames);
                len = 0;
            }
        }
    }

    /// The first list takes them side by side, and any further pass one by one.
    fn decode_waiting(&self, queue: &mut Queue<L>, waiting: &[usize], frames: &mut dyn Frames<L>) {
        let (cpu, tree, n) = (queue.cpu, queue.tree, queue.tree.n);
        let mut attempts = [Some(FIRST); MAX_FRAMES];
        // A batch takes about as long as two single frames.
        if let (Some(kernel), Some((size, _)), 2..) = (queue.kernel, self.lists[0], waiting.len()) {
            let llrs = &mut queue.llrs[..waiting.len() * n];
            let mut lists = kernel(Pass { cpu, tree, size, recounts: false, llrs }, queue.batch);
            for (at, (&frame, llrs)) in waiting.iter().zip(llrs.chunks_exact(n)).enumerate() {
                attempts[at] = self.judge(FIRST, (cpu, llrs), (&mut lists, at), (frames, frame));
            }
        }
        for (at, &frame) in waiting.iter().enumerate() {
            let llrs = &mut queue.llrs[at * n..][..n.max(BLOCK)];
            while let Some(attempt @ Attempt { step, recounts }) = attempts[at]
                && let Some((size, kernel)) = self.lists[step]
            {
                let mut lists = kernel(Pass { cpu, tree, size, recounts, llrs }, queue.single);
                attempts[at] =
                    self.judge(attempt, (cpu, &llrs[..n]), (&mut lists, 0), (frames, frame));
            }
        }
    }

    /// Shows the caller a frame's list, and gives the pass that the frame needs next.
    #[inline(always)]
    fn judge(
        &self,
        attempt: Attempt,
        (cpu, llrs): (Cpu, &[L]),
        (lists, at): (&mut FinalLists, usize),
        (frames, frame): (&mut dyn Frames<L>, usize),
    ) -> Option<Attempt> {
        let (list, spare) = lists.of(at);
        let passed = frames.passes_list(frame, &list);
        let is_sure = attempt.recounts || (passed && self.trusts_verdict);
        if !is_sure && recount::is_needed(cpu, llrs, &list, spare) {
            return Some(Attempt { recounts: true, ..attempt });
        }
        let step = attempt.step + 1;
        (!passed && step < self.lists.len()).then_some(Attempt { step, recounts: false })
    }
}

/// The frames that wait for a list, and what they are decoded with.
struct Queue<'a, L> {
    cpu: Cpu,
    tree: &'a Tree<'a>,
    llrs: &'a mut [L],
    single: &'a mut [u8],
    batch: &'a mut [u8],
    /// The one for batches.
    kernel: Option<Kernel<L>>,
}
