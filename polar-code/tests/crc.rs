//! CRCs as text, and their values.

use polar_code::Crc;

fn crc(text: &str) -> Crc {
    text.parse().unwrap()
}

#[test]
fn names_give_the_check_values_of_the_catalogue() {
    for (name, check) in [
        ("CRC-3/GSM", 0x4),
        ("crc8", 0xf4),
        ("crc-8/i-432-1", 0xa1),
        ("CRC-12/UMTS", 0xdaf),
        ("crc16", 0x31c3),
        ("CRC-16/CCITT-FALSE", 0x29b1),
        ("CRC-16/X-25", 0x906e),
        ("CRC-16/ISO-IEC-14443-3-A", 0xbf05),
        ("CRC-24/BLE", 0xc2_5a56),
        ("CRC32", 0xcbf4_3926),
        ("CRC-32C", 0xe306_9283),
        ("CRC-64/XZ", 0x995d_c9bb_df19_39fa),
    ] {
        let crc = crc(name);
        let bit = |byte: u8, at: u8| byte >> if crc.is_reflected() { at } else { 7 - at } & 1;
        let bits = b"123456789".map(|byte| [0, 1, 2, 3, 4, 5, 6, 7].map(|at| bit(byte, at)));
        assert_eq!(crc.checksum(bits.as_flattened()), check, "{name}");
        assert_eq!(crc.to_string().parse(), Ok(crc));
    }
}

#[test]
fn parameters_are_read_and_written() {
    for (text, written) in [
        ("16:0x1021:xorout=0xFFFF:reflected:init=0xffff", "CRC-16/IBM-SDLC"),
        ("CRC-32/ISO-HDLC", "crc32"),
        ("CRC-8/SMBUS", "8:0x07"),
        ("9:0x119:init=0x1:reflected:xorout=0x2", "9:0x119:init=0x001:reflected:xorout=0x002"),
    ] {
        assert_eq!(crc(text).to_string(), written);
    }
    let unnamed = crc("CRC-12/UMTS").with_init(1).unwrap();
    assert_eq!(crc(&unnamed.to_string()), unnamed);
    for (text, words) in [
        ("CRC-16", "full name"),
        ("CRC-82/DARC", "use 1 to 64"),
        ("8:0x07:init=0x100", "init = 0x100 is wider"),
        ("8:0x07:xorout=55", "\"xorout=55\" is no parameter"),
        ("8:0x07:reflected=false", "is no parameter"),
        ("8:0x07:init=0x1:init=0x2", "at most once"),
    ] {
        assert!(text.parse::<Crc>().unwrap_err().to_string().contains(words), "{text}");
    }
}

#[test]
fn an_even_polynomial_is_warned_of_with_its_mirror_image() {
    let warning = |text| crc(text).warning().map(|warning| warning.to_string());
    for (even, mirror) in [("8:0xe0", "8:0x07"), ("32:0xedb88320", "32:0x04c11db7")] {
        assert!(warning(even).unwrap().ends_with(&format!("use {mirror}")));
        assert_eq!(warning(mirror), None);
    }
    assert!(warning("8:0x06").unwrap().contains("constant term"));
}
