//! The paper's GPU experiments: threads per frame, frames per dispatch, and the kind of memory.

use super::{Bench, HEADINGS, figures, write_row};
use crate::commands::gpu::{DISPATCHES_PER_CALL, GpuOptions, Memory, adapter};
use crate::terminal::note;
use anyhow::Result;
use polar_gpu::{Code, GpuDecoder};
use polar_sim::Simulation;
use std::io::{self, Write};

const MAX_POOL_BYTES: usize = 1 << 30;

/// Threads per frame at the paper's 208 frames, then frames per dispatch at its 128 threads.
fn paper_settings() -> impl Iterator<Item = GpuOptions> {
    let threads = [32, 64, 128, 256, 512, 1024].map(|threads| (threads, 208));
    let frames = [64, 416, 624, 832].map(|frames| (128, frames));
    [Memory::Workgroup, Memory::Global].into_iter().flat_map(move |memory| {
        threads.into_iter().chain(frames).map(move |(threads, frames)| GpuOptions {
            threads_per_frame: Some(threads),
            frames_per_dispatch: Some(frames),
            gpu_memory: Some(memory),
        })
    })
}

pub fn run(bench: &Bench, code: &Code) -> Result<()> {
    let mut out = io::stdout();
    let simulation = Simulation::new(code.clone());
    let default = bench.gpu.decoder(code)?;
    writeln!(out, "{}, f32, on {}", bench.describe(&simulation.setup()), adapter(&default))?;
    writeln!(out, "Energy is unavailable: RAPL does not count a GPU")?;
    writeln!(out, "The first row has the settings that polar decode would use")?;
    if default.is_software() && bench.gpu.frames_per_dispatch.is_none() {
        note("a row can take minutes on this adapter; --frames-per-dispatch 4 shortens it");
    }
    write_row(["α and β", "Threads", "Frames"], HEADINGS, None)?;
    measure(bench, &simulation, default)?;

    let (mut tried, mut refusals) = (vec![bench.gpu], Vec::new());
    for settings in paper_settings().map(|paper| bench.gpu.or(paper)) {
        if tried.contains(&settings) {
            continue;
        }
        tried.push(settings);
        let frames = settings.frames_per_dispatch.unwrap_or(1) * DISPATCHES_PER_CALL;
        let decoder = if frames * code.n() * size_of::<f32>() > MAX_POOL_BYTES {
            Err("dispatches whose frames would take over 1 GiB of host memory".into())
        } else {
            settings.decoder(code).map_err(|error| error.to_string())
        };
        match decoder {
            Ok(decoder) => measure(bench, &simulation, decoder)?,
            Err(refusal) if !refusals.contains(&refusal) => refusals.push(refusal),
            Err(_) => {}
        }
    }
    Ok(refusals.iter().try_for_each(|refusal| writeln!(out, "Left out: {refusal}"))?)
}

/// Latency is that of one dispatch, transfers included; throughput that of several in flight.
fn measure(bench: &Bench, simulation: &Simulation, mut decoder: GpuDecoder) -> Result<()> {
    let frames = decoder.frames_per_dispatch();
    let pool = |dispatches| bench.pool::<f32>(simulation, dispatches * frames);
    let (setup, mut passed) = (simulation.setup(), vec![false; DISPATCHES_PER_CALL * frames]);
    let mut decode = |llrs: &[f32], messages: &mut [u8]| {
        Ok(decoder.decode_batch_checked(
            llrs,
            messages,
            &mut passed[..llrs.len() / setup.length],
        )?)
    };
    let latencies = pool(1)?.latencies(frames, bench.half_time(), &mut decode)?;
    // Where one dispatch overruns the row's time, as on a software adapter, one must do.
    let is_slow = latencies.exceeded_by(2) > Some(bench.half_time());
    let dispatches = if is_slow { 1 } else { DISPATCHES_PER_CALL };
    let speed =
        pool(dispatches)?.throughput(dispatches * frames, bench.half_time(), None, decode)?;
    Ok(write_row(
        [decoder.memory().to_string(), decoder.threads_per_frame().to_string(), frames.to_string()],
        figures(&setup, &latencies, &speed, decoder.footprint_bytes() as usize),
        None,
    )?)
}
