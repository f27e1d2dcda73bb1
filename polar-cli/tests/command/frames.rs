//! `encode` and `decode`.

use crate::oracle::{Oracle, packed, random_bits, random_llrs};
use crate::support::{Folder, raw, wait_until};
use std::io::{Read, Write};
use std::process::Stdio;
use std::thread;

fn signs(codewords: &[u8]) -> Vec<f32> {
    codewords.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect()
}

#[test]
fn encode_equals_the_oracle_packed_or_not() {
    let folder = Folder::with_longer_code();
    let messages = random_bits(35 * 20);
    let codewords = Oracle::new(&folder, "64.txt").encode(&messages);
    folder.write("bits", &messages);
    folder.write("bytes", packed(&messages, 35));
    assert_eq!(folder.ok("encode --code 64.txt bits"), codewords);
    assert_eq!(folder.ok("encode --code 64.txt bytes --packed"), codewords);
    assert_eq!(folder.ok("encode --code 64.txt bits --packed-codewords"), packed(&codewords, 64));
}

#[test]
fn systematic_frames_show_their_message_and_come_back() {
    let folder = Folder::with_longer_code();
    let messages = random_bits(35 * 20);
    folder.write("bits", &messages);
    let codewords = folder.ok("encode --code 64.txt --systematic bits");
    assert_eq!(Oracle::new(&folder, "64.txt").pick(&codewords), messages);
    folder.write("llrs", raw(&signs(&codewords)));
    assert_eq!(folder.ok("decode --code 64.txt --systematic llrs"), messages);
}

#[test]
fn decode_equals_the_oracle_on_noise() {
    let folder = Folder::with_longer_code();
    let llrs = random_llrs(64 * 100);
    let messages = Oracle::new(&folder, "64.txt").decode(&llrs);
    folder.write("llrs", raw(&llrs));
    folder.write("opposite", raw(&llrs.iter().map(|llr| -llr).collect::<Vec<_>>()));
    assert_eq!(folder.ok("decode --code 64.txt llrs"), messages);
    assert_eq!(folder.ok("decode --code 64.txt opposite --negate"), messages);
    assert_eq!(folder.ok("decode --code 64.txt llrs --packed"), packed(&messages, 35));
}

#[test]
fn quantizing_equals_rounding_beforehand() {
    let folder = Folder::with_longer_code();
    let llrs = random_llrs(64 * 100);
    folder.write("llrs", raw(&llrs));
    let header =
        b"\x93NUMPY\x01\x00\x3c\x00{'descr': '<f4', 'fortran_order': False, 'shape': (100, 64)}";
    folder.write("llrs.npy", [header, &raw(&llrs)[..]].concat());
    for (scale, option) in [(4.0, ""), (0.5, " --scale 0.5")] {
        let round = |llr: &f32| ((llr * scale).round_ties_even() as i8).cast_unsigned();
        folder.write("rounded", llrs.iter().map(round).collect::<Vec<_>>());
        let expected = folder.ok("decode --code 64.txt rounded --llr i8");
        assert_eq!(folder.ok(&format!("decode --code 64.txt llrs --quantize{option}")), expected);
        assert_eq!(folder.ok(&format!("decode --code 64.txt llrs.npy --llr i8{option}")), expected);
    }
    folder.fails("decode --code 64.txt llrs --scale 2", "--quantize");
    folder.fails("decode --code 64.txt llrs --quantize --scale 0", "scale");
    folder.fails("decode --code 64.txt llrs --quantize --llr f32", "--llr f32");
}

#[test]
fn negating_the_least_i8_changes_its_sign() {
    let folder = Folder::new();
    folder.write("llrs", [128; 8]);
    assert_eq!(folder.ok("decode --code 8.txt --llr i8 llrs"), [0, 0, 0, 0, 1]);
    assert_eq!(folder.ok("decode --code 8.txt --llr i8 llrs --negate"), [0; 5]);
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = Folder::new();
    folder.write("llrs.TXT", "-1 -1 -1 -1 -1 -1 -1 -1\n2 2 2 2 2 2 2 inf\n");
    for name in ["m.txt", "m.csv", "m.tsv", "m.npy", "m.bin"] {
        folder.ok(&format!("decode --code 8.txt llrs.TXT -o {name}"));
        assert_eq!(folder.ok(&format!("encode --code 8.txt {name}")), [[1; 8], [0; 8]].concat());
    }
    assert_eq!(folder.text("m.txt"), "0 0 0 0 1\n0 0 0 0 0\n");
    assert_eq!(folder.text("m.csv"), "0,0,0,0,1\n0,0,0,0,0\n");
    assert_eq!(folder.text("m.tsv"), "0\t0\t0\t0\t1\n0\t0\t0\t0\t0\n");
    let bytes = folder.read("m.npy");
    let header = "{'descr': '|u1', 'fortran_order': False, 'shape': (2, 5)}";
    let header = format!("{header:117}\n").into_bytes();
    assert_eq!(bytes, [&b"\x93NUMPY\x01\x00\x76\x00"[..], &header, &folder.read("m.bin")].concat());
    folder.fails("decode --code 8.txt m.npy --input-format raw", "m.npy: this is a .npy file");
}

#[test]
fn many_chunks_on_many_threads_stay_in_order_up_to_a_fault() {
    let folder = Folder::with_longer_code();
    let messages = random_bits(35 * 40_000);
    folder.write("bits", &messages);
    let mut llrs = signs(&folder.ok("encode --code 64.txt bits --threads 3"));
    llrs[64 * 35_000 + 6] = f32::NAN;
    folder.write("llrs", raw(&llrs));
    let decoded =
        folder.fails("decode --code 64.txt llrs --threads 5", "llrs: frame 35001, value 7: NaN");
    assert!(decoded == messages[..35 * 35_000]);
}

#[test]
fn bad_frames_are_named_and_those_before_are_written() {
    let folder = Folder::new();
    folder.write("cut", raw(&[1.0; 19]));
    assert_eq!(folder.fails("decode --code 8.txt cut", "cut: frame 3 is cut off"), [0; 10]);
    folder.write("bits", [0, 0, 0, 0, 0, 0, 1, 7, 0, 0]);
    assert_eq!(
        folder.fails("encode --code 8.txt bits", "bits: frame 2, value 3: 7 is not a bit"),
        [0; 8]
    );
    folder.write("bytes", [0, 0b100]);
    assert_eq!(
        folder.fails("encode --code 8.txt bytes --packed", "bytes: frame 2, value 1"),
        [0; 8]
    );
    folder.write("short.txt", "1 2 3\n");
    folder.fails("decode --code 8.txt short.txt", "short.txt: line 1 has 3 values");
    folder.fails("decode --code 8.txt no\nfile", "no\u{fffd}file: ");
    assert_eq!(folder.ok("decode --code 8.txt"), []);
}

#[test]
fn raw_input_of_another_type_gets_a_warning_and_the_right_type_gets_none() {
    let folder = Folder::with_longer_code();
    let llrs = random_llrs(64 * 8);
    // −1 could be the top byte of a NaN, which is an error.
    let quantized = llrs.iter().map(|llr| ((llr * 4.0) as i8 & !1).cast_unsigned());
    folder.write("i8", quantized.collect::<Vec<_>>());
    folder.write("f32", raw(&llrs));
    folder.write("text", "-2.1 17\n".repeat(64));
    folder.write("bits", random_bits(64 * 8));
    folder.write("strong", [64, 192, 192, 64, 64].repeat(64));
    folder.write("known", raw(&[0.0, f32::MAX, f32::INFINITY, -1e30].repeat(16)));
    let warning = |arguments: &str| {
        let output = folder.polar(&format!("decode --code 64.txt {arguments}")).output().unwrap();
        assert!(output.status.success() && !output.stdout.is_empty(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    for (arguments, remedy) in [
        ("i8", "--llr i8"),
        ("bits", "--hard"),
        ("f32 --llr i8", "--quantize"),
        ("text", "--input-format text"),
        ("text --llr i8", "--input-format text"),
    ] {
        let warning = warning(arguments);
        assert!(warning.contains(remedy) && warning.lines().count() == 1, "{warning}");
    }
    for arguments in ["f32", "f32 --quantize", "known", "i8 --llr i8", "strong --llr i8"] {
        assert_eq!(warning(arguments), "", "{arguments}");
    }

    folder.write("short", "1 -2 3\n");
    folder.fails("decode --code 8.txt short", "32 bytes; the bytes look like text");
    folder.write("nan", [[20; 16], [255; 16]].concat());
    folder.fails("decode --code 8.txt nan", "--llr i8");
}

#[test]
fn a_live_pipe_gets_each_result_before_the_next_frame_is_in() {
    let folder = Folder::new();
    for (arguments, frame, result) in [
        ("decode --code 8.txt", raw(&[-1.0; 8]), &[0, 0, 0, 0, 1][..]),
        ("encode --code 8.txt", vec![0, 0, 0, 0, 1], &[1; 8]),
        (
            "encode --code 8.txt --input-format text --output-format csv",
            b"0 0 0 0 1\n".into(),
            b"1,1,1,1,1,1,1,1\n",
        ),
    ] {
        let mut child = folder.polar(arguments).stdin(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let talk = thread::spawn(move || {
            let (start, rest) = frame.split_at(3);
            input.write_all(start).unwrap();
            for _ in 0..3 {
                input.write_all(&[rest, start].concat()).unwrap();
                let mut answer = vec![0; result.len()];
                output.read_exact(&mut answer).unwrap();
                assert_eq!(answer, result);
            }
            input.write_all(rest).unwrap();
        });
        wait_until(|| talk.is_finished());
        talk.join().unwrap();
        assert!(child.wait().unwrap().success());
    }
}
