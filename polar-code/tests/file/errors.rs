//! Bad files and bad options.

use std::{fs, path::Path};

use polar_code::{Code, Culprit, Format, ReadOptions, Spelling};

use crate::{ORDER, code_8_5, joined, npy, refused, sizes, unsaid};

#[test]
fn a_fault_is_reported_with_its_line() {
    for (file, line, cause) in [
        ("# a comment\n0\n\nl\n4", 4, "`l` is not a number"),
        ("0\r\n1\r\n4x\r\n", 3, "`4x` is not a number"),
        ("O\n1\n4", 1, "`O` is not a number"),
        ("zero 1 2\n4", 1, "`zero` is not a number"),
        ("0 1 two three four\n5", 1, "`two` is not a number"),
        ("\nhello", 2, "`hello` is not a number"),
        ("0\nnan\n4", 2, "`nan` is not a number"),
        ("0-2\n4", 1, "`0-2` is not a number"),
        ("[1 1 1 ... 0 0 0]", 1, "shortened for printing"),
        ("frozen = [0, 1, 4]\ninfo = [2, 3, 5, 6, 7]", 2, "several arrays: `frozen`, `info`"),
        ("#pragma once\nstatic int a[2] = {1, 0};\nstatic int b[4] = {1, 1, 1, 0};", 3, "`a`, `b`"),
        ("uint8_t a[] =\n{0xe8};\nuint8_t b[] =\n{0xc8};", 3, "several arrays: `a`, `b`"),
        ("0\n-1\n4", 2, "`-1` is not a whole number"),
        ("0 1\n4.5", 2, "`4.5` is not a whole number"),
        ("0 1 99999999999999999999", 1, "is not a whole number"),
        ("0 1\n\n8", 3, "index 8 is out of range; for N = 8 use indices from 0 to 7"),
        ("1 2\n8", 2, "index 8 is out of range"),
        ("0 1 4000000000", 1, "index 4000000000 is out of range"),
        ("0\n4\n# again\n4", 4, "index 4 is repeated"),
        ("0;0\n1;1\n2;1\n3;4\n4;5\n5;6\n6;2\n7;7", 3, "index 1 is repeated"),
        ("0;0\n1;1\n2;\n3;4\n4;3\n5;5\n6;6\n7;7", 3, "2 columns, and this line has 1"),
        ("1 1 0 0\n1 0 2 0", 2, "only 0 and 1, and this has 2"),
        ("8\nawgn\n*\n7 6 5 3 4 2", 1, "states 8 indices and lists 6"),
        ("8\nawgn\n*\n7 6 5 3\n4 2 2 0", 5, "index 2 is repeated"),
        ("{\"frozen\": [\n0,\n1,\n9\n]}", 4, "index 9 is out of range"),
        ("{\"frozen\": [0,\nnull]}", 2, "`null` is not a number"),
        ("{\"frozen\": [0, 1,\n4", 2, "cut off"),
        ("{\"N\": 8\n\"frozen\": [0]}", 2, "where `,` belongs"),
        ("{\"N\": 8, \"N\": 4}", 1, "`N` is repeated"),
        ("{\"N\": 8}", 1, "no key `frozen`"),
        ("{\"frozen\": [0, 1, 4]}\n{\"frozen\": [0]}", 2, "more follows"),
    ] {
        let error = refused(file, &sizes(8, 5), &[cause]);
        assert_eq!((error.line(), error.culprit()), (Some(line), Culprit::File), "{file:?}");
    }
}

#[test]
fn a_disagreement_blames_its_source() {
    for (file, options, culprit, cause) in [
        ("0 1 2 4", sizes(8, 5), Culprit::K, "freezes 4 of 8 bits, but K = 5 needs 3 frozen"),
        ("11101000", sizes(8, 5), Culprit::K, "freezes 4 of 8 bits"),
        ("11101000", unsaid().k(9), Culprit::K, "needs a longer code"),
        ("11101000", sizes(16, 4), Culprit::N, "has 8 values, but N = 16"),
        ("1 1 1 0 1 0 0", sizes(8, 4), Culprit::File, "has 7 values, but N = 8"),
        ("1 1 1 0 1 0 0", unsaid(), Culprit::File, "no power of two"),
        ("0 1 4", sizes(12, 9), Culprit::N, "N = 12 is not a power of two"),
        ("0 1 4", sizes(8, 0), Culprit::K, "K = 0 is out of range"),
        ("0 1 2 3 4 5 6 7", sizes(8, 5), Culprit::File, "freezes every bit"),
        ("N = 8\n0 1 4", sizes(16, 13), Culprit::N, "states N = 8, not 16"),
        ("K = 5\n0 1 4", sizes(8, 4), Culprit::K, "states K = 5, not 4"),
        ("N = 8, K = 4\n0 1 4", sizes(8, 4), Culprit::File, "the K that the file states"),
        ("N = 33554432\n0 1 4", unsaid(), Culprit::File, "past the limit"),
        (&joined(ORDER, " "), unsaid().k(17), Culprit::K, "K = 17 is out of range"),
    ] {
        assert_eq!(refused(file, &options, &[cause]).culprit(), culprit, "{file:?}");
    }
}

#[test]
fn a_file_with_no_values_is_empty() {
    for file in ["", " \r\n", "\u{FEFF}", "# only a comment\n", "[]"] {
        refused(file, &sizes(8, 8), &["the file is empty"]);
    }
}

#[test]
fn other_binary_files_are_refused() {
    for (file, cause) in [
        (b"PK\x03\x04\x14\0\0\0".to_vec(), "neither text"),
        (b"\xFF\xFE1\0 \x000".to_vec(), "neither text"),
        (b"\x93NUMPY\x01\0\xFF\0{".to_vec(), "header is damaged"),
        (npy("|u1", "(8,)", [1; 7]), "7 bytes of data where its header states 8"),
        (npy("|u1", "(2, 4)", [1; 8]), "the shape `[2, 4]`"),
        (npy("<f8", "(4000000000,)", []), "more values than the longest code"),
        (npy("|O", "(8,)", [1; 8]), "type is `|O`"),
        (npy("|i1", "(2,)", [1, 0xFF]), "element 1, -1.0, is not a whole number"),
        (npy("<f4", "(1,)", f32::NAN.to_le_bytes()), "element 0, NaN,"),
    ] {
        refused(file, &unsaid(), &[cause]);
    }
}

#[test]
fn a_file_on_disk_is_named() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("code-{}", std::process::id()));
    let message = || Code::from_file(&path).unwrap_err().to_string();
    let name = path.display();

    fs::write(&path, "1 1 0 0 1 0 0 0").unwrap();
    assert_eq!(Code::from_file(&path).unwrap(), code_8_5());
    fs::write(&path, "1 1 0 0\n1 0 0 ?").unwrap();
    assert!(message().starts_with(&format!("{name}, line 2: `?` is not a number")));
    fs::File::create(&path).unwrap().set_len(ReadOptions::MAX_BYTES as u64 + 1).unwrap();
    assert!(
        message().starts_with(&format!("{name}: the file is larger than the limit of 512 MiB"))
    );
    fs::remove_file(&path).unwrap();
    assert!(message().starts_with(&format!("{name}: cannot read the file")));
}

#[test]
fn a_remedy_is_spelled_as_the_caller_writes_it() {
    let count = refused("1 1 0 0 1 0 0 0", &sizes(8, 3), &[]);
    let reversed = refused("0 2 4", &sizes(8, 5), &[]);
    for (error, spelling, remedy) in [
        (&count, Spelling::Macro, "use `K = 5`, or `format = \"info-mask\"` if"),
        (&count, Spelling::Command, "use `-k 5`, or `--format info-mask` if"),
        (
            &reversed,
            Spelling::Macro,
            "`bit_reversed = true` to reverse them, or `bit_reversed = false`",
        ),
        (
            &reversed,
            Spelling::Command,
            "`--bit-reversed` to reverse them, or `--bit-reversed=false`",
        ),
    ] {
        assert!(error.worded(spelling).contains(remedy), "{}", error.worded(spelling));
    }
}

#[test]
fn a_message_quotes_little_and_no_control_character() {
    let error = refused(format!("0 1 \x1B[2J{}", "9".repeat(999)), &unsaid(), &["`\u{FFFD}`"]);
    assert!(!error.in_file("a\nb").to_string().contains(char::is_control));
    assert!(
        refused(format!("0 1 {}", "x".repeat(999)), &unsaid(), &["x…`"]).to_string().len() < 120
    );
}

#[test]
fn format_names_parse_and_are_listed() {
    let message = "mask".parse::<Format>().unwrap_err().to_string();
    assert!(message.starts_with("`mask` is not a code-file format"));
    for format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(*format));
        assert!(message.contains(format.name()));
    }
}
