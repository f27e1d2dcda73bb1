//! The classes of `polar_fec.reconcile`.

use crate::{
    arguments::{Call, Reduced, invalid, keywords, refused, whole},
    arrays::{self, Llrs, Output, check_flat},
    work::{guarded, in_background},
};
use polar_reconcile::Error;
use pyo3::{
    create_exception,
    exceptions::{PyRuntimeError, PyTypeError, PyValueError},
    prelude::*,
};
use std::borrow::Cow;

create_exception!(
    polar_fec.reconcile,
    MessageError,
    PyValueError,
    "Bob refused a message. He is unchanged, and waits for the right one."
);
create_exception!(
    polar_fec.reconcile,
    ReconciliationError,
    PyRuntimeError,
    "Bob has no key that passes Alice's check."
);

fn exception(error: Error) -> PyErr {
    match error {
        Error::Message(_) => MessageError::new_err(error.to_string()),
        Error::CapReached { .. } | Error::Inconsistent => {
            ReconciliationError::new_err(error.to_string())
        }
        Error::Decoder(error) => refused(error),
        _ => invalid(error),
    }
}

/// Runs without the GIL.
fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| guarded(|| work().map_err(exception)))
}

fn bytes<'a>(name: &str, value: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [u8]>> {
    value.extract().or_else(|_| {
        let given = value.get_type().name()?;
        Err(PyTypeError::new_err(format!("{name} is of type {given}; pass bytes")))
    })
}

/// Makes an end from a flat array of bits.
fn from_bits<T: Send>(
    name: &'static str,
    bits: &Bound<'_, PyAny>,
    make: impl FnOnce(&[u8]) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let input = arrays::bits(name, bits)?;
    check_flat(name, input.shape())?;
    let values = input.values()?;
    detached(bits.py(), || make(values))
}

/// The rounds in which keys of key_len bits, from 2**10 to 2**24, are reconciled.
///
/// crossover is the share of Bob's bits that you expect to be wrong. A longer list discloses less,
/// and takes longer. No message takes the disclosure past max_disclosed bits. The same arguments
/// give the same plan on every processor and in every later release.
#[pyclass(frozen, eq, hash, module = "polar_fec.reconcile")]
#[derive(PartialEq, Eq, Hash)]
pub struct Plan(polar_reconcile::Plan);

impl Plan {
    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let keywords = keywords!(py;
            key_len = self.key_len(),
            crossover = self.crossover(),
            list_size = self.list_size(),
            max_disclosed = self.max_disclosed()
        );
        Ok(Call { class: py.get_type::<Self>(), keywords })
    }
}

#[pymethods]
impl Plan {
    #[new]
    #[pyo3(signature = (key_len, crossover, list_size=8, *, max_disclosed=None))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] key_len: usize,
        crossover: f64,
        #[pyo3(from_py_with = whole)] list_size: usize,
        #[pyo3(from_py_with = whole)] max_disclosed: Option<usize>,
    ) -> PyResult<Self> {
        in_background(py, move || {
            let plan = polar_reconcile::Plan::new(key_len, crossover, list_size);
            match max_disclosed {
                Some(cap) => plan.and_then(|plan| plan.with_max_disclosed(cap)),
                None => plan,
            }
            .map(Self)
            .map_err(exception)
        })
    }

    /// Alice's end for one key, a flat array of bits.
    fn alice(&self, key: &Bound<'_, PyAny>) -> PyResult<Alice> {
        from_bits("key", key, |key| self.0.alice(key)).map(Alice)
    }

    /// Bob's end for his noisy copy of one key: its bits, or their LLRs on any scale.
    ///
    /// A positive LLR means bit 0.
    #[pyo3(signature = (bits=None, *, llrs=None))]
    fn bob(
        &self,
        py: Python<'_>,
        bits: Option<&Bound<'_, PyAny>>,
        llrs: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bob> {
        match (bits, llrs) {
            (Some(bits), None) => from_bits("bits", bits, |bits| self.0.bob(bits)).map(Bob),
            (None, Some(llrs)) => {
                let input = Llrs::checked_floats(llrs)?;
                check_flat("llrs", input.shape())?;
                let llrs = input.values()?;
                detached(py, || self.0.bob_from_llrs(llrs)).map(Bob)
            }
            _ => Err(invalid("Bob needs one copy of the key; give either bits or llrs")),
        }
    }

    /// The plan in 48 bytes, to store or to send to the other end. Rust reads them too.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// Reads what to_bytes gave.
    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let data = bytes("data", data)?.into_owned();
        in_background(py, move || {
            polar_reconcile::Plan::from_bytes(&data).map(Self).map_err(exception)
        })
    }

    /// The number of bits in a key.
    #[getter]
    fn key_len(&self) -> usize {
        self.0.key_len()
    }

    /// The share of wrong bits that it is made for.
    #[getter]
    fn crossover(&self) -> f64 {
        self.0.crossover()
    }

    /// The most paths that Bob follows.
    #[getter]
    fn list_size(&self) -> usize {
        self.0.list_size()
    }

    /// The cap on the disclosure, or None.
    #[getter]
    fn max_disclosed(&self) -> Option<usize> {
        self.0.max_disclosed()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}

/// The end whose key is right: an iterator over her messages, which are bytes.
///
/// Take a message only when Bob needs it, since each discloses more. They end at the plan's cap, or
/// else when all of the key is disclosed.
#[pyclass(module = "polar_fec.reconcile")]
pub struct Alice(polar_reconcile::Alice);

#[pymethods]
impl Alice {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<Vec<u8>> {
        self.0.next()
    }

    /// The bits that depend on the key in all messages taken so far.
    #[getter]
    fn disclosed(&self) -> usize {
        self.0.disclosed()
    }

    /// The number of messages taken so far.
    #[getter]
    fn rounds(&self) -> usize {
        self.0.rounds()
    }
}

/// The end whose copy is noisy.
#[pyclass(module = "polar_fec.reconcile")]
pub struct Bob(polar_reconcile::Bob);

fn no_key() -> PyErr {
    ReconciliationError::new_err(
        "Bob has no key that passes the check; pass him messages until receive returns True",
    )
}

#[pymethods]
impl Bob {
    /// Takes Alice's next message, and says whether he now has a key that passes her check.
    ///
    /// Raises MessageError if this is not her next message, whole; he can then go on. Raises
    /// ReconciliationError if it was her last, and he has no key.
    fn receive(&mut self, message: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (py, message) = (message.py(), bytes("message", message)?);
        detached(py, || self.0.receive(&message))
    }

    /// Alice's key. Until it has passed her check, this raises ReconciliationError.
    #[getter]
    fn key<'py>(&self, py: Python<'py>) -> PyResult<Output<'py, u8>> {
        let key = self.0.key().ok_or_else(no_key)?;
        let mut output = Output::new(py, &[], &[key.len()])?;
        output.values()?.copy_from_slice(key);
        Ok(output)
    }

    /// The number of bits in which the key differs from his copy. It raises as key does.
    #[getter]
    fn corrected(&self) -> PyResult<usize> {
        self.0.corrected().ok_or_else(no_key)
    }

    /// The bits that depend on the key in all messages accepted.
    #[getter]
    fn disclosed(&self) -> usize {
        self.0.disclosed()
    }

    /// The number of messages accepted.
    #[getter]
    fn rounds(&self) -> usize {
        self.0.rounds()
    }
}
