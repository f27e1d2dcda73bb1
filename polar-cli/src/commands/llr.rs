//! The values of `--llr`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use polar_sim::LlrType;

pub fn llr_parser() -> impl TypedValueParser<Value = LlrType> {
    PossibleValuesParser::new(["f32", "i8"]).try_map(|name| name.parse::<LlrType>())
}
