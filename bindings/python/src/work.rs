//! Running without the GIL, on several threads, until Ctrl-C.

use pyo3::{exceptions::PyRuntimeError, prelude::*};
use std::{
    ops::Range,
    panic::{AssertUnwindSafe, catch_unwind},
    slice::ChunksMut,
    sync::{Mutex, MutexGuard, PoisonError, mpsc},
    thread,
    time::{Duration, Instant},
};

/// A look for Ctrl-C needs the GIL, which a busy Python thread gives up only after 5 ms.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
/// LLRs times paths in a piece: about 100 µs, which is worth starting a thread for.
const PIECE_COST: usize = 1 << 18;
/// The most frames that a decoder takes side by side.
const GROUP: usize = 16;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Coders that no call is using. Each thread takes its own, so a Python object can be shared.
pub struct Pool<W>(Mutex<Vec<W>>);

impl<W> Default for Pool<W> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<W> Pool<W> {
    /// Lends an idle coder to `work`, or else a new one.
    pub fn lend<R>(
        &self,
        make: impl FnOnce() -> PyResult<W>,
        work: impl FnOnce(&mut W) -> PyResult<R>,
    ) -> PyResult<R> {
        let idle = lock(&self.0).pop();
        let mut coder = idle.map_or_else(make, Ok)?;
        let result = work(&mut coder);
        lock(&self.0).push(coder);
        result
    }
}

/// How a call's frames are cut into pieces, between which threads share and Ctrl-C is seen.
#[derive(Clone, Copy)]
pub struct Pieces {
    frames: usize,
    step: usize,
}

impl Pieces {
    /// `cost` is a frame's length times its paths or passes.
    pub fn new(frames: usize, cost: usize) -> Self {
        let step = PIECE_COST / cost.max(1);
        Self { frames, step: if step < GROUP { step.max(1) } else { step - step % GROUP } }
    }

    /// Each piece's part of a result that has `width` values for a frame.
    pub fn of<T>(self, values: &mut [T], width: usize) -> ChunksMut<'_, T> {
        values.chunks_mut((self.step * width).max(1))
    }

    /// Calls `work` with the frames of each piece and its item of `outputs`.
    pub fn run<O>(
        self,
        py: Python<'_>,
        threads: usize,
        outputs: impl Iterator<Item = O> + Send,
        work: impl Fn(Range<usize>, O) -> PyResult<()> + Sync,
    ) -> PyResult<()> {
        let Self { frames, step } = self;
        let ranges = (0..frames).step_by(step).map(|first| first..frames.min(first + step));
        let (count, mut pieces) = (ranges.len(), ranges.zip(outputs));
        if count <= 1 {
            let only = || pieces.try_for_each(|(frames, output)| work(frames, output));
            return py.detach(|| guarded(only));
        }
        let queue = Mutex::new(pieces);
        let next = || {
            let piece = lock(&queue).next();
            piece.map(|(frames, output)| guarded(|| work(frames, output)))
        };
        py.detach(|| share(threads.min(count), &next))
    }
}

/// Calls `next` on `threads` threads, this one included, until it gives `None` or an error.
fn share(threads: usize, next: &(dyn Fn() -> Option<PyResult<()>> + Sync)) -> PyResult<()> {
    let failure = Mutex::new(None);
    let fail = |error| {
        lock(&failure).get_or_insert(error);
    };
    let advance = || {
        let is_going = lock(&failure).is_none();
        is_going && next().map(|result| result.map_err(fail)).is_some()
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no more threads, those that started do the work.
            if thread::Builder::new().spawn_scoped(scope, || while advance() {}).is_err() {
                break;
            }
        }
        let mut looked = Instant::now();
        while advance() {
            if looked.elapsed() >= SIGNAL_INTERVAL {
                check_signals().unwrap_or_else(fail);
                looked = Instant::now();
            }
        }
    });
    lock(&failure).take().map_or(Ok(()), Err)
}

/// Waits for work that cannot be cut into pieces. After Ctrl-C it runs to its end unheeded.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(guarded(work))))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(result) => return result,
                Err(_) => check_signals()?,
            }
        }
    })
}

/// Runs Python's signal handlers, from a thread that has released the GIL.
pub fn check_signals() -> PyResult<()> {
    // A daemon thread may get here while the interpreter shuts down.
    #[allow(clippy::redundant_closure_for_method_calls, reason = "the path has one lifetime only")]
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}

/// No input should cause a panic. If a bug does, `except Exception` can still catch it.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(PyRuntimeError::new_err("polar_fec has a bug; please report it")))
}
