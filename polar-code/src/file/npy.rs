//! `.npy` files that hold one vector of booleans, integers or floats.

use alloc::{format, string::ToString};

use super::{
    ReadError,
    content::{Content, Syntax, not_a_value, too_many_values},
    quote::quoted,
};
use crate::{Code, input::npy::Header};

pub(super) use crate::input::npy::MAGIC;

pub(super) fn parse(mut data: &[u8]) -> Result<Content, ReadError> {
    let header = Header::read(&mut data)
        .map_err(|error| ReadError::new(error.to_string(), error.remedy()))?;
    if header.axes().len() > 1 {
        let cause = format!("the array has the shape {}", quoted(&format!("{:?}", header.shape)));
        return Err(ReadError::new(
            cause,
            "save one mask, list of indices or row of reliabilities, as a vector",
        ));
    }
    if header.count() > Code::MAX_N as u64 {
        return Err(too_many_values());
    }
    let (count, element) = (header.count() as usize, header.element);
    if data.len() != count * element.size() {
        let (has, needs) = (data.len(), count * element.size());
        let cause = format!("the array has {has} bytes of data where its header states {needs}");
        return Err(ReadError::new(cause, "get a whole copy of the file, with one array in it"));
    }

    let mut content = Content::new(Syntax::Npy);
    content.values.reserve_exact(count);
    for (position, number) in element.numbers(data).enumerate() {
        let refusal = || not_a_value(&format!("element {position}, {number:?},"));
        if !number.is_finite() {
            return Err(refusal());
        }
        content.push(number, refusal)?;
    }
    Ok(content)
}
