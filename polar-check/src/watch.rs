//! Follows an input, and doubts it at most once.
//!
//! Frames are judged a window at a time, until one fits the code. Windows grow further apart, so a
//! capture that starts with noise is not blamed for it, and one that is all noise costs little.

use crate::fit::{Fit, SURE_SCORE};
use crate::reading::{Evidence, Judge, Reading};
use crate::signs::{NAN, are_bits, doubt_bits, doubt_signs};
use crate::{Bytes, Doubt, Input, levels};
use polar_runtime::Code;
use std::{fmt, mem};

/// The size of a window, unless its frames are longer.
const WINDOW_VALUES: usize = 1 << 15;

/// Frames up to this length come at least two to a window, so that it can show an offset.
const MAX_PAIRED_LENGTH: usize = 1 << 17;

/// Other readings are tried until this many values have fitted none.
const SEARCHED_VALUES: usize = 1 << 16;

/// The frames × min(K, N − K)² that it takes to tell noise from frames of which half decode.
const TELLING: f64 = 20_000.0;

/// The [`Fit::ratio`] of frames that need next to no correcting.
const CLEAN_RATIO: f64 = 0.005;

/// What the windows so far have shown.
#[derive(Default)]
struct Findings {
    has_negative: bool,
    /// What the last window without a negative value seemed to be, if it was not silence.
    unsigned: Option<Doubt>,
    has_sound: bool,
    is_in_coset: bool,
    /// The frames that were measured, and the sum of their scores.
    frames: usize,
    scores: f64,
    searched_values: usize,
}

/// The check of one input. It changes no result.
pub struct Watch {
    input: Input,
    length: usize,
    judge: Judge,
    is_over: bool,
    /// The frames that have gone by, and the first of the next window.
    seen: u64,
    next: u64,
    window: Vec<f32>,
    syndromes: Vec<u8>,
    findings: Findings,
}

impl Watch {
    /// For frames of a code.
    #[must_use]
    pub fn of_code(code: &Code, input: Input) -> Self {
        Self::new(Judge::Code(code.clone(), Box::default()), code.length(), input)
    }

    /// For frames of `length` values, of which only `passes` tells whether they are good.
    pub fn of_verdicts(
        length: usize,
        passes: impl FnMut(&[f32]) -> bool + Send + 'static,
        input: Input,
    ) -> Self {
        Self::new(Judge::Verdicts(Box::new(passes)), length, input)
    }

    /// For frames of `length` values, of which only the signs and the levels can be judged.
    #[must_use]
    pub fn of_values(length: usize, input: Input) -> Self {
        Self::new(Judge::None, length, input)
    }

    fn new(judge: Judge, length: usize, input: Input) -> Self {
        let ((window, syndromes, findings), length) = (Default::default(), length.max(1));
        Self { input, length, judge, is_over: false, seen: 0, next: 0, window, syndromes, findings }
    }

    /// Whether it has made up its mind, so that it needs no more frames.
    #[must_use]
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Takes the next frames. `syndromes` is empty, or has one for each, or one for all.
    pub fn observe<L: Copy + Into<f32>>(
        &mut self,
        llrs: &[L],
        syndromes: &[u8],
        bytes: &dyn Bytes,
    ) -> Option<Doubt> {
        let (length, first) = (self.length, self.seen);
        let end = first + (llrs.len() / length) as u64;
        let width = self.judge.code().map_or(0, |code| length - code.message_len());
        let width = if syndromes.len() < width { 0 } else { width };
        while !self.is_over && self.next < end {
            // The frames of one window are all in cosets, or none is.
            if self.syndromes.len() != self.window.len() / length * width {
                (self.window, self.syndromes) = Default::default();
            }
            let index = (self.next - first) as usize;
            self.window.extend(llrs[index * length..][..length].iter().map(|&llr| llr.into()));
            let own = syndromes.get(index * width..(index + 1) * width);
            self.syndromes.extend(own.unwrap_or(&syndromes[..width]));
            self.next += 1;
            if self.window.len() + length > self.window_values() {
                self.next += self.next / 4;
                if let Some(doubt) = self.judge_window(bytes) {
                    return Some(doubt);
                }
            }
        }
        self.seen = end;
        None
    }

    /// The doubt that all the frames so far leave. More frames may follow.
    pub fn finish(&mut self, bytes: &dyn Bytes) -> Option<Doubt> {
        let doubt = if self.window.is_empty() { None } else { self.judge_window(bytes) };
        let doubt = doubt.or_else(|| self.conclusion().filter(|_| !self.is_over));
        self.is_over |= doubt.is_some();
        doubt
    }

    /// The misreading, if any, that explains why the input breaks off after `llrs`.
    pub fn explain_fault<L: Copy + Into<f32>>(
        &mut self,
        llrs: &[L],
        syndromes: &[u8],
        bytes: &dyn Bytes,
    ) -> Option<Doubt> {
        self.input.scale = None;
        self.observe(llrs, syndromes, bytes).or_else(|| self.judge_window(bytes))
    }

    fn window_values(&self) -> usize {
        WINDOW_VALUES.max(self.length * if self.length <= MAX_PAIRED_LENGTH { 2 } else { 1 })
    }

    fn judge_window(&mut self, bytes: &dyn Bytes) -> Option<Doubt> {
        let (llrs, syndromes) = (&mem::take(&mut self.window), &mem::take(&mut self.syndromes));
        if self.is_over {
            return None;
        }
        let (input, length) = (self.input, self.length);
        let mut evidence = Evidence { length, input, llrs, syndromes, other_types: Vec::new() };
        let doubt = bytes
            .not_llrs(llrs)
            .or_else(|| are_bits(llrs).then(|| doubt_bits(input.wording)))
            .or_else(|| llrs.iter().any(|llr| llr.is_nan()).then(|| Doubt::likely(NAN)))
            .or_else(|| self.misfit(&mut evidence, bytes))
            .or_else(|| {
                levels::doubt(input, llrs, || {
                    self.judge
                        .fit(&evidence, Reading::default())
                        .is_some_and(|fit| fit.ratio > CLEAN_RATIO)
                })
            });
        self.is_over |= doubt.is_some();
        doubt
    }

    /// Measures a window, and looks for a reading that suits it better.
    fn misfit(&mut self, evidence: &mut Evidence, bytes: &dyn Bytes) -> Option<Doubt> {
        let (llrs, limit, findings) = (evidence.llrs, self.window_values(), &mut self.findings);
        let has_negative = llrs.iter().any(|&llr| llr < 0.0);
        let is_silent = !llrs.is_empty() && llrs.iter().all(|&llr| llr == 0.0);
        findings.has_negative |= has_negative;
        findings.is_in_coset = !evidence.syndromes.is_empty();
        if !llrs.is_empty() && (!is_silent || !findings.has_sound) {
            findings.unsigned = doubt_signs(llrs, self.input.wording);
            findings.has_sound |= !is_silent;
        }
        if self.judge.passing(evidence, Reading::default()).is_some() {
            self.is_over = true;
            return None;
        }
        // Frames of one sign are a codeword under any reading.
        let has_signs = has_negative && llrs.iter().any(|&llr| llr > 0.0);
        let fit = has_signs.then(|| self.judge.fit(evidence, Reading::default())).flatten();
        if let Some(Fit { frames, score, .. }) = fit {
            findings.frames += frames;
            findings.scores += score * (frames as f64).sqrt();
        }
        let fits = fit.is_some_and(|fit| fit.score > SURE_SCORE);
        let has_crc = self.judge.code().is_some_and(|code| code.crc().is_some());
        let is_within = |ratio| fits && !has_crc && fit.is_some_and(|fit| fit.ratio < ratio);
        self.is_over = fits || has_signs && matches!(self.judge, Judge::None);
        if is_within(CLEAN_RATIO) || is_silent || findings.searched_values >= SEARCHED_VALUES {
            return None;
        }
        findings.searched_values += llrs.len();
        if has_signs || llrs.is_empty() {
            // Frames that fit this well can be wrong only by a shift.
            let mut reading = None;
            if !is_within(0.1) {
                if !findings.is_in_coset {
                    evidence.other_types = bytes.as_other_types(limit);
                }
                reading = self.judge.better_reading(evidence, fit);
            }
            if reading.is_none() && !findings.is_in_coset {
                reading = self.judge.better_offset(evidence, fit);
            }
            if let Some(reading) = reading {
                let advice = self.judge.advice(evidence, reading);
                return Some(Doubt::certain(format!(
                    "the frames fit the code far better {advice}"
                )));
            }
        }
        bytes.guess().filter(|_| !fits)
    }

    /// What is wrong with an input of which no window has fitted.
    fn conclusion(&self) -> Option<Doubt> {
        let Findings { has_negative, ref unsigned, is_in_coset, frames, scores, .. } =
            self.findings;
        if !has_negative {
            return unsigned.clone();
        }
        let code = self.judge.code()?;
        let size = code.k().min(code.length() - code.k()) as f64;
        let is_noise =
            frames as f64 * size * size >= TELLING && scores < 2.5 * (frames as f64).sqrt();
        is_noise.then(|| {
            let (what, cause) = if is_in_coset {
                ("their syndromes", "that the syndromes are those of these frames and in their order")
            } else {
                ("the code", "where the first frame starts")
            };
            Doubt::likely(format!(
                "the frames fit {what} no better than noise does; check the code, {cause}, and the signal"
            ))
        })
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("input", &self.input).finish_non_exhaustive()
    }
}
