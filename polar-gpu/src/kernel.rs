//! The compiled shader and its tables: what all streams share.

use crate::{
    Code, GpuError, GpuMemory,
    device::Device,
    layout::Layout,
    table::{self, Row},
};
use polar_code::CodewordOrder;
use std::ops::Range;

/// The loop iterations of all threads in one submission. Systems end a submission after a second
/// or two; at the 10^10 iterations a second assumed of a small GPU, this takes a tenth of one.
const ITERATIONS_PER_SUBMISSION: usize = 1 << 30;
/// Threads come in groups of at least this many, used or not.
const WARP: usize = 32;

/// A part of the table.
struct Pass {
    bindings: wgpu::BindGroup,
    /// The most frames that go through it in one submission.
    most_frames: usize,
}

/// One pass over some frames of a dispatch: the work of one submission.
pub struct Job {
    pass: usize,
    pub frames: Range<usize>,
}

pub struct Kernel {
    pipeline: wgpu::ComputePipeline,
    passes: Vec<Pass>,
    bytes: u64,
}

impl Kernel {
    pub fn new(
        device: &Device,
        code: &Code,
        layout: &Layout,
        passes: &[Vec<Row>],
    ) -> Result<Self, GpuError> {
        let places = places(code)?;
        let module = device.raw.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source(layout, places.is_some()).into()),
        });
        let pipeline = device.raw.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: wgpu::PipelineCompilationOptions {
                // Every word is written before it is read.
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        });
        device.check()?;

        let positions: Vec<_> = code.information().map(|position| position as u32).collect();
        let positions = device.constants(&positions)?;
        let places = device.constants(places.as_deref().unwrap_or(&[0]))?;
        let bytes = positions.size() + places.size();
        let mut kernel = Self { pipeline, passes: Vec::new(), bytes };
        let bindings = kernel.pipeline.get_bind_group_layout(1);
        for rows in passes {
            let table = device.constants(&rows.iter().flat_map(Row::words).collect::<Vec<_>>())?;
            kernel.bytes += table.size();
            kernel.passes.push(Pass {
                bindings: device.bind(&bindings, [&table, &positions, &places]),
                most_frames: most_frames(table::iterations(rows, layout.threads), layout.threads),
            });
        }
        Ok(kernel)
    }

    /// The form of a stream's buffers: channel, results, job and, in global memory, states.
    pub fn stream_bindings(&self) -> wgpu::BindGroupLayout {
        self.pipeline.get_bind_group_layout(0)
    }

    pub fn passes(&self) -> usize {
        self.passes.len()
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The work on `frames` frames, in order, cut into parts that no watchdog minds.
    pub fn jobs(&self, frames: usize) -> impl Iterator<Item = Job> {
        self.passes.iter().enumerate().flat_map(move |(pass, &Pass { most_frames, .. })| {
            // Equal parts, so that no small rest leaves the device idle.
            let each = frames.div_ceil(frames.div_ceil(most_frames));
            let job = move |first| Job { pass, frames: first..frames.min(first + each) };
            (0..frames).step_by(each).map(job)
        })
    }

    /// Records a job on a stream's buffers.
    pub fn record(&self, commands: &mut wgpu::CommandEncoder, stream: &wgpu::BindGroup, job: &Job) {
        let mut compute = commands.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
        compute.set_pipeline(&self.pipeline);
        compute.set_bind_group(0, stream, &[]);
        compute.set_bind_group(1, &self.passes[job.pass].bindings, &[]);
        compute.dispatch_workgroups(job.frames.len() as u32, 1, 1);
    }

    #[cfg(test)]
    pub fn limit_frames(&mut self, most_frames: usize) {
        self.passes.iter_mut().for_each(|pass| pass.most_frames = most_frames);
    }
}

/// The frames of one submission, for a pass of this many iterations a thread.
fn most_frames(iterations: usize, threads: usize) -> usize {
    (ITERATIONS_PER_SUBMISSION / iterations / threads.next_multiple_of(WARP)).max(1)
}

/// The place in a frame of each bit that is sent, unless the order is natural.
fn places(code: &Code) -> Result<Option<Vec<u32>>, GpuError> {
    match code.codeword_order() {
        CodewordOrder::Natural => Ok(None),
        CodewordOrder::BitReversed => {
            let reverse = |index: usize| index.reverse_bits() >> (usize::BITS - code.n().ilog2());
            let sent = (0..code.n()).map(reverse).filter(|&index| index < code.length());
            let mut places = vec![0; code.length()];
            sent.zip(0..).for_each(|(index, place)| places[index] = place);
            Ok(Some(places))
        }
        order => Err(GpuError::device(&format_args!("it lacks the codeword order {order}"))),
    }
}

fn source(&Layout { n, length, threads, memory, .. }: &Layout, reordered: bool) -> String {
    let memory = match memory {
        GpuMemory::Workgroup => include_str!("workgroup_memory.wgsl"),
        GpuMemory::Global => include_str!("global_memory.wgsl"),
    };
    format!(
        "const N = {n}u; const LENGTH = {length}u; const REORDERED = {reordered}; \
         const THREADS = {threads}u;\n{memory}{}",
        include_str!("decode.wgsl")
    )
}
