//! 5G NR from the air: scrambling, QPSK symbols, the fit and the blind search.

use crate::support::{Folder, raw};
use polar_kit::gaussian;

const DCI: &str = "--nr dci -A 40 -E 108";

fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
}

fn numbers(text: &str) -> Vec<f32> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

fn noisy(parts: &[f32], deviation: f32) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(1);
    parts.iter().map(|part| part + deviation * gaussian(&mut rng) as f32).collect()
}

#[test]
fn scrambled_symbols_go_out_and_come_back_in_every_format() {
    let (folder, payloads) = (Folder::new(), [1, 0, 0, 1].repeat(16));
    folder.write("payloads", &payloads);
    for (chain, scrambling, first_bits) in [
        ("dci -A 32 -E 108", "--n-id 326", 0xd927_4e3b_u32),
        ("dci -A 32 -E 108", "--n-id 500 --n-rnti 0x4601", 0xa367_df1a),
        ("uci -A 32 -E 108", "--n-id 500 --n-rnti 35842", 0xa367_df1a),
        ("bch", "--n-id 326 --ssb 7", 0x719c_7cd6),
        ("mib --cell-id 326 --l-max 64", "--ssb 15", 0x719c_7cd6),
    ] {
        let plain = folder.ok(&format!("encode --nr {chain} payloads"));
        let options = format!("--nr {chain} {scrambling} --modulation qpsk");
        let parts = floats(&folder.ok(&format!("encode {options} payloads")));
        assert_eq!(parts.len(), plain.len());
        for (index, (part, bit)) in parts.iter().zip(plain).take(32).enumerate() {
            let sign = if u32::from(bit) == first_bits >> (31 - index) & 1 { 1.0 } else { -1.0 };
            assert!((part - sign * 0.5_f32.sqrt()).abs() < 1e-6, "{options}");
        }
        for (name, more) in [
            ("a.npy", ""),
            ("a.npy", " --llr i8"),
            ("a.csv", ""),
            ("a.cf32", " --input-type complex64"),
        ] {
            assert_eq!(folder.says(&format!("encode {options} payloads -o {name}")).1, "");
            assert_eq!(folder.ok(&format!("decode {options} {name}{more}")), payloads, "{options}");
        }
    }
    assert!(
        String::from_utf8_lossy(&folder.read("a.npy"))
            .contains("'<c8', 'fortran_order': False, 'shape': (2, 432)")
    );
    folder.fails("decode --nr bch a.npy", "pass --modulation qpsk");
    folder.fails(&format!("decode {DCI} a.npy --modulation qpsk"), "as (frames, 54)");
}

#[test]
fn the_fit_is_the_cosine_with_the_word_that_was_sent() {
    let folder = Folder::with_longer_code();
    for (link, bits, receivers) in [
        (
            "--code 64.txt",
            35,
            &["", " --codewords", " --quantize --list 2 --packed", " --scan 1"][..],
        ),
        (DCI, 40, &["", " --rnti 5,9 --strict --drop-failed"]),
        ("--nr uci -A 4 -E 32 --n-id 1", 4, &[""]),
    ] {
        folder.write("messages", [1, 0, 0].repeat(bits));
        let rnti = if link == DCI { " --rnti 9" } else { "" };
        let sent = floats(&folder.ok(&format!("encode {link}{rnti} messages --modulation qpsk")));
        let received = noisy(&sent, 0.25);
        folder.write("symbols", raw(&received));
        let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
        let frames = received.chunks(sent.len() / 3).zip(sent.chunks(sent.len() / 3));
        let cosines: Vec<_> =
            frames.map(|(y, s)| dot(y, s) / (dot(y, y) * dot(s, s)).sqrt()).collect();
        for receiver in receivers {
            folder.ok(&format!("decode {link} symbols --modulation qpsk --fit fits{receiver}"));
            let fits = numbers(&folder.text("fits"));
            assert_eq!(fits.len(), 3);
            assert!(
                fits.iter().zip(&cosines).all(|(a, b)| (a - b).abs() < 1e-5),
                "{link}{receiver}"
            );
        }
    }
}

#[test]
fn strict_takes_no_block_for_a_similar_rnti() {
    let (folder, dci) = (Folder::new(), "--nr dci -A 40 -E 432");
    folder.write("payloads", [1; 40 * 60]);
    let [ours, theirs] = [0xC601, 0x4601].map(|rnti| {
        floats(&folder.ok(&format!("encode {dci} --rnti {rnti} payloads --modulation qpsk")))
    });
    folder.write("llrs", raw(&[ours, noisy(&theirs, 1.05)].concat()));
    let decode = format!("decode {dci} --rnti 0xC601 llrs --drop-failed");
    assert!(folder.ok(&decode).len() > 61 * 40);
    assert_eq!(folder.ok(&format!("{decode} --strict")).len(), 60 * 40);
}

#[test]
fn a_search_writes_each_grant_once_and_the_threshold_drops_noise() {
    let (folder, payload) = (Folder::new(), "10".repeat(20));
    folder.write("payload", [1, 0].repeat(20));
    let encode = "encode --nr dci -A 40 -E 864 --rnti 17921 --n-id 7 --modulation qpsk payload";
    let mut slots = vec![0.0; 6 * 1728];
    slots[1728..][..864].copy_from_slice(&floats(&folder.ok(encode)));
    folder.write("slots", raw(&noisy(&slots, 0.7)));
    let search = "search slots --cces 16 -A 40,100 --n-id 7 --modulation qpsk";
    assert!(folder.prints(search).lines().count() > 3);
    for options in ["--false-alarm-rate 1e-6", "--rnti 3,17921 --candidates 0:16,0:8,8:8 --strict"]
    {
        folder.ok(&format!("{search} {options} -o grants.csv"));
        let [grant] = &folder.rows("grants.csv")[..] else {
            panic!("{}", folder.text("grants.csv"))
        };
        let fields = ["slot", "rnti", "first_cce", "level", "payload"].map(|name| &grant[name]);
        assert_eq!(fields, ["1", "17921", "0", "8", &payload]);
        assert!((0.67..0.75).contains(&crate::support::number(grant, "fit")));
    }
    folder.fails(&format!("{search} --candidates 12:8 -o grants.csv"), "level 8 at CCE 12");
    folder.fails(&format!("{search} --false-alarm-rate 0"), "false-alarm rate");
    assert_eq!(folder.rows("grants.csv").len(), 1);
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let folder = Folder::new();
    for (arguments, message) in [
        (format!("encode {DCI} --n-rnti 1"), "give --n-id"),
        (format!("encode {DCI} --n-id 1 --ssb 1"), "--ssb belongs to"),
        ("encode --code 8.txt --n-id 1".into(), "--n-id belongs to --nr"),
        ("encode --nr mib --cell-id 1 --l-max 4 --ssb 4".into(), "use 0 to 3"),
        ("encode --nr uci -A 3 -E 33 --modulation qpsk".into(), "an even length"),
        ("decode --nr bch --strict".into(), "--strict belongs to --nr dci"),
        ("decode --nr bch --fit same --status same".into(), "give each its own file"),
        ("decode --nr bch --fit -".into(), "give each its own file"),
    ] {
        folder.fails(&arguments, message);
    }
}
