//! Any text gives an error, or points that are written and read back unchanged.
//!
//! ```sh
//! mkdir -p fuzz/corpus/results && cp docs/results/*.csv fuzz/corpus/results
//! RUSTC_BOOTSTRAP=1 cargo fuzz run results --features polar-sim -- -max_len=2000 -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use polar_sim::__private::{check_resumable, to_csv};
use polar_sim::Results;
use std::str::FromStr;

fuzz_target!(|data: &[u8]| {
    let Ok(saved) = Results::from_str(&String::from_utf8_lossy(data)) else { return };
    let written = String::from_utf8(to_csv(&saved.points).unwrap()).unwrap();
    assert_eq!(Results::from_str(&written).unwrap().points, saved.points);
    let setups: Vec<_> = saved.points.iter().map(|point| point.setup.clone()).collect();
    check_resumable(&saved.points, &setups).unwrap();
});
