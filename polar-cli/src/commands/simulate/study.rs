//! The curves and points that the options ask for. Every rank works them out alike.

use super::options::StudyOptions;
use crate::commands::{options::stem, trial};
use anyhow::{Context, Result, ensure};
use polar_code::{Awgn, Code, Construction};
use polar_sim::{Channel, Fading, Modulation, Setup, Simulation};
use std::time::Duration;

pub struct Study<'a> {
    options: &'a StudyOptions,
    pub parameters: &'a [f64],
    /// One for each curve.
    simulations: Vec<Simulation>,
    pub setups: Vec<Setup>,
    /// Whether each point gets a code of its own.
    redesigns: bool,
    /// The point whose code the simulations then hold.
    designed: Option<usize>,
}

impl<'a> Study<'a> {
    pub fn new(options: &'a StudyOptions) -> Result<Self> {
        let StudyOptions { code, design, limits, decoders, .. } = options;
        let (channel, parameters) = options.channel.chosen()?;
        let chain = trial::chain(&options.nr, code)?;
        let curves = decoders.all(chain.is_some())?;
        let redesigns = design.lacks_channel();
        let mut simulation = if let Some(chain) = chain {
            Simulation::for_chain(chain)
        } else if redesigns {
            // A stand-in that has the sizes, and is quick to make.
            Simulation::new(code.design(Construction::Bhattacharyya { erasure: 0.5 })?)
        } else if let Some(construction) = design.construction(None)? {
            Simulation::new(code.design(construction)?)
        } else {
            Simulation::new(code.read()?)
        };
        simulation = simulation
            .channel(channel)
            .modulation(options.channel.modulation)
            .fading(options.channel.fading)
            .scale(decoders.scale.unwrap_or_default())
            .seed(options.seed)
            .errors(limits.errors)
            .frames(limits.frames);
        if let Some(seconds) = limits.time {
            simulation = simulation.time(Duration::from_secs_f64(seconds.max(1e-9)));
        }
        if let Some(threads) = options.threads {
            simulation = simulation.threads(threads);
        }
        let curve = |(decoder, llr)| simulation.clone().decoder(decoder).llr(llr);
        let simulations: Vec<_> = curves.into_iter().map(curve).collect();
        simulations.iter().try_for_each(Simulation::check)?;
        let mut setups: Vec<_> = simulations.iter().map(Simulation::setup).collect();
        ensure!(
            decoders.scale.is_none() || setups.iter().any(|setup| setup.scale.is_some()),
            "--scale applies only to --llr i8 with --ebn0 or --esn0"
        );
        if let Some(method) = design.method().filter(|_| redesigns) {
            for setup in &mut setups {
                setup.code = format!("{method} at each point");
            }
        }
        let study = Self { options, parameters, simulations, setups, redesigns, designed: None };
        if redesigns {
            parameters.iter().try_for_each(|&parameter| study.construction(parameter).map(drop))?;
        }
        Ok(study)
    }

    /// What a plot's legend calls the code.
    pub fn name(&self) -> String {
        self.options.code.path().map_or_else(|| self.setups[0].describe_code(), stem)
    }

    /// Any curve's: they differ only in the decoder.
    pub fn simulation(&self) -> &Simulation {
        &self.simulations[0]
    }

    /// A job is a point of a curve. Jobs go point by point.
    pub fn jobs(&self) -> usize {
        self.parameters.len() * self.setups.len()
    }

    /// The numbers of a job's point and curve.
    pub fn locate(&self, job: usize) -> (usize, usize) {
        (job / self.setups.len(), job % self.setups.len())
    }

    pub fn prepare(&mut self, job: usize) -> Result<(&Simulation, f64)> {
        let (point, curve) = self.locate(job);
        let parameter = *self.parameters.get(point).context("rank 0 has more points")?;
        if self.redesigns && self.designed != Some(point) {
            let code: Code = self.options.code.design(self.construction(parameter)?)?;
            for simulation in &mut self.simulations {
                *simulation = simulation.clone().with_code(code.clone());
            }
            self.designed = Some(point);
        }
        Ok((&self.simulations[curve], parameter))
    }

    /// The method, set for the channel at this point.
    fn construction(&self, parameter: f64) -> Result<Construction> {
        use polar_code::Channel as Design;
        let (medium, rate) = (self.setups[0].medium, self.setups[0].rate());
        let channel = match (medium.channel, medium.modulation, medium.fading) {
            (Channel::Erasure, ..) => Design::Erasure(parameter),
            (Channel::Crossover, ..) => Design::Crossover(parameter),
            (Channel::EbN0, Modulation::Bpsk | Modulation::Qpsk, Fading::None) => {
                Design::Awgn(Awgn::EbN0(parameter))
            }
            _ => Design::Awgn(Awgn::Sigma(medium.equivalent_sigma(parameter, rate))),
        };
        let construction = self.options.design.construction(Some(channel)).with_context(|| {
            format!("no code can be designed at {parameter}, unless a --design option fixes one")
        })?;
        construction.context("--method is missing")
    }
}
