//! An open device whose failures are values. Left to itself, wgpu panics on them.

use crate::{GpuError, layout::Limits};
use std::{
    fmt::Display,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};
use wgpu::{Backends, BufferUsages, wgt::PollType};

const NATIVE: Backends = Backends::VULKAN.union(Backends::METAL).union(Backends::DX12);

/// The first failure of a device. wgpu reports most of them through callbacks.
#[derive(Clone, Default)]
struct Fault(Arc<OnceLock<GpuError>>);

impl Fault {
    /// Returns the first failure, as later ones tend to follow from it.
    fn record(&self, reason: &dyn Display) -> GpuError {
        self.0.get_or_init(|| GpuError::device(reason)).clone()
    }
}

/// Work that the device has been given.
pub struct Submission(u64);

pub struct Device {
    pub raw: wgpu::Device,
    queue: wgpu::Queue,
    info: wgpu::AdapterInfo,
    fault: Fault,
    /// Counts submissions down to one that is dropped in silence.
    #[cfg(test)]
    pub until_drop: std::sync::atomic::AtomicIsize,
}

impl Device {
    pub fn open() -> Result<Self, GpuError> {
        // Looking for adapters loads every driver, so it is done again only if the last is gone.
        static ADAPTER: Mutex<Option<wgpu::Adapter>> = Mutex::new(None);
        let mut known = ADAPTER.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Ok(device)) = known.as_ref().map(Self::on) {
            return Ok(device);
        }
        Self::on(known.insert(best_adapter().ok_or(GpuError::NoAdapter)?))
    }

    fn on(adapter: &wgpu::Adapter) -> Result<Self, GpuError> {
        let wanted =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (raw, queue) = pollster::block_on(adapter.request_device(&wanted))
            .map_err(|error| GpuError::device(&error))?;

        let fault = Fault::default();
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        raw.on_uncaptured_error(Arc::new(move |error| {
            on_error.record(&error);
        }));
        raw.set_device_lost_callback(move |_, message| {
            on_loss.record(&format_args!("the device was lost {message}"));
        });
        Ok(Self {
            raw,
            queue,
            info: adapter.get_info(),
            fault,
            #[cfg(test)]
            until_drop: (-1).into(),
        })
    }

    pub fn name(&self) -> &str {
        &self.info.name
    }

    pub fn is_software(&self) -> bool {
        self.info.device_type == wgpu::DeviceType::Cpu
    }

    pub fn limits(&self) -> Limits {
        let limits = self.raw.limits();
        let threads =
            limits.max_compute_invocations_per_workgroup.min(limits.max_compute_workgroup_size_x);
        // The shader's byte offsets must fit in 32 bits.
        let buffer_bytes =
            limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(u32::MAX.into());
        Limits {
            threads: threads as usize,
            workgroups: limits.max_compute_workgroups_per_dimension as usize,
            workgroup_bytes: limits.max_compute_workgroup_storage_size as usize,
            buffer_bytes: buffer_bytes as usize,
            caps_loops: self.is_software(),
        }
    }

    /// Fails if anything has ever failed on this device.
    pub fn check(&self) -> Result<(), GpuError> {
        self.fault.0.get().cloned().map_or(Ok(()), Err)
    }

    /// Takes the device out of use.
    pub fn fail(&self, reason: &dyn Display) -> GpuError {
        self.fault.record(reason)
    }

    pub fn buffer(&self, bytes: usize, usage: BufferUsages, mapped: bool) -> wgpu::Buffer {
        self.raw.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes as u64,
            usage,
            mapped_at_creation: mapped,
        })
    }

    /// A buffer from which the shader reads `words`.
    pub fn constants(&self, words: &[u32]) -> Result<wgpu::Buffer, GpuError> {
        let buffer = self.buffer(size_of_val(words), BufferUsages::STORAGE, true);
        self.fill(&buffer, bytemuck::cast_slice(words))?;
        Ok(buffer)
    }

    /// Writes to the start of a mapped buffer, and hands the buffer to the device.
    pub fn fill(&self, buffer: &wgpu::Buffer, bytes: &[u8]) -> Result<(), GpuError> {
        buffer
            .get_mapped_range_mut(..bytes.len() as u64)
            .map_err(|error| self.fail(&error))?
            .copy_from_slice(bytes);
        buffer.unmap();
        Ok(())
    }

    /// Asks for a whole buffer to be mapped once the submitted work is done with it.
    pub fn map(&self, buffer: &wgpu::Buffer, mode: wgpu::MapMode) {
        let fault = self.fault.clone();
        buffer.map_async(mode, .., move |outcome| {
            if let Err(error) = outcome {
                fault.record(&error);
            }
        });
    }

    /// Binds `buffers` to bindings 0, 1 and so on.
    pub fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        buffers: impl IntoIterator<Item = &'a wgpu::Buffer>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, buffer): (u32, &'a wgpu::Buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        };
        let entries = &(0..).zip(buffers).map(entry).collect::<Vec<_>>();
        self.raw.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    /// Writes to the start of a buffer, ahead of the next submission.
    pub fn write(&self, buffer: &wgpu::Buffer, words: &[u32]) {
        self.queue.write_buffer(buffer, 0, bytemuck::cast_slice(words));
    }

    pub fn commands(&self) -> wgpu::CommandEncoder {
        self.raw.create_command_encoder(&wgpu::CommandEncoderDescriptor::default())
    }

    pub fn submit(&self, commands: wgpu::CommandEncoder) -> Result<Submission, GpuError> {
        #[cfg(test)]
        let commands = match self.until_drop.fetch_sub(1, std::sync::atomic::Ordering::Relaxed) {
            0 => self.commands(),
            _ => commands,
        };
        // Only wgpu's core layer gives the index in the form that `wait` needs.
        let index = commands
            .finish()
            .as_core()
            .and_then(|commands| self.queue.as_core()?.submit(&[commands]))
            .ok_or_else(|| self.fail(&"the work was not accepted"))?;
        self.check().map(|()| Submission(index))
    }

    /// Blocks until the work is done and the buffers that waited for it are mapped.
    pub fn wait(&self, submission: &Submission) -> Result<(), GpuError> {
        // `wgpu::Device::poll` panics if the device is lost; the core layer returns the error.
        self.raw
            .as_core()
            .ok_or_else(|| self.fail(&"the device is not a native one"))?
            .poll(PollType::Wait { submission_index: Some(submission.0), timeout: None })
            .map_err(|error| self.fail(&error))?;
        self.check()
    }
}

/// The most powerful adapter. A software one is the last choice.
fn best_adapter() -> Option<wgpu::Adapter> {
    // wgpu panics on a platform for which it has no back end.
    if !wgpu::Instance::enabled_backend_features().intersects(NATIVE) {
        return None;
    }
    let mut instance = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    instance.backends &= NATIVE;
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::from_env()
            .unwrap_or(wgpu::PowerPreference::HighPerformance),
        ..Default::default()
    };
    pollster::block_on(wgpu::Instance::new(instance).request_adapter(&options)).ok()
}
