//! Scratch sizes, allocations and stack use.

use polar_runtime::{
    Code, Decode, InlineDecoder, ListDecoder, RuntimeDecoder, RuntimeEncoder, polar_decoder,
};

polar_decoder!(N = 2048, K = 1707, frozen = "codes/2048_1707.txt");
polar_decoder!(N = 32768, K = 29492, frozen = "codes/32768_29492.txt");

#[test]
fn scratch_is_within_the_papers_figures() {
    assert_eq!(size_of::<Polar2048x1707>(), 0);
    assert!(size_of::<InlineDecoder<Polar2048x1707, i8>>() <= 6_000);
    assert!(size_of::<InlineDecoder<Polar32768x29492, i8>>() <= 98_000);
    let mut reported = 0;
    let set_up = allocation_counter::measure(|| {
        reported = Polar2048x1707::with_scratch::<i8>().scratch_bytes();
    });
    assert_eq!((set_up.count_total, set_up.bytes_total), (1, reported as u64));
    assert!(reported <= 6_000);
}

#[test]
fn coding_allocates_nothing() {
    let code = Code::from_file("codes/2048_1707.txt").unwrap();
    let mut decoders: [Box<dyn Decode<i8>>; 2] =
        [Box::new(Polar2048x1707::with_scratch()), Box::new(RuntimeDecoder::new(&code))];
    let mut encoder = RuntimeEncoder::new(&code);
    let (llrs, mut bytes) = (vec![-3; 17 * 2048], vec![0; 17 * 1707]);
    let coding = allocation_counter::measure(|| {
        for decoder in &mut decoders {
            decoder.decode(&llrs[..2048], &mut bytes[..1707]).unwrap();
            decoder.decode_packed(&llrs[..2048], &mut bytes[..214]).unwrap();
            decoder.decode_codeword(&llrs[..2048], &mut bytes[..2048]).unwrap();
            decoder.decode_batch(&llrs, &mut bytes).unwrap();
        }
        let message = Polar2048x1707::decode(&[-3_i8; 2048]);
        encoder.encode(&message, &mut bytes[..2048]).unwrap();
        assert_eq!(Polar2048x1707::encode(&message), bytes[..2048]);
    });
    assert_eq!(coding.count_total, 0);
}

#[test]
fn a_list_takes_memory_in_proportion_and_allocates_nothing_for_a_frame() {
    let code = Code::from_file("codes/2048_1707.txt").unwrap().with_crc("crc16".parse().unwrap());
    let (code, mut message) = (code.unwrap(), vec![0; 1691]);
    let noise: Vec<_> =
        (0..2048_u32).map(|at| (at * at % 61) as u8).map(|llr| llr.cast_signed() - 30).collect();
    let (batch, mut messages) = (noise.repeat(5), vec![0; 5 * 1691]);
    for size in [8, 32, 64] {
        let mut decoder = ListDecoder::<i8>::new(&code, size).unwrap().adaptive(true);
        // A batch of 8 paths takes 32 slots, and SC and the frames take some more.
        assert!(decoder.scratch_bytes() <= (size + size / 4 + 56) * 2048);
        let decoding = allocation_counter::measure(|| {
            assert!(decoder.decode(&noise, &mut message).is_err());
            assert!(decoder.decode_batch(&batch, &mut messages).is_err());
        });
        assert_eq!(decoding.count_total, 0);
    }
}

#[test]
#[allow(clippy::large_stack_arrays, reason = "the frames are to be on the stack too")]
fn the_longest_desktop_code_decodes_on_a_small_stack() {
    let round_trip = || {
        let message = std::array::from_fn(|index| u8::from(index % 3 == 0));
        let llrs = Polar32768x29492::encode(&message).map(|bit| 1.0 - 2.0 * f32::from(bit));
        assert_eq!(Polar32768x29492::decode(&llrs), message);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(round_trip).unwrap().join().unwrap();
}
