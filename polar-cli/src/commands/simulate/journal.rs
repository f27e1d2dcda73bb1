//! The counts so far, and keeping them on disk.

use crate::commands::results;
use crate::files::Destination;
use crate::terminal::note;
use anyhow::{Context, Result, ensure};
use polar_sim::__private::{Point, Setup, check_resumable, to_csv};
use polar_sim::Tally;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

/// The most that a kill loses.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

pub struct Journal {
    points: Vec<Point>,
    file: Option<Destination>,
    /// Whether the file holds another run's results, to be set aside before the first save.
    holds_other_results: bool,
    saved: Instant,
}

impl Journal {
    /// To resume, pass the curves that the file may hold.
    pub fn open(path: Option<&Path>, inputs: &[&Path], resume: Option<&[Setup]>) -> Result<Self> {
        let file = path.map(|path| Destination::new(path, inputs)).transpose()?;
        let (mut points, mut holds_other_results) = (Vec::new(), false);
        if let Some(file) = &file {
            file.check_writable()?;
            let exists = !file.is_stream() && file.path().exists();
            if let Some(setups) = resume {
                ensure!(!file.is_stream(), "{}: only a file can be resumed", file.name());
                if exists {
                    points = results::load(file.path())?;
                    check_resumable(&points, setups).with_context(|| file.name())?;
                } else {
                    note(format_args!("{} does not exist yet; starting afresh", file.name()));
                }
            } else if exists {
                holds_other_results = results::load(file.path()).is_ok_and(|old| !old.is_empty());
            }
        }
        Ok(Self { points, file, holds_other_results, saved: Instant::now() })
    }

    pub fn takes_standard_output(&self) -> bool {
        self.file.as_ref().is_some_and(Destination::is_standard_output)
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn tally(&self, setup: &Setup, parameter: f64) -> Tally {
        let point = self.points.iter().find(|point| point.is_at(setup, parameter));
        point.map(|point| point.tally).unwrap_or_default()
    }

    /// Takes a point's latest counts, and saves all if that is due.
    pub fn record(&mut self, point: Point) -> Result<()> {
        match self.points.iter_mut().find(|old| old.is_at(&point.setup, point.parameter)) {
            Some(old) => *old = point,
            None if point.tally.frames > 0 => self.points.push(point),
            None => {}
        }
        // A stream cannot take back what it was given, so it only gets the final counts.
        let is_due = self.saved.elapsed() >= SAVE_INTERVAL
            && self.file.as_ref().is_some_and(|file| !file.is_stream());
        if is_due { self.save() } else { Ok(()) }
    }

    pub fn save(&mut self) -> Result<()> {
        let Some(file) = self.file.as_ref().filter(|_| !self.points.is_empty()) else {
            return Ok(());
        };
        if self.holds_other_results {
            // A forgotten --resume must not cost days of counting.
            let backup = file.path().with_added_extension("old");
            fs::copy(file.path(), &backup).with_context(|| backup.display().to_string())?;
            note(format_args!(
                "the results that {} held are now in {}",
                file.name(),
                backup.display()
            ));
            self.holds_other_results = false;
        }
        file.replace(&to_csv(&self.points)?)?;
        self.saved = Instant::now();
        Ok(())
    }
}
