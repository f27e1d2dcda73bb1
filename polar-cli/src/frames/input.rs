//! Opens an input as what its bytes, its name and the user say it is.

use super::array::Array;
use super::format::{Format, extension};
use super::packed::{Packing, Unpacked, ZeroPadded};
use super::raw::Raw;
use super::raw_type::RawType;
use super::sample::{Byte, CodewordBit, Sample};
use super::sigmf::{self, Recording};
use super::signature::{self, Container};
use super::source::{Sequential, Source, Stream};
use super::text::Text;
use anyhow::{Result, bail, ensure};
use std::io::{Read, SeekFrom};
use std::path::Path;

/// What is known of an input before it is read.
#[derive(Clone, Copy)]
pub struct Description<'a> {
    pub path: &'a Path,
    pub format: Option<Format>,
    pub raw_type: Option<RawType>,
    /// The array or the recording to take from an archive.
    pub variable: Option<&'a str>,
    /// The values in a frame.
    pub width: usize,
    /// Whether both parts of a complex number are values, and not only the real one.
    pub is_qpsk: bool,
}

impl<'a> Description<'a> {
    pub fn new(path: &'a Path, width: usize) -> Self {
        Self { path, format: None, raw_type: None, variable: None, width, is_qpsk: false }
    }
}

/// An input whose header, if it has one, has been read.
pub struct Input {
    body: Body,
    width: usize,
}

enum Body {
    Raw(Box<dyn Stream>, Option<RawType>),
    /// Raw values whose type is stated beside them.
    Recording(Recording),
    Text(Box<dyn Stream>),
    Array(Array),
}

impl Input {
    /// Only a stream that `is_file`, and not a pipe or a device, is trusted to seek.
    pub fn open(
        mut stream: impl Stream + 'static,
        is_file: bool,
        description: Description,
    ) -> Result<Self> {
        let Description { path, format, raw_type, variable, width, is_qpsk } = description;
        let mut start = Vec::new();
        let stream: Box<dyn Stream> = if is_file {
            let position = stream.stream_position()?;
            stream.by_ref().take(signature::LENGTH as u64).read_to_end(&mut start)?;
            stream.seek(SeekFrom::Start(position))?;
            Box::new(stream)
        } else {
            Box::new(Sequential(stream))
        };
        // Octave's default, and `save -ascii`.
        let title = &start[..start.len().min(20)];
        let is_mat_text = format.is_none()
            && extension(path) == "mat"
            && title.iter().any(u8::is_ascii_whitespace)
            && title.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        let container = Container::of(&start);
        let mut body = match (container, format.unwrap_or(Format::of(path))) {
            (Some(Container::Foreign(refusal)), _) => bail!(refusal),
            (Some(container), _) if format == Some(Format::Raw) => bail!(container.refusal()),
            (Some(Container::Npz), _) => Body::Array(Array::npz(stream, variable, width, is_qpsk)?),
            (Some(Container::Mat), _) => Body::Array(Array::mat(stream, variable, width)?),
            (Some(Container::Tar), _) => {
                Body::Recording(Recording::archived(stream, variable, raw_type)?)
            }
            (None, _) if format.is_none() && sigmf::is_half_of_pair(path, raw_type) => {
                Body::Recording(Recording::paired(stream, path, raw_type)?)
            }
            (Some(Container::Npy), _) | (None, Format::Npy) => {
                Body::Array(Array::npy(stream, width, is_qpsk)?)
            }
            (None, Format::Raw) if !is_mat_text => Body::Raw(stream, raw_type),
            (None, _) => Body::Text(stream),
        };
        ensure!(
            raw_type.is_none() || matches!(body, Body::Raw(..) | Body::Recording(_)),
            "--input-type is for raw input, and this is text or an array; leave it out"
        );
        ensure!(
            variable.is_none()
                || matches!(container, Some(Container::Npz | Container::Mat | Container::Tar)),
            "--variable is for a .npz, .mat or .sigmf file, and this is none; leave it out"
        );
        if is_qpsk
            && let Body::Raw(_, Some(stored)) | Body::Recording(Recording { stored, .. }) =
                &mut body
        {
            *stored = stored.parts();
        }
        Ok(Self { body, width })
    }

    /// Gives raw input this type, unless it has one.
    pub fn assume_raw_type(&mut self, assumed: RawType) {
        if let Body::Raw(_, stored) = &mut self.body {
            stored.get_or_insert(assumed);
        }
    }

    pub fn is_raw(&self) -> bool {
        matches!(self.body, Body::Raw(..))
    }

    /// Whether the type of its values is known, and is one that goes to `i8` through a quantiser.
    pub fn needs_quantizing(&self) -> bool {
        match &self.body {
            Body::Raw(_, stored) => stored.is_some_and(|stored| stored != RawType::I8),
            Body::Recording(recording) => recording.stored.parts() != RawType::I8,
            Body::Text(_) => false,
            Body::Array(array) => array.holds_floats,
        }
    }

    /// Whether it is known to hold integers with no header, whose scale could be any.
    pub fn holds_raw_integers(&self) -> bool {
        match self.body {
            Body::Raw(_, Some(stored)) | Body::Recording(Recording { stored, .. }) => {
                !stored.is_float()
            }
            _ => false,
        }
    }

    pub fn frames<S: Sample>(self) -> Result<Box<dyn Source<S::Value>>> {
        Ok(match self.body {
            Body::Raw(stream, stored) => Box::new(Raw::<S>::new(stream, self.width, stored)),
            Body::Recording(Recording { data, stored }) => {
                Box::new(Raw::<S>::new(data, self.width, Some(stored)))
            }
            Body::Text(stream) => Box::new(Text::<S>::new(stream, self.width)?),
            Body::Array(array) => Box::new(array.frames::<S>(self.width)?),
        })
    }

    /// Reads frames of `bits` bits, eight to a byte.
    pub fn packed_frames(self, bits: usize, packing: Packing) -> Result<Box<dyn Source<u8>>> {
        Ok(Box::new(ZeroPadded::new(self.frames::<Byte>()?, bits, packing)))
    }

    /// Reads words of `bits` bits, and gives one bit a byte however they are stored.
    pub fn codewords(self, bits: usize, packing: Option<Packing>) -> Result<Box<dyn Source<u8>>> {
        let Some(packing) = packing else {
            return self.frames::<CodewordBit>();
        };
        Ok(Box::new(Unpacked::new(self.packed_frames(bits, packing)?, bits, packing)))
    }
}
