//! The same values, as people and their tools save them.

use polar_code::Code;

use crate::{ORDER, code_8_5, code_16_9, joined, npy, read, sizes, unsaid};

#[test]
fn masks() {
    for file in [
        "1 1 0 0 1 0 0 0",
        "1,1,0,0,1,0,0,0,\n",
        "1; 1; 0; 0; 1; 0; 0; 0",
        "1\t1\t0\t0\n1\t0\t0\t0\n",
        "1\n1\n0\n0\n1\n0\n0\n0\n",
        "1\r\n1\r\n0\r\n0\r\n\r\n1\r\n0\r\n0\r\n0\r\n\x1A",
        "1\r1\r0\r0\r1\r0\r0\r0",
        "\"1\",\"1\",\"0\",\"0\",\"1\",\"0\",\"0\",\"0\"",
        "1\u{A0}1\u{A0}0\u{A0}0 1 0 0 0\u{200B}",
        "11001000",
        "1100 1000\n",
        "1100\n1000\n",
        "true true false false true false false false",
        "[ True  True False False  True False False False]",
        "TRUE;TRUE;FALSE;FALSE;TRUE;FALSE;FALSE;FALSE",
        "[np.True_, np.True_, np.False_, np.False_, np.True_, np.False_, np.False_, np.False_]",
        "[1. 1. 0. 0. 1. 0. 0. 0.]",
        "1,0;1,0;0,0;0,0;1,0;0,0;0,0;0,0",
        "1,00\n1,00\n0,00\n0,00\n1,00\n0,00\n0,00\n0,00",
        "array([1, 1, 0, 0,\n       1, 0, 0, 0], dtype=uint8)",
        "const bool frozen[8] = {1, 1, 0, 0, 1, 0, 0, 0};",
        "mask: 1 1 0 0 1 0 0 0",
        "8\n1 1 0 0 1 0 0 0",
        "8 5\n1\n1\n0\n0\n1\n0\n0\n0",
        "index,frozen\n0,1\n1,1\n2,0\n3,0\n4,1\n5,0\n6,0\n7,0\n",
        ",0\n,\n0,1\n1,1\n2,0\n3,0\n4,1\n5,0\n6,0\n7,0\n",
        "\"\",\"x\"\n\"1\",1\n\"2\",1\n\"3\",0\n\"4\",0\n\"5\",1\n\"6\",0\n\"7\",0\n\"8\",0\n",
    ] {
        assert_eq!(read(file, &unsaid()), code_8_5(), "{file:?}");
        assert_eq!(read(file, &sizes(8, 5)), code_8_5(), "{file:?}");
    }
}

#[test]
fn lists() {
    for file in [
        "[0, 1, 4]",
        "(0, 1, 4)",
        "{0, 1, 4}",
        "000 001 004",
        "\t0\n\t1\n\t4\n",
        "\"\",\"0\"\n\"0\",\"0\"\n\"1\",\"1\"\n\"2\",\"4\"\n",
        "frozen = [0 1 4];",
        "frozen_pos = np.array([0, 1, 4])",
        "[np.int64(0), np.int64(1), np.int64(4)]",
        "0.000000000000000000e+00\n1.000000000000000000e+00\n4.000000000000000000e+00\n",
        "0,000E+00\n1,000E+00\n4,000E+00\n",
    ] {
        assert_eq!(read(file, &unsaid().n(8)), code_8_5(), "{file:?}");
    }
}

#[test]
fn indices_of_ones_and_zeros_are_no_mask() {
    let code = Code::from_frozen(16, [0, 1, 10, 11]).unwrap();
    assert_eq!(read("0 1 10 11", &unsaid().n(16)), code);
    assert_eq!(read("11 10 1 0", &unsaid().n(16)), code);
}

#[test]
fn titles_and_comments() {
    for heading in [
        "# frozen: 2 3",
        "% from MATLAB\n\n\n",
        "// 7",
        "frozen",
        "sep=;\nindex;;",
        "Polar (8, 5)",
        "5G code, N = 8",
        "Frozen bits of the (8, 5) code at 2.5 dB\n------------",
        "Exported: 2031-01-05 12:30:00",
        "2031 link budget",
        "Design SNR: 2",
        "```text",
    ] {
        let file = format!("{heading}\n0 # the worst\n1\n\n# and one more\n4\n");
        assert_eq!(read(&file, &unsaid().n(8)), code_8_5(), "{file:?}");
    }
}

#[test]
fn sizes_above_a_list() {
    for file in
        ["N = 8\nK = 5\nfrozen = [0, 1, 4]", "N=8, K=5\n0\n1\n4", "8 5\n0 1 4", "8\n2 3 5 6 7"]
    {
        assert_eq!(read(file, &unsaid()), code_8_5(), "{file:?}");
    }
}

#[test]
fn encodings() {
    for text in ["1 1 0 0 1 0 0 0", "σ = 0.5\r\n11001000\r\n", r#"{"N": 8, "frozen": [0, 1, 4]}"#]
    {
        let marked = format!("\u{FEFF}{text}");
        assert_eq!(read(&marked, &unsaid()), code_8_5());
        for text in [&marked, &format!("\n{text}")] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let file: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(read(file, &unsaid()), code_8_5(), "{text:?}");
            }
        }
    }
    assert_eq!(read(b"\xC9tude de f\xE9vrier\n11001000", &unsaid()), code_8_5());
}

#[test]
fn aff3ct() {
    let order = joined(ORDER.iter().rev(), " ");
    for head in ["16\nawgn\n0.57544\n", "16\r\nawgn\r\n*\r\n", "16\nbec\n0.3\n", "16\nunkn\n1\n"] {
        let file = format!("{head}{order} ");
        assert_eq!(read(&file, &unsaid().k(9)), code_16_9());
        assert_eq!(read(&file, &sizes(8, 4)), Code::from_frozen(8, [0, 1, 2, 4]).unwrap());
    }
}

#[test]
fn aff3ct_without_its_length() {
    assert!(read("awgn\n0.8\n3 2 1 0\n", &unsaid().k(2)).frozen().eq([0, 1]));
    assert_eq!(read("bec\n0\n1\n4", &unsaid().n(8)), code_8_5());
}

#[test]
fn a_table_folded_into_pairs_of_columns() {
    for file in
        ["0,0,4,3\n1,1,5,5\n2,2,6,6\n3,4,7,7", "Q W Q W Q W Q W\n0 1 2 3 3 5 6 7\n1 2 4 4 5 6 7 8"]
    {
        assert!(read(file, &unsaid().k(4)).frozen().eq([0, 1, 2, 4]), "{file}");
    }
}

#[test]
fn numbered_rows() {
    let table =
        |row: fn((usize, &usize)) -> String| joined(ORDER.iter().enumerate().map(row), "\r\n");
    for file in [
        table(|(rank, index)| format!("{rank};{index}")),
        format!("rank,index\n{}", table(|(rank, index)| format!("{},{index}", rank + 1))),
        format!("|Q|W|\n|--|--|\n{}", table(|(rank, index)| format!("| {index} | {rank} |"))),
    ] {
        assert_eq!(read(&file, &unsaid().k(9)), code_16_9(), "{file:?}");
    }
}

#[test]
fn json() {
    for file in [
        r#"{"N": 8, "K": 5, "frozen": [0, 1, 4]}"#,
        r#"{"frozen":[4,0,1],"n":3,"N":8,"BER":[NaN,1e-3],"a":{"N":2,"frozen":[]},"b":"}\"\\"}"#,
        r#"{"n": 8, "k": 5, "frozen": [1, 2, 5]}"#,
        r#"{"K": 5.0, "frozen": [0.0, 1.0, 4.0]}"#,
        r#"{"frozen": [true, true, false, false, true, false, false, false]}"#,
        r#"{"information": [2, 3, 5, 6, 7]}"#,
        "// a comment\n{'N': 8, # another\n 'info': [0, 0, 1, 1, 0, 1, 1, 1,],}\n",
    ] {
        assert_eq!(read(file, &unsaid()), code_8_5(), "{file:?}");
    }
    assert_eq!(read(r#"{"N": 4, "K": 4, "frozen": []}"#, &unsaid()).k(), 4);
}

#[test]
fn numpy_arrays() {
    let mask = [0_u8, 0, 1, 1, 0, 1, 1, 1];
    let indices = [2_u8, 3, 5, 6, 7];
    let mut version_2 = npy("|u1", "(8,)", mask);
    version_2.splice(6..10, [2, 0, 0x76, 0, 0, 0]);
    for file in [
        npy("|u1", "(8,)", mask),
        npy("|b1", "(1, 8)", mask),
        npy("|i1", "(8L, 1L)", mask),
        npy("<f8", "(8,)", mask.iter().flat_map(|&bit| f64::from(bit).to_le_bytes())),
        npy(">f4", "(5,)", indices.iter().flat_map(|&index| f32::from(index).to_be_bytes())),
        npy("<i8", "(5,)", indices.iter().flat_map(|&index| i64::from(index).to_le_bytes())),
        npy(">u2", "(5,)", indices.iter().flat_map(|&index| u16::from(index).to_be_bytes())),
        version_2,
    ] {
        assert_eq!(read(&file, &unsaid()), code_8_5(), "{}", file.escape_ascii());
    }
}
