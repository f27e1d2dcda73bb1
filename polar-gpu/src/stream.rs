//! The buffers of one batch in flight: a stream, in the paper's terms.

use crate::{
    GpuError, GpuMemory,
    device::{Device, Submission},
    kernel::Kernel,
    layout::{Layout, WORD_BYTES},
};
use std::mem;
use wgpu::{Buffer, BufferUsages as Usage, MapMode};

/// A long code takes thousands of submissions, and drivers hold only so many. At most twice this
/// number of one dispatch are under way.
const SUBMISSIONS_PER_WAIT: usize = 32;

/// Frames that are on their way.
pub struct Dispatch {
    frames: usize,
    last: Submission,
}

/// Data goes from `upload` to `channel` to `results` to `download`. The host maps the outer two,
/// which are the paper's pinned memory.
pub struct Stream {
    layout: Layout,
    upload: Buffer,
    channel: Buffer,
    states: Option<Buffer>,
    results: Buffer,
    download: Buffer,
    /// The shader's `Job`.
    job: Buffer,
    bindings: wgpu::BindGroup,
    /// The number of the last pass sent. A driver may drop work without a word, as Metal's watchdog
    /// does, and leave old results in place. So a dispatch's first pass writes its own number to
    /// each frame and each later pass adds 1: a frame that missed any pass ends with less.
    serial: u32,
}

impl Stream {
    pub fn new(device: &Device, kernel: &Kernel, layout: Layout) -> Self {
        let buffer = |frame_bytes: usize, usage: Usage| {
            device.buffer(layout.frames * frame_bytes, usage, usage.contains(Usage::MAP_WRITE))
        };
        let upload = buffer(layout.input_bytes(), Usage::MAP_WRITE | Usage::COPY_SRC);
        let channel = buffer(layout.input_bytes(), Usage::STORAGE | Usage::COPY_DST);
        let states = (layout.memory == GpuMemory::Global)
            .then(|| buffer(layout.global_bytes(), Usage::STORAGE));
        let results = buffer(layout.result_bytes(), Usage::STORAGE | Usage::COPY_SRC);
        let download = buffer(layout.result_bytes(), Usage::MAP_READ | Usage::COPY_DST);
        let job = device.buffer(4 * WORD_BYTES, Usage::UNIFORM | Usage::COPY_DST, false);
        let bound = [&channel, &results, &job].into_iter().chain(&states);
        let bindings = device.bind(&kernel.stream_bindings(), bound);
        Self { layout, upload, channel, states, results, download, job, bindings, serial: 0 }
    }

    pub fn bytes(&self) -> u64 {
        let buffers = [&self.upload, &self.channel, &self.results, &self.download, &self.job];
        buffers.into_iter().chain(&self.states).map(Buffer::size).sum()
    }

    /// Sends one dispatch of frames off, and does not wait for its end.
    pub fn start(
        &mut self,
        device: &Device,
        kernel: &Kernel,
        llrs: &[f32],
    ) -> Result<Dispatch, GpuError> {
        let frames = llrs.len() / self.layout.length;
        let first_serial = self.serial.wrapping_add(1);
        self.serial = self.serial.wrapping_add(kernel.passes() as u32);
        device.fill(&self.upload, bytemuck::cast_slice(llrs))?;

        let mut commands = device.commands();
        commands.copy_buffer_to_buffer(&self.upload, 0, &self.channel, 0, size_of_val(llrs) as u64);
        let mut checkpoint = None;
        for (index, job) in kernel.jobs(frames).enumerate() {
            if index > 0 {
                let submission = device.submit(mem::replace(&mut commands, device.commands()))?;
                if index % SUBMISSIONS_PER_WAIT == 0
                    && let Some(earlier) = checkpoint.replace(submission)
                {
                    device.wait(&earlier)?;
                }
            }
            device.write(&self.job, &[first_serial, job.frames.start as u32]);
            kernel.record(&mut commands, &self.bindings, &job);
        }
        let result_bytes = (frames * self.layout.result_bytes()) as u64;
        commands.copy_buffer_to_buffer(&self.results, 0, &self.download, 0, result_bytes);
        let last = device.submit(commands)?;

        device.map(&self.upload, MapMode::Write);
        device.map(&self.download, MapMode::Read);
        Ok(Dispatch { frames, last })
    }

    /// Waits for what `start` sent, and passes each frame's K packed bits to `deliver`.
    pub fn finish(
        &self,
        device: &Device,
        dispatch: &Dispatch,
        mut deliver: impl FnMut(&[u8]),
    ) -> Result<(), GpuError> {
        device.wait(&dispatch.last)?;
        let results = self.download.get_mapped_range(..).map_err(|error| device.fail(&error))?;
        for result in results.chunks_exact(self.layout.result_bytes()).take(dispatch.frames) {
            let (serial, bits) = result.split_at(WORD_BYTES);
            if serial != self.serial.to_le_bytes() {
                let reason =
                    "the driver dropped work, or stopped the shader before a frame was done";
                return Err(device.fail(&reason));
            }
            deliver(bits);
        }
        drop(results);
        self.download.unmap();
        device.check()
    }
}
