//! Successive halving: each round counts twice the errors, for the better half of the codes.

use super::candidates::{self, Candidate};
use super::meter::{Meter, Reading, Report, Stop, log_rate};
use super::{Design, DesignProgress, Designed, Finalist};
use crate::error::{Error, Result};

/// How many codes enter each round after the first, and their errors in 16ths of a finalist's.
const ROUNDS: [(usize, u64); 3] = [(20, 2), (10, 5), (6, 12)];
const FINALISTS: usize = 3;
/// How many of the best codes of the first round are tried with other precoders.
const VARIED: usize = 2;
/// The part of the work that each of the first round, the later ones and the final takes.
const SHARE: f64 = 1.0 / (ROUNDS.len() + 2) as f64;

pub fn run(design: &Design, report: Report) -> Result<Designed> {
    let start = design.limit().unwrap_or(0.0).max(-1.0);
    let best = candidates::reference(design, start + 1.0)
        .ok_or_else(|| Error::Setting("no code has these sizes; use a greater length".into()))?;
    let progress = DesignProgress { done: 0.0, candidates: 1 };
    let mut search = Search { meter: Meter { design, seed: design.seed, progress, report }, best };
    let finalists = match search.finalists(start) {
        Ok(finalists) => finalists,
        Err(Stop::BrokenOff) => Vec::new(),
        Err(Stop::Failed(error)) => return Err(error),
    };
    let (code, recipe) = match finalists.first() {
        Some(winner) => (winner.code.clone(), winner.recipe.clone()),
        None => (search.best.code.clone(), search.best.recipe()),
    };
    Ok(Designed { code, recipe, finalists, limit: design.limit() })
}

struct Search<'a> {
    meter: Meter<'a>,
    /// The leader of the last round that ended.
    best: Candidate,
}

type Entry = (Candidate, Reading);

impl Search<'_> {
    fn finalists(&mut self, start: f64) -> Result<Vec<Finalist>, Stop> {
        let design = self.meter.design;
        let (target, errors) = (design.target_fer, design.final_errors());
        let sixteenths = |count: u64| (errors * count).div_ceil(16).max(4);
        let enter = |ebn0| move |candidate| (candidate, Reading::fresh(ebn0));

        // The first round runs at a higher error rate, where it is cheap and ranks nearly alike.
        let rough = (3.0 * target).min(0.5);
        let pilot = self.meter.approach(&self.best.code, start, sixteenths(2), rough)?;
        let all = candidates::all(design, self.meter.extrapolate(&pilot, target));
        let ebn0 = self.meter.extrapolate(&pilot, rough);
        let mut field: Vec<_> = all.into_iter().map(enter(ebn0)).collect();
        self.round(&mut field, sixteenths(2), rough)?;

        let guess = self.meter.extrapolate(&field[0].1, target);
        let pilot = self.meter.approach(&self.best.code, guess, sixteenths(3), target)?;
        let ebn0 = self.meter.extrapolate(&pilot, target);
        let ranked: Vec<_> = field.into_iter().map(|(candidate, _)| candidate).collect();
        let variants: Vec<_> = ranked.iter().take(VARIED).flat_map(Candidate::variants).collect();
        let kept = ranked.into_iter().take(ROUNDS[0].0 - variants.len());
        let mut field: Vec<_> = kept.chain(variants).map(enter(ebn0)).collect();
        for (count, share) in ROUNDS {
            field.truncate(count);
            self.round(&mut field, sixteenths(share), target)?;
        }

        field.truncate(FINALISTS);
        self.meter.seed = !design.seed;
        self.meter.progress.candidates = field.len();
        let mut finalists = Vec::new();
        for (candidate, reading) in &field {
            let guess = self.meter.extrapolate(reading, target);
            let (ebn0, uncertainty) = self.meter.crossing(&candidate.code, guess, errors)?;
            let (code, recipe) = (candidate.code.clone(), candidate.recipe());
            finalists.push(Finalist { code, recipe, ebn0, uncertainty });
            self.meter.progress.done += SHARE / field.len() as f64;
        }
        finalists.sort_by(|a, b| a.ebn0.total_cmp(&b.ebn0));
        Ok(finalists)
    }

    /// Counts on to `errors` for each code, at a point where the best have about the rate `fer`,
    /// and puts them in order.
    fn round(&mut self, field: &mut [Entry], errors: u64, fer: f64) -> Result<(), Stop> {
        self.meter.progress.candidates = field.len();
        let step = SHARE / field.len() as f64;
        for (candidate, reading) in &mut *field {
            *reading = self.meter.count(&candidate.code, *reading, errors, fer * 0.7)?;
            self.meter.progress.done += step;
        }
        field.sort_by(|(_, a), (_, b)| log_rate(&a.tally).total_cmp(&log_rate(&b.tally)));
        self.best = field[0].0.clone();
        Ok(())
    }
}
