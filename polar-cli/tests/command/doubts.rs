//! Input that is not what the options say gets one warning, and input that is gets none.

use crate::support::{Folder, raw};
use polar_kit::Frames;
use polar_runtime::{Code, CodewordOrder, Construction};

const DECODE: &str = "decode --code 256.txt";

/// A folder with the (256, 128) code of the 5G sequence in `256.txt`.
fn setup() -> (Folder, Code) {
    let folder = Folder::new();
    folder.ok("construct -n 256 -k 128 --method 5g -o 256.txt");
    (folder, Code::construct(256, 128, Construction::Nr5g).unwrap())
}

/// Checks that `arguments` get one warning that names `remedy`, which gives `sent` and no warning.
#[track_caller]
fn assert_advises(folder: &Folder, arguments: &str, remedy: &str, sent: &[u8]) {
    let output = folder.polar(&format!("{DECODE} {arguments}")).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    let mut lines = said.lines().filter(|line| !line.contains("failed their CRC"));
    let advice = lines.next().unwrap_or_default().replace(" and with", "");
    assert!(advice.ends_with(remedy) && lines.next().is_none(), "{arguments}: {said}");
    let (messages, said) = folder.says(&format!("{DECODE} {arguments} {remedy}"));
    assert!(messages == sent && !said.contains("warning"), "{arguments} {remedy}: {said}");
}

fn bytes<const SIZE: usize>(llrs: &[f32], convert: impl Fn(f32) -> [u8; SIZE]) -> Vec<u8> {
    llrs.iter().copied().flat_map(convert).collect()
}

/// Truncates a float of ordinary size to binary16.
fn half(value: f32) -> [u8; 2] {
    let bits = value.abs().max(0.001).to_bits();
    (((bits - (112 << 23)) >> 13) as u16 | u16::from(value < 0.0) << 15).to_le_bytes()
}

#[test]
fn another_raw_type_is_named() {
    let (folder, code) = setup();
    for (ebn0, count) in [(5.0, 4), (30.0, 2)] {
        let Frames { messages, llrs } = Frames::noisy(&code, ebn0, count);
        let peak = llrs.iter().copied().fold(0.0, f32::max);
        let llrs: Vec<_> = llrs.iter().map(|llr| llr / peak * 20.0).collect();
        for (name, contents) in [
            ("f64", bytes(&llrs, |llr| f64::from(llr).to_le_bytes())),
            ("f16", bytes(&llrs, half)),
            ("i16", bytes(&llrs, |llr| ((llr * 100.0) as i16).to_le_bytes())),
            ("complex64", raw(&llrs.iter().flat_map(|&llr| [llr, 0.0]).collect::<Vec<_>>())),
        ] {
            folder.write(name, contents);
            for llr in ["f32", "i8"] {
                let remedy = format!("--input-type {name}");
                assert_advises(&folder, &format!("{name} --llr {llr}"), &remedy, &messages);
            }
        }
    }
}

#[test]
fn frames_known_to_be_misread_are_not_written_before_their_fault() {
    let (folder, code) = setup();
    let llrs = Frames::noisy(&code, 5.0, 4).llrs;
    let mut doubles = bytes(&llrs, |llr| f64::from(llr).to_le_bytes());
    // The low half of one of them is NaN as an f32.
    doubles[4000..4004].fill(0xFF);
    folder.write("f64", doubles);
    assert_eq!(folder.fails(&format!("{DECODE} f64"), "--input-type f64"), []);
}

#[test]
fn bits_are_named() {
    let (folder, code) = setup();
    let sent = Frames::noisy(&code, 5.0, 4).messages;
    folder.write("sent", &sent);
    for name in ["bits", "bits.txt", "bits.npy"] {
        folder.ok(&format!("encode --code 256.txt sent -o {name}"));
        assert_advises(&folder, name, "--hard", &sent);
        assert_advises(&folder, &format!("{name} --llr i8"), "--hard", &sent);
    }
    folder
        .write("floats", raw(&folder.read("bits").into_iter().map(f32::from).collect::<Vec<_>>()));
    assert_advises(&folder, "floats", "--hard --input-type f32", &sent);
}

#[test]
fn the_order_is_named_and_with_a_crc_the_sign_and_the_form() {
    let (folder, code) = setup();
    let reversed = code.with_codeword_order(CodewordOrder::BitReversed);
    let Frames { messages, llrs } = Frames::noisy(&reversed, 5.0, 4);
    folder.write("reversed", raw(&llrs));
    assert_advises(&folder, "reversed", "--codeword-order bit-reversed", &messages);

    let code = reversed.with_crc("crc11".parse().unwrap()).unwrap().with_systematic(true);
    let Frames { messages, llrs } = Frames::noisy(&code, 5.0, 4);
    folder.write("llrs", raw(&llrs));
    folder.write("opposite", raw(&llrs.iter().map(|llr| -llr).collect::<Vec<_>>()));
    let order = "--codeword-order bit-reversed";
    assert_advises(&folder, &format!("llrs --crc crc11 {order}"), "--systematic", &messages);
    let remedy = format!("--negate {order} --systematic");
    assert_advises(&folder, "opposite --crc crc11", &remedy, &messages);
}

#[test]
fn llrs_that_do_not_suit_i8_are_named() {
    let (folder, code) = setup();
    let Frames { messages, llrs } = Frames::noisy(&code, 5.0, 4);
    for gain in [0.001, 1000.0] {
        folder.write("llrs", raw(&llrs.iter().map(|llr| llr * gain).collect::<Vec<_>>()));
        assert_advises(&folder, "llrs --quantize", "--scale auto", &messages);
    }
    let Frames { messages, llrs } = Frames::noisy(&code, 9.0, 4);
    folder.write("signs", bytes(&llrs, |llr| ((llr.signum() * 127.0) as i8).to_le_bytes()));
    assert_advises(&folder, "signs --llr i8", "--scale auto", &messages);
}

#[test]
fn noise_gets_a_warning_and_a_capture_that_half_decodes_gets_none() {
    let (folder, code) = setup();
    let said = |llrs: &[f32]| {
        folder.write("llrs", raw(llrs));
        folder.says(&format!("{DECODE} llrs")).1
    };
    let noise = Frames::pure_noise(&code, 2.0, 200).llrs;
    assert!(said(&noise).contains("no better than noise"));
    assert!(said(&noise.iter().map(|llr| llr.abs()).collect::<Vec<_>>()).contains("negative"));
    assert!(said(&[0.0; 256]).contains("no sign"));

    let Frames { messages, llrs } = Frames::noisy(&code, 0.7, 100);
    assert_eq!(said(&llrs), "");
    let decoded = folder.ok(&format!("{DECODE} llrs"));
    let right = decoded.chunks(128).zip(messages.chunks(128)).filter(|(a, b)| a == b).count();
    assert!((30..=55).contains(&right), "{right}");
    let signal = Frames::noisy(&code, 4.0, 200).llrs;
    assert_eq!(said(&[&noise[..], &signal].concat()), "");
    assert_eq!(said(&[&vec![0.0; 256 * 200][..], &signal].concat()), "");
}

#[test]
fn an_offset_is_named_and_can_be_skipped() {
    let (folder, code) = setup();
    let Frames { messages, llrs } = Frames::noisy(&code, 5.0, 9);
    for late in [3, 128, 255] {
        let (values, remedy) = (&llrs[late..late + 8 * 256], format!("--skip {}", 256 - late));
        folder.write("late", raw(values));
        assert_advises(&folder, "late", &remedy, &messages[128..8 * 128]);
        folder.write("late.txt", values.iter().map(f32::to_string).collect::<Vec<_>>().join("\n"));
        let (decoded, said) = folder.says(&format!("{DECODE} late.txt {remedy}"));
        assert!(decoded == messages[128..8 * 128] && said.contains(&format!("last {late} values")));
    }
    assert!(folder.says(&format!("{DECODE} late --skip 7")).1.contains("pass --skip 1\n"));
    folder.write("cut", raw(&llrs[3..]));
    folder.fails(&format!("{DECODE} cut"), "--skip 253");
    assert_eq!(folder.ok(&format!("{DECODE} cut --skip 999999")), []);
}

#[test]
fn syndromes_out_of_step_are_named() {
    let (folder, code) = setup();
    let keys = Frames::noisy(&code, 5.0, 16).messages;
    folder.write("keys", &keys);
    folder.ok("syndrome --code 256.txt keys -o syndromes");
    let decode = format!("{DECODE} --hard --syndrome syndromes");
    assert_eq!(folder.says(&format!("{decode} keys")), (keys.clone(), String::new()));
    folder.write("rolled", [&keys[256..], &keys[..256]].concat());
    assert!(folder.says(&format!("{decode} rolled")).1.contains("syndromes no better than noise"));
}
