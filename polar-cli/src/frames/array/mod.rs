//! Frames in an array, in a `.npy`, `.npz` or `.mat` file.

mod mat;
mod member;
mod npz;
mod rows;
mod shape;
mod strided;
mod variable;

use super::sample::Sample;
use super::source::Stream;
use anyhow::Result;
use polar_code::input::npy::Header;
use rows::Rows;
use variable::npy_header;

/// An array whose header has been read.
pub struct Array {
    data: Box<dyn Stream>,
    header: Header,
    /// Whether its type is a float. MATLAB stores floats as integers where that loses nothing.
    pub holds_floats: bool,
}

impl Array {
    pub fn npy(mut stream: Box<dyn Stream>, width: usize, is_qpsk: bool) -> Result<Self> {
        let header = npy_header(&mut stream, width, is_qpsk)?;
        Ok(Self { data: stream, holds_floats: header.element.is_float(), header })
    }

    /// The array of this `name`, or else the one that could hold frames of `width` values.
    pub fn npz(
        mut stream: Box<dyn Stream>,
        name: Option<&str>,
        width: usize,
        is_qpsk: bool,
    ) -> Result<Self> {
        let variables = npz::variables(&mut stream, width, is_qpsk)?;
        Self::chosen(stream, variables, name, width)
    }

    /// As [`Self::npz`].
    pub fn mat(mut stream: Box<dyn Stream>, name: Option<&str>, width: usize) -> Result<Self> {
        let variables = mat::variables(&mut stream)?;
        Self::chosen(stream, variables, name, width)
    }

    fn chosen(
        stream: Box<dyn Stream>,
        variables: Vec<variable::Variable>,
        name: Option<&str>,
        width: usize,
    ) -> Result<Self> {
        let variable::Numbers { header, holds_floats, member, offset } =
            variable::choose(variables, name, width)?;
        let bytes = header.count() * header.element.size() as u64;
        Ok(Self { data: member.open(stream, offset, bytes)?, header, holds_floats })
    }

    pub fn frames<S: Sample>(self, width: usize) -> Result<Rows<S>> {
        Rows::new(self.data, &self.header, width)
    }
}
