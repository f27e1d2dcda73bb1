//! The class `Code`.

mod encode;
mod file;

use crate::{
    arguments::{Call, invalid, keywords, one_of, parse, warn, whole},
    arrays::{self, Output, Packing},
    work::{Pool, in_background},
};
use numpy::PyArray1;
use polar_code::{
    Channel, CodeError, Construction, Crc, OrNone, Precoder, Properties, ReadOptions, WriteOptions,
};
use polar_runtime::RuntimeEncoder;
use pyo3::{
    prelude::*,
    types::{PyBytes, PyType},
};
use std::hash::{Hash, Hasher};

/// A polar code: all that the two ends of a link share. It never changes.
///
/// Make one with construct, from_file, from_frozen or from_frozen_mask. Each takes:
///
/// crc: "crc6", "crc11", "crc16", "crc24a", "crc24b", "crc24c", "crc32", a catalogue name such as
///     "CRC-16/IBM-3740", or "WIDTH:POLYNOMIAL". Its bits count in k.
/// precoder: the convolution of a PAC code, in octal: 0o133 or "0o133".
/// systematic: whether the message is the codeword's bits at the information positions.
/// length: send only the first so many bits of a codeword.
/// codeword_order: "natural", or "bit-reversed" as in GNU Radio.
#[pyclass(frozen, eq, hash, module = "polar_fec")]
pub struct Code {
    pub code: polar_code::Code,
    encoders: Pool<RuntimeEncoder>,
}

impl From<polar_code::Code> for Code {
    fn from(code: polar_code::Code) -> Self {
        Self { code, encoders: Pool::default() }
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.code.hash(state);
    }
}

fn properties(
    py: Python<'_>,
    crc: Option<&str>,
    precoder: Option<&Bound<'_, PyAny>>,
    systematic: Option<bool>,
    length: Option<usize>,
    codeword_order: Option<&str>,
) -> PyResult<Properties> {
    let (crc, codeword_order) =
        (crc.map(parse).transpose()?, codeword_order.map(parse).transpose()?);
    let precoder = precoder.map(parse_precoder).transpose()?;
    let properties = Properties { crc, precoder, systematic, length, codeword_order };
    warn_of(py, properties.crc())?;
    Ok(properties)
}

/// A polynomial as a number or as text, or "none".
fn parse_precoder(value: &Bound<'_, PyAny>) -> PyResult<OrNone<Precoder>> {
    match value.extract::<&str>() {
        Ok(text) => parse(text),
        Err(_) => Precoder::new(whole(value)?).map(OrNone::from).map_err(invalid),
    }
}

/// Warns of a CRC that looks mistyped.
pub fn warn_of(py: Python<'_>, crc: Option<Crc>) -> PyResult<()> {
    crc.and_then(Crc::warning).map_or(Ok(()), |warning| warn(py, warning))
}

/// A set for shortening breaks the order that the doubt rests on.
fn doubt_frozen_set(
    py: Python<'_>,
    code: Option<&polar_code::Code>,
    length: Option<usize>,
) -> PyResult<()> {
    let whole = code.filter(|code| length.is_none_or(|length| length == code.n()));
    whole.and_then(polar_code::Code::frozen_set_warning).map_or(Ok(()), |doubt| warn(py, doubt))
}

fn complete(code: Result<polar_code::Code, CodeError>, properties: Properties) -> PyResult<Code> {
    Ok(code.and_then(|code| properties.apply(code)).map_err(invalid)?.into())
}

#[pymethods]
impl Code {
    /// The (n, k) code whose information bits are the k most reliable.
    ///
    /// method is "5g"; "ga" with ebn0 (dB) or sigma; "tal-vardy" with ebn0, sigma or crossover;
    /// "bec" with erasure; or "rm". The same arguments give the same code in every release.
    #[staticmethod]
    #[pyo3(signature = (
        n, k, method, *, ebn0=None, sigma=None, erasure=None, crossover=None,
        crc=None, precoder=None, systematic=false, length=None, codeword_order="natural"
    ))]
    fn construct(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] n: usize,
        #[pyo3(from_py_with = whole)] k: usize,
        method: &str,
        ebn0: Option<f64>,
        sigma: Option<f64>,
        erasure: Option<f64>,
        crossover: Option<f64>,
        crc: Option<&str>,
        precoder: Option<&Bound<'_, PyAny>>,
        systematic: bool,
        #[pyo3(from_py_with = whole)] length: Option<usize>,
        codeword_order: &str,
    ) -> PyResult<Self> {
        let channels =
            [("ebn0", ebn0), ("sigma", sigma), ("erasure", erasure), ("crossover", crossover)];
        let channel =
            one_of(channels)?.and_then(|(name, value)| Channel::from_parameter(name, value));
        let construction = Construction::from_method(method, channel).map_err(invalid)?;
        let properties =
            properties(py, crc, precoder, Some(systematic), length, Some(codeword_order))?;
        in_background(py, move || {
            Ok(properties.construct(n, k, construction).map_err(invalid)?.into())
        })
    }

    /// The code of length n with these frozen positions, counted from 0, in any order.
    ///
    /// A set that looks inverted, bit-reversed or counted from 1 gets a warning.
    #[staticmethod]
    #[pyo3(signature = (n, frozen, *, crc=None, precoder=None, systematic=false, length=None, codeword_order="natural"))]
    fn from_frozen(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] n: usize,
        frozen: &Bound<'_, PyAny>,
        crc: Option<&str>,
        precoder: Option<&Bound<'_, PyAny>>,
        systematic: bool,
        #[pyo3(from_py_with = whole)] length: Option<usize>,
        codeword_order: &str,
    ) -> PyResult<Self> {
        polar_code::Code::check_length(n).map_err(invalid)?;
        let code = polar_code::Code::from_frozen(n, arrays::indices("frozen", frozen)?);
        doubt_frozen_set(py, code.as_ref().ok(), length)?;
        complete(
            code,
            properties(py, crc, precoder, Some(systematic), length, Some(codeword_order))?,
        )
    }

    /// The code with one value a position, true or 1 where it is frozen.
    #[staticmethod]
    #[pyo3(signature = (mask, *, crc=None, precoder=None, systematic=false, length=None, codeword_order="natural"))]
    fn from_frozen_mask(
        py: Python<'_>,
        mask: &Bound<'_, PyAny>,
        crc: Option<&str>,
        precoder: Option<&Bound<'_, PyAny>>,
        systematic: bool,
        #[pyo3(from_py_with = whole)] length: Option<usize>,
        codeword_order: &str,
    ) -> PyResult<Self> {
        let code = polar_code::Code::from_frozen_mask(&arrays::mask("mask", mask)?);
        doubt_frozen_set(py, code.as_ref().ok(), length)?;
        complete(
            code,
            properties(py, crc, precoder, Some(systematic), length, Some(codeword_order))?,
        )
    }

    /// Reads a mask, indices or a reliability order, saved as text, CSV, JSON, .npy or .pc.
    ///
    /// n, k, format and bit_reversed say what the file does not; if one is needed, the error names
    /// it. A lesser doubt is a warning. The other keywords add to the file, and may not contradict it.
    #[staticmethod]
    #[pyo3(signature = (
        path, *, n=None, k=None, format=None, bit_reversed=None,
        crc=None, precoder=None, systematic=None, length=None, codeword_order=None
    ))]
    fn from_file(
        py: Python<'_>,
        path: &Bound<'_, PyAny>,
        #[pyo3(from_py_with = whole)] n: Option<usize>,
        #[pyo3(from_py_with = whole)] k: Option<usize>,
        format: Option<&str>,
        bit_reversed: Option<bool>,
        crc: Option<&str>,
        precoder: Option<&Bound<'_, PyAny>>,
        systematic: Option<bool>,
        #[pyo3(from_py_with = whole)] length: Option<usize>,
        codeword_order: Option<&str>,
    ) -> PyResult<Self> {
        let options = ReadOptions::new().n(n).k(k).bit_reversed(bit_reversed).shortened_to(length);
        let options = options.format(format.map(parse).transpose()?);
        let properties = properties(py, crc, precoder, systematic, length, codeword_order)?;
        complete(Ok(file::read(path, options, &properties)?), properties)
    }

    /// Writes all of the code as text, which from_file, the polar command and the macro read.
    ///
    /// It is a mask, or with indices the frozen positions. note is free text for its header.
    #[pyo3(signature = (path, *, indices=false, note=""))]
    fn save(&self, path: &Bound<'_, PyAny>, indices: bool, note: &str) -> PyResult<()> {
        let options = WriteOptions::new().indices(indices).note(note);
        file::write(path, &file::contents(path.py(), &self.code, &options)?)
    }

    /// The same frozen set, with each keyword that is given in place of the code's own.
    ///
    /// crc="none" and precoder="none" remove those; None keeps them, like any keyword left out.
    #[pyo3(signature = (*, crc=None, precoder=None, systematic=None, length=None, codeword_order=None))]
    fn replace(
        &self,
        py: Python<'_>,
        crc: Option<&str>,
        precoder: Option<&Bound<'_, PyAny>>,
        systematic: Option<bool>,
        #[pyo3(from_py_with = whole)] length: Option<usize>,
        codeword_order: Option<&str>,
    ) -> PyResult<Self> {
        complete(
            Ok(self.code.clone()),
            properties(py, crc, precoder, systematic, length, codeword_order)?,
        )
    }

    /// Encodes bits of the shape (..., message_len) into uint8 of the shape (..., length).
    ///
    /// With a syndrome, one for each frame or one for all, the result is the word that has it: for
    /// a code with no CRC, those are the values of the frozen bits.
    ///
    /// packed: the messages have eight bits a byte, as Decoder.decode gives them, in the order of
    ///     packing: "msb-first" or "lsb-first", by default that of the CRC. Spare bits are ignored.
    #[pyo3(signature = (messages, *, syndrome=None, packed=false, packing=None))]
    fn encode<'py>(
        &self,
        messages: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        packed: bool,
        packing: Option<&str>,
    ) -> PyResult<Output<'py, u8>> {
        let unpack = |packing: Packing| packing.unpack(messages, self.code.message_len());
        let unpacked = Packing::new(&self.code, packed, packing)?.map(unpack).transpose()?;
        encode::encode(self, unpacked.as_ref().unwrap_or(messages), syndrome)
    }

    /// The syndromes of any bits: (..., length) to (..., length - message_len).
    ///
    /// Decoder.decode(llrs, syndrome=..., codewords=True) finds those bits again in a noisy copy.
    fn syndrome<'py>(&self, bits: &Bound<'py, PyAny>) -> PyResult<Output<'py, u8>> {
        encode::syndrome(self, bits)
    }

    /// N, the bits in a codeword before any shortening.
    #[getter]
    fn n(&self) -> usize {
        self.code.n()
    }

    /// K, the information positions, those of the CRC included.
    #[getter]
    fn k(&self) -> usize {
        self.code.k()
    }

    /// The bits in a message: K less the CRC's width.
    #[getter]
    fn message_len(&self) -> usize {
        self.code.message_len()
    }

    /// The bits sent for a message: N, unless the code is shortened.
    #[getter]
    fn length(&self) -> usize {
        self.code.length()
    }

    /// Message bits over bits sent.
    #[getter]
    fn rate(&self) -> f64 {
        self.code.rate()
    }

    /// The CRC's name, or None.
    #[getter]
    fn crc(&self) -> Option<String> {
        self.code.crc().map(|crc| crc.to_string())
    }

    /// The precoder in octal, such as "0o133", or None.
    #[getter]
    fn precoder(&self) -> Option<String> {
        self.code.precoder().map(|precoder| precoder.to_string())
    }

    /// Whether the message is the codeword's bits at the information positions.
    #[getter]
    fn systematic(&self) -> bool {
        self.code.is_systematic()
    }

    /// "natural" or "bit-reversed".
    #[getter]
    fn codeword_order(&self) -> String {
        self.code.codeword_order().to_string()
    }

    /// The frozen positions, rising, as a new array.
    #[getter]
    fn frozen<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<isize>> {
        PyArray1::from_iter(py, self.code.frozen().map(usize::cast_signed))
    }

    /// The information positions, rising, as a new array.
    #[getter]
    fn information<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<isize>> {
        PyArray1::from_iter(py, self.code.information().map(usize::cast_signed))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let keywords = keywords!(py;
            n = self.n(), k = self.k(), crc = self.crc(), systematic = self.systematic(),
            length = self.length(), codeword_order = self.codeword_order()
        );
        if let Some(precoder) = self.precoder() {
            keywords.set_item("precoder", precoder)?;
        }
        Call { class: py.get_type::<Self>(), keywords }.repr()
    }

    /// A pickle holds the code's file, which every later release reads.
    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyBytes>,))> {
        let contents = file::contents(py, &self.code, &WriteOptions::new())?;
        Ok((py.get_type::<Self>().getattr("_unpickle")?, (contents,)))
    }

    #[classmethod]
    fn _unpickle(_class: &Bound<'_, PyType>, contents: &[u8]) -> PyResult<Self> {
        Ok(ReadOptions::new().read_bytes(contents).map_err(invalid)?.into_code().into())
    }
}
