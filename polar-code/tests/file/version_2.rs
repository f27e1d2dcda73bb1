//! The files of codes that have more than a frozen set.

use polar_code::{Code, CodewordOrder, Crc, WriteOptions};

use crate::{own_format::written, read, refused, unsaid};

const FILE: &str = include_str!("version_2.txt");

/// The code of [`FILE`], with the properties whose bits are set in `chosen`.
fn code(chosen: u8) -> Code {
    let has = |bit: u8| chosen >> bit & 1 == 1;
    let mut code = Code::from_frozen(16, [0, 1, 2, 4, 8, 9, 14, 15]).unwrap();
    if has(0) {
        code = code.with_crc(Crc::new(3, 3).unwrap()).unwrap();
    }
    code.with_systematic(has(1))
        .with_length(if has(2) { 14 } else { 16 })
        .unwrap()
        .with_codeword_order(if has(3) {
            CodewordOrder::BitReversed
        } else {
            CodewordOrder::Natural
        })
}

#[test]
fn version_2_is_written_and_read() {
    let options = WriteOptions::new().note("all that a file can store");
    assert!(written(&code(15), &options).lines().eq(FILE.lines()));
    assert_eq!(read(FILE, &unsaid()), code(15));
}

#[test]
fn every_property_comes_back_and_only_a_plain_code_is_of_version_1() {
    for (chosen, indices) in (0..16).flat_map(|chosen| [(chosen, false), (chosen, true)]) {
        let file = written(&code(chosen), &WriteOptions::new().indices(indices));
        assert_eq!(file.starts_with("# polar-code file, version 1\n"), chosen == 0);
        assert_eq!(read(file, &unsaid()), code(chosen));
    }
}

#[test]
fn a_spreadsheet_may_save_it_again() {
    let quoted: Vec<_> = FILE.lines().map(|line| format!("\"{line}\";;")).collect();
    for file in [quoted.join("\r\n"), FILE.replace(' ', "\t"), FILE.replace("true", "TRUE")] {
        assert_eq!(read(file, &unsaid()), code(15));
    }
}

#[test]
fn a_bad_field_is_refused_with_its_line() {
    for (good, bad, parts) in [
        ("3:0x3", "crc7", ["line 5", "`crc7`"]),
        ("crc =", "crc", ["line 5", "no field"]),
        ("crc =", "modulation =", ["line 5", "`modulation = 3:0x3` is no field"]),
        ("true", "maybe", ["line 6", "true or false"]),
        ("14", "14.5", ["line 7", "`14.5`"]),
        ("= bit-reversed", "=", ["line 8", "natural"]),
        ("# length = 14", "# crc = crc6", ["line 7", "crc twice"]),
        ("frozen)\n", "frozen) ", ["line 4", "own line"]),
        ("0 1 1\n", "0 1 1\n# crc = crc6\n", ["line 11", "outside the header"]),
        ("# polar-code file, version 2\n", "", ["line 1", "lacks its first line"]),
    ] {
        refused(FILE.replace(good, bad), &unsaid(), &parts);
    }
    refused(FILE.replace("3:0x3", "crc11"), &unsaid(), &["CRC"]);
    refused(FILE.replace("14", "13"), &unsaid(), &["13"]);
    let file = written(&code(1), &WriteOptions::new());
    refused(file.replace("# crc = 3:0x3\n", ""), &unsaid(), &["has lost the line"]);
}

#[test]
fn no_lost_or_garbled_character_drops_a_property() {
    for at in 0..FILE.len() {
        for replacement in ["", "x", " ", "\n", "#"] {
            let file = [&FILE[..at], replacement, &FILE[at + 1..]].concat();
            // `14` may become `1` or `4`, which the frozen set does not allow.
            if let Ok(reading) = unsaid().read_bytes(file.as_bytes()) {
                assert_eq!(*reading.code(), code(15), "{file}");
            }
        }
    }
}

#[test]
fn version_1_still_takes_a_field_for_a_comment_but_says_so() {
    let reading = unsaid().read_bytes(FILE.replace("version 2", "version 1").as_bytes()).unwrap();
    assert_eq!(*reading.code(), code(0));
    assert!(reading.warnings()[0].to_string().starts_with("line 5: crc is ignored"));
}
