//! The named arrays of an archive, and the choice among them.

use super::super::source::quoted;
use super::member::Member;
use super::shape;
use anyhow::{Context, Result, anyhow, bail};
use polar_code::input::npy::{Error, Header};
use std::io::Read;

/// Each takes a read of its header, which may be compressed.
pub const MAX_VARIABLES: usize = 1000;

pub struct Variable {
    pub name: String,
    /// An error for what is no array of real numbers.
    pub numbers: Result<Numbers>,
}

pub struct Numbers {
    pub header: Header,
    pub holds_floats: bool,
    pub member: Member,
    /// Where the values start in the unpacked member.
    pub offset: u64,
}

/// With `is_qpsk`, a complex array gets the header of the real one that has each two parts in turn.
pub fn npy_header(reader: &mut impl Read, width: usize, is_qpsk: bool) -> Result<Header> {
    let read = if is_qpsk {
        Header::read_complex(reader)
    } else {
        Header::read(reader).map(|it| (it, false))
    };
    let (header, is_complex) = read.map_err(|error| match error {
        Error::Type(ref name) if name.ends_with("c8") || name.ends_with("c16") => {
            anyhow!("{error}; {}, or for symbols pass --modulation qpsk", error.remedy())
        }
        _ => anyhow!("{error}; {}", error.remedy()),
    })?;
    if is_complex { shape::of_parts(&header, width) } else { Ok(header) }
}

/// The array of this `name`; without one, the only array, or the only one of a fitting shape.
pub fn choose(mut variables: Vec<Variable>, name: Option<&str>, width: usize) -> Result<Numbers> {
    let could_be_frames = |variable: &Variable| {
        let header = variable.numbers.as_ref().map(|numbers| &numbers.header);
        header.is_ok_and(|header| header.count() > 0 && shape::storage(header, width).is_ok())
    };
    let is_wanted = |variable: &Variable| match name {
        Some(name) => variable.name == name,
        None => variables.len() == 1 || could_be_frames(variable),
    };
    let wanted: Vec<_> = (0..variables.len()).filter(|&at| is_wanted(&variables[at])).collect();
    let all = || names(variables.iter());
    match (&wanted[..], name) {
        (&[index], _) => {
            let Variable { name, numbers } = variables.swap_remove(index);
            numbers.with_context(|| quoted(&name))
        }
        _ if variables.is_empty() => {
            bail!("it holds no array; save the frames with numpy.savez, as .mat or as .csv")
        }
        ([], Some(name)) => bail!("it has no variable {}, but {}", quoted(name), all()),
        ([], None) => {
            bail!("none of {} is an array of real numbers with {width} to a frame", all())
        }
        _ => {
            let names = names(wanted.iter().map(|&index| &variables[index]));
            bail!("each of {names} could hold the frames; choose one with --variable")
        }
    }
}

fn names<'a>(variables: impl ExactSizeIterator<Item = &'a Variable>) -> String {
    const SHOWN: usize = 6;
    let more = if variables.len() > SHOWN { ", …" } else { "" };
    let shown: Vec<_> = variables.take(SHOWN).map(|variable| quoted(&variable.name)).collect();
    shown.join(", ") + more
}
