//! The cells of a row, by column, in the forms that spreadsheets give numbers.

use csv::StringRecord;
use std::cell::Cell;
use std::fmt::Display;
use std::str::FromStr;

pub struct Cells<'a> {
    pub header: &'a StringRecord,
    pub record: &'a StringRecord,
    /// Set by a whole number that may have lost its last digits.
    pub rounded: &'a Cell<bool>,
}

impl Cells<'_> {
    pub fn text(&self, column: &str) -> Result<&str, String> {
        let cell = self.header.iter().zip(self.record).find(|&(name, _)| name == column);
        cell.map(|(_, text)| text).ok_or_else(|| format!("the column {column} is missing"))
    }

    /// A name, or a number with a decimal point or a decimal comma.
    pub fn parse<T: FromStr<Err: Display>>(&self, column: &str) -> Result<T, String> {
        self.text(column)?.replace(',', ".").parse().map_err(|cause| format!("{column}: {cause}"))
    }

    pub fn optional<T: FromStr<Err: Display>>(&self, column: &str) -> Result<Option<T>, String> {
        (!self.text(column)?.is_empty()).then(|| self.parse(column)).transpose()
    }

    /// A whole number, also as `50.0` or `1.23457E+11`. `50.000` may mean thousands, and is refused.
    #[expect(clippy::cast_sign_loss, reason = "the number is checked")]
    pub fn whole<T: TryFrom<u128>>(&self, column: &str) -> Result<T, String> {
        let text = self.text(column)?.replace(',', ".");
        let digits = text.strip_suffix(".0").or_else(|| text.strip_suffix(".00")).unwrap_or(&text);
        let scientific = || {
            let value = text.parse::<f64>().ok().filter(|_| text.contains(['e', 'E']))?;
            self.rounded.set(true);
            (value >= 0.0 && value.fract() == 0.0).then_some(value as u128)
        };
        let value = digits.parse().ok().or_else(scientific).and_then(|value| value.try_into().ok());
        value.ok_or_else(|| format!("{column}: expected a whole number, without separators"))
    }
}
