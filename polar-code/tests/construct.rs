//! The constructions, through the public interface.

use polar_code::Awgn::{EbN0, Sigma};
use polar_code::Construction::{Bhattacharyya, GaussianApproximation, Nr5g, TalVardy, TalVardyBsc};
use polar_code::{Channel, Code, Construction};

fn construct(n: usize, k: usize, construction: Construction) -> Code {
    let code = Code::construct(n, k, construction).unwrap();
    assert_eq!((code.n(), code.k()), (n, k));
    code
}

/// Every method at a usual design point, and at both ends of its range.
fn design_points() -> impl Iterator<Item = Construction> {
    let noises = [EbN0(-40.0), EbN0(2.0), EbN0(40.0), Sigma(1e-3), Sigma(0.0852), Sigma(1e4)];
    let awgn = noises.into_iter().flat_map(|noise| [TalVardy(noise), GaussianApproximation(noise)]);
    let least = 0.0_f64.next_up();
    awgn.chain([least, 1e-40, 0.05, 0.5_f64.next_down()].map(|crossover| TalVardyBsc { crossover }))
        .chain([least, 0.5, 1.0_f64.next_down()].map(|erasure| Bhattacharyya { erasure }))
}

/// Whether setting a bit of an information index, or moving one up, always gives another.
fn obeys_partial_order(code: &Code) -> bool {
    code.information().all(|index| {
        (0..code.n().ilog2()).map(|place| 1 << place).all(|bit| {
            !code.is_frozen(index | bit)
                && (index & bit == 0 || index & bit << 1 != 0 || !code.is_frozen(index + bit))
        })
    })
}

#[test]
fn codes_obey_the_partial_order_at_any_design_point() {
    assert!(!obeys_partial_order(&Code::from_frozen(8, [0, 1, 4]).unwrap()));
    for construction in design_points().chain([Nr5g]) {
        for (n, k) in [(2, 1), (2, 2), (256, 9), (256, 128), (256, 247)] {
            assert!(obeys_partial_order(&construct(n, k, construction)), "{construction:?}, {k}");
        }
    }
}

#[test]
fn erasure_codes_keep_the_least_erasure_probabilities() {
    for erasure in [0.1, 0.35, 0.8] {
        let mut exact = vec![erasure];
        while exact.len() < 1024 {
            exact = exact.iter().flat_map(|&e: &f64| [e * (2.0 - e), e * e]).collect();
        }
        for k in (100..1000).step_by(103) {
            let code = construct(1024, k, Bhattacharyya { erasure });
            let worst_kept = code.information().map(|i| exact[i]).fold(0.0, f64::max);
            assert!(
                code.frozen().all(|i| exact[i] >= worst_kept * (1.0 - 1e-12)),
                "{erasure}, {k}"
            );
        }
    }
}

/// Far from the middle the erasure probabilities round to 0 or 1, yet they still differ: every
/// index with one 0 beats every index with two, and likewise with 1s at the bad end.
#[test]
fn erasure_codes_are_right_where_probabilities_underflow() {
    let (n, levels) = (1 << 16, 16);
    let best = construct(n, levels + 1, Bhattacharyya { erasure: 0.001 });
    assert!(best.information().all(|index| index.count_zeros() <= (n - 1).count_zeros() + 1));
    let worst = construct(n, n - levels - 1, Bhattacharyya { erasure: 0.999 });
    assert!(worst.frozen().all(|index| index.count_ones() <= 1));
}

#[test]
fn the_gaussian_approximation_is_close_to_tal_vardy() {
    for (k, db) in [(128, 2.0), (512, 2.5), (922, 5.5)] {
        let exact = construct(1024, k, TalVardy(EbN0(db)));
        let approximate = construct(1024, k, GaussianApproximation(EbN0(db)));
        assert!(exact.information().filter(|&i| approximate.is_frozen(i)).count() <= 2, "{k}");
    }
}

#[test]
fn ebn0_counts_energy_per_information_bit() {
    let sigma = (2.0 * 0.25 * 10_f64.powf(0.15)).powf(-0.5);
    assert!((EbN0(1.5).sigma(0.25) - sigma).abs() < 1e-14);
    let code = |noise| construct(4096, 1024, GaussianApproximation(noise));
    assert_eq!(code(EbN0(1.5)), code(Sigma(sigma)));
    assert_ne!(code(EbN0(1.5)), code(Sigma(sigma / 2.0)));
}

#[test]
fn the_5g_sequence_serves_every_shorter_length() {
    assert!(
        construct(32, 16, Nr5g)
            .frozen()
            .eq([0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 16, 17, 18, 20, 24])
    );
    assert!(construct(1024, 1014, Nr5g).frozen().eq([0, 1, 2, 3, 4, 5, 8, 16, 32, 64]));
    assert!(construct(1024, 5, Nr5g).information().eq([1015, 1019, 1021, 1022, 1023]));
    // Freezing all but one position shows that no index is repeated.
    assert!(construct(1024, 1, Nr5g).information().eq([1023]));
}

/// Deployed radios hold these codes. If this fails, undo the change; never update a number.
#[test]
fn codes_never_change() {
    let fingerprint = |n, k, construction| {
        let code = construct(n, k, construction);
        code.frozen().fold(0_u32, |hash, i| (hash ^ i as u32).wrapping_mul(0x0100_0193))
    };
    let usual = [
        fingerprint(2048, 1707, TalVardy(EbN0(4.0))),
        fingerprint(2048, 1400, TalVardyBsc { crossover: 0.02 }),
        fingerprint(2048, 1723, GaussianApproximation(EbN0(4.0))),
        fingerprint(65536, 32768, GaussianApproximation(Sigma(0.85))),
        fingerprint(65536, 32768, Bhattacharyya { erasure: 0.35 }),
        (1..1024).step_by(7).fold(0, |hash, k| hash ^ fingerprint(1024, k, Nr5g)),
    ];
    assert_eq!(
        usual,
        [0xd6f5_40e7, 0x32f9_ee4c, 0x216d_0d39, 0x2cb7_35c4, 0x008c_ad88, 0xf362_ccb6]
    );
    let extreme =
        design_points().fold(0_u32, |hash, c| hash.rotate_left(1) ^ fingerprint(512, 200, c));
    assert_eq!(extreme, 0x782f_f3c6);
}

#[test]
fn bad_parameters_are_refused_with_a_remedy() {
    let refusal = |n, k, construction| Code::construct(n, k, construction).unwrap_err().to_string();
    assert!(refusal(1000, 500, Nr5g).contains("such as 1024"));
    assert!(refusal(usize::MAX, 1, TalVardy(EbN0(1.0))).contains("at most 16777216"));
    assert!(refusal(8, 0, Nr5g).contains("K = 0"));
    assert!(refusal(8, 9, Nr5g).contains("K = 9"));
    assert!(refusal(2048, 1, Nr5g).contains("use tal-vardy or ga"));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -41.0, 1e300] {
        assert!(refusal(8, 4, TalVardy(EbN0(bad))).contains("use -40 to 40"));
        assert!(refusal(8, 4, GaussianApproximation(Sigma(bad))).contains("use 0.001 to 10000"));
    }
    for bad in [f64::NAN, -0.1, 0.0, 1.0] {
        assert!(refusal(8, 4, Bhattacharyya { erasure: bad }).contains("above 0 and below 1"));
        assert!(refusal(8, 4, TalVardyBsc { crossover: bad / 2.0 }).contains("below 0.5"));
    }
}

#[test]
fn a_construction_is_found_again_from_its_command() {
    for construction in design_points().chain([Nr5g]) {
        let command = polar_code::Properties::default().command(8, 4, construction);
        let arguments = command.strip_prefix("polar construct -n 8 -k 4 --method ").unwrap();
        let words: Vec<&str> = arguments.split(' ').collect();
        let channel = words
            .get(1)
            .map(|flag| Channel::from_parameter(&flag[2..], words[2].parse().unwrap()).unwrap());
        assert_eq!(Construction::from_method(words[0], channel), Ok(construction));
    }
}

#[test]
fn a_method_and_a_channel_that_do_not_fit_are_explained() {
    for (method, parameter, blames_channel, message) in [
        ("pw", "ebn0", false, r#"unknown construction "pw"; use tal-vardy, ga, bec, 5g or rm"#),
        ("ga", "", false, "ga needs a channel to design for; give ebn0 or sigma"),
        ("ga", "erasure", true, "ga does not take erasure; give ebn0 or sigma, or use bec"),
        ("bec", "sigma", true, "bec does not take sigma; give erasure, or use tal-vardy"),
        ("5g", "ebn0", true, "5g is one fixed order for every channel; leave out ebn0"),
        (
            "bec",
            "erasure",
            true,
            "erasure = 2.0 is out of range; use a probability above 0 and below 1",
        ),
    ] {
        let channel = Channel::from_parameter(parameter, 2.0);
        let error = Construction::from_method(method, channel).unwrap_err();
        assert_eq!((error.to_string().as_str(), error.blames_channel()), (message, blames_channel));
    }
}
