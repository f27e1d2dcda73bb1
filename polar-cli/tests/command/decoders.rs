//! `decode` with the rest of a code, with each decoder, in a coset, and for 5G.

use crate::oracle::{packed, random_bits};
use crate::support::{Folder, raw};
use polar_kit::Frames;
use polar_runtime::{
    Code, CodewordOrder, Construction, Decode, RuntimeDecoder, RuntimeEncoder, ScanDecoder,
};

const CRC: &str = "--code 64.txt --crc crc11";

/// The code of [`CRC`], with frames in `llrs` of which SC fails on some.
fn setup() -> (Folder, Code, Frames) {
    let code = Code::construct(64, 35, Construction::Nr5g).unwrap();
    let code = code.with_crc("crc11".parse().unwrap()).unwrap();
    let (folder, frames) = (Folder::with_longer_code(), Frames::noisy(&code, 3.5, 60));
    folder.write("llrs", raw(&frames.llrs));
    (folder, code, frames)
}

fn signs(bits: &[u8]) -> Vec<f32> {
    bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect()
}

/// What the library makes of the frames: their messages, and their lines of `--status`.
fn library(mut decoder: impl Decode<f32>, llrs: &[f32]) -> (Vec<u8>, String) {
    let frames = llrs.len() / decoder.n();
    let (mut messages, mut passed) = (vec![0; frames * decoder.k()], vec![false; frames]);
    decoder.decode_batch_checked(llrs, &mut messages, &mut passed).unwrap();
    (messages, passed.iter().map(|&passed| if passed { "1\n" } else { "0\n" }).collect())
}

#[test]
fn failures_are_marked_counted_or_dropped() {
    let (folder, code, Frames { messages: sent, llrs }) = setup();
    let (messages, status) = library(RuntimeDecoder::new(&code), &llrs);
    let pairs = messages.chunks(24).zip(sent.chunks(24));
    let right: Vec<_> = pairs.filter(|(a, b)| a == b).flat_map(|(a, _)| a.to_vec()).collect();
    let failures = 60 - right.len() / 24;
    assert!(failures > 2);
    let summary = format!("{failures} of 60 frames failed their CRC\n");
    assert_eq!(folder.says(&format!("decode {CRC} llrs --status status")), (messages, summary));
    assert_eq!(folder.text("status"), status);
    assert_eq!(folder.ok(&format!("decode {CRC} llrs --drop-failed")), right);
    assert_eq!(folder.ok(&format!("decode {CRC} llrs --drop-failed --packed")), packed(&right, 24));
    assert_eq!(folder.prints(&format!("decode {CRC} llrs -o out --status -")), status);

    folder.fails("decode --code 64.txt llrs --drop-failed", "needs a CRC");
    folder.fails(&format!("decode {CRC} llrs --status llrs"), "also an input");
    for outputs in ["--status -", "-o out --status ./out", "-o new --status new"] {
        folder.fails(&format!("decode {CRC} llrs {outputs}"), "its own file");
    }
    folder.fails(&format!("decode {CRC} llrs -o new --status missing/status"), "missing/status");
    assert!(!folder.path("new").exists());
}

#[test]
fn a_list_recovers_more_frames() {
    let (folder, _, Frames { messages: sent, .. }) = setup();
    let right = |options: &str| {
        let messages = folder.ok(&format!("decode {CRC} llrs --status status {options}"));
        let are_right = messages.chunks(24).zip(sent.chunks(24)).map(|(a, b)| a == b);
        assert!(folder.text("status").lines().map(|line| line == "1").eq(are_right), "{options}");
        folder.text("status").matches('1').count()
    };
    let alone = right("--list 1");
    for options in ["--list 8", "--list 8 --adaptive", "--list 4 --quantize"] {
        assert!(right(options) > alone + 5, "{options}");
    }
    folder.fails(&format!("decode {CRC} llrs --list 3"), "list");
    folder.fails(&format!("decode {CRC} llrs --adaptive"), "needs a list");
    folder.fails("decode --code 64.txt llrs --list 8 --adaptive", "needs a CRC");
}

#[test]
fn scan_writes_the_librarys_bits_or_llrs() {
    let (folder, code, Frames { llrs, .. }) = setup();
    let mut decoder = ScanDecoder::new(&code, 3).unwrap();
    let (mut extrinsic, mut message) = (vec![0.0; 64 * 60], vec![0.0; 24 * 60]);
    let outputs = extrinsic.chunks_mut(64).zip(message.chunks_mut(24));
    for (llrs, (extrinsic, message)) in llrs.chunks(64).zip(outputs) {
        let _ = decoder.decode_soft(llrs, extrinsic, message);
    }
    let (bits, status) = library(decoder, &llrs);
    let scan = format!("decode {CRC} --scan 3");
    assert_eq!(folder.ok(&format!("{scan} llrs")), bits);
    assert_eq!(folder.ok(&format!("{scan} llrs --soft --status status")), raw(&message));
    assert_eq!(folder.text("status"), status);
    assert_eq!(folder.ok(&format!("{scan} llrs --soft --codewords")), raw(&extrinsic));

    folder.write("opposite", raw(&llrs.iter().map(|llr| -llr).collect::<Vec<_>>()));
    let text = folder.prints(&format!("{scan} opposite --negate --soft --output-format text"));
    assert!(text.split_whitespace().map(|llr| -llr.parse::<f32>().unwrap()).eq(message));
    folder.fails(&format!("{scan} llrs --quantize"), "only in f32");
}

#[test]
fn a_fitted_scale_follows_the_gain_on_any_number_of_threads() {
    let (folder, code, _) = setup();
    let Frames { messages: sent, mut llrs } = Frames::noisy(&code, 4.0, 9000);
    for (llrs, gain) in llrs.chunks_mut(64 * 3000).zip([1e-3, 1e3, 1.0]) {
        for llr in llrs {
            *llr *= gain;
        }
    }
    folder.write("llrs", raw(&llrs));
    let decode = |options: &str| folder.ok(&format!("decode {CRC} llrs {options}"));
    let errors = |bits: &[u8]| bits.chunks(24).zip(sent.chunks(24)).filter(|(a, b)| a != b).count();
    let fitted = decode("--scale auto --threads 1");
    assert!(fitted == decode("--scale auto --threads 3"));
    assert!(errors(&fitted) * 100 <= errors(&decode("--llr f32")) * 105);
}

#[test]
fn a_shortened_reversed_code_goes_there_and_back() {
    let folder = Folder::new();
    let properties = "--length 50 --crc crc6 --systematic --codeword-order bit-reversed";
    folder.ok(&format!("construct -n 64 -k 26 --method 5g {properties} -o 50.txt"));
    let code = Code::from_file(folder.path("50.txt")).unwrap();
    assert_eq!(code.codeword_order(), CodewordOrder::BitReversed);
    let messages = random_bits(20 * 9);
    let mut codewords = vec![0; 50 * 9];
    for (message, codeword) in messages.chunks(20).zip(codewords.chunks_mut(50)) {
        RuntimeEncoder::new(&code).encode(message, codeword).unwrap();
    }
    folder.write("messages", &messages);
    assert_eq!(folder.ok("encode --code 50.txt messages"), codewords);
    let mut llrs = signs(&codewords);
    llrs[3] *= -0.5;
    folder.write("llrs", raw(&llrs));
    assert_eq!(folder.ok("decode --code 50.txt llrs"), messages);
    assert_eq!(folder.ok("decode --code 50.txt llrs --codewords --quantize"), codewords);
}

#[test]
fn a_key_is_reconciled_by_its_syndromes() {
    let folder = Folder::with_longer_code();
    let key = random_bits(64 * 5000);
    let mut copy = key.clone();
    for (index, frame) in copy.chunks_mut(64).enumerate() {
        frame[index % 64] ^= 1;
    }
    folder.write("key", &key);
    folder.write("copy", copy);
    folder.ok("syndrome --code 64.txt key -o syndromes.npy");
    let decode = "decode --code 64.txt --hard copy --syndrome";
    assert!(
        folder.says(&format!("{decode} syndromes.npy --threads 3")) == (key.clone(), String::new())
    );

    let syndromes = folder.ok("syndrome --code 64.txt key");
    assert_eq!(syndromes.len(), 29 * 5000);
    folder.write("few", &syndromes[..29 * 2]);
    assert_eq!(folder.fails(&format!("{decode} few"), "few: frame 3 has no syndrome"), key[..128]);
    folder.write("many", [&syndromes[..], &[0; 29]].concat());
    folder.fails(&format!("{decode} many"), "more syndromes than the input's 5000 frames");
    folder.fails(&format!("{decode} few -o few"), "also an input");
}

#[test]
fn the_chains_of_5g_take_the_same_files() {
    let folder = Folder::new();
    for (chain, bits) in [
        ("dci -A 40 -E 108 --rnti 17921", 40),
        ("bch", 32),
        ("mib --cell-id 500 --l-max 64", 32),
        ("uci -A 7 -E 40", 7),
        ("uci -A 100 -E 300", 100),
    ] {
        let payloads = random_bits(bits * 3);
        folder.write("payloads", packed(&payloads, bits));
        let codewords = folder.ok(&format!("encode --nr {chain} payloads --packed"));
        folder.write("llrs", raw(&signs(&codewords)));
        for options in ["", " --quantize --list 2"] {
            assert_eq!(folder.ok(&format!("decode --nr {chain} llrs{options}")), payloads);
        }
    }
    folder.write("payload", random_bits(40));
    let dci = "--nr dci -A 40 -E 108";
    let llrs = signs(&folder.ok(&format!("encode {dci} --rnti 17921 payload")));
    folder.write("llrs", raw(&[llrs, vec![0.0; 108]].concat()));
    let (_, said) = folder.says(&format!("decode {dci} llrs --status status.csv"));
    assert_eq!(said, "1 of 2 frames failed their CRC\n");
    assert_eq!(folder.text("status.csv"), "1,17921\n0,0\n");
    assert_eq!(folder.ok(&format!("decode {dci} llrs --rnti 1,2 --drop-failed")), []);
    folder.fails(&format!("decode {dci} llrs --codewords"), "--nr gives payloads");
    folder.fails(&format!("decode {dci} llrs --systematic"), "leave out --systematic");
}

#[test]
fn only_simulate_takes_several_decoders() {
    for options in ["decode --list 8,32", "bench --list 8,32", "decode --scan 1,2"] {
        Folder::new().fails(&format!("{options} --code 8.txt"), "only simulate takes several");
    }
}

#[test]
fn packed_words_are_read_or_get_their_remedy() {
    let folder = Folder::new();
    folder.ok("construct -n 64 -k 20 --method 5g --length 50 -o 50.txt");
    let run = |arguments: &str| folder.ok(&format!("{arguments} --code 50.txt"));
    let fails =
        |arguments: &str, remedy| folder.fails(&format!("{arguments} --code 50.txt"), remedy);
    // Fewer bytes than one frame has bits, and more.
    for frames in [1, 30] {
        let words = random_bits(frames * 50);
        folder.write("words", &words);
        folder.write("packed", packed(&words, 50));
        let syndromes = run("syndrome words");
        assert_eq!(run("syndrome packed --packed-codewords"), syndromes);
        assert_eq!(run("decode --hard packed --packed-codewords"), run("decode --hard words"));
        folder.write("syndromes", &syndromes);
        assert_eq!(run("decode --hard packed --packed-codewords --syndrome syndromes"), words);

        fails("syndrome packed", "pass --packed-codewords");
        fails("decode --hard packed", "pass --packed-codewords");
        folder.write("syndromes", packed(&syndromes, 30));
        fails("decode --hard words --syndrome syndromes", "give one bit a byte");
    }
}
