//! The values on a simulation's command line: ranges and limits.

use std::str::FromStr;

const MAX_POINTS: f64 = 10_000.0;

/// The share of a step that rounding may lose.
const SLACK: f64 = 1e-9;

/// Channel parameters to visit: `FROM[:STEP:TO]`, or several of those with commas between.
#[derive(Clone, Debug)]
pub struct Sweep {
    values: Vec<f64>,
    doubt: Option<String>,
}

impl Sweep {
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Why a range may have been meant as `FROM:TO:STEP`.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref()
    }
}

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut values, mut doubt) = (Vec::new(), None);
        for range in text.split(',') {
            let range = Range::parse(range)?;
            doubt = doubt.or_else(|| range.doubt());
            for value in range.values() {
                if !values.contains(&value) {
                    values.push(value);
                }
            }
        }
        Ok(Self { values, doubt })
    }
}

#[derive(Clone, Copy)]
struct Range {
    from: f64,
    step: f64,
    to: f64,
}

impl Range {
    fn parse(text: &str) -> Result<Self, String> {
        let number = |text: &str| {
            let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| format!("{text:?} is not a finite number"))
        };
        let (from, step, to) = match text.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..]
        {
            [only] => (only, f64::MAX, only),
            [from, step, to] => (from, step, to),
            _ => return Err("write one value, or FROM:STEP:TO as in 1:0.5:4".into()),
        };
        let range = Self { from, step, to };
        // A first step past the end is most likely FROM:TO:STEP.
        if step == 0.0 || range.steps() < 1.0 && (to - from).abs() > 0.0 {
            return Err(format!(
                "steps of {step} never lead from {from} to {to}; write FROM:STEP:TO"
            ));
        }
        if range.steps() >= MAX_POINTS {
            return Err(format!("this range has over {MAX_POINTS} points; take a longer step"));
        }
        Ok(range)
    }

    fn steps(self) -> f64 {
        (self.to - self.from) / self.step + SLACK
    }

    fn values(self) -> impl Iterator<Item = f64> {
        // A point's value keys its noise and its saved row, so 0.1 + 0.2 must be 0.3, and −0 be 0.
        let tidy = |value: f64| format!("{value:.12}").parse().unwrap_or(value) + 0.0;
        let indices = (0..).map(f64::from).take_while(move |&index| index <= self.steps());
        indices.map(move |index| tidy(self.from + index * self.step))
    }

    /// A warning, if no step lands on the end, and with the step last there would be more points.
    fn doubt(self) -> Option<String> {
        let Self { from, step, to } = self;
        let (steps, other) = (self.steps(), Self { from, step: to, to: step }.steps());
        let lands = steps >= 1.0 && steps.fract() < 2.0 * SLACK;
        (!lands && (steps.floor() + 1.0..MAX_POINTS).contains(&other)).then(|| {
            format!(
                "{from}:{step}:{to} is read as FROM:STEP:TO; \
                 to go from {from} to {step} in steps of {to}, write {from}:{to}:{step}"
            )
        })
    }
}

/// Parses a positive count such as `500`, `1e6` or `inf`.
#[expect(clippy::cast_sign_loss, reason = "the number is checked")]
pub fn count(text: &str) -> Result<u64, String> {
    match text.parse::<f64>() {
        Ok(count) if count >= 1.0 && (count.is_infinite() || count.fract() == 0.0) => {
            Ok(count as u64)
        }
        _ => Err("use a whole number from 1 up, such as 500 or 1e6, or inf".into()),
    }
}

/// Parses a positive number of seconds.
pub fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds < 1e9);
    seconds.ok_or_else(|| "use a positive number of seconds".into())
}

/// Parses an error rate.
pub fn rate(text: &str) -> Result<f64, String> {
    let rate = text.parse().ok().filter(|&rate: &f64| rate > 0.0 && rate < 1.0);
    rate.ok_or_else(|| "use a rate between 0 and 1, such as 1e-6".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_hit_their_decimal_values_and_their_end() {
        for (text, values) in [
            ("2.5", &[2.5][..]),
            ("0.1:0.1:0.4", &[0.1, 0.2, 0.3, 0.4]),
            ("0.3:-0.1:0", &[0.3, 0.2, 0.1, 0.0]),
            ("-1:2:2", &[-1.0, 1.0]),
            ("1:1:2,2,3.5", &[1.0, 2.0, 3.5]),
        ] {
            assert_eq!(
                format!("{:?}", text.parse::<Sweep>().unwrap().values),
                format!("{values:?}")
            );
        }
    }

    #[test]
    fn a_range_with_its_step_last_is_doubted() {
        let doubt = |text: &str| text.parse::<Sweep>().unwrap().doubt;
        for (text, meant) in
            [("1:4:1", "1:1:4"), ("0,-2:2:1", "-2:1:2"), ("0.5:3.2:0.5", "0.5:0.5:3.2")]
        {
            assert!(doubt(text).unwrap().ends_with(meant), "{text}");
        }
        for text in
            ["1", "0", "1:1:4", "3:1:3", "0:1:0", "1:1:1", "-1:2:2", "-2:0.3:2", "-4:2:2", "4:-1:1"]
        {
            assert_eq!(doubt(text), None, "{text}");
        }
    }

    #[test]
    fn endless_and_malformed_ranges_are_refused() {
        for text in
            ["0:4:1", "1:0:2", "1:0:1", "2:1:1", "0:1e-9:1", "0:1:inf", "nan", "1:2", "", "1:1:2:3"]
        {
            assert!(text.parse::<Sweep>().is_err(), "{text}");
        }
    }
}
