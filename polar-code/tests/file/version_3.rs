//! The files of precoded codes, and of CRCs that are not plain.

use polar_code::{Code, WriteOptions};

use crate::{own_format::written, read, refused, unsaid};

const FILE: &str = "\
# polar-code file, version 3
# N = 16
# K = 11
# format = frozen-mask (a mask with 1 = frozen)
# crc = CRC-5/USB
# precoder = 0o133
1 1 1 0 1 0 0 0 1 0 0 0 0 0 0 0
";

fn code() -> Code {
    let code = Code::from_frozen(16, [0, 1, 2, 4, 8]).unwrap();
    let code = code.with_crc("CRC-5/USB".parse().unwrap()).unwrap();
    code.with_precoder("0o133".parse().unwrap()).unwrap()
}

#[test]
fn version_3_is_written_only_where_it_is_needed() {
    assert_eq!(written(&code(), &WriteOptions::new()), FILE);
    let with_crc = |crc: &str| code().without_precoder().with_crc(crc.parse().unwrap()).unwrap();
    for (code, version) in [
        (code(), 3),
        (code().without_crc(), 3),
        (with_crc("7:0x09:init=0x05:reflected"), 3),
        (with_crc("CRC-7/MMC"), 2),
        (code().without_precoder().without_crc(), 1),
    ] {
        let file = written(&code, &WriteOptions::new());
        assert!(file.starts_with(&format!("# polar-code file, version {version}\n")), "{file}");
        assert_eq!(read(file, &unsaid()), code);
    }
}

#[test]
fn a_bad_precoder_is_refused_with_its_line() {
    for (bad, words) in [
        ("133", "octal after 0o"),
        ("0o139", "octal after 0o"),
        ("none", "octal after 0o"),
        ("0o1", "fewer than two taps"),
        ("0o132", "write 0o55"),
        ("0o200001", "more than 15 bits"),
    ] {
        refused(FILE.replace("0o133", bad), &unsaid(), &["line 6", words]);
    }
    refused(FILE.replace("0o133\n", "0o133\n# systematic = true\n"), &unsaid(), &["systematic"]);
    let lost = FILE.replace("CRC-5/USB", "crc6").replace("# precoder = 0o133\n", "");
    refused(lost, &unsaid(), &["has lost the line"]);
}

#[test]
fn an_even_polynomial_is_a_warning() {
    let reading = unsaid().read_bytes(FILE.replace("CRC-5/USB", "8:0xe0").as_bytes()).unwrap();
    assert!(reading.warnings()[0].to_string().contains("use 8:0x07"));
}
