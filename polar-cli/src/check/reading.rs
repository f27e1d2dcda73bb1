//! The ways to read the same input, and the search for one that fits better.

use super::fit::{Fit, Gauge, Noise};
use crate::frames::RawType;
use clap::ValueEnum;
use polar_runtime::{Code, CodewordOrder};

/// A score that noise does not reach.
pub const SURE_SCORE: f64 = 4.0;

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
    raw_type: Option<RawType>,
    reorders: bool,
    negates: bool,
    toggles_systematic: bool,
}

impl Reading {
    fn variant(self) -> usize {
        usize::from(self.reorders) + 2 * usize::from(self.toggles_systematic)
    }

    fn changes(self) -> usize {
        let flags = [self.raw_type.is_some(), self.reorders, self.negates, self.toggles_systematic];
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

/// Some frames as they were read, and as each other raw type would have them.
pub struct Evidence<'a> {
    pub length: usize,
    pub negate: bool,
    /// Already negated, if they are to be.
    pub llrs: &'a [f32],
    /// The type of raw input, and its first bytes.
    pub raw: Option<(RawType, &'a [u8])>,
    /// The most values to take from those bytes.
    pub limit: usize,
}

impl Evidence<'_> {
    /// Nothing if the bytes hold NaN as that type.
    fn llrs(&self, reading: Reading) -> Vec<f32> {
        let sign = |negates| if negates { -1.0 } else { 1.0 };
        let (Some(raw_type), Some((_, bytes))) = (reading.raw_type, self.raw) else {
            return self.llrs.iter().map(|llr| llr * sign(reading.negates)).collect();
        };
        let count = (bytes.len() / raw_type.size()).min(self.limit) / self.length * self.length;
        let mut numbers = Vec::new();
        raw_type.widen(&bytes[..count * raw_type.size()], &mut numbers);
        if numbers.iter().any(|number| number.is_nan()) {
            return Vec::new();
        }
        let sign = sign(self.negate != reading.negates);
        numbers.iter().map(|&number| number as f32 * sign).collect()
    }

    fn other_types(&self) -> impl Iterator<Item = Option<RawType>> {
        // The two types of 16 bits have the same signs. But as f16, integers of one sign are tiny
        // and those of the other huge.
        let halves = self.llrs(Reading { raw_type: Some(RawType::F16), ..Reading::default() });
        let weight = |sign: f32| halves.iter().map(|llr| (llr * sign).clamp(0.0, 1e5)).sum::<f32>();
        let is_f16 = (0.1..10.0).contains(&(weight(1.0) / weight(-1.0)));
        let unlikely = if is_f16 { RawType::I16 } else { RawType::F16 };
        let others = RawType::value_variants().iter().copied().filter(move |&it| it != unlikely);
        others.filter(|&other| self.raw.is_some_and(|(given, _)| given != other)).map(Some)
    }
}

impl Judge {
    pub fn of_code(code: &Code) -> Self {
        Self::Code(code.clone(), Box::default())
    }

    pub fn of_verdicts(passes: impl FnMut(&[f32]) -> bool + Send + 'static) -> Self {
        Self::Verdicts(Box::new(passes))
    }

    pub fn code(&self) -> Option<&Code> {
        if let Self::Code(code, _) = self { Some(code) } else { None }
    }

    fn gauge(&mut self, reading: Reading) -> Option<&mut Gauge> {
        let Self::Code(code, gauges) = self else { return None };
        Some(gauges[reading.variant()].get_or_insert_with(|| Gauge::new(&reading.apply(code))))
    }

    pub fn fit(&mut self, evidence: &Evidence, reading: Reading) -> Option<Fit> {
        let noise = if reading.raw_type.is_some() { Noise::Shuffled } else { Noise::RandomSigns };
        self.gauge(reading)?.fit(&evidence.llrs(reading), noise)
    }

    /// The share of the frames that pass their CRC, if chance cannot explain them.
    pub fn passing(&mut self, evidence: &Evidence, reading: Reading) -> Option<f64> {
        let bits = match self {
            Self::Code(code, _) => code.crc()?.width() as f64,
            Self::Verdicts(_) => f64::from(VERDICT_BITS),
            Self::None => return None,
        };
        let llrs = evidence.llrs(reading);
        let mut is_good = |frame: &&[f32]| match self {
            Self::Verdicts(passes) => frame.iter().any(|&llr| llr < 0.0) && passes(frame),
            _ => self.gauge(reading).is_some_and(|gauge| gauge.passes(frame)),
        };
        let passed = llrs.chunks_exact(evidence.length).filter(&mut is_good).count() as f64;
        let share = passed / (llrs.len() / evidence.length) as f64;
        // The odds against so many passes by chance, in bits, by the Chernoff bound.
        let surprise = passed * (bits + share.log2()) - (1.0 - share) * passed * 1.5;
        (share >= 0.25 && surprise >= 10.0).then_some(share)
    }

    /// The reading under which most frames pass their CRC, or which fits far better than `given`.
    pub fn better_reading(&mut self, evidence: &Evidence, given: Option<Fit>) -> Option<Reading> {
        let variants = if self.code().is_some() { 8 } else { 2 };
        let vary = |raw_type| {
            (0..variants).map(move |flags| Reading {
                raw_type,
                negates: flags & 1 != 0,
                reorders: flags & 2 != 0,
                toggles_systematic: flags & 4 != 0,
            })
        };
        let types = [None].into_iter().chain(evidence.other_types());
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
            let beats = |given: Fit| {
                let is_far = given.score < (fit.score / 3.0).max(fit.score - 2.0 * SURE_SCORE);
                fit.frame_score > given.frame_score && (is_far || fit.ratio < given.ratio / 2.0)
            };
            (fit.score > SURE_SCORE && given.is_none_or(beats))
                .then_some((reading, fit.frame_score))
        };
        readings.iter().filter_map(scored).max_by(best).map(|(reading, _)| reading)
    }

    /// The options that give a reading.
    pub fn options(&self, reading: Reading, negate: bool) -> String {
        let mut options = Vec::new();
        options.extend(reading.raw_type.map(|raw_type| format!("with --input-type {raw_type}")));
        let with = |is_set| if is_set { "with" } else { "without" };
        if reading.negates {
            options.push(format!("{} --negate", with(!negate)));
        }
        if let Some(code) = self.code().map(|code| reading.apply(code)) {
            if reading.reorders {
                options.push(format!("with --codeword-order {}", code.codeword_order()));
            }
            if reading.toggles_systematic {
                options.push(format!("{} --systematic", with(code.is_systematic())));
            }
        }
        options.join(" and ")
    }
}
