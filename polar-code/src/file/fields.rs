//! The header lines that version 2 adds, such as `# crc = crc11`.

use alloc::{format, string::String, string::ToString};
use core::{fmt::Display, str::FromStr};

use super::{
    ReadError, Spelling,
    content::{boolean, number, whole},
    quote::quoted,
};
use crate::Properties;

pub(super) const NAMES: [&str; 4] = ["crc", "systematic", "length", "codeword-order"];

/// The value of each of [`NAMES`], as a header and the command write it.
fn values(properties: &Properties) -> [Option<String>; 4] {
    let Properties { crc, systematic, length, codeword_order } = properties;
    [
        crc.map(|crc| crc.to_string()),
        systematic.map(|systematic| systematic.to_string()),
        length.map(|length| length.to_string()),
        codeword_order.map(|order| order.to_string()),
    ]
}

/// The name and the value of each property that is stated.
pub(super) fn stated(properties: &Properties) -> impl Iterator<Item = (&'static str, String)> {
    NAMES.into_iter().zip(values(properties)).filter_map(|(name, value)| Some((name, value?)))
}

/// Sets the property `name`, which is one of [`NAMES`].
pub(super) fn set(properties: &mut Properties, name: &str, value: &str) -> Result<(), ReadError> {
    fn parsed<T: FromStr<Err: Display>>(value: &str) -> Result<T, String> {
        value.parse().map_err(|error: T::Err| error.to_string())
    }
    let count = || number(value).and_then(whole).map(|count| count as usize);
    let outcome = match name {
        "crc" => parsed(value).map(|crc| properties.crc = Some(crc)),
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
            ReadError::with_options(
                format!("the file states {name} = {stored}, not {given}"),
                |s| {
                    let option = match s {
                        Spelling::Command => format!("--{name}"),
                        _ => name.replace('-', "_"),
                    };
                    format!("leave out `{option}`, or store the other value with `polar convert`")
                },
            )
        })
    })
}

impl Properties {
    /// The command's options that give these properties, each after a space.
    #[must_use]
    pub fn flags(&self) -> String {
        let flag = |(name, value): (_, String)| match (name, value.as_str()) {
            ("systematic", "true") => " --systematic".into(),
            ("systematic", _) => String::new(),
            _ => format!(" --{name} {value}"),
        };
        stated(self).map(flag).collect()
    }
}
