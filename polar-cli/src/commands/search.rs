//! `polar search`.

use super::decoder::{DecoderOptions, one_count};
use super::modulation::ModulationOptions;
use super::nr::{self, ScramblingOptions, parse_rnti};
use super::stream::{CHUNK_BYTES, Frames, Opened};
use crate::files::{Destination, STANDARD};
use crate::frames::{Description, Format, RawType, Sample, other_half};
use crate::pipeline::batch_frames;
use crate::terminal::note;
use anyhow::{Context, Result};
use polar_nr::{
    CCE_LENGTH, Candidate, ChainCache, Decoder, Grant, Scrambling, SoftBit, fit_threshold,
};
use polar_sim::LlrType;
use std::io::Write;
use std::path::PathBuf;

const HEADER: &str = "slot,rnti,first_cce,level,fit,payload\n";

#[derive(clap::Args)]
pub struct Search {
    /// The slots to read, in any form that decode reads
    #[arg(default_value = STANDARD)]
    input: PathBuf,
    /// The grants to write, as CSV
    #[arg(short, long, default_value = STANDARD)]
    output: PathBuf,
    /// The control-channel elements (CCEs) in a slot, each of 108 LLRs or 54 symbols
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..))]
    cces: u16,
    /// The payload sizes to try at each place, with commas
    #[arg(short = 'A', value_name = "BITS", value_delimiter = ',', required = true)]
    payload_lens: Vec<usize>,
    /// The places to try, such as 0:4,4:4,0:8 [default: every level at each multiple of itself]
    #[arg(long, value_name = "CCE:LEVEL", value_delimiter = ',', value_parser = parse_place)]
    candidates: Vec<(usize, usize)>,
    /// The RNTIs to accept, with commas [default: any]
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = parse_rnti)]
    rnti: Vec<u16>,
    /// Leave out a grant if noise could reach its fit more often than this, in one candidate
    #[arg(long, value_name = "RATE")]
    false_alarm_rate: Option<f64>,
    /// Follow L paths in each candidate [default: 8]
    #[arg(long, value_name = "L", value_parser = one_count)]
    list: Option<usize>,
    /// Use the list only on candidates that give no grant without it
    #[arg(long)]
    adaptive: bool,
    /// Accept a block only for its likeliest RNTI
    #[arg(long)]
    strict: bool,
    /// A positive LLR means bit 1; with the wrong sign, a grant can pass for its RNTI xor 1
    #[arg(long)]
    negate: bool,
    /// The type to decode in, and that of raw input; i8 takes only integers
    #[arg(long, value_name = "TYPE", default_value = "f32", value_parser = super::llr::llr_parser())]
    llr: LlrType,
    /// The type of raw input, if it is not that of --llr
    #[arg(long, value_name = "TYPE")]
    input_type: Option<RawType>,
    /// The input's format, whatever its name
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// The array or recording to read from a .npz, .mat or .sigmf file [default: the one that fits]
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    #[command(flatten)]
    modulation: ModulationOptions,
    #[command(flatten)]
    scrambling: ScramblingOptions,
}

fn parse_place(text: &str) -> Result<(usize, usize)> {
    let numbers = |(cce, level): (&str, &str)| cce.parse().ok().zip(level.parse().ok());
    text.trim().split_once(':').and_then(numbers).context("give a first CCE and a level, as in 8:4")
}

/// A search space, and what searches it.
struct Searcher<S: SoftBit> {
    decoder: Decoder<S>,
    chains: ChainCache,
    candidates: Vec<Candidate>,
    scrambling: Option<Scrambling>,
    /// Sorted, and empty for any.
    rntis: Vec<u16>,
    false_alarm_rate: Option<f64>,
}

impl<S: SoftBit> Searcher<S> {
    fn grants(&mut self, slot: &[S]) -> Result<Vec<Grant>> {
        let Self { decoder, chains, candidates, scrambling, rntis, .. } = self;
        let (mut grants, mut believed) = (Vec::new(), Vec::new());
        let is_wanted = |rnti| rntis.is_empty() || rntis.binary_search(&rnti).is_ok();
        decoder.blind_search(chains, slot, candidates, *scrambling, is_wanted, &mut grants)?;
        for grant in grants {
            if grant.fit >= self.threshold(grant.candidate)? {
                believed.push(grant);
            }
        }
        Ok(believed)
    }

    fn threshold(&self, candidate: Candidate) -> Result<f32> {
        let Some(rate) = self.false_alarm_rate else { return Ok(f32::NEG_INFINITY) };
        let rntis = if self.rntis.is_empty() { 1 << 16 } else { self.rntis.len() };
        Ok(fit_threshold(candidate.payload_len, candidate.level * CCE_LENGTH, rntis, rate)?)
    }
}

impl Search {
    pub fn run(self) -> Result<()> {
        if self.llr == LlrType::I8 { self.run_in::<i8>() } else { self.run_in::<f32>() }
    }

    fn slot_length(&self) -> usize {
        usize::from(self.cces) * CCE_LENGTH
    }

    fn candidates(&self) -> Vec<Candidate> {
        let mut places = self.candidates.clone();
        if places.is_empty() {
            for level in [1, 2, 4, 8, 16] {
                places.extend((0..usize::from(self.cces) / level).map(|at| (at * level, level)));
            }
        }
        let mut candidates = Vec::new();
        for &payload_len in &self.payload_lens {
            // Level 1 has no room for the largest sizes, which is an error only if it was named.
            let has_room = |level| level > 1 || payload_len + 24 <= CCE_LENGTH || self.cces == 1;
            let places =
                places.iter().filter(|(_, level)| has_room(*level) || !self.candidates.is_empty());
            candidates.extend(places.map(|&(first_cce, level)| Candidate {
                first_cce,
                level,
                payload_len,
            }));
        }
        candidates
    }

    fn searcher<S: SoftBit>(&self) -> Result<Searcher<S>> {
        let mut rntis = self.rnti.clone();
        rntis.sort_unstable();
        rntis.dedup();
        let options = DecoderOptions { list: self.list, adaptive: self.adaptive, scan: None };
        let mut searcher = Searcher {
            decoder: nr::decoder(options)?.strict(self.strict).negate(self.negate),
            chains: ChainCache::new(),
            candidates: self.candidates(),
            scrambling: self.scrambling.scrambling(None, None)?,
            rntis,
            false_alarm_rate: self.false_alarm_rate,
        };
        // A silent slot brings out what is wrong with the options, before any file is touched.
        searcher.grants(&vec![S::default(); self.slot_length()])?;
        searcher.threshold(searcher.candidates[0])?;
        Ok(searcher)
    }

    fn run_in<S: SoftBit + Sample<Value = S>>(&self) -> Result<()> {
        let (searcher, width) = (self.searcher::<S>()?, self.slot_length());
        let opened = Opened::new(Description {
            format: self.input_format,
            raw_type: self.input_type,
            variable: self.variable.as_deref(),
            is_qpsk: self.modulation.is_qpsk(width)?,
            ..Description::new(&self.input, width)
        })?;
        let half = other_half(&self.input);
        let inputs: Vec<_> = [Some(&*self.input), half.as_deref()].into_iter().flatten().collect();
        let destination = Destination::new(&self.output, &inputs)?;
        let mut slots = opened.frames(crate::frames::Input::frames::<S>)?;
        let (name, (mut file, unfinished)) = (destination.name(), destination.begin()?);
        let mut found = 0;
        let write = |text: &[u8]| file.write_all(text).with_context(|| name.clone());
        let outcome = pump(searcher, &mut slots, width, write, &mut found);
        drop(file);
        match outcome {
            Ok(()) => unfinished.commit()?,
            Err(error) => return Err(unfinished.abandon(error, found)),
        }
        note(format_args!("{found} grants in {} slots", slots.count));
        Ok(())
    }
}

/// Writes the grants of each slot as it arrives, and counts them in `found`.
fn pump<S: SoftBit>(
    mut searcher: Searcher<S>,
    slots: &mut Frames<S>,
    width: usize,
    mut write: impl FnMut(&[u8]) -> Result<()>,
    found: &mut u64,
) -> Result<()> {
    let mut llrs = vec![S::default(); batch_frames(width, CHUNK_BYTES / size_of::<S>()) * width];
    write(HEADER.as_bytes())?;
    loop {
        let (first, arrival, mut text) = (slots.count, slots.read(&mut llrs), Vec::new());
        for (slot, llrs) in (first..).zip(llrs.chunks(width).take(arrival.frames)) {
            for grant @ Grant { rnti, candidate, fit, .. } in searcher.grants(llrs)? {
                write!(
                    text,
                    "{slot},{rnti},{},{},{fit:.4},",
                    candidate.first_cce, candidate.level
                )?;
                text.extend(grant.payload().iter().map(|bit| b'0' + bit).chain([b'\n']));
                *found += 1;
            }
        }
        write(&text)?;
        match arrival.fault {
            Some(fault) => return Err(fault),
            None if arrival.frames == 0 => return Ok(()),
            None => {}
        }
    }
}
