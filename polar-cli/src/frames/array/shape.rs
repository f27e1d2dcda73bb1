//! Which way the frames run in an array.

use anyhow::{Result, bail, ensure};
use polar_code::input::npy::Header;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// One frame after another.
    Contiguous,
    /// Every frame's first value, then every frame's second, and so on.
    Strided,
}

/// Frames are the rows if those have their width, else the columns, or all are in one vector.
pub fn storage(header: &Header, width: usize) -> Result<Storage> {
    let (axes, width) = (header.axes(), width as u64);
    let in_rows = axes.last() == Some(&width) || header.shape.last() == Some(&width);
    if axes.len() <= 1 && header.count().is_multiple_of(width) {
        return Ok(Storage::Contiguous);
    }
    if axes.len() <= 1 || !in_rows && axes[0] != width {
        let shape: Vec<_> = header.shape.iter().take(8).map(u64::to_string).collect();
        bail!("the shape is ({}), not (frames, {width}) or ({width}, frames)", shape.join(", "));
    }
    if in_rows != header.fortran_order {
        return Ok(Storage::Contiguous);
    }
    ensure!(
        axes.len() == 2 && width > 1,
        "in this order of storage the frames need two axes; reshape them to (frames, {width})"
    );
    Ok(Storage::Strided)
}

/// Why the rows may not be the frames.
pub fn doubt(header: &Header, width: usize) -> Option<&'static str> {
    (header.fortran_order && header.axes() == [width as u64; 2]).then_some(
        "the array is square, and its rows are read as frames; \
         if its columns are, save it as one column, x(:)",
    )
}

/// The header of the real array with the same bytes as a complex one, whose frames have `width` parts.
pub fn of_parts(header: &Header, width: usize) -> Result<Header> {
    let (axes, width) = (header.axes(), width as u64);
    let holds_frame =
        |axis: Option<&u64>| axis.is_some_and(|&symbols| symbols.saturating_mul(2) == width);
    let is_contiguous = if header.fortran_order {
        holds_frame(axes.first()) && !holds_frame(axes.last())
    } else {
        holds_frame(axes.last())
    };
    let count = header.count() * 2;
    // With --skip the input is one stream, and its width is 1.
    let is_stream =
        (axes.len() <= 1 || width == 1 && !header.fortran_order) && count.is_multiple_of(width);
    match Header::new(header.element, vec![count], false) {
        Some(parts) if is_contiguous || is_stream => Ok(parts),
        _ => bail!(
            "the symbols are not stored frame by frame; save them in C order, as (frames, {})",
            width / 2
        ),
    }
}
