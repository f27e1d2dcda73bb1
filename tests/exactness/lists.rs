//! List decoding against the plain list decoder, and against maximum likelihood.

use fastrand::Rng;
use polar_kit::{
    Frames, TestLlr,
    check::{drawn_from, random_code, random_link, random_precoder},
    code_of, link, list, oracle,
};
use polar_runtime::{
    Awgn, Backend, Code, CodewordOrder, Construction, Decode, Error, InlineDecoder, ListDecoder,
    RuntimeDecoder, RuntimeEncoder, polar_decoder,
};

/// The longest tests take an optimised build, on a real processor.
pub fn is_thorough() -> bool {
    !cfg!(debug_assertions) && std::env::var_os("POLAR_EXPECT_BACKEND").is_none()
}

fn sizes(n: usize) -> impl Iterator<Item = usize> {
    let most_values = if is_thorough() { 1 << 20 } else { 1 << 13 };
    (0..=8).map(|power| 1 << power).filter(move |size| n * size <= most_values)
}

fn designed(n: usize, k: usize) -> Code {
    Code::construct(n, k, Construction::GaussianApproximation(Awgn::EbN0(2.0))).unwrap()
}

/// For each length up to `longest`, a designed code and a random one.
pub fn codes(longest: usize) -> Vec<Code> {
    let mut rng = Rng::with_seed(12);
    let lengths = (1..=longest.ilog2()).map(|power| 1 << power);
    lengths
        .flat_map(|n| [designed(n, rng.usize(n / 4 + 1..=n - n / 8)), random_code(&mut rng, n)])
        .collect()
}

#[derive(Debug, PartialEq)]
struct Entry {
    message: Vec<u8>,
    metric: f32,
    passed: bool,
}

fn final_list<L: TestLlr>(decoder: &mut ListDecoder<L>, llrs: &[L]) -> Vec<Entry> {
    let (size, k) = (decoder.list_size(), decoder.k());
    let (mut messages, mut metrics, mut passed) =
        (vec![9; size * k], vec![-1.0; size], vec![false; size]);
    let count = decoder.decode_list(llrs, &mut messages, &mut metrics, &mut passed).unwrap();
    let entry = |at: usize| Entry {
        message: messages[at * k..][..k].to_vec(),
        metric: metrics[at],
        passed: passed[at],
    };
    (0..count).map(entry).collect()
}

/// The final list, which every back end must give.
fn agreed_list<L: TestLlr>(decoder: &mut ListDecoder<L>, llrs: &[L]) -> Vec<Entry> {
    let first = final_list(decoder, llrs);
    for backend in Backend::available() {
        decoder.set_backend(backend).unwrap();
        assert!(
            final_list(decoder, llrs) == first,
            "{backend}, {decoder:?}, L = {}",
            decoder.list_size()
        );
    }
    first
}

/// Metrics that differ by less may round either way.
const ROUNDING: f64 = 2e-4;

/// Random frozen sets and polynomials, with or without a CRC, shortening and the reversed order.
pub fn precoded_codes(longest: usize) -> Vec<Code> {
    let mut rng = Rng::with_seed(23);
    let linked = (1..=longest.ilog2()).flat_map(|power| [1 << power; 2]);
    let linked: Vec<_> = linked.map(|n| random_link(&mut rng, n)).collect();
    let precoded =
        |code: Code| code.with_systematic(false).with_precoder(random_precoder(&mut rng)).unwrap();
    linked.into_iter().chain(codes(longest)).map(precoded).collect()
}

fn keep_the_plain_decoders_list(codes: &[Code]) {
    let (mut compared, mut tied) = (0, 0);
    for code in codes {
        let frames = Frames::noisy(code, 1.5, (256 / code.n()).clamp(1, 3));
        for (size, llrs) in sizes(code.n())
            .flat_map(|size| frames.llrs.chunks(code.length()).map(move |llrs| (size, llrs)))
        {
            let expected = list::decode_code(code, size, llrs);
            let found = final_list(&mut ListDecoder::new(code, size).unwrap(), llrs);
            assert_eq!(found.len(), expected.paths.len(), "{code:?}, L = {size}");
            assert!(found.is_sorted_by_key(|entry| entry.metric));
            let is_found = |path: &list::Path| {
                let message = link::message_and_syndrome(code, &link::sent(code, &path.bits)).0;
                let close = |metric: f32| {
                    (f64::from(metric) - path.metric).abs() < ROUNDING + 1e-5 * path.metric
                };
                found.iter().any(|entry| entry.message == message && close(entry.metric))
            };
            if expected.paths.iter().all(is_found) {
                compared += 1;
            } else {
                assert!(expected.margin < ROUNDING, "{code:?}, L = {size}");
                tied += 1;
            }
        }
    }
    assert!(compared > 100 * tied, "{compared} lists were equal, and {tied} had a tie");
}

#[test]
fn f32_keeps_the_plain_decoders_list() {
    keep_the_plain_decoders_list(&codes(4096));
}

#[test]
fn f32_keeps_the_plain_decoders_list_with_a_precoder() {
    keep_the_plain_decoders_list(&precoded_codes(if is_thorough() { 1024 } else { 128 }));
}

/// Small integers add up exactly, so `i8` must keep the same metrics wherever no tie decides.
#[test]
fn i8_keeps_the_plain_decoders_metrics_where_nothing_ties_or_saturates() {
    let (mut rng, mut compared) = (Rng::with_seed(8), [0; 9]);
    for _ in 0..1000 {
        let (n, power) = (2 << rng.u8(..4), rng.usize(1..=8));
        let mut code = random_code(&mut rng, n);
        if rng.bool() {
            code = code.with_systematic(false).with_precoder(random_precoder(&mut rng)).unwrap();
        }
        let limit = (127 / n) as i8;
        let llrs: Vec<_> = (0..n).map(|_| rng.i8(-limit..=limit)).collect();
        let floats: Vec<_> = llrs.iter().map(|&llr| f32::from(llr)).collect();
        let expected = list::decode_code(&code, 1 << power, &floats);
        if expected.margin > 0.0 {
            let found = final_list(&mut ListDecoder::new(&code, 1 << power).unwrap(), &llrs);
            let metrics = found.iter().map(|entry| f64::from(entry.metric));
            assert!(metrics.eq(expected.paths.iter().map(|path| path.metric)), "{code:?} {llrs:?}");
            compared[power] += usize::from(code.k() > power);
        }
    }
    assert!(compared[1..=5].iter().all(|&pruned| pruned > 0), "{compared:?}");
}

#[test]
fn a_list_of_all_codewords_is_maximum_likelihood() {
    for (n, k) in [(2, 1), (4, 3), (16, 8), (32, 6), (64, 2), (128, 5)] {
        let code = designed(n, k);
        let mut decoder = ListDecoder::new(&code, 1 << k).unwrap();
        for llrs in Frames::noisy(&code, -2.0, 4).llrs.chunks(n) {
            let messages = (0..1_u32 << k)
                .map(|bits| (0..k).map(|at| (bits >> at & 1) as u8).collect::<Vec<_>>());
            let cost = |message: &Vec<u8>| -> f32 {
                let codeword = oracle::encode(&code, message);
                codeword.iter().zip(llrs).map(|(&bit, llr)| f32::from(bit) * llr).sum()
            };
            let best = messages.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap();
            let found = final_list(&mut decoder, llrs);
            assert_eq!((found.len(), &found[0].message), (1 << k, &best));
        }
    }
}

fn back_ends_agree<L: TestLlr>(ties: &[L], extremes: &[L]) {
    let longest = if is_thorough() { 1024 } else { 64 };
    for code in codes(longest).into_iter().chain(precoded_codes(longest / 2).into_iter().step_by(3))
    {
        let n = code.length();
        let noisy = L::from_channel(&Frames::noisy(&code, 1.0, 1).llrs);
        let frames = [noisy, drawn_from(ties, n), drawn_from(extremes, n), vec![L::default(); n]];
        for size in sizes(4 * code.n()) {
            let mut decoder = ListDecoder::new(&code, size).unwrap();
            for llrs in &frames {
                let found = agreed_list(&mut decoder, llrs);
                // Paths may differ in their CRC alone.
                let mut messages: Vec<_> = found
                    .into_iter()
                    .filter(|entry| entry.passed)
                    .map(|entry| entry.message)
                    .collect();
                messages.sort();
                assert!(messages.windows(2).all(|pair| pair[0] != pair[1]), "a path is doubled");
            }
        }
    }
}

#[test]
fn back_ends_agree_in_i8() {
    back_ends_agree(&[0, 1, -1, 2, -2], &[127, -127, -128]);
}

#[test]
fn back_ends_agree_on_ties_in_the_long_leaves_of_a_precoded_code() {
    let code = designed(128, 112).with_precoder("0o133".parse().unwrap()).unwrap();
    let mut decoder = ListDecoder::new(&code, 1).unwrap();
    for llrs in drawn_from(&[0_i8, 1, -1, 2, -2], 8 * code.n()).chunks(code.n()) {
        assert_eq!(agreed_list(&mut decoder, llrs).len(), 1);
    }
}

#[test]
fn back_ends_agree_in_f32() {
    back_ends_agree(
        &[0.0, -0.0, 1.0, -1.0, 2.0],
        &[f32::INFINITY, f32::NEG_INFINITY, f32::MIN, 1e-40],
    );
}

#[test]
fn nan_gives_some_codeword() {
    let (code, mut codeword) = (designed(64, 32), [0; 64]);
    let llrs = drawn_from(&[f32::NAN, -f32::NAN, f32::from_bits(0x7F80_0001), 1.0, -2.0], 64);
    for (size, backend) in [2, 8, 32]
        .into_iter()
        .flat_map(|size| Backend::available().map(move |backend| (size, backend)))
    {
        let mut decoder = ListDecoder::new(&code, size).unwrap();
        decoder.set_backend(backend).unwrap();
        decoder.decode_codeword(&llrs, &mut codeword).unwrap();
        assert!(oracle::message(&code, &codeword).is_some());
    }
}

#[test]
fn a_list_of_one_is_the_run_time_decoder() {
    for code in codes(256) {
        let llrs = drawn_from(&[0_i8, 1, -1, 2, -2, 127, -128], 20 * code.n());
        let (mut expected, mut found) = (vec![0; 20 * code.k()], vec![0; 20 * code.k()]);
        RuntimeDecoder::new(&code).decode_batch(&llrs, &mut expected).unwrap();
        let mut decoder = ListDecoder::new(&code, 1).unwrap();
        decoder.decode_batch(&llrs, &mut found).unwrap();
        assert_eq!(found, expected);
        assert_eq!(final_list(&mut decoder, &llrs[..code.n()])[0].message, expected[..code.k()]);
    }
}

/// A message, and its codeword as ±127 with one bit in `one_in` wrong.
fn hard_frame(rng: &mut Rng, code: &Code, one_in: u8) -> (Vec<u8>, Vec<i8>) {
    let message: Vec<_> = (0..code.k()).map(|_| rng.u8(..2)).collect();
    let mut codeword = vec![0; code.n()];
    RuntimeEncoder::new(code).encode(&message, &mut codeword).unwrap();
    let llr = |&bit| if (bit == 1) == (rng.u8(..one_in) == 0) { 127 } else { -127 };
    (message, codeword.iter().map(llr).collect())
}

fn for_erasures(n: usize, k: usize) -> Code {
    Code::construct(n, k, Construction::Bhattacharyya { erasure: 0.5 }).unwrap()
}

/// Saturated LLRs with some errors: the best path's metric passes 16 bits many times over.
#[test]
fn metrics_do_not_overflow() {
    let (mut rng, n) = (Rng::with_seed(20), if is_thorough() { 1 << 21 } else { 1 << 14 });
    for code in [for_erasures(n, 3), for_erasures(n, n / 4)] {
        let (message, llrs) = hard_frame(&mut rng, &code, 100);
        for size in [8, 32, 64] {
            let found = final_list(&mut ListDecoder::new(&code, size).unwrap(), &llrs);
            assert!(found.is_sorted_by_key(|entry| entry.metric) && found[0].metric.is_finite());
            assert!(found[0].message == message, "{code:?}, L = {size}");
        }
    }
}

/// With metrics from the leaves alone, a list loses a third of these frames or more.
#[test]
fn saturated_input_costs_a_list_no_more_frames_than_sc() {
    let (mut rng, code) = (Rng::with_seed(21), for_erasures(1024, 512));
    let (mut lost, sizes) = ([0; 4], [1, 8, 32, 64]);
    // Ties decide some frames either way, so it takes thousands to show the list's small gain.
    for _ in 0..if is_thorough() { 4000 } else { 8 } {
        let (message, llrs) = hard_frame(&mut rng, &code, 28);
        for (lost, size) in lost.iter_mut().zip(sizes) {
            let found = final_list(&mut ListDecoder::new(&code, size).unwrap(), &llrs);
            *lost += usize::from(found[0].message != message);
        }
    }
    assert!(lost.iter().all(|&list| list <= lost[0]), "{lost:?}");
}

/// The messages and verdicts of a batch.
pub fn checked(decoder: &mut dyn Decode<i8>, llrs: &[i8]) -> (Vec<u8>, Vec<bool>) {
    let frames = llrs.len() / decoder.n();
    let (mut messages, mut passed) = (vec![9; frames * decoder.k()], vec![false; frames]);
    decoder.decode_batch_checked(llrs, &mut messages, &mut passed).unwrap();
    (messages, passed)
}

#[test]
fn the_best_path_that_passes_wins() {
    let plain = Code::construct(128, 64, Construction::Nr5g).unwrap();
    let shortened = Code::construct_shortened(128, 48, 99, Construction::Nr5g).unwrap();
    let reversed = plain.clone().with_codeword_order(CodewordOrder::BitReversed);
    for (code, size) in [(plain, 4), (shortened.with_systematic(true), 8), (reversed, 16)] {
        let code = code.with_crc("crc11".parse().unwrap()).unwrap();
        let mut decoder = ListDecoder::new(&code, size).unwrap();
        let (mut message, mut ranks) = (vec![0; decoder.k()], Vec::new());
        for llrs in i8::from_channel(&Frames::noisy(&code, 1.0, 40).llrs).chunks(decoder.n()) {
            let found = final_list(&mut decoder, llrs);
            let rank = found.iter().position(|entry| entry.passed);
            let result = decoder.decode(llrs, &mut message);
            assert_eq!(matches!(result, Err(Error::Crc { .. })), rank.is_none());
            assert_eq!(message, found[rank.unwrap_or(0)].message);
            ranks.push(rank.map(|rank| rank.min(1)));
        }
        assert!([None, Some(0), Some(1)].iter().all(|rank| ranks.contains(rank)), "{ranks:?}");
    }
}

polar_decoder!(name = Two, N = 128, K = 64, construct = "5g", crc = "crc16", list = 2);
polar_decoder!(name = ShortTwo, N = 8, K = 4, construct = "5g", list = 2);
polar_decoder!(name = Pac, N = 128, K = 64, construct = "rm", precoder = "0o133", list = 8);
polar_decoder!(name = Eight, N = 128, K = 64, construct = "5g", crc = "crc16", list = 8);
polar_decoder!(
    name = Adaptive,
    N = 128,
    K = 64,
    construct = "5g",
    crc = "crc16",
    list = 32,
    adaptive = true
);

fn with_crc16() -> (Code, Vec<i8>) {
    let code = code_of!(Eight).with_crc("crc16".parse().unwrap()).unwrap();
    let llrs = i8::from_channel(&Frames::noisy(&code, 1.5, 60).llrs);
    (code, llrs)
}

#[test]
fn adaptive_decoding_stops_at_the_first_list_that_passes() {
    let (code, llrs) = with_crc16();
    let steps = [1, 8, 32].map(|size| checked(&mut ListDecoder::new(&code, size).unwrap(), &llrs));
    let (messages, passed) =
        checked(&mut ListDecoder::new(&code, 32).unwrap().adaptive(true), &llrs);
    let mut used = [false; 3];
    for (frame, message) in messages.chunks(48).enumerate() {
        let step = steps.iter().position(|(_, passed)| passed[frame]);
        assert_eq!(passed[frame], step.is_some());
        assert_eq!(message, &steps[step.unwrap_or(2)].0[frame * 48..][..48]);
        step.inspect(|&step| used[step] = true);
    }
    assert_eq!(used, [true; 3]);
}

#[test]
fn the_macro_decodes_as_the_run_time_decoder_does() {
    let (code, llrs) = with_crc16();
    let (messages, passed) = checked(&mut ListDecoder::new(&code, 8).unwrap(), &llrs);
    for (frame, llrs) in llrs.as_chunks().0.iter().enumerate() {
        let expected = passed[frame].then(|| &messages[frame * 48..][..48]);
        assert_eq!(Eight::decode(llrs).ok().as_ref().map(<[u8; 48]>::as_slice), expected);
    }
    let expected = checked(&mut ListDecoder::new(&code, 32).unwrap().adaptive(true), &llrs);
    assert_eq!(checked(&mut InlineDecoder::<Adaptive, i8>::new(), &llrs), expected);
    assert_eq!((size_of::<Eight>(), size_of::<Adaptive>()), (0, 0));
}

#[test]
fn the_macro_takes_a_list_of_2_at_any_length() {
    let (code, llrs) = with_crc16();
    let expected = checked(&mut ListDecoder::new(&code, 2).unwrap(), &llrs);
    assert_eq!(checked(&mut InlineDecoder::<Two, i8>::new(), &llrs), expected);
    let expected = checked(&mut ListDecoder::new(&code_of!(ShortTwo), 2).unwrap(), &llrs);
    assert_eq!(checked(&mut InlineDecoder::<ShortTwo, i8>::new(), &llrs), expected);
}

#[test]
fn the_macro_takes_a_precoder_with_a_list() {
    let code = code_of!(Pac).with_precoder("0o133".parse().unwrap()).unwrap();
    let llrs = i8::from_channel(&Frames::noisy(&code, 1.0, 21).llrs);
    let expected = checked(&mut ListDecoder::new(&code, 8).unwrap(), &llrs);
    assert_eq!(checked(&mut InlineDecoder::<Pac, i8>::new(), &llrs), expected);
}

#[test]
fn requests_past_the_limits_are_refused() {
    let code = designed(8, 4);
    for size in [0, 3, 512, usize::MAX / 2 + 1] {
        assert!(matches!(ListDecoder::<i8>::new(&code, size), Err(Error::ListSize { .. })));
    }
    let long = Code::from_frozen(1 << 23, [0]).unwrap();
    assert!(matches!(ListDecoder::<f32>::new(&long, 256), Err(Error::ListLength { .. })));

    let mut decoder = ListDecoder::<i8>::new(&code, 2).unwrap();
    for [llrs, bytes, metrics, verdicts] in [[7, 8, 2, 2], [8, 4, 2, 2], [8, 8, 1, 2], [8, 8, 2, 3]]
    {
        let result = decoder.decode_list(
            &vec![0; llrs],
            &mut vec![0; bytes],
            &mut vec![0.0; metrics],
            &mut vec![false; verdicts],
        );
        assert!(matches!(result, Err(Error::Length { .. })));
    }
}
