//! Lends the choice of an instruction set to the plain loops of our other crates.

use crate::{
    Backend, Error,
    backend::{Cpu, on_cpu},
    simd::outlined,
};

/// A back end that this CPU has, for code that the compiler vectorises.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(pub(crate) Cpu);

impl Vectors {
    /// The widest back end.
    #[must_use]
    pub fn detect() -> Self {
        Self(Cpu::detect())
    }

    /// Fails if this CPU lacks `backend`.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Cpu::new(backend).map(Self).ok_or(Error::Unavailable { backend })
    }

    #[must_use]
    pub fn backend(self) -> Backend {
        self.0.backend()
    }

    /// Runs `body`, compiled for this back end as far as it is `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce() -> R) -> R {
        on_cpu!(self.0, |isa| outlined!(isa, |body| body()))
    }
}
