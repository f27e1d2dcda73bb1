//! `polar bench`.

#[cfg(feature = "gpu")]
mod sweep;

use super::decoder::DecoderOptions;
use super::gpu::GpuOptions;
use super::llr::llr_parser;
use super::nr::NrOptions;
use super::options::{CodeOptions, Device, bytes};
use super::ranges::seconds;
use super::trial;
use crate::energy::Meter;
use crate::pipeline::batch_frames;
use crate::terminal::row;
use crate::timing::{Latencies, Pool, Throughput};
use anyhow::{Result, ensure};
use polar_runtime::Backend;
use polar_sim::__private::Received;
use polar_sim::{Channel, Decoder, LlrType, Setup, Simulation};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Bench {
    /// Only this type [default: both]
    #[arg(long, value_name = "TYPE", value_parser = llr_parser())]
    llr: Option<LlrType>,
    /// The noise on the frames, as Eb/N0
    #[arg(long, value_name = "DB", default_value_t = 4.0, allow_negative_numbers = true)]
    ebn0: f64,
    /// How long to measure each row
    #[arg(long, value_name = "SECONDS", default_value = "0.4", value_parser = seconds)]
    time: f64,
    /// Where Linux shows the RAPL energy counters
    #[arg(long, value_name = "FOLDER", default_value = "/sys/class/powercap")]
    powercap: PathBuf,
    /// What to measure
    #[arg(long, default_value = "cpu")]
    device: Device,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    nr: NrOptions,
    #[command(flatten)]
    decoder: DecoderOptions,
    #[command(flatten)]
    gpu: GpuOptions,
}

const HEADINGS: [&str; 6] =
    ["Median µs", "99% µs", "99.9% µs", "Info Mb/s", "Coded Mb/s", "Memory"];

impl Bench {
    pub fn run(self) -> Result<()> {
        self.gpu.check(self.device, self.llr == Some(LlrType::I8))?;
        Channel::EbN0.check(self.ebn0)?;
        let chain = trial::chain(&self.nr, &self.code)?;
        let decoder = trial::decoder(self.decoder, chain.is_some())?;
        ensure!(
            self.device == Device::Cpu || chain.is_none() && decoder == Decoder::Sc,
            "the GPU decodes only a code, by SC; leave out --nr, --list and --scan"
        );
        let simulation = if let Some(chain) = chain {
            Simulation::for_chain(chain)
        } else {
            let code = self.code.read()?;
            #[cfg(feature = "gpu")]
            if self.device == Device::Gpu {
                return sweep::run(&self, &code);
            }
            Simulation::new(code)
        };
        self.run_on_cpu(&simulation.decoder(decoder))
    }

    fn run_on_cpu(&self, simulation: &Simulation) -> Result<()> {
        let setup = simulation.setup();
        let types = match (self.llr, setup.decoder) {
            (Some(llr), _) => vec![llr],
            (None, Decoder::Scan { .. }) => vec![LlrType::F32],
            (None, _) => vec![LlrType::F32, LlrType::I8],
        };
        let simulations: Vec<_> = types.iter().map(|&llr| simulation.clone().llr(llr)).collect();
        simulations.iter().try_for_each(Simulation::check)?;
        let mut out = io::stdout();
        let decoder = match setup.decoder {
            Decoder::Sc => "run-time decoder".into(),
            other => other.to_string(),
        };
        writeln!(out, "{}, {decoder}, one thread", self.describe(&setup))?;
        let mut meter = match Meter::open(&self.powercap) {
            Ok(meter) => Some(meter),
            Err(error) => {
                writeln!(out, "Energy is unavailable: {error:#}")?;
                None
            }
        };
        let energy = meter.as_ref().map(|_| ["Watts", "nJ/bit"]);
        write_row(["Back end", "LLR", "Frames"], HEADINGS, energy)?;
        simulations.iter().zip(types).try_for_each(|(simulation, llr)| match llr {
            LlrType::I8 => self.measure_backends::<i8>(simulation, meter.as_mut()),
            _ => self.measure_backends::<f32>(simulation, meter.as_mut()),
        })
    }

    /// Two rows for each back end: one frame a call, and a batch.
    fn measure_backends<L: Received>(
        &self,
        simulation: &Simulation,
        mut meter: Option<&mut Meter>,
    ) -> Result<()> {
        let setup = simulation.setup();
        let mut pool = self.pool::<L>(simulation, ((1 << 21) / setup.n).clamp(2, 1024))?;
        let mut call_sizes = vec![1, batch_frames(setup.n, 0)];
        call_sizes.dedup();
        for backend in Backend::available() {
            for &frames in &call_sizes {
                let (mut decoder, mut passed) = (simulation.receiver::<L>()?, vec![false; frames]);
                decoder.set_backend(backend)?;
                let mut decode = |llrs: &[L], messages: &mut [u8]| {
                    if frames == 1 {
                        return Ok(decoder.decode(llrs, messages).map(drop)?);
                    }
                    let passed = &mut passed[..llrs.len() / setup.length];
                    Ok(decoder.decode_batch(llrs, messages, passed)?)
                };
                let latencies = pool.latencies(frames, self.half_time(), &mut decode)?;
                let speed =
                    pool.throughput(frames, self.half_time(), meter.as_deref_mut(), decode)?;
                let bits_per_second = speed.frames_per_second * setup.message_len as f64;
                let energy = [speed.watts, speed.watts.map(|watts| watts / bits_per_second * 1e9)];
                write_row(
                    [backend.to_string(), setup.llr.to_string(), frames.to_string()],
                    figures(&setup, &latencies, &speed, decoder.scratch_bytes()),
                    meter.as_ref().map(|_| energy.map(number)),
                )?;
            }
        }
        Ok(())
    }

    fn describe(&self, setup: &Setup) -> String {
        format!("{}, Eb/N0 = {} dB", setup.describe_code(), self.ebn0)
    }

    fn pool<L: Received>(&self, simulation: &Simulation, frames: usize) -> Result<Pool<L>> {
        Pool::new(simulation.transmitter(self.ebn0)?, frames)
    }

    /// Latency and throughput share a row's time.
    fn half_time(&self) -> Duration {
        Duration::from_secs_f64(self.time / 2.0)
    }
}

/// The cells under [`HEADINGS`].
fn figures(setup: &Setup, latencies: &Latencies, speed: &Throughput, memory: usize) -> [String; 6] {
    let micros =
        |one_in| number(latencies.exceeded_by(one_in).map(|time| time.as_secs_f64() * 1e6));
    let mbps = |bits: usize| number(Some(speed.frames_per_second * bits as f64 / 1e6));
    let (info, coded) = (mbps(setup.message_len), mbps(setup.length));
    [micros(2), micros(100), micros(1000), info, coded, bytes(memory)]
}

/// Three digits or more, or a dash for what could not be measured.
fn number(value: Option<f64>) -> String {
    let Some(value) = value else { return "-".into() };
    let decimals = [100.0, 10.0, 1.0, 0.1].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$}")
}

fn write_row<T: AsRef<str>>(
    settings: [T; 3],
    figures: [T; 6],
    energy: Option<[T; 2]>,
) -> io::Result<()> {
    let cells = settings.into_iter().chain(figures).chain(energy.into_iter().flatten());
    writeln!(io::stdout(), "{}", row(cells, [9, 7, 6, 9, 8, 8, 9, 10, 9, 6, 6]))
}
