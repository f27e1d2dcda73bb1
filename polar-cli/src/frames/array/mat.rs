//! MAT-files of level 5, which MATLAB writes as versions 6 and 7.
//!
//! After a header of 128 bytes come elements, each a tag (its type and length) and its bytes. A
//! variable is a matrix element, perhaps inside a compressed one. It holds elements of its own:
//! flags, sizes, the name, and the values with the first axis running fastest.

use super::super::source::Stream;
use super::member::{DAMAGED, Member, Packing};
use super::variable::{MAX_VARIABLES, Numbers, Variable};
use anyhow::{Context, Result, anyhow, bail, ensure};
use polar_code::input::{Element, npy::Header};
use std::io::{Read, SeekFrom, Take};

const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const COMPLEX_FLAG: u32 = 0x800;
const OPAQUE_CLASS: u32 = 17;

/// The most bytes of a variable that precede its values.
const MAX_PREAMBLE: u64 = 4096;

pub fn variables(file: &mut dyn Stream) -> Result<Vec<Variable>> {
    let mut header = [0; 128];
    file.read_exact(&mut header).map_err(|_| anyhow!(DAMAGED))?;
    let big_endian = match &header[124..] {
        b"\x00\x01IM" => false,
        b"\x01\x00MI" => true,
        b"\x00\x02IM" | b"\x02\x00MI" => {
            bail!("this is a MAT-file of version 7.3; save it as save('llr.mat', 'llr', '-v7')")
        }
        _ => bail!(DAMAGED),
    };
    let mut position = file.stream_position()?;
    let end = file.seek(SeekFrom::End(0))?;
    let mut variables = Vec::new();
    for _ in 0..=MAX_VARIABLES {
        if position + 8 > end {
            return Ok(variables);
        }
        file.seek(SeekFrom::Start(position))?;
        let mut outer = Elements::new(&mut *file, big_endian);
        let (kind, length) = (outer.word()?, u64::from(outer.word()?));
        ensure!(position + 8 + length <= end, DAMAGED);
        let member = match kind {
            MATRIX => Member { start: position, length: length + 8, packing: Packing::Plain },
            COMPRESSED => Member { start: position + 8, length, packing: Packing::Zlib },
            _ => bail!(DAMAGED),
        };
        let variable = Elements::new(member.unpack(&mut *file)?, big_endian).variable(member)?;
        // MATLAB keeps the insides of its objects in a variable with no name.
        variables.extend((!variable.name.is_empty()).then_some(variable));
        position += 8 + length;
    }
    bail!("it holds over {MAX_VARIABLES} variables; save fewer")
}

struct Elements<R> {
    reader: Take<R>,
    big_endian: bool,
}

impl<R: Read> Elements<R> {
    fn new(reader: R, big_endian: bool) -> Self {
        Self { reader: reader.take(MAX_PREAMBLE), big_endian }
    }

    fn position(&self) -> u64 {
        MAX_PREAMBLE - self.reader.limit()
    }

    fn bytes(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = self.reader.by_ref().take(count).read_to_end(&mut bytes);
        ensure!(read.is_ok_and(|read| read as u64 == count), DAMAGED);
        Ok(bytes)
    }

    fn words(&self, bytes: &[u8]) -> Vec<u32> {
        let word = if self.big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        bytes.as_chunks().0.iter().copied().map(word).collect()
    }

    fn word(&mut self) -> Result<u32> {
        self.bytes(4).map(|bytes| self.words(&bytes)[0])
    }

    /// An element's type and length, which share one word if it has at most 4 bytes.
    fn tag(&mut self) -> Result<(u32, u64)> {
        let word = self.word()?;
        let (kind, length) =
            if word > 0xFFFF { (word & 0xFFFF, word >> 16) } else { (word, self.word()?) };
        Ok((kind, length.into()))
    }

    fn element(&mut self) -> Result<Vec<u8>> {
        let (_, length) = self.tag()?;
        let bytes = self.bytes(length)?;
        self.bytes(self.position().wrapping_neg() % 8)?;
        Ok(bytes)
    }

    fn variable(mut self, member: Member) -> Result<Variable> {
        ensure!(self.tag()?.0 == MATRIX, DAMAGED);
        let flags = self.element()?;
        let flags = *self.words(&flags).first().context(DAMAGED)?;
        // An object, such as a table or a string, has no sizes.
        let sizes = if flags & 0xFF == OPAQUE_CLASS { Vec::new() } else { self.element()? };
        let shape = self.words(&sizes).into_iter().map(u64::from).collect();
        let name = String::from_utf8_lossy(&self.element()?).into_owned();
        Ok(Variable { name, numbers: self.numbers(flags, shape, member) })
    }

    fn numbers(&mut self, flags: u32, shape: Vec<u64>, member: Member) -> Result<Numbers> {
        let holds_floats = match flags & 0xFF {
            6 | 7 => true,
            8..=15 => false,
            _ => bail!("it is no full numeric array; save the frames as one matrix"),
        };
        ensure!(
            flags & COMPLEX_FLAG == 0,
            "it is complex; save its real part, or for QPSK its two parts in turn"
        );
        let (kind, length) = self.tag()?;
        let name = match kind {
            1 => "i1",
            2 => "u1",
            3 => "i2",
            4 => "u2",
            5 => "i4",
            6 => "u4",
            7 => "f4",
            9 => "f8",
            12 => "i8",
            13 => "u8",
            _ => bail!(DAMAGED),
        };
        let order = if self.big_endian { '>' } else { '<' };
        let element = Element::parse(&format!("{order}{name}")).context(DAMAGED)?;
        let header = Header::new(element, shape, true).context(DAMAGED)?;
        ensure!(header.count() * element.size() as u64 == length, DAMAGED);
        Ok(Numbers { header, holds_floats, member, offset: self.position() })
    }
}
