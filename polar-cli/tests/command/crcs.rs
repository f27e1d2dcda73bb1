//! CRCs of other links, and the order of the bits in a byte.

use crate::support::Folder;

const DIGITS: &[u8] = b"123456789";

/// Each CRC with its bytes of [`DIGITS`] as a link sends them, and the order of their bits.
const LINKS: [(&str, &[u8], &str); 4] = [
    ("CRC-8/I-432-1", &[0xa1], "msb-first"),
    ("crc-16/ibm-3740", &[0x29, 0xb1], "msb-first"),
    ("CRC-16/X-25", &[0x6e, 0x90], "lsb-first"),
    ("crc32", &[0x26, 0x39, 0xf4, 0xcb], "lsb-first"),
];

#[test]
fn bytes_and_their_crc_are_those_of_another_link() {
    let folder = Folder::new();
    folder.write("digits.bin", DIGITS);
    for (crc, check, packing) in LINKS {
        folder.ok(&format!("construct -n 128 -k {} --method 5g -o c.txt", 72 + 8 * check.len()));
        folder.write("whole.bin", [DIGITS, check].concat());
        let frame =
            folder.ok(&format!("encode --code c.txt --packed --packing {packing} whole.bin"));
        assert_eq!(
            folder.ok(&format!("encode --code c.txt --crc {crc} --packed digits.bin")),
            frame
        );

        folder.write("frame.u8", frame);
        let decode =
            format!("decode --code c.txt --crc {crc} --hard frame.u8 --packed --drop-failed");
        assert_eq!(folder.ok(&format!("{decode} --list 2")), DIGITS, "{crc}");
        let other = if packing == "msb-first" { "lsb-first" } else { "msb-first" };
        let mirrored: Vec<_> = DIGITS.iter().map(|byte| byte.reverse_bits()).collect();
        assert_eq!(folder.ok(&format!("{decode} --packing {other}")), mirrored, "{crc}");
    }
}

#[test]
fn the_spare_bits_of_a_byte_are_its_last() {
    let folder = Folder::new();
    folder.write("bits.u8", [1, 0, 1, 1, 0]);
    folder.write("byte.bin", [0b0_1101]);
    let codeword = folder.ok("encode --code 8.txt bits.u8");
    let byte = codeword.iter().rfold(0, |byte, bit| byte << 1 | bit);
    let encode = "encode --code 8.txt byte.bin --packed --packed-codewords";
    assert_eq!(folder.ok(&format!("{encode} --packing lsb-first")), [byte]);
    folder.fails(encode, "a bit after the frame's 5 is set");
    folder.fails("encode --code 8.txt bits.u8 --packing lsb-first", "only with --packed");
}

#[test]
fn an_even_polynomial_is_warned_of_once() {
    let folder = Folder::new();
    for arguments in [
        "construct -n 32 -k 16 --method 5g --crc 8:0xe0 -o even.txt",
        "inspect even.txt --crc 8:0xe0",
        "simulate -n 32 -k 16 --method ga --crc 8:0xe0 --ebn0 0,1 --frames 1",
    ] {
        assert_eq!(folder.says(arguments).1.matches("use 8:0x07").count(), 1, "{arguments}");
    }
}
