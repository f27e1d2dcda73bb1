//! The values on a simulation's command line: ranges and limits.

use std::str::FromStr;

const MAX_POINTS: f64 = 10_000.0;

/// Channel parameters to visit: `FROM[:STEP:TO]`, or several of those with commas between.
#[derive(Clone, Debug)]
pub struct Sweep(Vec<f64>);

impl Sweep {
    pub fn values(&self) -> &[f64] {
        &self.0
    }
}

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut values = Vec::new();
        for range in text.split(',') {
            for value in expand(range)? {
                if !values.contains(&value) {
                    values.push(value);
                }
            }
        }
        Ok(Self(values))
    }
}

fn expand(range: &str) -> Result<Vec<f64>, String> {
    let number = |text: &str| {
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| format!("{text:?} is not a finite number"))
    };
    let (from, step, to) = match range.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [only] => (only, 1.0, only),
        [from, step, to] => (from, step, to),
        _ => return Err("write one value, or FROM:STEP:TO as in 1:0.5:4".into()),
    };
    let steps = (to - from) / step + 1e-9;
    // A first step past the end is most likely FROM:TO:STEP.
    if step == 0.0 || steps < 1.0 && (to - from).abs() > 0.0 {
        return Err(format!("steps of {step} never lead from {from} to {to}; write FROM:STEP:TO"));
    }
    if steps >= MAX_POINTS {
        return Err(format!("this range has over {MAX_POINTS} points; take a longer step"));
    }
    // A point's value keys its noise and its saved row, so 0.1 + 0.2 must be 0.3, and −0 be 0.
    let tidy = |value: f64| format!("{value:.12}").parse().unwrap_or(value) + 0.0;
    let indices = (0..).map(f64::from).take_while(|&index| index <= steps);
    Ok(indices.map(|index| tidy(from + index * step)).collect())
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
            assert_eq!(format!("{:?}", text.parse::<Sweep>().unwrap().0), format!("{values:?}"));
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
