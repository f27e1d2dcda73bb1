//! What the values are taken to mean, and when the reader asks.

use polar_code::{Code, Culprit, Format};

use crate::{ORDER, code_8_5, code_16_9, joined, read, refused, reverse, sizes, unsaid};

#[test]
fn each_format_is_inferred_and_can_be_named() {
    for (file, format) in [
        ("1 1 1 1 1 1 0 0 1 0 0 0 0 0 0 0".into(), Format::FrozenMask),
        ("0 0 0 0 0 0 1 1 0 1 1 1 1 1 1 1".into(), Format::InfoMask),
        ("8 0 1 2 5 3 4".into(), Format::FrozenIndices),
        ("6 7 15 9 10 11 12 13 14".into(), Format::InfoIndices),
        ("1 2 3 4 5 6 9".into(), Format::FrozenIndicesFrom1),
        ("16 15 14 13 12 11 10 8 7".into(), Format::InfoIndicesFrom1),
        (joined(ORDER, " "), Format::LeastReliableFirst),
        (joined(ORDER.map(|index| index + 1), "\n"), Format::LeastReliableFirst),
        (joined(ORDER.iter().rev(), " "), Format::MostReliableFirst),
        (joined(ORDER.iter().rev().map(|index| index + 1), "\n"), Format::MostReliableFirst),
    ] {
        for options in [sizes(16, 9), unsaid().k(9), unsaid().k(9).format(format)] {
            let reading = options.read_bytes(file.as_bytes()).unwrap();
            assert_eq!((reading.code(), reading.format()), (&code_16_9(), format), "{file}");
        }
    }
}

#[test]
fn a_longer_order_is_cut_down() {
    let file = format!("N = 16\n{}", joined(ORDER, " "));
    let reading = sizes(8, 5).read_bytes(file.as_bytes()).unwrap();
    assert!(reading.code().frozen().eq([0, 1, 2]));
    assert_eq!(
        reading.to_string(),
        "text: a reliability order, least reliable first (least-reliable-first, inferred), \
         cut down from N = 16"
    );
    assert_eq!(read(&file, &sizes(8, 8)).k(), 8);
}

#[test]
fn a_short_order_is_not_taken_for_frozen_indices() {
    let file = joined(ORDER, " ");
    assert_eq!(refused(&file, &sizes(32, 16), &["only 16 positions"]).culprit(), Culprit::N);
    assert_eq!(read(&file, &unsaid().k(16)).n(), 16);
}

#[test]
fn a_missing_size_is_asked_for() {
    refused("0 1 4", &unsaid(), &["does not say N", "ReadOptions::n(N)"]);
    refused("0 1 4", &unsaid().k(4), &["freezes 3 bits", "K = 4"]);
    refused(joined(ORDER, " "), &unsaid().n(16), &["does not say K", "ReadOptions::k(K)"]);
}

#[test]
fn the_shortest_masks_need_no_option() {
    for file in ["1 0", "0 1", "10", "true false"] {
        assert_eq!(read(file, &unsaid()), Code::from_frozen(2, [0]).unwrap());
    }
    assert_eq!(read("0 1", &unsaid().n(8)), Code::from_frozen(8, [0, 1]).unwrap());
}

#[test]
fn two_sensible_readings_are_both_named() {
    let both = ["more than one way", "Format::InfoIndices)", "Format::FrozenIndicesFrom1)"];
    refused("1 2 3", &unsaid().n(4), &both);
    refused("1 2 3", &unsaid(), &both);
    assert!(read("1 2 3", &sizes(4, 3)).frozen().eq([0]));
    assert!(read("1 2 3", &sizes(4, 1)).frozen().eq([0, 1, 2]));
}

#[test]
fn an_odd_set_reads_if_only_its_count_fits() {
    for (file, frozen) in [
        ("1 1 0 0 0 0 0 1", &[0, 1, 7][..]),
        ("0 0 1 1 1 1 1 0", &[0, 1, 7]),
        ("0 1 7", &[0, 1, 7]),
        ("0 1 1 0 0 0 0 0", &[1, 2]),
        ("0 0 0 0 0 0 0 0", &[]),
        ("0 1 2 3 4 5 6 7", &[]),
    ] {
        assert_eq!(read(file, &sizes(8, 8 - frozen.len())).frozen().collect::<Vec<_>>(), frozen);
        refused(file, &unsaid().n(8), &["say what it holds"]);
    }
}

#[test]
fn an_odd_set_is_refused_where_a_slip_explains_it() {
    // K and N − K are swapped.
    refused("1 1 0 0 1 0 0 0", &sizes(8, 3), &["ReadOptions::k(5)", "Format::InfoMask"]);
    refused("0 1 4", &sizes(8, 3), &["ReadOptions::k(5)", "Format::InfoIndices"]);
    refused("0 1 7", &sizes(8, 3), &["Format::InfoIndices"]);
    // Two readings have the right count.
    refused("1 1 0 0 1 0 0 1", &sizes(8, 4), &["Format::FrozenMask", "Format::InfoMask"]);
    refused("2 3 5", &sizes(8, 5), &["Format::FrozenIndices)", "Format::FrozenIndicesFrom1"]);
    // The key says the opposite of the values.
    refused(r#"{"K": 4, "frozen": [0, 0, 0, 1, 0, 1, 1, 1]}"#, &unsaid(), &["Format::FrozenMask"]);
}

#[test]
fn a_named_format_is_obeyed() {
    let options = unsaid().format(Format::InfoMask).bit_reversed(false);
    assert!(read("1 1 0 0 1 0 0 0", &options).information().eq([0, 1, 4]));
    let options = sizes(16, 14).format(Format::FrozenIndices).bit_reversed(false);
    assert!(read("10 11", &options).frozen().eq([10, 11]));
}

#[test]
fn a_named_format_that_does_not_fit_is_blamed() {
    let options = sizes(8, 5).format(Format::FrozenMask);
    for (file, fitting) in [("0 1 4", "Format::FrozenIndices"), ("00110111", "Format::InfoMask")] {
        assert_eq!(refused(file, &options, &[fitting]).culprit(), Culprit::Format);
    }
}

#[test]
fn a_bit_reversed_set_is_reported() {
    let file = r#"{"N": 16, "frozen": [0, 8, 4, 12, 2, 10, 1]}"#;
    refused(file, &unsaid(), &["bit-reversed", "bit_reversed(true)", "bit_reversed(false)"]);
    let reading = unsaid().bit_reversed(true).read_bytes(file.as_bytes()).unwrap();
    assert_eq!((reading.code(), reading.is_bit_reversed()), (&code_16_9(), true));
    assert!(read(file, &unsaid().bit_reversed(false)).frozen().eq([0, 1, 2, 4, 8, 10, 12]));
}

#[test]
fn a_set_that_breaks_the_order_both_ways_is_taken_as_stored() {
    assert_eq!(read("0 1 4", &sizes(8, 5)), code_8_5());
}

#[test]
fn an_order_is_reversed_before_it_is_cut_down() {
    let file = joined(ORDER.map(|index| reverse(index, 16)), " ");
    assert!(read(&file, &sizes(8, 5).bit_reversed(true)).frozen().eq([0, 1, 2]));
    refused(&file, &sizes(8, 5), &["bit-reversed"]);
}

#[test]
fn ranks_are_not_taken_for_an_order() {
    let weight =
        |index: usize| (0..6).map(|bit| (index >> bit & 1) * (10 + 2 * bit)).sum::<usize>();
    let rank =
        |index| (0..64).filter(|&other| (weight(other), other) < (weight(index), index)).count();
    let file = joined((0..64).map(rank), " ");
    refused(&file, &unsaid().k(32), &["each position's rank", "argsort"]);
    assert_eq!(read(&file, &sizes(64, 63).format(Format::LeastReliableFirst)).k(), 63);
}

#[test]
fn a_leading_size_is_not_taken_for_an_index() {
    refused("4\n3 5 6 7", &unsaid(), &["line 1", "may be a size"]);
    refused("8\n3\n5\n6\n7", &unsaid(), &["line 1", "may be a size"]);
    assert_eq!(read("8\n3\n5\n6\n7", &unsaid().format(Format::InfoIndicesFrom1)).k(), 5);
    assert_eq!(read("4\n3\n2\n1\n0", &unsaid().k(3)).n(), 8);
}

#[test]
fn a_length_settles_the_mask_of_a_shortened_code() {
    use polar_code::{Awgn, Construction};

    let ga = Construction::GaussianApproximation(Awgn::EbN0(2.0));
    let sizes = [(16, 4), (64, 20), (256, 100), (1024, 511)];
    for (n, k, construction) in
        sizes.into_iter().flat_map(|(n, k)| [(n, k, ga), (n, k, Construction::Nr5g)])
    {
        for length in [n / 2 + 1, n * 3 / 4, n - 5, n - 1] {
            let code = Code::construct_shortened(n, k, length, construction).unwrap();
            for marks_frozen in [true, false] {
                let mask =
                    joined((0..n).map(|at| u8::from(code.is_frozen(at) == marks_frozen)), " ");
                let reading = unsaid().shortened_to(Some(length)).read_bytes(mask.as_bytes());
                let reading = reading.unwrap_or_else(|error| panic!("{code:?}: {error}"));
                assert!(reading.code().frozen().eq(code.frozen()), "{code:?}");
                assert!(reading.warnings().is_empty(), "{code:?}: {:?}", reading.warnings());
                // Without it, nothing explains why the best position is frozen.
                assert!(unsaid().read_bytes(mask.as_bytes()).is_err());
            }
        }
    }
}
