//! The receiver's settings, and the one place that knows which of them go together.

use super::{
    AnyDecoder, ListDecoder, Llr, RuntimeDecoder, ScanDecoder, quantizing::QuantizingDecoder,
};
use crate::{Backend, Code, Error, Quantizer};
use alloc::boxed::Box;
use core::{any::Any, fmt, str::FromStr};

/// How frames are decoded. As text it is `SC`, `list 8`, `adaptive 8` or `SCAN 2`, in any case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Successive cancellation.
    #[default]
    Sc,
    /// List decoding.
    List {
        /// The number of paths: 1, 2, 4, … 256.
        size: usize,
        /// Whether the list is used only on frames whose CRC fails without it.
        adaptive: bool,
    },
    /// Soft cancellation, in `f32`.
    Scan {
        /// The number of passes over the tree: 1 to 1000.
        iterations: usize,
    },
}

impl Algorithm {
    /// What a user means by the options `list`, `adaptive` and `scan`, of which any may be left out.
    ///
    /// # Errors
    ///
    /// If the options contradict each other. [`DecoderSettings::build`] checks their values.
    pub fn from_options(
        list: Option<usize>,
        adaptive: bool,
        scan: Option<usize>,
    ) -> Result<Self, Error> {
        match (list, adaptive, scan) {
            (None | Some(1), false, None) => Ok(Self::Sc),
            (None | Some(1), false, Some(iterations)) => Ok(Self::Scan { iterations }),
            (_, _, Some(_)) => Err(Error::ScanWithList),
            (None, true, None) => Err(Error::AdaptiveWithoutList),
            (Some(size), _, None) => Ok(Self::List { size, adaptive }),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Sc => "SC".into(),
            Self::List { size, adaptive: false } => alloc::format!("list {size}"),
            Self::List { size, adaptive: true } => alloc::format!("adaptive {size}"),
            Self::Scan { iterations } => alloc::format!("SCAN {iterations}"),
        })
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, count) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        match (name.to_ascii_lowercase().as_str(), count.trim().parse()) {
            ("sc", _) if count.is_empty() => Ok(Self::Sc),
            ("list", Ok(size)) => Ok(Self::List { size, adaptive: false }),
            ("adaptive", Ok(size)) => Ok(Self::List { size, adaptive: true }),
            ("scan", Ok(iterations)) => Ok(Self::Scan { iterations }),
            _ => Err(Error::UnknownAlgorithm),
        }
    }
}

/// The type that a decoder computes in. `i8` is about three times as fast as `f32`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// That of the LLRs that it is given.
    #[default]
    AsGiven,
    /// `i8`, to which this quantiser takes the LLRs.
    Scaled(Quantizer),
    /// `i8`, at the scale that an [`AutoQuantizer`](crate::AutoQuantizer) fits to the frames so far.
    Fitted,
}

/// All that the receiver chooses for itself. The default is SC, in the type of the LLRs, on the
/// widest back end.
///
/// ```
/// use polar_runtime::{Algorithm, Code, Construction, DecoderSettings, Precision};
///
/// let code = Code::construct(128, 75, Construction::Nr5g)?.with_crc("crc11".parse()?)?;
/// let list = Algorithm::List { size: 8, adaptive: true };
/// let mut decoder = DecoderSettings::new(list).precision(Precision::Fitted).build(&code)?;
///
/// let mut message = [1; 64];
/// assert!(decoder.decode_checked(&[0.03_f32; 128], &mut message)?);
/// assert_eq!(message, [0; 64]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct DecoderSettings {
    /// SC, a list or SCAN.
    pub algorithm: Algorithm,
    /// The type to decode in.
    pub precision: Precision,
    /// The back end, or `None` for [`Backend::detect`].
    pub backend: Option<Backend>,
}

impl DecoderSettings {
    /// This algorithm, and the default for the rest.
    pub fn new(algorithm: Algorithm) -> Self {
        Self { algorithm, ..Self::default() }
    }

    /// Chooses the type to decode in.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// Forces a back end.
    pub fn backend(self, backend: impl Into<Option<Backend>>) -> Self {
        Self { backend: backend.into(), ..self }
    }

    /// The decoder of `code` for LLRs of type `L`, with all its memory set up.
    ///
    /// # Errors
    ///
    /// If a size is out of range, the settings do not suit each other, the code or `L`, this CPU
    /// lacks the back end, or the memory cannot be had.
    // It is generic, so an application that does not call it compiles none of the decoders.
    pub fn build<L: Llr>(&self, code: &Code) -> Result<Box<dyn AnyDecoder<L>>, Error> {
        let quantizing = |fixed| -> Built<L> {
            Ok(Box::new(QuantizingDecoder::new(unquantized(self.algorithm, code)?, fixed)))
        };
        let mut decoder = match self.precision {
            Precision::AsGiven => unquantized(self.algorithm, code)?,
            Precision::Scaled(quantizer) => quantizing(Some(quantizer))?,
            Precision::Fitted => quantizing(None)?,
        };
        if let Some(backend) = self.backend {
            decoder.set_backend(backend)?;
        }
        Ok(decoder)
    }
}

/// The decoder that computes in the type of its input.
fn unquantized<L: Llr>(algorithm: Algorithm, code: &Code) -> Built<L> {
    Ok(match algorithm {
        Algorithm::List { adaptive: true, .. } if code.crc().is_none() => {
            return Err(Error::AdaptiveWithoutCrc);
        }
        // Adaptive decoding starts with SC, and with one path it ends there.
        Algorithm::Sc | Algorithm::List { size: 1, adaptive: true } => {
            Box::new(RuntimeDecoder::new(code))
        }
        Algorithm::List { size, adaptive } => {
            Box::new(ListDecoder::new(code, size)?.adaptive(adaptive))
        }
        Algorithm::Scan { iterations } => {
            only_in_f32(|| Ok(Box::new(ScanDecoder::new(code, iterations)?)))
                .ok_or(Error::ScanInI8)??
        }
    })
}

type Built<L> = Result<Box<dyn AnyDecoder<L>>, Error>;

/// What `build` gives, if `L` is `f32`.
fn only_in_f32<L: Llr>(build: impl FnOnce() -> Built<f32>) -> Option<Built<L>> {
    let mut outcome: Option<Built<L>> = None;
    if let Some(place) = (&mut outcome as &mut dyn Any).downcast_mut() {
        *place = Some(build());
    }
    outcome
}
