//! The function `simulate`.

use crate::{
    arguments::{algorithm, invalid, keywords, one_of, parse, thread_count, whole},
    arrays,
    code::Code,
    nr::Chain,
    work::{check_signals, guarded},
};
use numpy::{Element, PyArray1};
use polar_sim::{Channel, Error, LlrType, Scale, Simulation, Tally};
use pyo3::{
    exceptions::{PyOSError, PyTypeError},
    prelude::*,
    types::PyDict,
};
use std::{ops::ControlFlow, time::Duration};

/// Counts the errors of a Code or a 5G chain at each value of ebn0, esn0, erasure or crossover.
///
/// It returns a dictionary of arrays with one value a point, which pandas.DataFrame and
/// matplotlib's data= take as it is: ebn0_db, esn0_db or probability; frames, frame_errors,
/// undetected_errors and bit_errors; fer and ber, each with _low and _high for its 95% interval;
/// and seconds. The counts are those of the polar command, on any number of threads.
///
/// list_size, adaptive, scan: as for Decoder. The default is SC for a code, and a chain's own.
/// llr: "f32" or "i8". scale: the quantiser's for "i8", a number or "auto".
/// modulation: "bpsk", "qpsk", "16qam" or "64qam". fading: "none" or "rayleigh".
/// errors, frames, time: a point ends at so many frame errors, frames or seconds; None is never.
/// threads: all cores by default.
#[pyfunction]
#[pyo3(signature = (
    code, *, ebn0=None, esn0=None, erasure=None, crossover=None,
    list_size=None, adaptive=None, scan=None, llr="f32", scale=None, modulation="bpsk", fading="none",
    errors=100, frames=1_000_000_000, time=None, seed=0, threads=None
))]
#[allow(clippy::similar_names, reason = "ebn0 and esn0 are the field's words")]
pub fn simulate<'py>(
    code: &Bound<'py, PyAny>,
    ebn0: Option<&Bound<'py, PyAny>>,
    esn0: Option<&Bound<'py, PyAny>>,
    erasure: Option<&Bound<'py, PyAny>>,
    crossover: Option<&Bound<'py, PyAny>>,
    #[pyo3(from_py_with = whole)] list_size: Option<usize>,
    adaptive: Option<bool>,
    #[pyo3(from_py_with = whole)] scan: Option<usize>,
    llr: &str,
    scale: Option<&Bound<'py, PyAny>>,
    modulation: &str,
    fading: &str,
    #[pyo3(from_py_with = whole)] errors: Option<u64>,
    #[pyo3(from_py_with = whole)] frames: Option<u64>,
    time: Option<f64>,
    #[pyo3(from_py_with = whole)] seed: u64,
    threads: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let swept =
        one_of([("ebn0", ebn0), ("esn0", esn0), ("erasure", erasure), ("crossover", crossover)])?;
    let (name, points) = swept
        .ok_or_else(|| invalid("the channel is missing; give ebn0, esn0, erasure or crossover"))?;
    let (channel, points) = (parse::<Channel>(name)?, arrays::reals(name, points)?);
    // A bad last point should not cost the hours before it.
    points.iter().try_for_each(|&point| channel.check(point)).map_err(invalid)?;

    let llr = parse(llr)?;
    let mut simulation = start(code, list_size, adaptive, scan)?
        .channel(channel)
        .llr(llr)
        .modulation(parse(modulation)?)
        .fading(parse(fading)?)
        .errors(errors.unwrap_or(u64::MAX))
        .frames(frames.unwrap_or(u64::MAX))
        .seed(seed);
    if let Some(scale) = scale {
        if llr != LlrType::I8 {
            return Err(invalid(
                "scale applies only to 8-bit LLRs; add llr=\"i8\", or leave it out",
            ));
        }
        simulation = simulation.scale(parse::<Scale>(&scale.str()?.to_cow()?)?);
    }
    if let Some(time) = time {
        let out_of_range = |_| invalid(format!("time is {time}; use a positive number of seconds"));
        simulation = simulation.time(Duration::try_from_secs_f64(time).map_err(out_of_range)?);
    }
    if let Some(threads) = threads {
        simulation = simulation.threads(thread_count(threads)?);
    }

    let count = |&point| {
        check_signals()?;
        guarded(|| count(&simulation, point))
    };
    let py = code.py();
    let tallies = py.detach(|| points.iter().map(count).collect::<PyResult<Vec<_>>>())?;
    let axis = if channel.is_gaussian() { format!("{name}_db") } else { "probability".into() };
    let columns = PyDict::new(py);
    columns.set_item(axis, PyArray1::from_vec(py, points))?;
    columns.update(results(py, &tallies, simulation.setup().message_len)?.as_mapping())?;
    Ok(columns)
}

fn start(
    code: &Bound<'_, PyAny>,
    list_size: Option<usize>,
    adaptive: Option<bool>,
    scan: Option<usize>,
) -> PyResult<Simulation> {
    let (simulation, own_size, own_adaptive) = if let Ok(code) = code.cast::<Code>() {
        (Simulation::new(code.get().code.clone()), None, false)
    } else if let Ok(chain) = code.cast::<Chain>() {
        let Chain { inner, settings, .. } = chain.get();
        if settings.strict {
            return Err(invalid("the simulator has no strict decoder; leave strict out"));
        }
        (Simulation::for_chain(inner.clone()), Some(settings.list_size), settings.adaptive)
    } else {
        let given = code.get_type().name()?;
        return Err(PyTypeError::new_err(format!("code is a {given}; pass a Code or an nr.Chain")));
    };
    let size = list_size.or(own_size.filter(|_| scan.is_none()));
    Ok(simulation.decoder(algorithm(
        size,
        adaptive.unwrap_or(own_adaptive && size > Some(1)),
        scan,
    )?))
}

fn count(simulation: &Simulation, point: f64) -> PyResult<Tally> {
    let mut interrupt = Ok(());
    let tally = simulation.run_from(point, Tally::default(), |_| {
        if interrupt.is_ok() {
            interrupt = check_signals();
        }
        if interrupt.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    interrupt?;
    tally.map_err(failure)
}

pub fn failure(error: Error) -> PyErr {
    match error {
        Error::Threads { .. } => PyOSError::new_err(error.to_string()),
        _ => invalid(error),
    }
}

/// The columns, named as in the command's results file.
fn results<'py>(
    py: Python<'py>,
    tallies: &[Tally],
    message_len: usize,
) -> PyResult<Bound<'py, PyDict>> {
    fn column<'py, T: Element>(
        py: Python<'py>,
        tallies: &[Tally],
        cell: impl Fn(&Tally) -> T,
    ) -> Bound<'py, PyArray1<T>> {
        PyArray1::from_iter(py, tallies.iter().map(cell))
    }
    // Signed, so that differences of counts do not wrap.
    let counts = |cell: fn(&Tally) -> u64| column(py, tallies, |tally| cell(tally).cast_signed());
    let reals = |cell: &dyn Fn(&Tally) -> f64| column(py, tallies, cell);
    Ok(keywords!(py;
        frames = counts(|tally| tally.frames),
        frame_errors = counts(|tally| tally.frame_errors),
        undetected_errors = counts(|tally| tally.undetected_errors),
        bit_errors = counts(|tally| tally.bit_errors),
        fer = reals(&|tally| tally.fer().rate),
        fer_low = reals(&|tally| tally.fer().low),
        fer_high = reals(&|tally| tally.fer().high),
        ber = reals(&|tally| tally.ber(message_len).rate),
        ber_low = reals(&|tally| tally.ber(message_len).low),
        ber_high = reals(&|tally| tally.ber(message_len).high),
        seconds = reals(&|tally| tally.seconds)
    ))
}
