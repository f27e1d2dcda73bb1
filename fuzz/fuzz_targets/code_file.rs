//! Any bytes give a one-line error, or a code that agrees with the options and survives writing.
//!
//! ```sh
//! RUSTC_BOOTSTRAP=1 cargo fuzz run code_file -- -dict=fuzz/code_file.dict -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use polar_code::{Format, ReadError, ReadOptions, WriteOptions};

/// Longer codes would take up the run, and reach nothing new.
const LONGEST_CHECKED: usize = 1024;

fn check_message(error: &ReadError) {
    let message = error.to_string();
    assert!(!message.contains(char::is_control) && message.len() < 1000, "{message}");
    assert!(message.contains("; ") && !message.ends_with(' '), "no remedy: {message}");
}

fuzz_target!(|data: &[u8]| {
    // The options come last, so that a real file with three spaces added is a seed.
    let &[ref file @ .., n, k, choices] = data else { return };
    let n = (n < 12).then(|| 1 << n);
    let k = k.checked_sub(b'!').map(usize::from);
    let options = ReadOptions::new()
        .n(n)
        .k(k)
        .format(Format::ALL.get(usize::from(choices % 64)).copied())
        .bit_reversed([None, None, Some(false), Some(true)][usize::from(choices / 64)]);

    let reading = match options.read_bytes(file) {
        Ok(reading) => reading,
        Err(error) => {
            check_message(&error);
            return;
        }
    };
    reading.warnings().iter().for_each(check_message);
    let code = reading.code();
    assert!(n.is_none_or(|n| n == code.n()) && k.is_none_or(|k| k == code.k()));
    if code.n() > LONGEST_CHECKED {
        return;
    }

    // Saying what was inferred changes nothing.
    let explicit = options.format(reading.format()).n(code.n()).k(code.k());
    assert_eq!(explicit.read_bytes(file).unwrap().code(), code);

    let mut written = Vec::new();
    let writer = WriteOptions::new().indices(choices % 2 == 1).note(String::from_utf8_lossy(file));
    writer.write(code, &mut written).unwrap();
    assert_eq!(ReadOptions::new().read_bytes(&written).unwrap().code(), code);
});
