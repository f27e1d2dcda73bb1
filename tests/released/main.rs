//! What was written for commits 27cab13 and a04a71b must keep working.
//!
//! Each program has what it printed then beside it. Those in `programs/` run here, that in `c/` in
//! `.ci/c`, and that in `python/` in the package's tests. `commands/` holds transcripts, which
//! polar-cli's tests replay, and `files/` the data of all. Add to them; never edit them.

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

// Commit 27cab13.
programs!(code_files, constructions, decoders, errors, macro_options, untyped_literals);
// Commit a04a71b.
programs!(links, nr_chains, simulations);
