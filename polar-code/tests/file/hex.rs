//! Masks packed into hexadecimal words.

use polar_code::{Code, Format};

use crate::{joined, read, refused, scores::best_code, sizes, unsaid};

const HEADER: &str = "const uint32_t fz[1] = { 0x0001117f };\n";

/// The mask in words of `width` bits, with position 0 at the low or the top end of the first.
fn words(code: &Code, width: usize, lowest_first: bool, marks_frozen: bool) -> Vec<u128> {
    let word = |start: usize| {
        let marked = (0..width).filter(|bit| code.is_frozen(start + bit) == marks_frozen);
        marked.map(|bit| 1 << if lowest_first { bit } else { width - 1 - bit }).sum()
    };
    (0..code.n()).step_by(width).map(word).collect()
}

#[test]
fn words_of_any_width_and_bit_order_are_read() {
    for (n, k) in [(128, 40), (256, 128), (1024, 900)] {
        let code = best_code(n, k);
        for (width, choice) in
            [8, 32, 64].into_iter().flat_map(|width| (0..4).map(move |c| (width, c)))
        {
            let words = words(&code, width, choice & 1 == 1, choice & 2 == 2);
            let padded = || words.iter().map(|word| format!("{word:00$x}", width / 4));
            let c = joined(padded().map(|word| format!("  0x{word}UL")), ", // 0x1\n");
            let python = joined(words.iter().map(|word| format!("{word:#x}")), ", ");
            for file in [
                format!("#pragma once\nstatic const word mask[{}] =\n{{\n{c}\n}};", words.len()),
                format!("mask = [{python}]"),
                joined(padded(), " "),
            ] {
                assert_eq!(read(&file, &sizes(n, k)), code, "{file}");
                assert_eq!(read(&file, &unsaid()), code, "{file}");
            }
        }
    }
}

#[test]
fn one_long_number_or_string_of_bytes_is_read() {
    let code = best_code(128, 100);
    let number = format!("{:#x}", words(&code, 128, true, true)[0]);
    assert_eq!(read(&number, &sizes(128, 100)), code);
    refused(&number, &unsaid(), &["does not say N"]);
    for lowest_first in [false, true] {
        let bytes = words(&code, 8, lowest_first, true);
        assert_eq!(
            read(joined(bytes.iter().map(|byte| format!("{byte:02X}")), ""), &unsaid().k(100)),
            code
        );
    }
}

#[test]
fn a_single_word_may_be_the_dual_codes_so_the_reader_asks() {
    refused(HEADER, &unsaid().n(32), &["either end", "(K = 22)", "(K = 10)", "Format::InfoMask"]);
    for options in [unsaid().k(22), unsaid().format(Format::FrozenMask)] {
        assert!(read(HEADER, &options).frozen().eq([0, 1, 2, 3, 4, 5, 6, 8, 12, 16]));
    }
}

#[test]
fn what_is_no_such_mask_is_refused_as_hexadecimal() {
    refused(HEADER, &unsaid().n(64), &["hexadecimal mask", "32 bits, but N = 64"]);
    refused("0x00, 0x01, 0x02, 0x04", &unsaid(), &["hexadecimal", "indices in decimal"]);
    refused("0xff, 0x17, 0x01", &unsaid(), &["24 bits"]);
    refused("0xff, 0x17, 0x01, 0x00", &unsaid().k(20), &["freezes 13 of 32 bits"]);
}
