//! CRCs with a start value, reflection or a final XOR, against the `crc` crate on bytes.

use fastrand::Rng;
use polar_kit::link;
use polar_runtime::{Code, Construction, Decode, RuntimeDecoder, RuntimeEncoder, polar_decoder};

/// The low `width` bits of `value` in the order in which they are sent.
fn bits(value: u64, width: usize, lowest_first: bool) -> Vec<u8> {
    let bit = |at| (value >> if lowest_first { at } else { width - 1 - at }) as u8 & 1;
    (0..width).map(bit).collect()
}

/// A name, whether its bytes are sent lowest bit first, and the CRC of some bytes.
type Reference = (&'static str, bool, fn(&[u8]) -> u64);

macro_rules! reference {
    ($name:literal, $word:ty, $algorithm:ident) => {
        ($name, crc::$algorithm.refin, |bytes| {
            crc::Crc::<$word>::new(&crc::$algorithm).checksum(bytes).into()
        })
    };
}

const REFERENCES: [Reference; 8] = [
    reference!("CRC-5/USB", u8, CRC_5_USB),
    reference!("CRC-8/I-432-1", u8, CRC_8_I_432_1),
    reference!("CRC-12/UMTS", u16, CRC_12_UMTS),
    reference!("CRC-16/IBM-3740", u16, CRC_16_IBM_3740),
    reference!("CRC-16/KERMIT", u16, CRC_16_KERMIT),
    reference!("CRC-24/BLE", u32, CRC_24_BLE),
    reference!("crc32", u32, CRC_32_ISO_HDLC),
    reference!("CRC-64/XZ", u64, CRC_64_XZ),
];

#[test]
fn packed_messages_get_the_catalogues_crc_and_no_other_passes() {
    let mut rng = Rng::with_seed(24);
    for (name, lowest_first, checksum) in REFERENCES {
        // Past N = 4096 the CRC is taken on the message, and not on the codeword.
        for (n, byte_count, systematic) in [(256, 9, false), (256, 20, true), (8192, 600, false)] {
            let crc: polar_runtime::Crc = name.parse().unwrap();
            let bytes: Vec<_> = (0..byte_count).map(|_| rng.u8(..)).collect();
            let message = bytes.iter().flat_map(|&byte| bits(byte.into(), 8, lowest_first));
            let mut carried: Vec<_> = message.collect();
            carried.extend(bits(checksum(&bytes), crc.width(), lowest_first));

            let design = Construction::Bhattacharyya { erasure: 0.3 };
            let bare =
                Code::construct(n, carried.len(), design).unwrap().with_systematic(systematic);
            let code = bare.clone().with_crc(crc).unwrap();
            let mut frame = vec![0; n];
            RuntimeEncoder::new(&code).encode_packed(&bytes, &mut frame).unwrap();
            assert!(link::message_and_syndrome(&bare, &frame).0 == carried, "{name}, {n}");

            let mut decoder = RuntimeDecoder::new(&code);
            let mut decode = |frame: &[u8]| {
                let llrs: Vec<_> = frame.iter().map(|&bit| 9 - 18 * bit.cast_signed()).collect();
                let mut found = vec![0; byte_count];
                decoder.decode_packed(&llrs, &mut found).map(|()| found).ok()
            };
            assert!(decode(&frame) == Some(bytes), "{name}, {n}");
            for wrong in [0, carried.len() - crc.width(), carried.len() - 1] {
                let mut carried = carried.clone();
                carried[wrong] ^= 1;
                RuntimeEncoder::new(&bare).encode(&carried, &mut frame).unwrap();
                assert_eq!(decode(&frame), None, "{name}, {n}, bit {wrong}");
            }
        }
    }
}

polar_decoder!(name = Zlib, N = 128, K = 104, construct = "5g", crc = "crc32");

#[test]
fn the_macro_appends_zlibs_crc() {
    let mut frame = [0; 128];
    Zlib::encode_packed(b"123456789", &mut frame).unwrap();
    let bare = Code::from_frozen(128, Zlib::FROZEN.iter().copied()).unwrap();
    assert_eq!(link::message_and_syndrome(&bare, &frame).0[72..], bits(0xcbf4_3926, 32, true));

    let (llrs, mut bytes) = (frame.map(|bit| 1.0 - 2.0 * f32::from(bit)), [0; 9]);
    Zlib::with_scratch().decode_packed(&llrs, &mut bytes).unwrap();
    assert_eq!(&bytes, b"123456789");
}
