//! Simulations against closed forms, and against each other.

use polar_nr::{Bch, Uci};
use polar_runtime::{Awgn, Code, CodewordOrder, Construction};
use polar_sim::{Channel, Decoder, Fading, LlrType, Modulation, Results, Scale, Simulation, Tally};
use std::f64::consts::SQRT_2;
use std::ops::ControlFlow;

fn nr(n: usize, k: usize) -> Code {
    Code::construct(n, k, Construction::Nr5g).unwrap()
}

fn uncoded(n: usize) -> Code {
    nr(n, n).with_systematic(true)
}

fn counts(simulation: &Simulation, parameter: f64) -> Tally {
    let mut tally = simulation.run(parameter).unwrap();
    tally.seconds = 0.0;
    tally
}

fn for_frames(code: Code, frames: u64) -> Simulation {
    Simulation::new(code).errors(u64::MAX).frames(frames)
}

/// Within four standard deviations of a binomial count.
#[track_caller]
fn assert_rate(errors: u64, trials: u64, exact: f64) {
    let (rate, trials) = (errors as f64 / trials as f64, trials as f64);
    assert!((rate - exact).abs() < 4.0 * (exact * (1.0 - exact) / trials).sqrt(), "{rate} {exact}");
}

/// The bit error rate of Gray-mapped symbols, after Cho and Yoon (2002).
fn closed_form(modulation: Modulation, fading: Fading, esn0_db: f64) -> f64 {
    // The tail at x, or its mean over the fading.
    let q = |x: f64| match fading {
        Fading::Rayleigh => (1.0 - x / (2.0 + x * x).sqrt()) / 2.0,
        _ => libm::erfc(x / SQRT_2) / 2.0,
    };
    let (share, terms): (f64, &[(f64, f64)]) = match modulation {
        Modulation::Bpsk => (0.5, &[(1.0, 1.0)]),
        Modulation::Qpsk => (1.0, &[(1.0, 1.0)]),
        Modulation::Qam16 => (5.0, &[(3.0, 1.0), (2.0, 3.0), (-1.0, 5.0)]),
        _ => (21.0, &[(7.0, 1.0), (6.0, 3.0), (-1.0, 5.0), (1.0, 9.0), (-1.0, 13.0)]),
    };
    let x = (10_f64.powf(esn0_db / 10.0) / share).sqrt();
    let total: f64 = terms.iter().map(|(weight, _)| weight).sum();
    terms.iter().map(|(weight, odd)| weight * q(odd * x)).sum::<f64>() / total
}

#[test]
fn each_modulation_has_its_closed_form_with_and_without_fading() {
    for (name, bits, ebn0) in [("bpsk", 1, 2), ("qpsk", 2, 3), ("16qam", 4, 5), ("64qam", 6, 8)] {
        let (modulation, offset) = (name.parse().unwrap(), 10.0 * f64::from(bits).log10());
        for fading in [Fading::None, Fading::Rayleigh] {
            let simulation = for_frames(uncoded(1024), 150).modulation(modulation).fading(fading);
            // At the lower point, errors across several levels matter.
            for (channel, parameter, esn0) in [
                (Channel::EbN0, f64::from(ebn0), f64::from(ebn0) + offset),
                (Channel::EsN0, -1.0, -1.0),
            ] {
                let ber = counts(&simulation.clone().channel(channel), parameter);
                let exact = closed_form(modulation, fading, esn0);
                // The bits of a symbol are not independent.
                let deviation = (exact * f64::from(bits).sqrt() / 153_600.0).sqrt();
                let rate = ber.ber(1024).rate;
                assert!((rate - exact).abs() < 4.0 * deviation, "{name} {fading}: {rate} {exact}");
            }
        }
    }
}

#[test]
fn eb_n0_counts_message_bits_over_bits_sent_at_any_length_and_order() {
    for length in [21, 22] {
        let code = Code::from_frozen(32, length..32).unwrap().with_systematic(true);
        let code = code.with_length(length).unwrap().with_crc("crc6".parse().unwrap()).unwrap();
        let code = code.with_codeword_order(CodewordOrder::BitReversed);
        let esn0 = 3.0 + 10.0 * ((length - 6) as f64 / length as f64).log10();
        for fading in [Fading::None, Fading::Rayleigh] {
            let tally = counts(&for_frames(code.clone(), 4000).fading(fading), 3.0);
            let flip = closed_form(Modulation::Bpsk, fading, esn0);
            assert_rate(tally.bit_errors, 4000 * (length as u64 - 6), flip);
            // A frame whose only wrong bit is in the CRC is lost too.
            assert_rate(tally.frame_errors, 4000, 1.0 - (1.0 - flip).powf(length as f64));
        }
    }
}

#[test]
fn on_pure_noise_a_crc_passes_by_chance() {
    let code = nr(64, 40).with_crc("4:0x3".parse().unwrap()).unwrap();
    let tally = counts(&for_frames(code, 4000).channel(Channel::Crossover), 0.5);
    assert_eq!(tally.frame_errors, 4000);
    assert_rate(tally.undetected_errors, 4000, 1.0 / 16.0);
}

#[test]
fn a_fitted_scale_follows_the_point_and_not_the_threads() {
    // At −30 dB the default scale rounds most LLRs to 0.
    let i8 = for_frames(uncoded(64), 3000).llr(LlrType::I8);
    let fitted = i8.clone().scale(Scale::Auto);
    let tally = counts(&fitted.clone().threads(1), -30.0);
    assert_rate(tally.bit_errors, 64 * 3000, closed_form(Modulation::Bpsk, Fading::None, -30.0));
    assert!(tally.bit_errors + 500 < counts(&i8, -30.0).bit_errors);
    assert_eq!(counts(&fitted.clone().threads(3), -30.0), tally);
    let start = fitted.clone().frames(7).run(-30.0).unwrap();
    let resumed = fitted.run_from(-30.0, start, |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(resumed.bit_errors_squared, tally.bit_errors_squared);
}

#[test]
fn the_broadcast_channel_has_its_published_error_rate() {
    // From robmaunder/polar-3gpp-matlab, with a list of 8.
    let simulation = Simulation::for_chain(Bch::new().into()).errors(u64::MAX).frames(300);
    let tally = counts(&simulation.channel(Channel::EsN0).modulation(Modulation::Qpsk), -9.0);
    assert_rate(tally.frame_errors, 300, 0.121);
    assert_eq!(tally.undetected_errors, 0);
}

#[test]
fn the_pac_code_has_its_published_error_rate() {
    // From aff3ct/error_rate_references.
    let code = Code::construct(128, 64, Construction::ReedMuller(Awgn::EbN0(2.0))).unwrap();
    let code = code.with_precoder("0o133".parse().unwrap()).unwrap();
    let list = Decoder::List { size: 32, adaptive: false };
    let tally = counts(&for_frames(code, 1500).decoder(list).llr(LlrType::I8), 2.0);
    assert_rate(tally.frame_errors, 1500, 1.92e-2);
}

#[test]
fn a_run_stops_when_told_and_goes_on_to_the_same_counts() {
    let endless = for_frames(nr(64, 32), u64::MAX).modulation(Modulation::Qam16).threads(2);
    let stopped = endless.run_from(4.0, Tally::default(), |_| ControlFlow::Break(())).unwrap();
    let bounded = endless.frames(stopped.frames + 100);
    let mut resumed = bounded.run_from(4.0, stopped, |_| ControlFlow::Continue(())).unwrap();
    resumed.seconds = 0.0;
    assert_eq!(resumed, counts(&bounded, 4.0));
}

#[test]
fn senseless_settings_are_errors() {
    let plain = || Simulation::new(nr(8, 4));
    let scan = Decoder::Scan { iterations: 1 };
    for (simulation, parameter, message) in [
        (plain(), f64::NAN, "out of range"),
        (plain().threads(0), 1.0, "1 to 1024"),
        (plain().errors(0), 1.0, "a limit is 0"),
        (
            plain().channel(Channel::Erasure).fading(Fading::Rayleigh),
            0.1,
            "no modulation or fading",
        ),
        (plain().llr(LlrType::I8).scale(Scale::Fixed(0.0)), 1.0, "scale"),
        (plain().decoder(Decoder::List { size: 8, adaptive: true }), 1.0, "needs a CRC"),
        (plain().decoder(Decoder::List { size: 3, adaptive: false }), 1.0, "list"),
        (plain().decoder(scan).llr(LlrType::I8), 1.0, "f32"),
        (Simulation::for_chain(Uci::new(20, 64).unwrap().into()).decoder(scan), 1.0, "use a list"),
    ] {
        let error = simulation.run(parameter).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_results_file_is_read_as_it_was_written() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lists_v2.csv");
    let [sc, list] = &Results::from_file(file).unwrap().points[..] else { panic!("two rows") };
    let adaptive = Decoder::List { size: 4, adaptive: true };
    assert_eq!((sc.setup.decoder, list.setup.decoder), (Decoder::Sc, adaptive));
    assert_eq!((list.setup.length, list.setup.seed, list.tally.frame_errors), (112, 9, 8));
    assert_eq!(
        (list.setup.medium.channel, list.on_axis(Channel::EbN0)),
        (Channel::EbN0, Some(1.0))
    );
    assert!(Results::from_file("absent.csv").unwrap_err().to_string().starts_with("absent.csv: "));
    assert!("a,b\n1,2".parse::<Results>().is_err());
}
