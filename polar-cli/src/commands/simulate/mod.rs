//! `polar simulate`.

mod journal;
mod options;
mod study;
mod table;
mod time_left;

use super::interrupt::{Interrupted, catch_signals};
use crate::figure::{FigureFile, limit::Limit, rates, rates::Curve};
use crate::terminal::note;
use anyhow::{Result, anyhow, ensure};
use journal::Journal;
use options::StudyOptions;
use polar_sim::__private::{Follower, Leader, Role, join};
use polar_sim::Point;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use study::Study;
use table::Table;

#[derive(clap::Args)]
pub struct Simulate {
    /// Save the counts here, every second
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Count on from what the CSV holds
    #[arg(long, requires = "csv")]
    resume: bool,
    /// Plot FER and BER as .svg or .png; may be repeated
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,
    /// A title above the plot
    #[arg(long, requires = "plot")]
    title: Option<String>,
    /// Also plot the normal approximation: about the best that any code of these sizes can do
    #[arg(long, requires = "plot")]
    limit: bool,
    /// Under mpirun or srun, run alone: each task has its own options and files
    #[arg(long)]
    no_mpi: bool,
    #[command(flatten)]
    options: StudyOptions,
}

impl Simulate {
    pub fn run(self) -> Result<()> {
        let mut leader = match (!self.no_mpi).then(|| join(warn)) {
            Some(Role::Follower(follower)) => {
                return self.follow(&follower).inspect_err(last_words);
            }
            Some(Role::Leader(leader)) => leader,
            Some(Role::Isolated { ranks }) => {
                self.check_isolated(ranks).map(|()| Leader::default())?
            }
            None => Leader::default(),
        };
        let outcome = self.lead(&mut leader).and(leader.finish().map_err(Into::into));
        if leader.has_followers() { outcome.inspect_err(last_words) } else { outcome }
    }

    /// Ranks that cannot share the work would all count the same frames, and race for the files.
    fn check_isolated(&self, ranks: usize) -> Result<()> {
        let cause = if cfg!(feature = "mpi") {
            "MPI finds it alone; start it with the mpirun that it was built for, or srun --mpi=pmix"
        } else {
            "this build has no MPI; install it with --features mpi"
        };
        let text = format!(
            "polar was started as {ranks} ranks, but {cause}, \
             or pass --no-mpi if each task has its own options and files"
        );
        ensure!(self.csv.is_none() && self.plot.is_empty(), text);
        warn(&text);
        Ok(())
    }

    /// Only the first rank reports, so errors go to it.
    fn follow(&self, follower: &Follower) -> Result<()> {
        let mut study = Study::new(&self.options).map_err(|error| format!("{error:#}"));
        follower.follow(&*catch_signals()?, |job| {
            let study = study.as_mut().map_err(|error| error.clone())?;
            let (simulation, parameter) =
                study.prepare(job).map_err(|error| format!("{error:#}"))?;
            Ok((simulation.clone(), parameter))
        })?;
        Ok(())
    }

    fn lead(&self, leader: &mut Leader) -> Result<()> {
        let mut study = Study::new(&self.options)?;
        if self.limit {
            Limit::all(&study.setups)?;
        }
        self.options.channel.doubt().inspect(|doubt| warn(doubt));
        let mut others = Vec::from_iter(self.options.code.path());
        let resume = self.resume.then_some(&study.setups[..]);
        let mut journal = Journal::open(self.csv.as_deref(), &others, resume)?;
        others.extend(self.csv.as_deref());
        let plots = FigureFile::all(&self.plot, &others)?;
        let outcome = self.visit(leader, &mut study, &mut journal);

        // However the run ended, keep what it counted.
        journal.save()?;
        if !plots.is_empty() && !journal.points().is_empty() {
            let curves = Curve::all(journal.points(), &study.name());
            let figure = rates::draw(&curves, None, self.limit, self.title.as_deref())?;
            plots.iter().try_for_each(|plot| plot.save(&figure))?;
        }
        outcome
    }

    fn interruption(&self) -> Interrupted {
        let advice = match self.csv {
            Some(_) => "run the same command with --resume to go on",
            None => "a run with --csv can be resumed",
        };
        Interrupted(advice.into())
    }

    /// Simulates every point in turn, unless it is interrupted.
    fn visit(&self, leader: &mut Leader, study: &mut Study, journal: &mut Journal) -> Result<()> {
        let interrupted = catch_signals()?;
        let limits = study.simulation().limits();
        let mut table = Table::start(&study.setups, limits, !journal.takes_standard_output())?;
        let mut has_ended = vec![false; study.setups.len()];
        for job in 0..study.jobs() {
            let (index, curve) = study.locate(job);
            if has_ended[curve] {
                continue;
            }
            let (setup, parameter) = (study.setups[curve].clone(), study.parameters[index]);
            let start = journal.tally(&setup, parameter);
            let point = |tally| Point::new(setup.clone(), parameter, tally);
            let (mut tally, mut saved) = (start, Ok(()));
            if limits.progress(&start) < 1.0 {
                let report = |tally| {
                    table.show_progress(&point(tally), &start);
                    saved = journal.record(point(tally));
                    let stops = saved.is_err() || interrupted.load(Ordering::Relaxed);
                    if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
                };
                tally = leader.run(job, study.prepare(job)?, start, report).map_err(worded)?;
            }
            let recorded = journal.record(point(tally));
            table.print(&point(tally))?;
            saved.and(recorded)?;
            ensure!(
                !interrupted.load(Ordering::Relaxed) && !leader.is_interrupted(),
                self.interruption()
            );
            has_ended[curve] = self.options.limits.ends_curve(&point(tally));
        }
        Ok(())
    }
}

fn warn(text: &str) {
    note(format_args!("warning: {text}"));
}

/// Reports an error after which MPI ends this process, before `main` could.
fn last_words(error: &anyhow::Error) {
    note(format_args!("error: {error:#}"));
}

fn worded(error: polar_sim::Error) -> anyhow::Error {
    match error {
        polar_sim::Error::Threads { .. } => anyhow!("{error} with --threads"),
        _ => error.into(),
    }
}
