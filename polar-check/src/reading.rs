//! The ways to read the same input, and the search for one that fits better.

use crate::fit::{Fit, Gauge, Noise, SURE_SCORE, tamed, with_syndromes};
use crate::{Input, offset::Probe};
use polar_runtime::{Code, CodewordOrder};

/// A score that noise does not reach at the best of thousands of offsets.
const SURE_OFFSET_SCORE: f64 = 6.0;

/// A probe's frames may be ones that no offset decodes, so several are tried.
const PROBES: usize = 3;

/// What a verdict may be worth at the least: a search for any RNTI spends most of the CRC.
const VERDICT_BITS: u32 = 5;

/// Whether a frame passes its CRC.
type Verdicts = Box<dyn FnMut(&[f32]) -> bool + Send>;

/// What tells frames from noise.
pub enum Judge {
    /// A gauge for each of [`Reading::variant`], made when it is needed.
    Code(Code, Box<[Option<Gauge>; 4]>),
    Verdicts(Verdicts),
    None,
}

/// What a reading changes.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// The index of one of [`Evidence::other_types`].
    other_type: Option<usize>,
    /// The values to skip.
    offset: usize,
    reorders: bool,
    negates: bool,
    toggles_systematic: bool,
}

impl Reading {
    fn variant(self) -> usize {
        usize::from(self.reorders) + 2 * usize::from(self.toggles_systematic)
    }

    fn changes(self) -> usize {
        let flags =
            [self.other_type.is_some(), self.reorders, self.negates, self.toggles_systematic];
        flags.into_iter().filter(|&flag| flag).count()
    }

    fn apply(self, code: &Code) -> Code {
        let is_natural = (code.codeword_order() == CodewordOrder::Natural) != self.reorders;
        let order = if is_natural { CodewordOrder::Natural } else { CodewordOrder::BitReversed };
        let is_systematic =
            code.is_systematic() != self.toggles_systematic && code.precoder().is_none();
        code.clone().with_codeword_order(order).with_systematic(is_systematic)
    }
}

/// Some frames as they were read, and as each other type would have them.
pub struct Evidence<'a> {
    pub length: usize,
    pub input: Input,
    pub llrs: &'a [f32],
    /// Empty, or one for each frame.
    pub syndromes: &'a [u8],
    pub other_types: Vec<(String, Vec<f32>)>,
}

impl Evidence<'_> {
    fn llrs(&self, reading: Reading) -> Vec<f32> {
        let sign = if self.input.negate == reading.negates { 1.0 } else { -1.0 };
        let llrs = reading.other_type.map_or(self.llrs, |index| &self.other_types[index].1);
        let llrs = &llrs[reading.offset..];
        llrs[..llrs.len() / self.length * self.length].iter().map(|llr| llr * sign).collect()
    }
}

impl Judge {
    pub fn code(&self) -> Option<&Code> {
        if let Self::Code(code, _) = self { Some(code) } else { None }
    }

    fn gauge(&mut self, reading: Reading) -> Option<&mut Gauge> {
        let Self::Code(code, gauges) = self else { return None };
        let gauge = &mut gauges[reading.variant()];
        if gauge.is_none() {
            *gauge = Gauge::new(&reading.apply(code));
        }
        gauge.as_mut()
    }

    pub fn fit(&mut self, evidence: &Evidence, reading: Reading) -> Option<Fit> {
        let noise = if reading.other_type.is_some() { Noise::Shuffled } else { Noise::RandomSigns };
        self.gauge(reading)?.fit(&evidence.llrs(reading), evidence.syndromes, noise)
    }

    /// The share of the frames that pass their CRC, if chance cannot explain them.
    pub fn passing(&mut self, evidence: &Evidence, reading: Reading) -> Option<f64> {
        let bits = match self {
            Self::Code(code, _) => code.crc()?.width() as f64,
            Self::Verdicts(_) => f64::from(VERDICT_BITS),
            Self::None => return None,
        };
        let llrs = evidence.llrs(reading);
        let is_good = |&(frame, syndrome): &(&[f32], &[u8])| match self {
            Self::Verdicts(passes) => frame.iter().any(|&llr| llr < 0.0) && passes(frame),
            _ => self.gauge(reading).is_some_and(|gauge| gauge.passes(frame, syndrome)),
        };
        let frames = with_syndromes(&llrs, evidence.length, evidence.syndromes);
        let passed = frames.filter(is_good).count() as f64;
        let share = passed / (llrs.len() / evidence.length) as f64;
        // The odds against so many passes by chance, in bits, by the Chernoff bound.
        let surprise = passed * (bits + share.log2()) - (1.0 - share) * passed * 1.5;
        (share >= 0.25 && surprise >= 10.0).then_some(share)
    }

    /// The offset at which the frames fit far better than `given`, as a reading.
    pub fn better_offset(&mut self, evidence: &Evidence, given: Option<Fit>) -> Option<Reading> {
        let (length, llrs) = (evidence.length, evidence.llrs(Reading::default()));
        let at = |offset| Reading { offset, ..Reading::default() };
        if let Self::Verdicts(passes) = self {
            let failures =
                |llrs: &[f32]| llrs.chunks(length).filter(|frame| !passes(frame)).count() as f64;
            let reading = at(Probe::all(&llrs, length, 8).next()?.best_offset(failures)?);
            // Among so many offsets, a weak CRC passes a few frames by chance.
            let is_sure = llrs.len() > 8 * length && self.passing(evidence, reading)? >= 0.75;
            return is_sure.then_some(reading);
        }
        let (llrs, fits) = (tamed(&llrs)?, given.is_some_and(|fit| fit.score > SURE_SCORE));
        for probe in Probe::all(&llrs, length, 1024_usize.div_ceil(length)).take(PROBES) {
            let gauge = self.gauge(Reading::default())?;
            if fits && probe.seems_aligned(|llrs| gauge.total_distance(llrs)) {
                return None;
            }
            let Some(reading) = probe.best_offset(|llrs| gauge.total_distance(llrs)).map(at) else {
                continue;
            };
            let is_better = |fit: Fit| {
                fit.score > SURE_OFFSET_SCORE && given.is_none_or(|given| fit.beats(given))
            };
            if self.fit(evidence, reading).is_some_and(is_better) {
                return Some(reading);
            }
        }
        None
    }

    /// The reading under which most frames pass their CRC, or which fits far better than `given`.
    pub fn better_reading(&mut self, evidence: &Evidence, given: Option<Fit>) -> Option<Reading> {
        let variants = if self.code().is_some() { 8 } else { 2 };
        let vary = |other_type| {
            (0..variants).map(move |flags| Reading {
                other_type,
                offset: 0,
                negates: flags & 1 != 0,
                reorders: flags & 2 != 0,
                toggles_systematic: flags & 4 != 0,
            })
        };
        let types = [None].into_iter().chain((0..evidence.other_types.len()).map(Some));
        let mut readings: Vec<_> = types.flat_map(vary).skip(1).collect();
        // Of equals, the last is taken.
        readings.sort_by_key(|reading| std::cmp::Reverse(reading.changes()));
        let best = |(_, a): &(Reading, f64), (_, b): &(Reading, f64)| a.total_cmp(b);

        let passing = |&reading| Some((reading, self.passing(evidence, reading)?));
        if let Some((reading, _)) = readings.iter().filter_map(passing).max_by(best) {
            return Some(reading);
        }
        // The other two changes map codewords to codewords.
        readings.retain(|reading| !reading.negates && !reading.toggles_systematic);
        let scored = |&reading| {
            let fit = self.fit(evidence, reading)?;
            (fit.score > SURE_SCORE && given.is_none_or(|given| fit.beats(given)))
                .then_some((reading, fit.frame_score))
        };
        readings.iter().filter_map(scored).max_by(best).map(|(reading, _)| reading)
    }

    /// How to get a reading.
    pub fn advice(&self, evidence: &Evidence, reading: Reading) -> String {
        let Input { wording, negate, skipped, .. } = evidence.input;
        let mut advice = Vec::new();
        advice.extend(reading.other_type.map(|index| evidence.other_types[index].0.clone()));
        if reading.offset > 0 {
            let skip = (skipped + reading.offset) % evidence.length;
            let late = (evidence.length - skip) % evidence.length;
            advice.push(format!(
                "at an offset of {skip} values, as if the input began {skip} early or {late} late; {}",
                wording.pick(format!("pass --skip {skip}"), format!("cut frames from llrs.ravel()[{skip}:]"))
            ));
        }
        let with = |is_set| if is_set { "with" } else { "without" };
        if reading.negates {
            advice.push(wording.pick(format!("{} --negate", with(!negate)), "as -llrs".into()));
        }
        if let Some(code) = self.code().map(|code| reading.apply(code)) {
            let (order, systematic) = (code.codeword_order(), code.is_systematic());
            if reading.reorders {
                let python = format!("with codeword_order=\"{order}\"");
                advice.push(wording.pick(format!("with --codeword-order {order}"), python));
            }
            if reading.toggles_systematic {
                let python =
                    format!("with systematic={}", if systematic { "True" } else { "False" });
                advice.push(wording.pick(format!("{} --systematic", with(systematic)), python));
            }
        }
        advice.join(" and ")
    }
}
