//! Invalid codes are compile errors. `TRYBUILD=overwrite` rewrites the expected messages.

use std::{fs, path::Path};

#[test]
fn invalid_codes_do_not_compile() {
    // The macro looks for code files beside the manifest, which here is the one trybuild writes.
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/polar-workspace");
    fs::create_dir_all(&package).unwrap();
    for (name, text) in [
        ("empty.txt", ""),
        (
            "checked.txt",
            "# polar-code file, version 2\n# N = 8\n# K = 5\n# format = frozen-mask\n\
             # crc = 3:0x3\n# systematic = true\n1 1 0 0 1 0 0 0\n",
        ),
        ("mask.txt", "1 1 0 0 1 0 0 0\n"),
        ("word.txt", "# frozen\n0\n1\nfour\n"),
        ("range.txt", "0\n1\n9\n"),
        ("repeated.txt", "0\n4\n4\n"),
    ] {
        fs::write(package.join(name), text).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
