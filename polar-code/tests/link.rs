//! What a code has beside its frozen set: a CRC, a length and an order.

use polar_code::{Awgn, Code, CodeError, CodewordOrder, Construction, Crc, ReadOptions};

/// The erasure probabilities of the bit channels, from those of the codeword's bits.
fn erasures(inputs: &[f64]) -> Vec<f64> {
    if inputs.len() == 1 {
        return inputs.to_vec();
    }
    let (lo, hi) = inputs.split_at(inputs.len() / 2);
    let step =
        |rule: fn((&f64, &f64)) -> f64| erasures(&lo.iter().zip(hi).map(rule).collect::<Vec<_>>());
    [step(|(a, b)| a + b - a * b), step(|(a, b)| a * b)].concat()
}

#[test]
fn shortened_codes_have_the_least_erased_bits() {
    let design = Construction::Bhattacharyya { erasure: 0.4 };
    for length in 1..=128 {
        let exact = erasures(&[vec![0.4; length], vec![0.0; 128 - length]].concat());
        let mut sorted = exact[..length].to_vec();
        sorted.sort_by(f64::total_cmp);
        for k in [1, length.div_ceil(4), length.div_ceil(2), length] {
            let code = Code::construct_shortened(128, k, length, design).unwrap();
            let worst = code.information().map(|index| exact[index]).fold(0.0, f64::max);
            assert!(worst <= sorted[k - 1] * (1.0 + 1e-9), "{length}, {k}");
            assert_eq!((code.k(), code.length()), (k, length));
        }
    }
}

#[test]
fn every_method_shortens_at_the_ends_of_its_range() {
    let noises = [Awgn::Sigma(1e-3), Awgn::Sigma(0.2), Awgn::Sigma(1e4)];
    let designs = [
        noises.map(Construction::TalVardy),
        noises.map(Construction::GaussianApproximation),
        [1e-300, 1e-9, 0.499_999].map(|crossover| Construction::TalVardyBsc { crossover }),
        [1e-300, 0.5, 1.0 - 1e-15].map(|erasure| Construction::Bhattacharyya { erasure }),
        [Construction::Nr5g; 3],
    ];
    for design in designs.concat() {
        for length in [1_usize, 65, 127] {
            let code = Code::construct_shortened(128, length.div_ceil(2), length, design).unwrap();
            assert!((length..128).all(|index| code.is_frozen(index)), "{design:?}");
        }
    }
}

#[test]
fn the_gaussian_approximation_shortens_as_tal_vardy_does() {
    for length in [130, 160, 201] {
        let [first, second] =
            [Construction::TalVardy, Construction::GaussianApproximation].map(|method| {
                Code::construct_shortened(256, 100, length, method(Awgn::EbN0(3.0))).unwrap()
            });
        assert!(first.information().filter(|&index| second.is_frozen(index)).count() <= 1);
    }
}

#[test]
fn sizes_follow_the_crc_and_the_length() {
    let code = Code::from_frozen(16, [0, 1, 2, 4, 13, 14, 15]).unwrap();
    let crc: Crc = "crc6".parse().unwrap();
    let link = code.clone().with_crc(crc).unwrap().with_length(13).unwrap();
    assert_eq!((link.n(), link.k(), link.length(), link.message_len()), (16, 9, 13, 3));
    assert!((link.rate() - 3.0 / 13.0).abs() < 1e-15);

    let refusal = |length| code.clone().with_length(length).unwrap_err();
    assert!(matches!(refusal(12), CodeError::NotShortenable { index: 12, .. }));
    assert!(
        [0, 8, 17].map(refusal).iter().all(|e| matches!(e, CodeError::LengthOutOfRange { .. }))
    );
    assert!(matches!(code.with_crc(Crc::new(9, 1).unwrap()), Err(CodeError::CrcTooLong { .. })));
    let error = Code::from_frozen(1500, []).unwrap_err().to_string();
    assert!(error.contains("2048") && error.contains("length = 1500"), "{error}");
}

#[test]
fn names_are_read_and_written() {
    assert_eq!("16:0x1021".parse::<Crc>().unwrap().to_string(), "crc16");
    assert_eq!("CRC24A".parse(), Crc::new(24, 0x86_4cfb));
    for (text, words) in [
        ("crc33", "such as 32:0x04c11db7"),
        ("16:1021", "unknown CRC"),
        ("64:0x1ffffffffffffffff", "unknown CRC"),
        ("16:0x11021", "leave out its top term"),
        ("0:0x1", "use 1 to 64"),
        ("65:0x1", "use 1 to 64"),
        ("8:0x0", "checks nothing"),
    ] {
        assert!(text.parse::<Crc>().unwrap_err().to_string().contains(words), "{text}");
    }
    for order in [CodewordOrder::Natural, CodewordOrder::BitReversed] {
        assert_eq!(order.to_string().parse(), Ok(order));
    }
    assert!("reversed".parse::<CodewordOrder>().is_err());
}

#[test]
fn reed_muller_takes_the_heaviest_rows_and_then_the_most_reliable() {
    let noise = Awgn::Sigma(0.7);
    for length in [32, 25] {
        let best = |k, method| Code::construct_shortened(32, k, length, method).unwrap();
        let by_ga = |k| best(k, Construction::GaussianApproximation(noise));
        let nested: Vec<_> = (1..=length).map(by_ga).collect();
        let rank = |index| nested.iter().filter(|code| code.is_frozen(index)).count();
        let mut rows: Vec<usize> = (0..length).collect();
        rows.sort_by_key(|&index| (index.count_zeros(), rank(index)));
        for k in 1..=length {
            let code = best(k, Construction::ReedMuller(noise));
            assert!(rows[..k].iter().all(|&index| !code.is_frozen(index)), "{length}, {k}");
        }
    }
}

#[test]
fn an_order_or_reliabilities_are_shortened_as_the_5g_sequence_is() {
    let order =
        "0 1 2 4 8 16 3 5 6 9 10 17 12 18 20 7 24 11 13 19 14 21 22 25 26 28 15 23 27 29 30 31";
    let falling: Vec<_> = order.split(' ').rev().collect();
    let rank = |index: usize| order.split(' ').position(|word| word == index.to_string()).unwrap();
    let scores: Vec<_> = (0..32).map(|index| format!("{}.5", rank(index))).collect();
    for (length, k) in [(24, 12), (17, 16), (31, 1)] {
        let expected = Code::construct_shortened(32, k, length, Construction::Nr5g).unwrap();
        for file in [order.into(), falling.join(" "), scores.join(" ")] {
            let options = ReadOptions::new().k(k).shortened_to(length);
            let reading = options.read_bytes(file.as_bytes()).unwrap();
            assert!(reading.warnings().is_empty(), "{:?}", reading.warnings());
            assert_eq!(reading.into_code().with_length(length).unwrap(), expected, "{file}");
        }
    }
}
