//! Codes: making them, completing them, and their sizes.

use crate::{
    pointer::{Arrays, create, given, text},
    status::{Failure, Outcome, Status, guard, set_message},
};
use polar_code::{
    Channel, Code, Construction, Crc, Properties, ReadOptions, Spelling, WriteOptions,
};
use std::{
    ffi::{c_char, c_int},
    fmt::Display,
    fs, ptr,
    str::FromStr,
};

/// All that the two ends of a link share: the frozen set, the CRC, the precoder, the encoding, the
/// number of bits sent and their order.
pub struct CodeHandle(pub Code);

/// What the string names, or `None` for NULL.
unsafe fn named<T: FromStr<Err: Display>>(name: &str, value: *const c_char) -> Outcome<Option<T>> {
    text(name, value)?.map(str::parse).transpose().map_err(Failure::argument)
}

/// Leaves the warning of a CRC that looks mistyped in `polar_last_error`, or else "".
fn report_warning(properties: &Properties) {
    let warning = properties.crc().and_then(Crc::warning);
    set_message(warning.map(|warning| warning.to_string()).unwrap_or_default());
}

fn unless_zero(size: usize) -> Option<usize> {
    (size != 0).then_some(size)
}

/// Designs the code of length `n` with `k` information bits, those of the CRC included.
///
/// `length` is the number of bits sent, or 0 for all. `crc` is as in `polar_code_set_crc`, or NULL.
/// `method` is "5g", "ga", "tal-vardy", "bec" or "rm". `channel` says what `parameter` is: "ebn0" (in
/// dB, per message bit), "sigma", "erasure" or "crossover"; it is NULL for "5g", and may be for "rm".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_construct(
    n: usize,
    k: usize,
    length: usize,
    crc: *const c_char,
    method: *const c_char,
    channel: *const c_char,
    parameter: f64,
    code: *mut *mut CodeHandle,
) -> Status {
    create(code, || {
        let channel = text("channel", channel)?.map(|name| {
            Channel::from_parameter(name, parameter).ok_or_else(|| {
                let known = "use ebn0, sigma, erasure or crossover";
                Failure::argument(format_args!("unknown channel {name:?}; {known}"))
            })
        });
        let method = given("method", text("method", method)?)?;
        let construction =
            Construction::from_method(method, channel.transpose()?).map_err(Failure::argument)?;
        let (crc, length) = (named("crc", crc)?, unless_zero(length));
        let properties = Properties { crc, length, ..Properties::default() };
        report_warning(&properties);
        properties.construct(n, k, construction).map(CodeHandle).map_err(Failure::argument)
    })
}

/// The code of length `n` with these frozen positions, counted from 0, in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_from_frozen(
    n: usize,
    frozen: *const usize,
    frozen_len: usize,
    code: *mut *mut CodeHandle,
) -> Status {
    create(code, || {
        let frozen = Arrays::default().input("frozen", frozen, frozen_len)?;
        Code::from_frozen(n, frozen.iter().copied()).map(CodeHandle).map_err(Failure::argument)
    })
}

/// Reads a code file whose meaning is plain from its content, as `polar_code_read` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_from_file(
    path: *const c_char,
    code: *mut *mut CodeHandle,
) -> Status {
    polar_code_read(path, 0, 0, ptr::null(), -1, code)
}

/// Reads a code file, given what it does not say itself. `n` and `k` may be 0, and `format`, such
/// as "info-mask", may be NULL. `bit_reversed` is 1 if the file's positions are, 0 if they are meant
/// as stored, and -1 if that is not known.
///
/// After `POLAR_OK`, `polar_last_error` gives the reader's warnings, a line each, or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_read(
    path: *const c_char,
    n: usize,
    k: usize,
    format: *const c_char,
    bit_reversed: c_int,
    code: *mut *mut CodeHandle,
) -> Status {
    create(code, || {
        let options = ReadOptions::new()
            .n(unless_zero(n))
            .k(unless_zero(k))
            .format(named("format", format)?)
            .bit_reversed((bit_reversed >= 0).then_some(bit_reversed > 0));
        // The macro's options have the names of these arguments.
        let reading = options.read(given("path", text("path", path)?)?).map_err(|error| {
            Failure::new(Status::POLAR_ERROR_FILE, error.worded(Spelling::Macro))
        })?;
        let warnings = reading.warnings().iter().map(|warning| warning.worded(Spelling::Macro));
        set_message(warnings.collect::<Vec<_>>().join("\n"));
        Ok(CodeHandle(reading.into_code()))
    })
}

/// Writes all of the code as text, which `polar_code_from_file`, the command and the macro read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_save(code: Option<&CodeHandle>, path: *const c_char) -> Status {
    guard(|| {
        let (CodeHandle(code), path) = (given("code", code)?, given("path", text("path", path)?)?);
        let mut contents = Vec::new();
        let saved =
            WriteOptions::new().write(code, &mut contents).and_then(|()| fs::write(path, contents));
        saved.map_err(|cause| {
            Failure::new(Status::POLAR_ERROR_FILE, format_args!("{path}: {cause}"))
        })
    })
}

/// Changes the code, or leaves it as it was.
fn set(code: Option<&mut CodeHandle>, change: impl FnOnce(&mut Properties) -> Outcome) -> Status {
    guard(|| {
        let (CodeHandle(code), mut properties) = (given("code", code)?, Properties::default());
        change(&mut properties)?;
        *code = properties.apply(code.clone()).map_err(Failure::argument)?;
        Ok(())
    })
}

/// Puts a CRC after each message: "crc6", "crc11", "crc16", "crc24a", "crc24b", "crc24c", "crc32",
/// a catalogue name such as "CRC-16/IBM-3740", a width and a polynomial without its top term such as
/// "32:0x04c11db7", or "none". Under a reflected CRC, packed messages have their first bit lowest.
///
/// After `POLAR_OK`, `polar_last_error` gives a warning if the polynomial is even, or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_set_crc(
    code: Option<&mut CodeHandle>,
    crc: *const c_char,
) -> Status {
    set(code, |properties| {
        properties.crc = Some(given("crc", named("crc", crc)?)?);
        report_warning(properties);
        Ok(())
    })
}

/// Makes it a PAC code, with a polynomial in octal such as "0o133", or a plain one with "none".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_set_precoder(
    code: Option<&mut CodeHandle>,
    precoder: *const c_char,
) -> Status {
    set(code, |properties| {
        properties.precoder = Some(given("precoder", named("precoder", precoder)?)?);
        Ok(())
    })
}

/// Chooses whether the message is the codeword's bits at the information positions.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_set_systematic(
    code: Option<&mut CodeHandle>,
    systematic: bool,
) -> Status {
    set(code, |properties| {
        properties.systematic = Some(systematic);
        Ok(())
    })
}

/// Sends only the first `length` bits. Every position from there up must be frozen.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_set_length(code: Option<&mut CodeHandle>, length: usize) -> Status {
    set(code, |properties| {
        properties.length = Some(length);
        Ok(())
    })
}

/// Chooses the order of a codeword's bits: "natural", or "bit-reversed" as in GNU Radio.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_code_set_codeword_order(
    code: Option<&mut CodeHandle>,
    order: *const c_char,
) -> Status {
    set(code, |properties| {
        properties.codeword_order = Some(given("order", named("order", order)?)?);
        Ok(())
    })
}

fn size(code: Option<&CodeHandle>, size: fn(&Code) -> usize) -> usize {
    given("code", code).map_or(0, |code| size(&code.0))
}

/// N, a power of two; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_n(code: Option<&CodeHandle>) -> usize {
    size(code, Code::n)
}

/// The number of information positions, those of the CRC included; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_k(code: Option<&CodeHandle>) -> usize {
    size(code, Code::k)
}

/// The number of bits in a message; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_message_len(code: Option<&CodeHandle>) -> usize {
    size(code, Code::message_len)
}

/// The number of bits in a codeword as it is sent, and of LLRs in a frame; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_length(code: Option<&CodeHandle>) -> usize {
    size(code, Code::length)
}

/// Whether `index` is a frozen position; false past the end, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_is_frozen(code: Option<&CodeHandle>, index: usize) -> bool {
    given("code", code).is_ok_and(|code| code.0.is_frozen(index))
}

/// Frees a code. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_code_free(code: Option<Box<CodeHandle>>) {
    drop(code);
}
