//! `.npz` files: ZIP archives of `.npy` files.

use super::super::source::Stream;
use super::member::{DAMAGED, Member, Packing};
use super::variable::{MAX_VARIABLES, Numbers, Variable, npy_header};
use anyhow::{Result, anyhow, ensure};
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive};
use std::io::Read;

/// What `numpy.load` accepts of a header, rounded up.
const MAX_HEADER: u64 = 1 << 14;

pub fn variables(archive: &mut dyn Stream, width: usize, is_qpsk: bool) -> Result<Vec<Variable>> {
    let members = members(archive).map_err(|_| anyhow!(DAMAGED))?;
    ensure!(members.len() <= MAX_VARIABLES, "it holds over {MAX_VARIABLES} arrays; save fewer");
    let variable =
        |(name, member)| Variable { name, numbers: numbers(archive, member, width, is_qpsk) };
    Ok(members.into_iter().map(variable).collect())
}

/// The arrays' names and places, with no place where the compression is unknown.
fn members(archive: &mut dyn Stream) -> Result<Vec<(String, Option<Member>)>, rawzip::Error> {
    let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_seekable(archive, &mut buffer)?;
    let (mut entries, mut members) = (archive.entries(&mut buffer), Vec::new());
    while members.len() <= MAX_VARIABLES
        && let Some(entry) = entries.next_entry()?
    {
        let path = entry.file_path();
        let Some(name) = path.as_ref().strip_suffix(b".npy") else { continue };
        let (start, end) = archive.get_entry(entry.wayfinder())?.compressed_data_range();
        let is_deflated = entry.compression_method() == CompressionMethod::DEFLATE;
        let is_known = is_deflated || entry.compression_method() == CompressionMethod::STORE;
        let packing = Packing::Zip { is_deflated, crc: entry.crc32() };
        let member = Member { start, length: end.saturating_sub(start), packing };
        members.push((String::from_utf8_lossy(name).into_owned(), is_known.then_some(member)));
    }
    Ok(members)
}

fn numbers(
    archive: &mut dyn Stream,
    member: Option<Member>,
    width: usize,
    is_qpsk: bool,
) -> Result<Numbers> {
    let member =
        member.ok_or_else(|| anyhow!("its compression is unknown; save it with numpy.savez"))?;
    let mut start = member.unpack(archive)?.take(MAX_HEADER);
    let header = npy_header(&mut start, width, is_qpsk)?;
    let offset = MAX_HEADER - start.limit();
    Ok(Numbers { holds_floats: header.element.is_float(), header, member, offset })
}
