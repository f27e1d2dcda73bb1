//! `polar bench`.

#[cfg(feature = "gpu")]
mod sweep;

use super::gpu::GpuOptions;
use super::llr::llr_parser;
use super::options::{CodeOptions, Device, bytes};
use super::ranges::seconds;
use crate::energy::Meter;
use crate::pipeline::batch_frames;
use crate::terminal::row;
use crate::timing::{Latencies, Pool, Throughput};
use anyhow::Result;
use polar_runtime::{Backend, Code, Decode, Quantizer, RuntimeDecoder};
use polar_sim::__private::{Received, Setup, Transmitter};
use polar_sim::{Channel, LlrType};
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
    gpu: GpuOptions,
}

const HEADINGS: [&str; 6] =
    ["Median µs", "99% µs", "99.9% µs", "Info Mb/s", "Coded Mb/s", "Memory"];

impl Bench {
    pub fn run(self) -> Result<()> {
        self.gpu.check(self.device, self.llr == Some(LlrType::I8))?;
        Channel::Awgn.check(self.ebn0)?;
        let code = self.code.read()?;
        match self.device {
            #[cfg(feature = "gpu")]
            Device::Gpu => sweep::run(&self, &code),
            _ => self.run_on_cpu(&code),
        }
    }

    fn run_on_cpu(&self, code: &Code) -> Result<()> {
        let mut out = io::stdout();
        writeln!(out, "{}, run-time decoder, one thread", self.describe(code))?;
        let mut meter = match Meter::open(&self.powercap) {
            Ok(meter) => Some(meter),
            Err(error) => {
                writeln!(out, "Energy is unavailable: {error:#}")?;
                None
            }
        };
        let energy = meter.as_ref().map(|_| ["Watts", "nJ/bit"]);
        write_row(["Back end", "LLR", "Frames"], HEADINGS, energy)?;
        if self.llr != Some(LlrType::I8) {
            self.measure_backends::<f32>(code, LlrType::F32, meter.as_mut())?;
        }
        if self.llr != Some(LlrType::F32) {
            self.measure_backends::<i8>(code, LlrType::I8, meter.as_mut())?;
        }
        Ok(())
    }

    /// Two rows for each back end: one frame a call, and a batch.
    fn measure_backends<L: Received>(
        &self,
        code: &Code,
        llr: LlrType,
        mut meter: Option<&mut Meter>,
    ) -> Result<()> {
        let mut pool = self.pool::<L>(code, llr, ((1 << 21) / code.n()).clamp(2, 1024))?;
        let mut call_sizes = vec![1, batch_frames(code.n(), 0)];
        call_sizes.dedup();
        for backend in Backend::available() {
            for &frames in &call_sizes {
                let mut decoder = RuntimeDecoder::<L>::new(code);
                decoder.set_backend(backend)?;
                let mut decode = |llrs: &[L], messages: &mut [u8]| match frames {
                    1 => Ok(decoder.decode(llrs, messages)?),
                    _ => Ok(decoder.decode_batch(llrs, messages)?),
                };
                let latencies = pool.latencies(frames, self.half_time(), &mut decode)?;
                let speed =
                    pool.throughput(frames, self.half_time(), meter.as_deref_mut(), decode)?;
                let joules_per_bit = |watts| watts / (speed.frames_per_second * code.k() as f64);
                let energy = [speed.watts, speed.watts.map(|watts| joules_per_bit(watts) * 1e9)];
                write_row(
                    [backend.to_string(), llr.to_string(), frames.to_string()],
                    figures(code, &latencies, &speed, decoder.scratch_bytes()),
                    meter.as_ref().map(|_| energy.map(number)),
                )?;
            }
        }
        Ok(())
    }

    fn describe(&self, code: &Code) -> String {
        let form = if code.is_systematic() { "systematic" } else { "non-systematic" };
        format!("({}, {}), {form}, Eb/N0 = {} dB", code.n(), code.k(), self.ebn0)
    }

    fn pool<L: Received>(&self, code: &Code, llr: LlrType, frames: usize) -> Result<Pool<L>> {
        let setup = Setup::new(code, Channel::Awgn, llr, Quantizer::default().scale(), 0);
        Pool::new(&mut Transmitter::new(code, &setup, self.ebn0)?, (code.n(), code.k()), frames)
    }

    /// Latency and throughput share a row's time.
    fn half_time(&self) -> Duration {
        Duration::from_secs_f64(self.time / 2.0)
    }
}

/// The cells under [`HEADINGS`].
fn figures(code: &Code, latencies: &Latencies, speed: &Throughput, memory: usize) -> [String; 6] {
    let micros =
        |one_in| number(latencies.exceeded_by(one_in).map(|time| time.as_secs_f64() * 1e6));
    let mbps = |bits: usize| number(Some(speed.frames_per_second * bits as f64 / 1e6));
    [micros(2), micros(100), micros(1000), mbps(code.k()), mbps(code.n()), bytes(memory)]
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
