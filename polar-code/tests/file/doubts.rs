//! Files that read, but perhaps not as they were meant.

use fastrand::Rng;
use polar_code::{Code, Construction, Format, ReadOptions, WriteOptions};

use crate::scores::{best_code, bhattacharyya};
use crate::{joined, own_format::written, read, refused, reverse, sizes, unsaid};

/// The refusal or the warnings.
fn doubts(file: &str, options: &ReadOptions) -> String {
    match options.read_bytes(file.as_bytes()) {
        Ok(reading) => joined(reading.warnings(), "\n"),
        Err(error) => error.to_string(),
    }
}

/// A mask that freezes the half of the positions with the most errors in 100 simulated frames.
/// A greater `power` stands for a better channel, on which more positions tie at no error.
fn simulated_mask(power: i32, rng: &mut Rng) -> Vec<u8> {
    let errors = |z: &f64| (0..100).filter(|_| rng.f64() < z.powi(power) / 2.0).count();
    let errors: Vec<_> = bhattacharyya(1024).iter().map(errors).collect();
    let mut order: Vec<_> = (0..1024).collect();
    rng.shuffle(&mut order);
    order.sort_by_key(|&position| (errors[position], position < 1023));
    (0..1024).map(|position| u8::from(order[512..].contains(&position))).collect()
}

#[test]
fn a_set_found_by_simulation_is_doubted_only_in_the_wrong_bit_order() {
    let rng = &mut Rng::with_seed(6);
    for power in [1, 1, 2, 4, 8, 16] {
        let mask = simulated_mask(power, rng);
        let natural = joined(&mask, " ");
        let reversed = joined((0..1024).map(|index| mask[reverse(index, 1024)]), " ");
        assert_eq!(doubts(&natural, &unsaid()), "");
        assert!(doubts(&natural, &unsaid().bit_reversed(true)).contains("spoils"));
        assert!(doubts(&reversed, &unsaid()).contains("bit-reversed"));
        for said in [false, true] {
            assert_eq!(doubts(&reversed, &unsaid().bit_reversed(said)), "");
        }
    }
}

#[test]
fn a_set_that_breaks_the_order_either_way_still_reads_but_with_a_warning() {
    let code = best_code(1024, 512);
    let mut mask: Vec<_> =
        (0..1024).map(|index| u8::from(code.is_frozen(reverse(index, 1024)))).collect();
    let rng = &mut Rng::with_seed(7);
    for _ in 0..8 {
        mask.swap(rng.usize(1..1023), rng.usize(1..1023));
    }
    let reading = unsaid().read_bytes(joined(&mask, " ").as_bytes()).unwrap();
    assert!(reading.warnings()[0].to_string().contains("may be bit-reversed"));

    rng.shuffle(&mut mask[1..1023]);
    assert!(doubts(&joined(&mask, " "), &unsaid()).contains("far more than a design"));
    assert_eq!(doubts(&joined(&mask, " "), &unsaid().format(Format::FrozenMask)), "");
}

#[test]
fn no_5g_code_is_doubted() {
    for (n, step) in [(32, 1), (64, 1), (128, 3), (1024, 41)] {
        for k in (1..n).step_by(step) {
            let code = Code::construct(n, k, Construction::Nr5g).unwrap();
            let mask = joined((0..n).map(|index| u8::from(code.is_frozen(index))), "\n");
            assert_eq!(doubts(&mask, &unsaid()), "", "({n}, {k})");
            if k < n - 4 {
                assert_eq!(read(joined(code.frozen(), "\n"), &unsaid().n(n)), code);
            }
        }
    }
}

#[test]
fn reversing_a_good_set_names_the_option_for_codewords() {
    let file = written(&best_code(16, 8), &WriteOptions::new());
    assert!(doubts(&file, &unsaid().bit_reversed(true)).contains("with_codeword_order"));
}

#[test]
fn the_column_numbers_of_pandas_never_become_values() {
    let from_1 = "0\n1\n2\n3\n5\n";
    refused(from_1, &unsaid().n(8), &["line 1", "header that pandas writes", "K = 4"]);
    for options in [sizes(8, 3), unsaid().n(8).format(Format::FrozenIndices)] {
        assert!(read(from_1, &options).frozen().eq([0, 1, 2, 3, 5]));
    }
    for file in [
        from_1,
        "0\n0\n1\n2\n4",
        "0\n1\n1\n1\n0\n1\n0\n0\n0",
        "0,1,2,3,4,5,6,7\n1,1,1,0,1,0,0,0",
        "0\n0.99\n0.88\n0.81\n0.32\n0.68\n0.19\n0.12\n0.01",
    ] {
        refused(file, &sizes(8, 4), &["only numbers the columns"]);
    }
}
