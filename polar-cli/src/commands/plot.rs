//! `polar plot`.

use super::llr::names;
use super::options::stem;
use crate::figure::{FigureFile, rates, rates::Curve};
use anyhow::{Result, ensure};
use polar_sim::{Channel, Results};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Plot {
    /// Files that polar simulate --csv wrote
    #[arg(required = true, value_name = "CSV")]
    results: Vec<PathBuf>,
    /// The .svg or .png to write; may be repeated
    #[arg(short, long, required = true, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// A curve's name in the legend; give one for each curve, in order [default: its file's name]
    #[arg(long)]
    label: Vec<String>,
    /// What to plot Gaussian noise against [default: what the first curve swept]
    #[arg(long, value_parser = names::<Channel>(&["ebn0", "esn0"]))]
    axis: Option<Channel>,
    /// Also plot the normal approximation: about the best that any code of these sizes can do
    #[arg(long)]
    limit: bool,
    /// A title above the plot
    #[arg(long)]
    title: Option<String>,
}

impl Plot {
    pub fn run(self) -> Result<()> {
        let inputs: Vec<_> = self.results.iter().map(PathBuf::as_path).collect();
        let files = FigureFile::all(&self.output, &inputs)?;
        let mut curves = Vec::new();
        for &path in &inputs {
            let points = Results::from_file(path)?.points;
            ensure!(!points.is_empty(), "{}: there are no points in it", path.display());
            let is_unique = inputs.iter().filter(|other| stem(other) == stem(path)).count() == 1;
            let name = if is_unique { stem(path) } else { path.display().to_string() };
            curves.extend(Curve::all(&points, &name));
        }
        ensure!(
            self.label.is_empty() || self.label.len() == curves.len(),
            "give --label once for each curve, in this order: {}",
            curves.iter().map(|curve| curve.label.as_str()).collect::<Vec<_>>().join("; ")
        );
        for (curve, label) in curves.iter_mut().zip(self.label) {
            curve.label = label;
        }
        let figure = rates::draw(&curves, self.axis, self.limit, self.title.as_deref())?;
        files.iter().try_for_each(|file| file.save(&figure))
    }
}
