//! The settings, completed and checked against a device's limits, and the sizes that follow.

use crate::{Code, GpuError, GpuMemory, GpuSettings};

/// Every value on the device is one 32-bit word.
pub const WORD_BYTES: usize = 4;

/// The paper's best figure for (1024, 922).
const DEFAULT_THREADS: usize = 128;
/// Fewer threads than a warp only leave lanes idle.
const FEWEST_DEFAULT_THREADS: usize = 32;
/// The paper's throughput levels off below this.
const DEFAULT_FRAMES: usize = 1024;
/// Bounds the default footprint of long codes: 16 MiB of input a dispatch.
const DEFAULT_LLRS_PER_DISPATCH: usize = 1 << 22;
/// The paper finds workgroup memory faster for small dispatches; its results start at this size.
const FEWEST_FRAMES_FOR_GLOBAL: usize = 208;

/// What a device allows.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub threads: usize,
    pub workgroups: usize,
    pub workgroup_bytes: usize,
    pub buffer_bytes: usize,
    /// Whether the driver ends a shader's loops early, as Mesa's software device does.
    pub caps_loops: bool,
}

/// How one code is laid out on one device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub n: usize,
    /// The information positions, those of a CRC included.
    pub k: usize,
    /// The LLRs in a frame.
    pub length: usize,
    pub threads: usize,
    pub frames: usize,
    pub memory: GpuMemory,
}

impl Layout {
    /// `one_pass` says whether a number of threads decodes a frame in one pass of the shader.
    /// Workgroup memory does not outlive a pass.
    pub fn new(
        code: &Code,
        settings: &GpuSettings,
        limits: &Limits,
        one_pass: impl FnOnce(usize) -> bool,
    ) -> Result<Self, GpuError> {
        let (n, k) = (code.n(), code.k());
        let threads = settings.threads_per_frame.unwrap_or_else(|| {
            (n / 2).clamp(FEWEST_DEFAULT_THREADS, DEFAULT_THREADS).min(limits.threads)
        });
        if !(1..=limits.threads).contains(&threads) {
            return Err(GpuError::ThreadsPerFrame { threads, max: limits.threads });
        }
        let frames = settings
            .frames_per_dispatch
            .unwrap_or_else(|| (DEFAULT_LLRS_PER_DISPATCH / n).clamp(1, DEFAULT_FRAMES));
        let mut layout =
            Self { n, k, length: code.length(), threads, frames, memory: GpuMemory::Global };

        if settings.memory == Some(GpuMemory::Workgroup) {
            layout.check_workgroup_memory(limits, one_pass)?;
            layout.memory = GpuMemory::Workgroup;
        } else if settings.memory.is_none()
            && frames < FEWEST_FRAMES_FOR_GLOBAL
            && layout.check_workgroup_memory(limits, one_pass).is_ok()
        {
            layout.memory = GpuMemory::Workgroup;
        }

        let largest = layout.input_bytes().max(layout.global_bytes());
        let max = limits.workgroups.min(limits.buffer_bytes / largest);
        if max == 0 {
            return Err(GpuError::CodeTooLong { n, max_bytes: limits.buffer_bytes });
        }
        if settings.frames_per_dispatch.is_some() && !(1..=max).contains(&frames) {
            return Err(GpuError::FramesPerDispatch { frames, max });
        }
        Ok(Self { frames: frames.min(max), ..layout })
    }

    fn check_workgroup_memory(
        &self,
        limits: &Limits,
        one_pass: impl FnOnce(usize) -> bool,
    ) -> Result<(), GpuError> {
        let (needed, available) = (self.state_bytes(), limits.workgroup_bytes);
        if needed > available {
            Err(GpuError::WorkgroupMemory { needed, available })
        } else if limits.caps_loops && !one_pass(self.threads) {
            Err(GpuError::LoopLimit { threads: self.threads })
        } else {
            Ok(())
        }
    }

    /// A frame's LLRs.
    pub fn input_bytes(&self) -> usize {
        self.length * WORD_BYTES
    }

    /// A frame's α and β.
    fn state_bytes(&self) -> usize {
        2 * self.n * WORD_BYTES
    }

    /// A frame's share of global memory for α and β.
    pub fn global_bytes(&self) -> usize {
        if self.memory == GpuMemory::Global { self.state_bytes() } else { 0 }
    }

    /// A frame's result: the serial number of its last whole pass, then the packed message.
    pub fn result_bytes(&self) -> usize {
        (1 + self.k.div_ceil(32)) * WORD_BYTES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least that WebGPU guarantees.
    const SMALL_DEVICE: Limits = Limits {
        threads: 256,
        workgroups: 65_535,
        workgroup_bytes: 16 << 10,
        buffer_bytes: 128 << 20,
        caps_loops: false,
    };

    fn layout(n: usize, settings: &GpuSettings, limits: &Limits) -> Result<Layout, GpuError> {
        Layout::new(&Code::from_frozen(n, [0]).unwrap(), settings, limits, |threads| threads > 1)
    }

    #[test]
    fn defaults_fit_a_small_device_at_every_length() {
        for n in (1..=24).map(|log| 1 << log) {
            let layout = layout(n, &GpuSettings::new(), &SMALL_DEVICE).unwrap();
            assert!((1..=SMALL_DEVICE.buffer_bytes).contains(&(layout.frames * 8 * n)), "N = {n}");
        }
    }

    #[test]
    fn workgroup_memory_is_chosen_for_small_dispatches_that_can_use_it() {
        let memory = |n, frames, threads, caps_loops| {
            let settings =
                GpuSettings::new().frames_per_dispatch(frames).threads_per_frame(threads);
            layout(n, &settings, &Limits { caps_loops, ..SMALL_DEVICE }).unwrap().memory
        };
        assert_eq!(memory(2048, 64, 128, true), GpuMemory::Workgroup);
        assert_eq!(memory(2048, 208, 128, true), GpuMemory::Global);
        assert_eq!(memory(4096, 64, 128, true), GpuMemory::Global);
        assert_eq!(memory(2048, 64, 1, true), GpuMemory::Global);
        assert_eq!(memory(2048, 64, 1, false), GpuMemory::Workgroup);
    }

    #[test]
    fn what_is_past_a_limit_is_refused() {
        let error = |n, settings, limits| layout(n, &settings, &limits).unwrap_err();
        let (new, small) = (GpuSettings::new, SMALL_DEVICE);
        for threads in [0, 257, usize::MAX] {
            let expected = GpuError::ThreadsPerFrame { threads, max: 256 };
            assert_eq!(error(1024, new().threads_per_frame(threads), small), expected);
        }
        for (n, frames, max) in [(8, 0, 65_535), (8, 65_536, 65_535), (1024, usize::MAX, 16_384)] {
            let settings = new().frames_per_dispatch(frames).memory(GpuMemory::Global);
            assert_eq!(error(n, settings, small), GpuError::FramesPerDispatch { frames, max });
        }
        let workgroup = new().memory(GpuMemory::Workgroup);
        assert_eq!(
            error(4096, workgroup.clone(), small),
            GpuError::WorkgroupMemory { needed: 32 << 10, available: 16 << 10 }
        );
        assert_eq!(
            error(2048, workgroup.threads_per_frame(1), Limits { caps_loops: true, ..small }),
            GpuError::LoopLimit { threads: 1 }
        );
        assert_eq!(
            error(1024, new(), Limits { buffer_bytes: 8191, ..small }),
            GpuError::CodeTooLong { n: 1024, max_bytes: 8191 }
        );
    }
}
