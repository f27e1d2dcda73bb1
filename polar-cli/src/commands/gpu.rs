//! The options of `--device gpu`. A build without the `gpu` feature takes them, to say what it lacks.

use super::options::Device;
use anyhow::{Result, ensure};
#[cfg(feature = "gpu")]
use polar_gpu::{Code, GpuDecoder, GpuMemory, GpuSettings};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Memory {
    Workgroup,
    Global,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "GPU")]
pub struct GpuOptions {
    /// The size of the workgroup that decodes one frame
    #[arg(long, value_name = "THREADS")]
    pub threads_per_frame: Option<usize>,
    /// The most frames sent to the GPU at once
    #[arg(long, value_name = "FRAMES")]
    pub frames_per_dispatch: Option<usize>,
    /// Where α and β live
    #[arg(long, value_name = "MEMORY")]
    pub gpu_memory: Option<Memory>,
}

impl GpuOptions {
    pub fn check(&self, device: Device, wants_i8: bool) -> Result<()> {
        if device == Device::Cpu {
            ensure!(*self == Self::default(), "the GPU's settings need --device gpu");
        } else {
            ensure!(!wants_i8, "the GPU decodes only in f32; for i8 use --device cpu");
            ensure!(
                cfg!(feature = "gpu"),
                "this polar was built without the GPU decoder; install it with the feature gpu"
            );
        }
        Ok(())
    }
}

#[cfg(feature = "gpu")]
impl GpuOptions {
    /// These settings, and `other`'s where these have none.
    pub fn or(self, other: Self) -> Self {
        Self {
            threads_per_frame: self.threads_per_frame.or(other.threads_per_frame),
            frames_per_dispatch: self.frames_per_dispatch.or(other.frames_per_dispatch),
            gpu_memory: self.gpu_memory.or(other.gpu_memory),
        }
    }

    pub fn decoder(&self, code: &Code) -> Result<GpuDecoder> {
        let mut settings = GpuSettings::new();
        if let Some(threads) = self.threads_per_frame {
            settings = settings.threads_per_frame(threads);
        }
        if let Some(frames) = self.frames_per_dispatch {
            settings = settings.frames_per_dispatch(frames);
        }
        if let Some(memory) = self.gpu_memory {
            settings = settings.memory(match memory {
                Memory::Workgroup => GpuMemory::Workgroup,
                Memory::Global => GpuMemory::Global,
            });
        }
        Ok(GpuDecoder::with_settings(code, &settings)?)
    }
}

/// Enough to keep three dispatches in flight for most of a call.
#[cfg(feature = "gpu")]
pub const DISPATCHES_PER_CALL: usize = 6;

/// The adapter's name, with a warning if it is no GPU at all.
#[cfg(feature = "gpu")]
pub fn adapter(decoder: &GpuDecoder) -> String {
    let warning =
        if decoder.is_software() { ", a software adapter that runs on the CPU" } else { "" };
    format!("{}{warning}", decoder.adapter_name())
}
