//! The header lines that versions 2 and 3 add, such as `# crc = crc11`.

use alloc::{format, string::String, string::ToString};
use core::{fmt::Display, str::FromStr};

use super::{
    ReadError, Spelling,
    content::{boolean, number, whole},
    quote::quoted,
};
use crate::{Construction, Crc, Precoder, Properties};

pub(super) const NAMES: [&str; 5] = ["crc", "precoder", "systematic", "length", "codeword-order"];

/// The value of each of [`NAMES`], as a header and the command write it.
fn values(properties: &Properties) -> [Option<String>; 5] {
    let Properties { crc, precoder, systematic, length, codeword_order } = properties;
    [
        crc.map(|crc| crc.to_string()),
        precoder.map(|precoder| precoder.to_string()),
        systematic.map(|systematic| systematic.to_string()),
        length.map(|length| length.to_string()),
        codeword_order.map(|order| order.to_string()),
    ]
}

/// The name and the value of each property that is stated.
pub(super) fn stated(properties: &Properties) -> impl Iterator<Item = (&'static str, String)> {
    NAMES.into_iter().zip(values(properties)).filter_map(|(name, value)| Some((name, value?)))
}

/// The first version of the file that can hold these properties.
pub(super) fn version(properties: &Properties) -> u8 {
    if properties.precoder.is_some() || properties.crc().is_some_and(|crc| !crc.is_plain()) {
        3
    } else if *properties == Properties::default() {
        1
    } else {
        2
    }
}

/// Sets the property `name`, which is one of [`NAMES`].
pub(super) fn set(properties: &mut Properties, name: &str, value: &str) -> Result<(), ReadError> {
    fn parsed<T: FromStr<Err: Display>>(value: &str) -> Result<T, String> {
        value.parse().map_err(|error: T::Err| error.to_string())
    }
    let count = || number(value).and_then(whole).map(|count| count as usize);
    let outcome = match name {
        "crc" => parsed(value).map(|crc: Crc| properties.crc = Some(crc.into())),
        "precoder" => parsed(value).map(|taps: Precoder| properties.precoder = Some(taps.into())),
        "length" => count()
            .map(|length| properties.length = Some(length))
            .ok_or_else(|| "write the number of transmitted bits".into()),
        "systematic" => boolean(value)
            .map(|systematic| properties.systematic = Some(systematic))
            .ok_or_else(|| "write true or false".into()),
        _ => parsed(value).map(|order| properties.codeword_order = Some(order)),
    };
    outcome.map_err(|remedy| {
        ReadError::new(format!("the header's {name} is {}", quoted(value)), &remedy)
    })
}

/// The first property to which the file and the caller give different values.
pub(super) fn conflict(in_file: &Properties, given: &Properties) -> Option<ReadError> {
    let mut pairs = NAMES.into_iter().zip(values(in_file).into_iter().zip(values(given)));
    pairs.find_map(|(name, pair)| {
        let (Some(stored), Some(given)) = pair else { return None };
        (stored != given).then(|| {
            let change = match (name, given.as_str()) {
                ("crc", "none") => "drop the CRC",
                (_, "none") => "drop it",
                _ => "store the other value",
            };
            ReadError::with_options(
                format!("the file states {name} = {stored}, not {given}"),
                |s| {
                    let option = match s {
                        Spelling::Command => format!("--{name}"),
                        _ => name.replace('-', "_"),
                    };
                    format!("leave out `{option}`, or {change} with `polar convert`")
                },
            )
        })
    })
}

impl Properties {
    /// The command line that constructs the (`n`, `k`) code with these properties.
    #[must_use]
    pub fn command(&self, n: usize, k: usize, construction: Construction) -> String {
        let flag = |(name, value): (_, String)| match (name, value.as_str()) {
            ("systematic", "true") => " --systematic".into(),
            ("systematic", _) | (_, "none") => String::new(),
            _ => format!(" --{name} {value}"),
        };
        construction.command(n, k) + &stated(self).map(flag).collect::<String>()
    }
}
