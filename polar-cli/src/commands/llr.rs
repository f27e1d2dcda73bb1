//! The values of `--llr`, and of other options that the simulator names.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use polar_sim::{Error, LlrType};
use std::str::FromStr;

pub fn llr_parser() -> impl TypedValueParser<Value = LlrType> {
    names(LlrType::NAMES)
}

/// Lists the names in the help, and parses one.
pub fn names<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.to_lowercase().parse::<T>())
}
