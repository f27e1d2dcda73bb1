//! Arguments that are no arrays, and the exceptions that the crates' errors become.

use polar_runtime::Algorithm;
use pyo3::{
    exceptions::{PyMemoryError, PyOverflowError, PyValueError},
    prelude::*,
    types::{PyDict, PyTuple, PyType},
};
use std::{fmt::Display, str::FromStr};

const MAX_THREADS: usize = 1024;

pub fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn refused(error: polar_runtime::Error) -> PyErr {
    match error {
        polar_runtime::Error::Memory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => invalid(error),
    }
}

pub fn parse<T: FromStr<Err: Display>>(text: &str) -> PyResult<T> {
    text.parse().map_err(invalid)
}

/// Extracts an unsigned integer. One that does not fit is a `ValueError`, like any other bad value.
pub fn whole<'py, T: FromPyObjectOwned<'py>>(value: &Bound<'py, PyAny>) -> PyResult<T> {
    value.extract::<T>().map_err(Into::into).or_else(|error: PyErr| {
        if !error.is_instance_of::<PyOverflowError>(value.py()) {
            return Err(error);
        }
        let fault = if value.lt(0)? { "negative" } else { "too large" };
        Err(invalid(format!("{value} is {fault}; use a whole number in the argument's range")))
    })
}

/// `value` in a narrower type, if it is at most `max`.
pub fn at_most<T: TryFrom<usize>>(name: &str, value: usize, max: usize) -> PyResult<T> {
    let narrow = T::try_from(value).ok().filter(|_| value <= max);
    narrow.ok_or_else(|| invalid(format!("{name} is {value}; use 0 to {max}")))
}

pub fn thread_count(value: &Bound<'_, PyAny>) -> PyResult<usize> {
    match whole(value) {
        Ok(threads @ 1..=MAX_THREADS) => Ok(threads),
        Err(error) if !error.is_instance_of::<PyValueError>(value.py()) => Err(error),
        _ => Err(invalid(format!("threads is {value}; use 1 to {MAX_THREADS}"))),
    }
}

/// The one of several keywords that was given, if any.
pub fn one_of<T>(
    keywords: impl IntoIterator<Item = (&'static str, Option<T>)>,
) -> PyResult<Option<(&'static str, T)>> {
    let mut given = keywords.into_iter().filter_map(|(name, value)| Some((name, value?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(invalid(format!("{first} and {second} each name a channel; give only one")))
        }
        (first, _) => Ok(first),
    }
}

/// The decoder that `list_size`, `adaptive` and `scan` choose.
pub fn algorithm(size: Option<usize>, adaptive: bool, scan: Option<usize>) -> PyResult<Algorithm> {
    Algorithm::from_options(size, adaptive, scan).map_err(refused)
}

/// Gives a `UserWarning` at the caller's line.
pub fn warn(py: Python<'_>, doubt: impl Display) -> PyResult<()> {
    py.import("warnings")?.call_method1("warn", (doubt.to_string(),)).map(drop)
}

/// The call that makes an object again, which is both its `repr` and its pickle.
pub struct Call<'py> {
    pub class: Bound<'py, PyType>,
    pub keywords: Bound<'py, PyDict>,
}

pub type Reduced<'py> = (Bound<'py, PyAny>, Bound<'py, PyTuple>);

impl<'py> Call<'py> {
    pub fn repr(&self) -> PyResult<String> {
        let keyword =
            |(name, value): (_, Bound<'py, PyAny>)| Ok(format!("{name}={}", value.repr()?));
        let keywords = self.keywords.iter().map(keyword).collect::<PyResult<Vec<_>>>()?;
        Ok(format!("{}({})", self.class.name()?, keywords.join(", ")))
    }

    pub fn reduce(&self) -> PyResult<Reduced<'py>> {
        let py = self.class.py();
        let partial = py.import("functools")?.getattr("partial")?;
        Ok((partial.call((&self.class,), Some(&self.keywords))?, ().into_pyobject(py)?))
    }
}

/// A dictionary of keywords, each named as its variable or given as `name = value`.
macro_rules! keywords {
    ($py:expr; $($name:ident $(= $value:expr)?),*) => {{
        let keywords = pyo3::types::PyDict::new($py);
        $(
            $(let $name = $value;)?
            keywords.set_item(stringify!($name), $name)?;
        )*
        keywords
    }};
}

pub(crate) use keywords;
