//! Files with one reliability value a position.

use polar_code::{Code, Construction, Format};

use crate::{joined, npy, read, refused, reverse, sizes, unsaid};

/// The erasure probabilities of the bit channels of a channel that erases half.
pub fn bhattacharyya(n: usize) -> Vec<f64> {
    let step = |index: usize, z: f64, bit: u32| {
        if index >> bit & 1 == 1 { z * z } else { 2.0 * z - z * z }
    };
    (0..n).map(|index| (0..n.ilog2()).rev().fold(0.5, |z, bit| step(index, z, bit))).collect()
}

pub fn best_code(n: usize, k: usize) -> Code {
    Code::construct(n, k, Construction::Bhattacharyya { erasure: 0.5 }).unwrap()
}

#[test]
fn values_in_either_direction_give_the_designed_code() {
    let z = bhattacharyya(128);
    let column = |value: fn(&f64) -> String| joined(z.iter().map(value), "\n");
    let numbered = |separator| {
        joined(z.iter().enumerate().map(|(at, z)| format!("{at}{separator}{z:.6}")), "\r\n")
    };
    let gnu_radio = "# Bhattacharyya parameters\n# block_size=128\n# design_snr=0.0\n# mu=16\n";
    let (rising, falling) = (Format::Reliabilities, Format::Unreliabilities);
    for (file, format) in [
        (format!("{gnu_radio}{}", column(|z| format!("{z:.18e}"))).into_bytes(), falling),
        (column(|z| format!("{}", 1.0 - z)).into(), rising),
        (column(|z| format!("{}", z.ln())).into(), falling),
        (column(|z| format!("{}", (z * 5000.0).round())).into(), falling),
        (column(|z| format!("{z:.4}").replace('.', ",")).into(), falling),
        (column(|z| format!("{z:.4E}").replace('.', ",")).into(), falling),
        (format!(",z\n{}", numbered(',')).into(), falling),
        (numbered(';').replace('.', ",").into(), falling),
        (format!("{z:?}").into(), falling),
        (npy("<f8", "(128,)", z.iter().flat_map(|z| z.to_le_bytes())), falling),
    ] {
        for options in [unsaid().k(60), sizes(128, 60), unsaid().k(60).format(format)] {
            assert_eq!(read(&file, &options), best_code(128, 60));
            let reading = options.read_bytes(&file).unwrap();
            assert!(reading.format() == format && reading.warnings().is_empty(), "{reading:?}");
        }
        refused(&file, &unsaid(), &["each of 128 positions", "ReadOptions::k(K)"]);
    }
}

#[test]
fn the_shortest_files_read() {
    assert!(read("48\n31\n31\n6\n25\n4\n2\n0\n", &unsaid().k(4)).frozen().eq([0, 1, 2, 4]));
    assert!(read("0.94\n0.56\n0.44\n0.06\n", &unsaid().k(2)).frozen().eq([0, 1]));
}

#[test]
fn bit_reversed_values_are_reported_and_can_be_read() {
    let z = bhattacharyya(128);
    let file = joined((0..128).map(|index| z[reverse(index, 128)]), " ");
    refused(&file, &unsaid().k(60), &["bit-reversed"]);
    assert_eq!(read(&file, &unsaid().k(60).bit_reversed(true)), best_code(128, 60));
}

#[test]
fn an_unclear_direction_is_asked_for() {
    let file = "0.5 0.1 0.9 0.3 0.2 0.8 0.4 0.6";
    refused(file, &unsaid().k(2), &["unclear", "Format::Reliabilities", "Format::Unreliabilities"]);
    let named = |format| read(file, &unsaid().k(2).format(format).bit_reversed(false));
    assert!(named(Format::Reliabilities).information().eq([2, 5]));
    assert!(named(Format::Unreliabilities).information().eq([1, 4]));
}

#[test]
fn a_tie_at_k_freezes_the_lower_positions_and_warns() {
    let reading = unsaid().k(3).read_bytes(b"48 31 30 0 25 0 -0.0 0").unwrap();
    assert!(reading.code().information().eq([5, 6, 7]));
    assert!(reading.warnings()[0].to_string().contains("4 positions of equal value"));
}

#[test]
fn what_only_resembles_them_is_refused() {
    for (file, options, cause) in [
        ("0.9 0.8 0.7 0.6 0.5 0.4 0.3 0.2", unsaid().k(4), "are sorted"),
        ("0.9 0.8 0.7 0.3 0.5 0.2 0.1", unsaid().k(4), "7 values, which is no power of two"),
        ("0.9 0.8 0.7 0.3 0.5 0.2 0.1 0", sizes(4, 2), "8 values, but N = 4"),
        ("4,800 3,100 3,050 600 2,500 400 200 0", unsaid().k(4), "thousands separator"),
        ("0 1 2 4 3 5 5 7", unsaid().k(4), "index 5 is repeated"),
        ("0 1 2 4 3 5 6.5 7", unsaid().k(4), "`6.5` is not a whole number"),
        ("2 1 1 0 1 0 0 0", unsaid().k(4), "only 0 and 1"),
        // These are frozen indices with a wrong K, unless the caller says otherwise.
        ("0 8 4 16 12 24 20 32", unsaid().k(6), "Format::Reliabilities"),
        ("{\"frozen\": [0, 1]}", sizes(2, 1).format(Format::Reliabilities), "leave out"),
    ] {
        refused(file, &options, &[cause]);
    }
}
