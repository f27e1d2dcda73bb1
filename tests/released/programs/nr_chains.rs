// Every chain of 5G NR in every type, on blocks that are far from failing.

use polar_nr::{Bch, Chain, Dci, Decoder, Error, Mib, MibPayload, SoftBit, Uci};
use polar_runtime::Backend;

fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn round_trip<S: SoftBit + From<i8>>(chain: &Chain, payload: &[u8], codeword: &[u8]) -> Result<(), Error> {
    let llr = |(index, &bit): (usize, &u8)| S::from((if index == 7 { -2 } else { 9 + index as i8 % 5 }) * if bit == 0 { 1 } else { -1 });
    let (llrs, silence): (Vec<S>, _) = (codeword.iter().enumerate().map(llr).collect(), vec![S::from(0); codeword.len()]);
    for mut decoder in [Decoder::<S>::default(), Decoder::new(1)?, Decoder::new(32)?.adaptive(true).clone()] {
        let mut decoded = vec![9; chain.payload_len()];
        assert!(decoder.backend() == Backend::detect() && decoder.scratch_bytes() > 0 && decoder.list_size() > 0);
        decoder.decode(chain, &llrs, &mut decoded)?;
        assert_eq!(decoded, payload);
        decoder.set_backend(Backend::Portable)?;
        assert!(decoder.decode_checked(chain, &llrs, &mut decoded)?);
        if chain.rnti().is_some() {
            assert_eq!(decoder.search(chain, &llrs, &mut decoded, |_| true)?, chain.rnti());
            assert_eq!(decoder.search(chain, &llrs, &mut decoded, |rnti| rnti == 0x1234)?, None);
        }
        assert!(matches!(decoder.decode(chain, &silence, &mut decoded), Err(Error::Crc { .. })));
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut renamed = Chain::from(Dci::new(7, 432)?);
    renamed.set_rnti(0xFFFF)?;
    let mut chains = vec![Dci::new(40, 108)?.with_rnti(17921).into(), renamed, Bch::new().into(), Mib::new(326, 8)?.into(), Uci::new(2, 24)?.with_qm(4)?.into()];
    for (payload_len, length) in [(7, 32), (16, 216), (100, 400), (400, 1201)] {
        chains.push(Uci::new(payload_len, length)?.into());
    }
    for chain in &chains {
        let payload: Vec<u8> = (0..chain.payload_len()).map(|index| (index * index % 7 % 2) as u8).collect();
        let mut codeword = vec![9; chain.length()];
        chain.encode(&payload, &mut codeword)?;
        println!("{chain} {:?} {:x}", chain.rnti(), digest(&codeword));
        round_trip::<f32>(chain, &payload, &codeword)?;
        round_trip::<i8>(chain, &payload, &codeword)?;
        round_trip::<i16>(chain, &payload, &codeword)?;
    }

    let fields = MibPayload { message: [0x54, 0x12, 0x34], frame_number: 0x2A3, half_frame: true, ssb_bits: 4 };
    let MibPayload { message, frame_number, half_frame, ssb_bits } = MibPayload::from_bits(&fields.to_bits());
    println!("{:?} {message:?} {frame_number} {half_frame} {ssb_bits}", fields.to_bits());
    println!("{:?}", [Dci::new(141, 432).is_err(), Uci::new(20, 25).is_err(), Mib::new(1008, 4).is_err(), Decoder::<i8>::new(3).is_err()]);
    Ok(())
}
