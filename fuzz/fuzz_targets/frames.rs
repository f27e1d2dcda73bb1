//! Any bytes give whole, valid frames and then at most a one-line error, however the reads fall.
//!
//! ```sh
//! mkdir -p fuzz/corpus/frames
//! RUSTC_BOOTSTRAP=1 cargo fuzz run frames fuzz/corpus/frames polar-cli/tests/fixtures/frames \
//!     -- -dict=fuzz/frames.dict -max_total_time=600
//! ```

#![no_main]

// The command exports no library.
#[path = "../../polar-cli/src/frames/mod.rs"]
#[allow(dead_code, unused_imports)]
mod frames;
#[path = "../../polar-cli/src/frames/trickle.rs"]
mod trickle;

use clap::ValueEnum;
use frames::{Arrival, Bit, Description, Format, Input, RawType, Sample};
use libfuzzer_sys::fuzz_target;
use trickle::drain;

fuzz_target!(|file: &[u8]| {
    // The options come from the length, so that a real file is a seed as it is. An archive is known
    // by its first bytes in every format but raw.
    let mut choices = file.len();
    let mut choose = |count: usize| {
        let choice = choices % count;
        choices = choices / count + choice;
        choice
    };
    let check = [check::<f32>, check::<i8>, check::<Bit>][choose(3)];
    let step = choose(7) + 1;
    let raw_type = RawType::value_variants()[choose(RawType::value_variants().len())];
    let width = [2, 4, 8, 16, 1][choose(5)];
    for width in [3, width] {
        let plain = Description::new("-".as_ref(), width);
        let text = Description { format: Some(Format::Text), ..plain };
        check(file, width == 3, text, step);
        check(file, false, Description { format: Some(Format::Npy), ..plain }, step);
        check(file, false, Description { raw_type: Some(raw_type), ..plain }, step);
    }
    check(file, true, Description::new("-".as_ref(), width), step);
});

fn check<S: Sample>(file: &[u8], is_file: bool, description: Description, step: usize) {
    let (values, message) = drain::<S>(file, is_file, description, usize::MAX, 7);
    assert!(values.len().is_multiple_of(description.width));
    assert!(values.iter().all(|&value| S::from_number(value).is_some()));
    assert!(!message.contains(char::is_control) && message.len() < 1500, "{message}");
    if let (Some(raw_type), "") = (description.raw_type, message.as_str()) {
        assert_eq!(values.len() * raw_type.size(), file.len());
    }
    let (trickled, trickled_message) = drain::<S>(file, is_file, description, step, 1);
    assert_eq!(trickled, values);
    // An inflater that has more input at hand meets damage sooner, and so in another part.
    let is_archive = file.starts_with(b"PK") || file.starts_with(b"MATLAB");
    assert!(is_archive || trickled_message == message, "{message} | {trickled_message}");
}
