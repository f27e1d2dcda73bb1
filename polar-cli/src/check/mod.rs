//! Warns, once, of input that is not what the options say. It changes no result.
//!
//! Frames are judged a window at a time, until one fits the code. Windows grow further apart, so a
//! capture that starts with noise is not blamed for it, and one that is all noise costs little.

mod fit;
mod levels;
mod lookalike;
mod reading;

use crate::frames::RawType;
use fit::Fit;
pub use levels::Levels;
pub use reading::Judge;
use reading::{Evidence, Reading, SURE_SCORE};
use std::fmt;
use std::time::{Duration, Instant};

/// The size of a window, unless one frame is larger.
const WINDOW_VALUES: usize = 1 << 15;

/// Other readings are tried until this many values have fitted none.
const SEARCHED_VALUES: usize = 1 << 16;

/// How long a live input may take to fill a window.
const PATIENCE: Duration = Duration::from_secs(2);

/// The frames × min(K, N − K)² that it takes to tell noise from frames of which half decode.
const TELLING: f64 = 20_000.0;

const BITS: &str = "the values are all 0 or 1, and no LLR is negative; for bits pass --hard";

/// How the input is being read.
pub struct Setting {
    /// The values in a frame.
    pub length: usize,
    /// Present if the input is raw LLRs.
    pub raw_type: Option<RawType>,
    pub negate: bool,
    pub levels: Levels,
    /// Whether the input may never end.
    pub is_live: bool,
}

pub struct Doubt {
    text: String,
    /// Whether the input is surely misread.
    pub is_certain: bool,
}

impl Doubt {
    fn certain(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_certain: true }
    }

    fn likely(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_certain: false }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// What the windows so far have shown.
#[derive(Default)]
struct Findings {
    values: usize,
    /// The range of the values.
    least: Option<f32>,
    greatest: Option<f32>,
    /// The frames that were measured, and the sum of their scores.
    frames: usize,
    scores: f64,
    searched_values: usize,
}

pub struct Watch {
    setting: Setting,
    judge: Judge,
    is_over: bool,
    /// The frames that have gone by, and the first of the next window.
    seen: u64,
    next: u64,
    window: Vec<f32>,
    deadline: Instant,
    findings: Findings,
}

impl Watch {
    pub fn new(setting: Setting, judge: Judge) -> Self {
        let (window, findings) = (Vec::new(), Findings::default());
        let deadline = Instant::now() + PATIENCE;
        Self { setting, judge, is_over: false, seen: 0, next: 0, window, deadline, findings }
    }

    /// Takes the next frames, and the first bytes of the input if it is raw.
    pub fn observe<L: Copy + Into<f32>>(&mut self, llrs: &[L], head: &[u8]) -> Option<Doubt> {
        let length = self.setting.length;
        let mut frames = llrs.chunks(length);
        let end = self.seen + frames.len() as u64;
        while !self.is_over
            && let Some(frame) = frames.nth((self.next - self.seen) as usize)
        {
            self.window.extend(frame.iter().map(|&llr| llr.into()));
            (self.seen, self.next) = (self.next + 1, self.next + 1);
            if self.window.len() + length > WINDOW_VALUES {
                self.next += self.seen / 4;
                if let Some(doubt) = self.judge_window(head) {
                    return Some(doubt);
                }
            }
        }
        self.seen = end;
        if self.is_over || !self.setting.is_live || Instant::now() < self.deadline {
            return None;
        }
        self.deadline = Instant::now() + PATIENCE;
        self.finish(head)
    }

    /// The doubt that all the frames so far leave.
    pub fn finish(&mut self, head: &[u8]) -> Option<Doubt> {
        let doubt = if self.window.is_empty() { None } else { self.judge_window(head) };
        let doubt = doubt.or_else(|| self.conclusion().filter(|_| !self.is_over));
        self.is_over |= doubt.is_some();
        doubt
    }

    /// The misreading, if any, that explains why the input breaks off after `llrs`.
    pub fn explain_fault<L: Copy + Into<f32>>(&mut self, llrs: &[L], head: &[u8]) -> Option<Doubt> {
        self.setting.levels = Levels::Any;
        self.setting.is_live = false;
        self.observe(llrs, head).or_else(|| self.judge_window(head))
    }

    fn judge_window(&mut self, head: &[u8]) -> Option<Doubt> {
        let mut llrs = std::mem::take(&mut self.window);
        if self.is_over {
            return None;
        }
        let doubt = self.not_llrs(&llrs, head).or_else(|| {
            let Findings { values, least, greatest, .. } = &mut self.findings;
            *values += llrs.len();
            *least = llrs.iter().copied().chain(*least).reduce(f32::min);
            *greatest = llrs.iter().copied().chain(*greatest).reduce(f32::max);
            // Such frames are a codeword under any reading.
            let has_signs = llrs.iter().any(|&llr| llr < 0.0) && llrs.iter().any(|&llr| llr > 0.0);
            if self.setting.negate {
                for llr in &mut llrs {
                    *llr = -*llr;
                }
            }
            self.misfit(&llrs, has_signs, head)
                .or_else(|| self.setting.levels.doubt(&llrs).map(Doubt::likely))
        });
        self.is_over |= doubt.is_some();
        doubt
    }

    fn first_frame<'a>(&self, head: &'a [u8]) -> &'a [u8] {
        let size = self.setting.raw_type.map_or(0, RawType::size) * self.setting.length;
        &head[..size.min(head.len())]
    }

    /// Text or bits.
    fn not_llrs(&self, llrs: &[f32], head: &[u8]) -> Option<Doubt> {
        if let Some(doubt) = lookalike::text(self.first_frame(head)) {
            return Some(Doubt::likely(doubt));
        }
        if self.setting.raw_type.is_some() && are_bits(head.iter().map(|&byte| byte.into())) {
            return Some(Doubt::certain(BITS));
        }
        are_bits(llrs.iter().copied()).then(|| match self.setting.raw_type {
            Some(raw_type) => Doubt::likely(format!("{BITS} --input-type {raw_type}")),
            None => Doubt::likely(BITS),
        })
    }

    /// Measures a window, and looks for a reading that suits it better.
    fn misfit(&mut self, llrs: &[f32], has_signs: bool, head: &[u8]) -> Option<Doubt> {
        let Setting { length, raw_type, negate, .. } = self.setting;
        let raw = raw_type.map(|raw_type| (raw_type, head));
        let evidence = Evidence { length, negate, llrs, raw, limit: WINDOW_VALUES.max(length) };
        if self.judge.passing(&evidence, Reading::default()).is_some() {
            self.is_over = true;
            return None;
        }
        let fit = has_signs.then(|| self.judge.fit(&evidence, Reading::default())).flatten();
        if let Some(Fit { frames, score, .. }) = fit {
            self.findings.frames += frames;
            self.findings.scores += score * (frames as f64).sqrt();
        }
        let fits = fit.is_some_and(|fit| fit.score > SURE_SCORE);
        let has_crc = self.judge.code().is_some_and(|code| code.crc().is_some());
        let is_plain = fits && !has_crc && fit.is_some_and(|fit| fit.ratio < 0.1);
        let is_silent = !llrs.is_empty() && llrs.iter().all(|&llr| llr == 0.0);
        self.is_over = fits || has_signs && matches!(self.judge, Judge::None);
        if is_plain || is_silent || self.findings.searched_values >= SEARCHED_VALUES {
            return None;
        }
        self.findings.searched_values += llrs.len();
        if (has_signs || llrs.is_empty())
            && let Some(reading) = self.judge.better_reading(&evidence, fit)
        {
            let options = self.judge.options(reading, negate);
            return Some(Doubt::certain(format!("the frames fit the code far better {options}")));
        }
        let guess = match raw_type.filter(|_| !fits)? {
            RawType::F32 => lookalike::instead_of_f32(self.first_frame(head)),
            RawType::I8 => lookalike::instead_of_i8(self.first_frame(head)),
            _ => None,
        };
        guess.map(Doubt::likely)
    }

    /// What is wrong with an input of which no window has fitted.
    fn conclusion(&self) -> Option<Doubt> {
        let Findings { values, least, greatest, frames, scores, .. } = self.findings;
        let (least, greatest) = least.zip(greatest)?;
        if (least, greatest) == (0.0, 0.0) {
            return Some(Doubt::likely(
                "the LLRs are 0, so they carry no sign; check their source",
            ));
        }
        if least >= 0.0 && greatest > least && values >= 32 {
            return Some(Doubt::likely(
                "no LLR is negative, so every message is zero; unless that was sent, \
                 turn probabilities or unsigned values into LLRs, which are negative for bit 1",
            ));
        }
        let code = self.judge.code()?;
        let size = code.k().min(code.length() - code.k()) as f64;
        let is_noise =
            frames as f64 * size * size >= TELLING && scores < 2.5 * (frames as f64).sqrt();
        is_noise.then(|| {
            Doubt::likely(
                "the frames fit the code no better than noise does; \
                 check the code file, where the first frame starts, and the signal",
            )
        })
    }
}

/// Whether the values are 0 and 1, with some of each.
fn are_bits(mut values: impl Iterator<Item = f32>) -> bool {
    let seen = |[zero, one]: [bool; 2], value: f32| match value {
        0.0 => Some([true, one]),
        1.0 => Some([zero, true]),
        _ => None,
    };
    values.try_fold([false; 2], seen) == Some([true; 2])
}
