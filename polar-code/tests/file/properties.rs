//! Seeded random files: the reader never panics, and never gives a designed code wrongly.

use fastrand::Rng;
use polar_code::{Code, Construction, Format, ReadOptions, WriteOptions};

use crate::{ORDER, code_16_9, joined, npy, own_format::written, read, reverse, sizes, unsaid};

fn designed_code(rng: &mut Rng) -> Code {
    let n = 1 << rng.u32(1..=9);
    let erasure = 0.05 + 0.9 * rng.f64();
    let construction = rng.choice([Construction::Nr5g, Construction::Bhattacharyya { erasure }]);
    Code::construct(n, rng.usize(1..n), construction.unwrap()).unwrap()
}

/// The code as a mask or a list of indices, in some convention and layout.
fn some_file(code: &Code, rng: &mut Rng) -> String {
    let marks_frozen = rng.bool();
    let is_marked = |index| code.is_frozen(index) == marks_frozen;
    let values: Vec<usize> = if rng.u8(..3) == 0 {
        (0..code.n()).map(|index| is_marked(index).into()).collect()
    } else {
        let first = rng.usize(..2);
        let mut list: Vec<_> = (0..code.n()).filter(|&i| is_marked(i)).map(|i| i + first).collect();
        match rng.u8(..3) {
            0 => rng.shuffle(&mut list),
            1 => list.reverse(),
            _ => {}
        }
        list
    };
    let separator = rng.choice([" ", ",", ", ", ";"]).unwrap();
    let width = rng.choice([1, 8, 10, 1000]).unwrap();
    joined(values.chunks(width).map(|row| joined(row, separator)), "\n")
}

#[test]
fn a_designed_code_reads_rightly_or_not_at_all() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        let code = designed_code(&mut rng);
        let (n, k) = (code.n(), code.k());
        let file = some_file(&code, &mut rng);
        // Without N, `0 1` is also a mask, and `0 1 2 3` an order.
        let count = file.split(['\n', ' ', ',', ';']).filter(|token| !token.is_empty()).count();
        let options = [unsaid(), unsaid().k(k), unsaid().n(n)];
        for options in &options[if count <= 4 { 2 } else { 0 }..] {
            if let Ok(reading) = options.read_bytes(file.as_bytes()) {
                assert_eq!(reading.code(), &code, "{file:?} with {options:?}");
            }
        }
        match sizes(n, k).read_bytes(file.as_bytes()) {
            Ok(reading) => assert_eq!(reading.code(), &code, "{file:?}"),
            Err(error) => assert!(2 * k == n && n <= 4, "{file:?}: {error}"),
        }
    }
}

#[test]
fn a_wrong_dimension_never_gives_another_long_code() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..1000 {
        let code = designed_code(&mut rng);
        let (n, k) = (code.n(), code.k());
        let file = some_file(&code, &mut rng);
        // Near rate 0 or 1, information indices from 0 and frozen ones from 1 can be the same list.
        if n >= 16 && (n / 4..3 * n / 4).contains(&k) {
            for wrong in [n - k, k - 1, k + 1].into_iter().filter(|&wrong| wrong != k) {
                assert!(sizes(n, wrong).read_bytes(file.as_bytes()).is_err(), "{file:?}, {wrong}");
            }
        }
    }
}

#[test]
fn a_bit_reversed_design_never_passes_for_another_code() {
    let mut rng = Rng::with_seed(4);
    // The 5G codes whose reversal is hardest to tell.
    let hardest = [(32, 8), (32, 9), (64, 33), (256, 4), (512, 12), (512, 13)]
        .map(|(n, k)| Code::construct(n, k, Construction::Nr5g).unwrap());
    for code in (0..500).map(|_| designed_code(&mut rng)).chain(hardest) {
        let (n, k) = (code.n(), code.k());
        let file = joined((0..n).map(|index| u8::from(code.is_frozen(reverse(index, n)))), " ");
        match sizes(n, k).read_bytes(file.as_bytes()) {
            Ok(reading) => assert_eq!(reading.code(), &code),
            Err(error) => assert!(error.to_string().contains("bit-reversed"), "{error}"),
        }
        assert_eq!(read(&file, &unsaid().bit_reversed(true)), code);
    }
}

fn damage(file: &mut Vec<u8>, rng: &mut Rng) {
    const PIECES: &[&str] = &[
        "0",
        "1",
        "16",
        "4096",
        "4294967295",
        "-",
        ".",
        "e9",
        " ",
        "\n",
        "\r",
        ",",
        ";",
        ":",
        "=",
        "#",
        "[",
        "]",
        "{",
        "}",
        "(",
        ")",
        "\"",
        "\\",
        "σ",
        "\0",
        "true",
        "N = 4\n",
        "awgn",
    ];
    let start = rng.usize(..=file.len());
    let end = (start + rng.choice([0, 0, 1, 2, 9, 999]).unwrap()).min(file.len());
    let piece = match rng.u8(..4) {
        0 => vec![],
        1 => vec![rng.u8(..)],
        _ => rng.choice(PIECES).unwrap().as_bytes().to_vec(),
    };
    file.splice(start..end, piece);
}

#[test]
fn damaged_files_never_panic() {
    let code = code_16_9();
    let originals = [
        written(&code, &WriteOptions::new()).into_bytes(),
        written(&code, &WriteOptions::new().indices(true)).into_bytes(),
        include_bytes!("version_2.txt").to_vec(),
        b"uint8_t frozen[2] = {0x3f, 0x01};".to_vec(),
        b"0,99;0,9;0,85;0,4;0,7;0,3;0,2;0,01;0,6;0,2;0,1;0,01;0,05;0;0;0".to_vec(),
        b"A title\n11111100 10000000".to_vec(),
        b"frozen = [0, 1, 2, 3, 4, 5, 8]".to_vec(),
        br#"{"N": 16, "K": 9, "x": {"a": ["\""]}, "frozen": [0, 1, 2, 3, 4, 5, 8]}"#.to_vec(),
        format!("16\nawgn\n*\n{}", joined(ORDER.iter().rev(), " ")).into_bytes(),
        joined((0..16).map(|rank| format!("{rank};{}", ORDER[rank])), "\r\n").into_bytes(),
        "\u{FEFF}1 2 3 4 5 6 9".encode_utf16().flat_map(u16::to_le_bytes).collect(),
        npy("|u1", "(16,)", ORDER.map(|index| index as u8)),
    ];
    let mut rng = Rng::with_seed(5);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut file = rng.choice(&originals).unwrap().clone();
        for _ in 0..rng.u8(1..4) {
            damage(&mut file, &mut rng);
        }
        let n = rng.choice([None, None, Some(16), Some(16), Some(2), Some(0), Some(usize::MAX)]);
        let k = rng.choice([None, None, Some(9), Some(9), Some(1), Some(0), Some(usize::MAX)]);
        let (n, k) = (n.unwrap(), k.unwrap());
        let options = ReadOptions::new()
            .n(n)
            .k(k)
            .format(Format::ALL.get(rng.usize(..24)).copied())
            .bit_reversed(rng.choice([None, Some(false), Some(true)]).unwrap());
        match options.read_bytes(&file) {
            Ok(reading) => {
                let code = reading.code();
                assert!(n.is_none_or(|n| n == code.n()) && k.is_none_or(|k| k == code.k()));
                accepted += 1;
            }
            Err(error) => {
                let message = error.to_string();
                assert!(message.contains("; ") && !message.contains('\n'), "{message}");
            }
        }
    }
    assert!(accepted > 250, "only {accepted} files got past the syntax");
}
