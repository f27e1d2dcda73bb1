//! All 255 codes of length 8, unrolled by each algorithm.

use polar_kit::check::{code_of, exact_f32, exact_i8, round_trips};
use polar_kit::oracle::Algorithm;
use polar_runtime::polar_decoder;
use std::collections::HashSet;

/// Decides each index in turn; a frozen one takes the next lower K from the list.
macro_rules! for_each_code {
    ($check:ident) => {{
        let mut seen = HashSet::new();
        for_each_code!($check, seen, [0 1 2 3 4 5 6 7] [] [8 7 6 5 4 3 2 1]);
        assert_eq!(seen.len(), 255);
    }};
    ($check:ident, $seen:ident, $rest:tt $frozen:tt []) => {};
    ($check:ident, $seen:ident, [] [$($frozen:tt)*] [$k:tt $($lower:tt)*]) => {
        $seen.insert({
            fn check() -> &'static [usize] {
                $check!(N = 8, K = $k, frozen = [$($frozen),*]);
                Unrolled::FROZEN
            }
            check()
        });
    };
    ($check:ident, $seen:ident, [$index:tt $($rest:tt)*] [$($frozen:tt)*] [$k:tt $($lower:tt)*]) => {
        for_each_code!($check, $seen, [$($rest)*] [$($frozen)*] [$k $($lower)*]);
        for_each_code!($check, $seen, [$($rest)*] [$($frozen)* $index] [$($lower)*]);
    };
}

#[test]
fn sc_equals_the_oracle() {
    macro_rules! check {
        ($($code:tt)*) => {
            polar_decoder!(name = Unrolled, algorithm = "sc", $($code)*);
            exact_f32(&mut Unrolled::with_scratch(), &code_of!(Unrolled), Algorithm::Sc);
        };
    }
    for_each_code!(check);
}

#[test]
fn ssc_equals_the_oracle() {
    macro_rules! check {
        ($($code:tt)*) => {
            polar_decoder!(name = Unrolled, algorithm = "ssc", $($code)*);
            exact_f32(&mut Unrolled::with_scratch(), &code_of!(Unrolled), Algorithm::Ssc);
        };
    }
    for_each_code!(check);
}

#[test]
fn systematic_fast_ssc_equals_the_oracle_and_round_trips() {
    macro_rules! check {
        ($($code:tt)*) => {
            polar_decoder!(name = Unrolled, systematic = true, $($code)*);
            let code = code_of!(Unrolled);
            exact_f32(&mut Unrolled::with_scratch(), &code, Algorithm::FastSsc);
            exact_i8(&mut Unrolled::with_scratch(), &code, Algorithm::FastSsc);
            round_trips(&code, &mut Unrolled::encode_into, &mut Unrolled::with_scratch());
        };
    }
    for_each_code!(check);
}
