//! Over many seeds, good input gets no doubt, and a capture that starts within a frame gets its offset.

use polar_check::{Input, Watch, Wording};
use polar_kit::Frames;
use polar_runtime::{Code, Construction};

fn doubt(code: &Code, llrs: &[f32]) -> Option<String> {
    let mut watch = Watch::of_code(code, Input::new(Wording::Command));
    watch.observe(llrs, &[], &()).or_else(|| watch.finish(&())).map(|doubt| doubt.to_string())
}

/// Codes, each with the Eb/N0 at which SC loses about a third of the frames.
fn codes() -> Vec<(Code, f64)> {
    let nr = |n, k| Code::construct(n, k, Construction::Nr5g).unwrap();
    let checked = nr(64, 38).with_crc("crc6".parse().unwrap()).unwrap();
    vec![
        (nr(16, 8), 0.0),
        (checked, 2.0),
        (nr(128, 64), 1.0),
        (nr(128, 16), 0.0),
        (nr(128, 112), 3.5),
    ]
}

#[test]
fn good_input_gets_no_doubt() {
    for (code, weakest) in codes() {
        for ebn0 in [weakest, weakest + 2.0, 30.0] {
            let llrs = Frames::noisy(&code, ebn0, 120).llrs;
            for capture in llrs.chunks(12 * code.length()) {
                assert_eq!(doubt(&code, capture), None, "{code:?} at {ebn0} dB");
            }
        }
    }
}

#[test]
fn an_offset_is_named() {
    let codes = codes();
    for (code, ebn0) in [(&codes[1].0, 5.0), (&codes[2].0, 3.0), (&codes[2].0, 30.0)] {
        let (n, llrs) = (code.length(), Frames::noisy(code, ebn0, 17).llrs);
        for skip in [1, 2, 3, 8, 21, 40, n / 4, n / 2, n - 4, n - 1] {
            let said = doubt(code, &llrs[n - skip..][..16 * n]).unwrap_or_default();
            assert!(said.ends_with(&format!("--skip {skip}")), "{code:?}, {skip}: {said}");
        }
    }
}
