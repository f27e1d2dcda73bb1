//! Writes frames of bits, packed bytes, statuses, LLRs or symbols.

use super::format::Format;
use bytemuck::Pod;
use polar_code::input::npy;
use std::fmt::Debug;
use std::io::{self, Seek, SeekFrom, Write};
use std::marker::PhantomData;

/// Room for any frame count, so that the header can be rewritten in place.
const NPY_HEADER: usize = 128;

/// A type of value that is written.
pub trait Written: Pod + Debug + Send {
    /// Its name in a `.npy` header.
    const DESCR: &str;

    fn spell(self, _separator: u8, text: &mut Vec<u8>) -> io::Result<()> {
        write!(text, "{self:?}")
    }
}

impl Written for u8 {
    const DESCR: &str = "|u1";

    fn spell(self, _separator: u8, text: &mut Vec<u8>) -> io::Result<()> {
        if self < 10 {
            text.push(b'0' + self);
            return Ok(());
        }
        write!(text, "{self}")
    }
}

impl Written for u16 {
    const DESCR: &str = "<u2";
}

impl Written for f32 {
    const DESCR: &str = "<f4";
}

/// A complex number. Text has its two parts in turn.
impl Written for [f32; 2] {
    const DESCR: &str = "<c8";

    fn spell(self, separator: u8, text: &mut Vec<u8>) -> io::Result<()> {
        write!(text, "{:?}{}{:?}", self[0], char::from(separator), self[1])
    }
}

/// After every write the output is complete and valid, with nothing held back.
pub struct Writer<W, T> {
    sink: W,
    format: Format,
    width: usize,
    frames: u64,
    bytes: Vec<u8>,
    values: PhantomData<T>,
}

impl<W: Write + Seek, T: Written> Writer<W, T> {
    /// Only `.npy` needs `Seek` to work.
    pub fn new(sink: W, format: Format, width: usize) -> io::Result<Self> {
        let mut writer =
            Self { sink, format, width, frames: 0, bytes: Vec::new(), values: PhantomData };
        if format == Format::Npy {
            writer.write_npy_header()?;
        }
        Ok(writer)
    }

    /// Writes whole frames.
    pub fn write(&mut self, values: &[T]) -> io::Result<()> {
        match self.format {
            Format::Raw | Format::Npy => self.write_binary(values)?,
            Format::Text => self.write_text(values, b' ')?,
            Format::Csv => self.write_text(values, b',')?,
            Format::Tsv => self.write_text(values, b'\t')?,
        }
        self.frames += (values.len() / self.width) as u64;
        if self.format == Format::Npy { self.write_npy_header() } else { Ok(()) }
    }

    /// Closes the output, and returns the number of frames in it.
    pub fn into_frame_count(self) -> u64 {
        self.frames
    }

    fn write_binary(&mut self, values: &[T]) -> io::Result<()> {
        let bytes = bytemuck::cast_slice(values);
        if cfg!(target_endian = "little") {
            return self.sink.write_all(bytes);
        }
        bytes.clone_into(&mut self.bytes);
        // The alignment is the size of each part of a complex number.
        self.bytes.chunks_mut(align_of::<T>()).for_each(<[u8]>::reverse);
        self.sink.write_all(&self.bytes)
    }

    fn write_text(&mut self, values: &[T], separator: u8) -> io::Result<()> {
        self.bytes.clear();
        for frame in values.chunks(self.width) {
            for &value in frame {
                value.spell(separator, &mut self.bytes)?;
                self.bytes.push(separator);
            }
            self.bytes.pop();
            self.bytes.push(b'\n');
        }
        self.sink.write_all(&self.bytes)
    }

    fn write_npy_header(&mut self) -> io::Result<()> {
        let (descr, frames, width) = (T::DESCR, self.frames, self.width);
        let mut header = [npy::MAGIC, &[1, 0, NPY_HEADER as u8 - 10, 0]].concat();
        write!(header, "{{'descr': '{descr}', 'fortran_order': False, ")?;
        write!(header, "'shape': ({frames}, {width})}}")?;
        header.resize(NPY_HEADER - 1, b' ');
        header.push(b'\n');
        self.sink.rewind()?;
        self.sink.write_all(&header)?;
        self.sink.seek(SeekFrom::End(0)).map(drop)
    }
}
