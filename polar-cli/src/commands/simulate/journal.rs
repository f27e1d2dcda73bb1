//! The counts so far, and keeping them on disk.

use crate::files::Destination;
use crate::terminal::note;
use anyhow::{Context, Result, ensure};
use polar_sim::__private::{check_resumable, to_csv};
use polar_sim::{Point, Results, Setup, Tally};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The most that a kill loses.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

pub struct Journal {
    points: Vec<Point>,
    file: Option<Destination>,
    /// Whether the file is to be copied before the first save.
    must_keep_old: bool,
    saved: Instant,
}

impl Journal {
    /// To resume, pass the curves that the file may hold.
    pub fn open(path: Option<&Path>, inputs: &[&Path], resume: Option<&[Setup]>) -> Result<Self> {
        let file = path.map(|path| Destination::new(path, inputs)).transpose()?;
        let mut journal =
            Self { points: Vec::new(), file: None, must_keep_old: false, saved: Instant::now() };
        let Some(file) = file else { return Ok(journal) };
        file.check_writable()?;
        let exists = !file.is_stream() && file.path().exists();
        if let Some(setups) = resume {
            ensure!(!file.is_stream(), "{}: only a file can be resumed", file.name());
            if exists {
                journal.points = resumed(&file, setups)?;
            } else {
                note(format_args!("{} does not exist yet; starting afresh", file.name()));
            }
        }
        // Whatever a save would not write again: another run, notes in a spreadsheet, any other file.
        journal.must_keep_old = exists
            && !holds(file.path(), &to_csv(&journal.points)?[..]).with_context(|| file.name())?;
        journal.file = Some(file);
        Ok(journal)
    }

    pub fn takes_standard_output(&self) -> bool {
        self.file.as_ref().is_some_and(Destination::is_standard_output)
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn tally(&self, setup: &Setup, parameter: f64) -> Tally {
        let point = self.points.iter().find(|point| is_at(point, setup, parameter));
        point.map(|point| point.tally).unwrap_or_default()
    }

    /// Takes a point's latest counts, and saves all if that is due.
    pub fn record(&mut self, point: Point) -> Result<()> {
        match self.points.iter_mut().find(|old| is_at(old, &point.setup, point.parameter)) {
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
        if self.must_keep_old {
            let copy = set_aside(file.path())
                .with_context(|| format!("{}: keeping a copy", file.name()))?;
            note(format_args!("what {} held is now in {}", file.name(), copy.display()));
            self.must_keep_old = false;
        }
        file.replace(&to_csv(&self.points)?)?;
        self.saved = Instant::now();
        Ok(())
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if std::thread::panicking()
            && let Err(error) = self.save()
        {
            note(format_args!("error: {error:#}"));
        }
    }
}

fn resumed(file: &Destination, setups: &[Setup]) -> Result<Vec<Point>> {
    let Results { points, is_rounded, .. } = Results::from_file(file.path())?;
    check_resumable(&points, setups).with_context(|| file.name())?;
    if is_rounded {
        note(format_args!(
            "warning: {}: counts written with an exponent may have lost their last digits, \
             and the totals will then be off by as much",
            file.name()
        ));
    }
    Ok(points)
}

/// Whether the file has exactly these contents.
fn holds(path: &Path, contents: impl BufRead) -> io::Result<bool> {
    let (mut own, mut other) = (BufReader::new(File::open(path)?).bytes(), contents.bytes());
    loop {
        match (own.next().transpose()?, other.next().transpose()?) {
            (None, None) => return Ok(true),
            (one, other) if one != other => return Ok(false),
            _ => {}
        }
    }
}

/// Copies the file to the first of `.old`, `.old.2`, … that is free or holds the same already.
fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut copy = path.with_added_extension("old");
    for number in 2_u64.. {
        match File::create_new(&copy) {
            Ok(mut file) => {
                io::copy(&mut File::open(path)?, &mut file)?;
                file.sync_all()?;
                break;
            }
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            Err(_) if copy.is_file() && holds(path, BufReader::new(File::open(&copy)?))? => break,
            Err(_) => copy = path.with_added_extension(format!("old.{number}")),
        }
    }
    Ok(copy)
}

fn is_at(point: &Point, setup: &Setup, parameter: f64) -> bool {
    point.parameter.to_bits() == parameter.to_bits() && point.setup == *setup
}

#[cfg(test)]
mod tests {
    use super::*;
    use polar_runtime::{Code, Construction};
    use polar_sim::Simulation;

    #[test]
    fn a_panic_saves_the_counts() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("counts.csv");
        let simulation = Simulation::new(Code::construct(16, 8, Construction::Nr5g).unwrap());
        let (setup, tally) =
            (simulation.setup(), simulation.errors(u64::MAX).frames(77).run(1.0).unwrap());
        let mut journal = Journal::open(Some(&path), &[], None).unwrap();
        let run = std::thread::spawn(move || {
            journal.record(Point::new(setup, 1.0, tally)).unwrap();
            panic!("on purpose");
        });
        assert!(run.join().is_err());
        assert_eq!(Results::from_file(&path).unwrap().points[0].tally.frames, 77);
    }
}
