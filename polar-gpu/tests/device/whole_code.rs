//! Codes with a CRC, a shorter length or bit-reversed codewords.

use crate::{MEMORIES, adapter::skipped, assert_decodes};
use fastrand::Rng;
use polar_code::{CodewordOrder, Construction, Crc};
use polar_gpu::{Code, GpuDecoder, GpuError, GpuSettings};
use polar_kit::{link, oracle, transmit};

fn random_bits(count: usize, rng: &mut Rng) -> Vec<u8> {
    (0..count).map(|_| rng.u8(0..2)).collect()
}

#[test]
fn shortened_and_reversed_frames_equal_sc_on_the_whole_frame() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(9);
    let (natural, reversed) = (CodewordOrder::Natural, CodewordOrder::BitReversed);
    for (turn, (length, order)) in
        [(101, natural), (128, reversed), (101, reversed), (45, reversed)].into_iter().enumerate()
    {
        let code = Code::construct_shortened(128, 40, length, Construction::Nr5g).unwrap();
        let code = code.with_systematic(turn >= 2).with_codeword_order(order);
        let plain = Code::from_frozen(128, code.frozen()).unwrap().with_systematic(turn >= 2);
        let (mut whole, mut sent) = (Vec::new(), Vec::new());
        for _ in 0..10 {
            let mut llrs = transmit(&oracle::encode(&plain, &random_bits(40, rng)), 0.9, rng);
            llrs[length..].fill(1e30);
            sent.extend(link::sent(&code, &llrs));
            whole.extend(llrs);
        }
        let settings = GpuSettings::new().memory(MEMORIES[turn % 2]).frames_per_dispatch(3);
        let mut decoder = GpuDecoder::with_settings(&code, &settings).unwrap();
        assert_decodes(&mut decoder, &sent, &oracle::messages(&plain, &whole));
    }
}

#[test]
fn each_frames_crc_is_checked() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(10);
    let plain = Code::construct(128, 85, Construction::Nr5g).unwrap();
    for crc in ["1:0x1", "5:0x12", "crc11", "crc24c", "64:0x42f0e1eba9ea3693"] {
        let crc: Crc = crc.parse().unwrap();
        let k = 85 - crc.width();
        let settings = GpuSettings::new().frames_per_dispatch(8);
        let mut decoder =
            GpuDecoder::with_settings(&plain.clone().with_crc(crc).unwrap(), &settings).unwrap();

        // Every odd frame has one wrong bit, each time another, in its message or its CRC.
        let (mut llrs, mut expected) = (Vec::new(), Vec::new());
        for frame in 0..170 {
            let mut bits = random_bits(k, rng);
            bits.extend(link::crc(crc, &bits));
            bits[frame / 2] ^= (frame % 2) as u8;
            llrs.extend(transmit(&oracle::encode(&plain, &bits), 0.1, rng));
            expected.extend(&bits[..k]);
        }
        let packed: Vec<_> = expected.chunks(k).flat_map(oracle::pack).collect();
        let even: Vec<_> = (0..170).map(|frame| frame % 2 == 0).collect();

        let (mut messages, mut passed) = (vec![7; expected.len()], vec![false; 170]);
        decoder.decode_batch_checked(&llrs, &mut messages, &mut passed).unwrap();
        assert!(messages == expected && passed == even, "{crc}");
        let (mut messages, mut passed) = (vec![7; packed.len()], vec![true; 170]);
        decoder.decode_batch_packed_checked(&llrs, &mut messages, &mut passed).unwrap();
        assert!(messages == packed && passed == even, "{crc}");

        let mut messages = vec![7; 9 * k];
        let error = decoder.decode_batch(&llrs[..9 * 128], &mut messages).unwrap_err();
        assert!(matches!(error, GpuError::Crc { failures: 4, frames: 9, .. }), "{error}");
        assert_eq!(messages, expected[..9 * k]);
        assert_decodes(&mut decoder, &llrs[..128], &expected[..k]);

        let silent = [[0.0; 128], [f32::NAN; 128], [4.0; 128]].concat();
        decoder.decode_batch_checked(&silent, &mut messages[..3 * k], &mut passed[..3]).unwrap();
        assert_eq!(passed[..3], [false, false, true], "{crc}");
    }
}

#[test]
fn without_a_crc_every_frame_passes() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&Code::from_frozen(2, [0]).unwrap()).unwrap();
    let (mut messages, mut passed) = ([7; 2], [false; 3]);
    let error = decoder.decode_batch_checked(&[1.0; 4], &mut messages, &mut passed).unwrap_err();
    assert!(
        matches!(error, GpuError::PassedLength { actual: 3, frames: 2, .. }) && messages == [7; 2]
    );
    decoder.decode_batch_checked(&[1.0; 4], &mut messages, &mut passed[..2]).unwrap();
    assert_eq!((messages, passed), ([0; 2], [true, true, false]));
}
