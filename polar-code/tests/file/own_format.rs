//! The files that this project writes.

use std::io;

use polar_code::{Code, Culprit, Format, WriteOptions};

use crate::{code_8_5, read, refused, sizes, unsaid};

const MASK: &str = include_str!("version_1_mask.txt");
const INDICES: &str = include_str!("version_1_indices.txt");

fn odd_code() -> Code {
    Code::from_frozen(8, [1, 4, 7]).unwrap()
}

pub fn written(code: &Code, options: &WriteOptions) -> String {
    let mut file = Vec::new();
    options.write(code, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn version_1_still_reads() {
    assert_eq!(read(MASK, &unsaid()), odd_code());
    assert_eq!(read(INDICES, &sizes(8, 5)), odd_code());
    assert_eq!(read(INDICES.replace('\n', ",,\r\n"), &unsaid()), odd_code());
}

#[test]
fn version_1_is_written() {
    let with_note = WriteOptions::new().note("an odd set, which only the header makes readable");
    assert!(written(&odd_code(), &with_note).lines().eq(MASK.lines()));
    assert!(written(&odd_code(), &WriteOptions::new().indices(true)).lines().eq(INDICES.lines()));
}

#[test]
fn every_frozen_set_comes_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    let every = [2, 4, 8].into_iter().flat_map(|n| {
        (0..(1 << n) - 1).map(move |set| (0..n).map(|bit| set >> bit & 1 == 1).collect::<Vec<_>>())
    });
    let long = (4..=16).map(|bits| (0..1 << bits).map(|_| rng.bool()).collect());
    let code_of = |mask: Vec<bool>| Code::from_frozen_mask(&mask).unwrap();
    let like_a_mask = Code::from_frozen(16, [10, 11]).unwrap();
    for code in every.chain(long).map(code_of).chain([like_a_mask]) {
        for indices in [false, true] {
            assert_eq!(
                read(written(&code, &WriteOptions::new().indices(indices)), &unsaid()),
                code
            );
        }
    }
}

#[test]
fn a_note_stays_a_comment() {
    let note = "N = 4\r\n1 0\rformat = info-mask\n\0polar-code file, version 9";
    let file = written(&code_8_5(), &WriteOptions::new().note(note));
    assert_eq!(read(&file, &unsaid()), code_8_5());
    assert_eq!(file.split(['\n', '\r']).filter(|line| line.starts_with("# note: ")).count(), 4);
}

#[test]
fn a_newer_version_is_refused() {
    let file = MASK.replace("version 1", "version 4");
    refused(file, &unsaid(), &["line 1", "version `4`", "newer release"]);
}

#[test]
fn damage_is_noticed() {
    refused(INDICES.replace(" 7", ""), &unsaid(), &["freezes 2 of 8 bits"]);
    refused(MASK.replace(" 1 0 0 1", ""), &unsaid(), &["4 values, but N = 8"]);
    refused(MASK.replace("# K = 5", ""), &unsaid(), &["no valid `# K"]);
}

#[test]
fn the_header_outranks_a_format_but_can_be_reversed() {
    let error = refused(MASK, &unsaid().format(Format::InfoMask), &["leave out"]);
    assert_eq!(error.culprit(), Culprit::Format);
    let code = Code::from_frozen(8, [0, 2, 4]).unwrap();
    let file = written(&code, &WriteOptions::new());
    assert!(read(file, &unsaid().bit_reversed(true)).frozen().eq([0, 1, 2]));
}

#[test]
fn a_full_disk_is_reported() {
    let error = WriteOptions::new().write(&code_8_5(), &mut [0; 16][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}
