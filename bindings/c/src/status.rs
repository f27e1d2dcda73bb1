//! Failures as a status and a message, with no allocation and no panic.

use std::{
    cell::RefCell,
    ffi::c_char,
    fmt::{self, Display, Write},
    panic::{self, AssertUnwindSafe},
};

/// How a call ended. Later releases may add errors.
#[repr(C)]
#[derive(Clone, Copy)]
#[allow(non_camel_case_types, reason = "these are the names in C")]
pub enum Status {
    /// It succeeded.
    POLAR_OK = 0,
    /// A frame failed its CRC. The best guess has been written.
    POLAR_ERROR_CRC = 1,
    /// A pointer is NULL or misaligned, or an output overlaps another array.
    POLAR_ERROR_POINTER = 2,
    /// An array has the wrong length.
    POLAR_ERROR_LENGTH = 3,
    /// A size, a name or a value is not allowed.
    POLAR_ERROR_ARGUMENT = 4,
    /// A code file cannot be read or written, or could mean more than one code.
    POLAR_ERROR_FILE = 5,
    /// The library has a fault. Free the handle, and please report the message.
    POLAR_ERROR_INTERNAL = 6,
}

/// A string for C, cut short if need be.
struct Message {
    bytes: [u8; 2048],
    len: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let text = &text[..text.floor_char_boundary(self.bytes.len() - 1 - self.len)];
        self.bytes[self.len..][..text.len()].copy_from_slice(text.as_bytes());
        self.len += text.len();
        self.bytes[self.len] = 0;
        Ok(())
    }
}

thread_local! {
    static MESSAGE: RefCell<Message> = const { RefCell::new(Message { bytes: [0; _], len: 0 }) };
}

/// The cause and the remedy of this thread's last failure, in UTF-8; never NULL. The text changes
/// with the thread's next failure, and ends with the thread.
#[unsafe(no_mangle)]
pub extern "C" fn polar_last_error() -> *const c_char {
    MESSAGE.with_borrow(|message| message.bytes.as_ptr().cast())
}

pub fn set_message(text: impl Display) {
    MESSAGE.with_borrow_mut(|message| {
        (message.bytes[0], message.len) = (0, 0);
        // The buffer itself never fails.
        write!(message, "{text}").unwrap_or_default();
    });
}

/// A status whose message has been left for [`polar_last_error`].
pub struct Failure(Status);

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        set_message(message);
        Self(status)
    }

    pub fn argument(message: impl Display) -> Self {
        Self::new(Status::POLAR_ERROR_ARGUMENT, message)
    }
}

impl From<polar_runtime::Error> for Failure {
    fn from(error: polar_runtime::Error) -> Self {
        use polar_runtime::Error;
        match error {
            Error::Crc { failures, frames, .. } => Self::new(
                Status::POLAR_ERROR_CRC,
                format_args!("{failures} of {frames} frames failed their CRC"),
            ),
            Error::Length { .. } | Error::PartialFrame { .. } => {
                Self::new(Status::POLAR_ERROR_LENGTH, error)
            }
            _ => Self::argument(error),
        }
    }
}

impl From<polar_nr::Error> for Failure {
    fn from(error: polar_nr::Error) -> Self {
        match error {
            polar_nr::Error::Crc { .. } => Self::new(Status::POLAR_ERROR_CRC, error),
            polar_nr::Error::Length { .. } | polar_nr::Error::Place { .. } => {
                Self::new(Status::POLAR_ERROR_LENGTH, error)
            }
            _ => Self::argument(error),
        }
    }
}

/// Runs the body of a function, and keeps a panic from reaching C.
pub fn guard(body: impl FnOnce() -> Outcome) -> Status {
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let reason = owned.or(panic.downcast_ref().copied()).unwrap_or("no reason was given");
        Err(Failure::new(Status::POLAR_ERROR_INTERNAL, format_args!("internal error: {reason}")))
    });
    outcome.map_or_else(|Failure(status)| status, |()| Status::POLAR_OK)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ffi::CStr;

    #[test]
    fn a_panic_becomes_a_status_and_a_long_message_is_cut_between_characters() {
        let status = guard(|| panic!("{}", "σ".repeat(2000)));
        assert!(matches!(status, Status::POLAR_ERROR_INTERNAL));
        // SAFETY: the message is terminated, and lasts as long as this thread.
        let message = unsafe { CStr::from_ptr(polar_last_error()) }.to_str().unwrap();
        assert!(message.starts_with("internal error: σσ") && message.len() == 2046);
    }
}
