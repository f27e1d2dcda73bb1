//! What was written for release 0.1.0 (commit 27cab13) must keep working.
//!
//! Each program in `programs/` has what it printed then beside it. `commands/` holds transcripts,
//! which polar-cli's tests replay, and `files/` the data of both. Add to them; never edit them.

use std::cell::RefCell;

thread_local! {
    static PRINTED: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Stands in for the standard one, so that the programs can share one binary.
macro_rules! println {
    ($($arguments:tt)*) => {{
        let line = format!($($arguments)*) + "\n";
        crate::PRINTED.with_borrow_mut(|printed| printed.push_str(&line));
    }};
}

macro_rules! programs {
    ($($name:ident),*) => {$(
        #[allow(clippy::all, clippy::pedantic, missing_docs, reason = "it stays as it was written")]
        mod $name {
            include!(concat!("programs/", stringify!($name), ".rs"));

            #[test]
            fn prints_what_it_did() {
                main().unwrap();
                let (printed, recorded) = (
                    crate::PRINTED.take(),
                    include_str!(concat!("programs/", stringify!($name), ".txt")),
                );
                for (printed, recorded) in printed.lines().zip(recorded.lines()) {
                    assert_eq!(printed, recorded);
                }
                assert_eq!(printed.lines().count(), recorded.lines().count());
            }
        }
    )*};
}

programs!(code_files, constructions, decoders, errors, macro_options, untyped_literals);
