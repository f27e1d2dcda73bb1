//! The search for a code, and the limit that it is held against.

use crate::{
    arguments::{invalid, keywords, parse, thread_count, whole},
    arrays,
    code::{Code, warn_of},
    simulate::failure,
    work::{check_signals, guarded},
};
use numpy::PyArray1;
use polar_sim::{Design, DesignProgress};
use pyo3::{prelude::*, types::PyDict};
use std::ops::ControlFlow;

/// Finds the code that sends message_bits in length, up to 4096, and reaches target_fer at the
/// least Eb/N0 under a list of list_size. The result is that of the command polar design.
///
/// It returns a dictionary: code, the winner; finalists, best first, each with its code, recipe,
/// ebn0_db and uncertainty_db (95%); and limit_db, the normal approximation's Eb/N0, or None.
///
/// crc: demands that CRC, to detect errors.
/// errors: the frame errors to count for a finalist; the time is in proportion.
/// progress: called often, with the part of the work that is done.
///
/// Ctrl-C raises KeyboardInterrupt, whose attribute best is the best code so far.
#[pyfunction]
#[pyo3(signature = (
    length, message_bits, list_size=8, target_fer=1e-3, *,
    crc=None, errors=None, seed=0, threads=None, progress=None
))]
pub fn design<'py>(
    py: Python<'py>,
    #[pyo3(from_py_with = whole)] length: usize,
    #[pyo3(from_py_with = whole)] message_bits: usize,
    #[pyo3(from_py_with = whole)] list_size: usize,
    target_fer: f64,
    crc: Option<&str>,
    #[pyo3(from_py_with = whole)] errors: Option<u64>,
    #[pyo3(from_py_with = whole)] seed: u64,
    threads: Option<&Bound<'py, PyAny>>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let mut search = Design::new(length, message_bits, list_size, target_fer).seed(seed);
    if let Some(crc) = crc.map(parse).transpose()? {
        warn_of(py, Some(crc))?;
        search = search.crc(crc);
    }
    if let Some(errors) = errors {
        search = search.errors(errors);
    }
    if let Some(threads) = threads {
        search = search.threads(thread_count(threads)?);
    }

    let mut interrupt = None;
    let caught = &mut interrupt;
    let report = move |DesignProgress { done, .. }| {
        let tell =
            |callback: &Py<PyAny>| Python::attach(|py| callback.call1(py, (done,)).map(drop));
        *caught = check_signals().and_then(|()| progress.as_ref().map_or(Ok(()), tell)).err();
        if caught.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let designed = py.detach(move || guarded(|| search.run_with(report).map_err(failure)))?;
    let code = Code::from(designed.code);
    if let Some(interrupt) = interrupt {
        interrupt.value(py).setattr("best", code)?;
        return Err(interrupt);
    }
    let finalist = |finalist: polar_sim::Finalist| {
        Ok(keywords!(py;
            code = Code::from(finalist.code), recipe = finalist.recipe,
            ebn0_db = finalist.ebn0, uncertainty_db = finalist.uncertainty
        ))
    };
    let finalists = designed.finalists.into_iter().map(finalist).collect::<PyResult<Vec<_>>>()?;
    Ok(keywords!(py; code, finalists, limit_db = designed.limit))
}

/// About the least frame error rate of any code that sends message_bits in length, with BPSK over
/// Gaussian noise: an array with one value for each ebn0, in dB.
#[pyfunction]
pub fn normal_approximation<'py>(
    #[pyo3(from_py_with = whole)] length: usize,
    #[pyo3(from_py_with = whole)] message_bits: usize,
    ebn0: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let points = arrays::reals("ebn0", ebn0)?.into_iter();
    let rates = points.map(|point| polar_sim::normal_approximation(length, message_bits, point));
    let rates: Vec<_> = rates.collect::<Option<_>>().ok_or_else(|| {
        invalid(format!(
            "length is {length} and message_bits {message_bits}; the approximation needs \
             log2(length) / 2 < message_bits <= length, and no NaN"
        ))
    })?;
    Ok(PyArray1::from_vec(ebn0.py(), rates))
}
