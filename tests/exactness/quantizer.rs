//! The fitted quantiser. What it loses is measured with `polar simulate --scale auto`.

use fastrand::Rng;
use polar_kit::{check, transmit};
use polar_runtime::Quantizer;

/// True LLRs with this mean.
fn llrs(mean: f64) -> Vec<f32> {
    transmit(&check::drawn_from(&[0, 1], 20_000), (2.0 / mean).sqrt(), &mut Rng::with_seed(5))
}

fn assert_near(actual: f32, expected: f32, tolerance: f32) {
    assert!((actual / expected - 1.0).abs() < tolerance, "{actual} is not {expected}");
}

#[test]
fn true_llrs_get_a_scale_at_which_little_is_lost() {
    // Rates of 0.01, 0.1, 0.5 and 0.95, with the scales that lose under 0.05 dB at N = 4096.
    for (mean, good) in [(0.06, 8.5..16.0), (0.5, 3.0..14.0), (3.2, 1.5..12.0), (14.0, 0.8..4.0)] {
        let scale = Quantizer::fit(&llrs(mean)).scale();
        assert!(good.contains(&scale), "{mean}: {scale}");
    }
}

#[test]
fn neither_the_inputs_scale_nor_known_and_erased_bits_matter() {
    for llrs in [llrs(0.06), llrs(6.0)] {
        let scale = Quantizer::fit(&llrs).scale();
        for factor in [1e-30, 0.003, 777.0, 1e30] {
            let scaled: Vec<_> = llrs.iter().map(|llr| llr * factor).collect();
            assert_near(Quantizer::fit(&scaled).scale() * factor, scale, 1e-3);
        }
        let marks = [f32::INFINITY, f32::NEG_INFINITY, f32::NAN, 0.0, -0.0, 1e4, f32::MIN];
        let marked = [llrs, check::drawn_from(&marks, 20_000)].concat();
        assert_near(Quantizer::fit(&marked).scale(), scale, 1e-3);
    }
}

#[test]
fn any_input_gives_a_valid_scale() {
    for nothing in [&[][..], &[0.0, f32::NAN, f32::INFINITY]] {
        assert_eq!(Quantizer::fit(nothing), Quantizer::default());
    }
    let values = [1e-45, -3e-45, f32::MIN_POSITIVE, 1.0, -2.7, f32::MAX, f32::MIN, 0.0, f32::NAN];
    for subset in 0..1 << values.len() {
        let llrs: Vec<_> =
            (0..values.len()).filter(|at| subset >> at & 1 == 1).map(|at| values[at]).collect();
        assert!(Quantizer::new(Quantizer::fit(&llrs).scale()).is_ok(), "{llrs:?}");
    }
}

#[test]
fn whole_steps_stay_whole() {
    let (hard, mut quantized) = (check::drawn_from(&[3.9, -3.9, 0.0], 1000), [0; 1000]);
    Quantizer::fit(&hard).quantize(&hard, &mut quantized).unwrap();
    assert!(quantized.iter().zip(hard).all(|(&step, llr)| step == (llr / 3.9) as i8));
    assert_eq!(Ok(Quantizer::fit_i16(&[0; 9])), Quantizer::new(1.0));
}

#[test]
fn sixteen_bits_go_as_floats_do() {
    for (llrs, factor) in [(llrs(0.06), 60.0), (llrs(0.06), 9000.0), (llrs(6.0), 1000.0)] {
        let wide: Vec<_> = llrs.iter().map(|llr| (llr * factor).round() as i16).collect();
        assert_near(
            Quantizer::fit_i16(&wide).scale() * factor,
            Quantizer::fit(&llrs).scale(),
            0.05,
        );
    }
    let (halving, mut quantized) = (Quantizer::new(0.5).unwrap(), [0; 6]);
    halving.quantize_i16(&[i16::MIN, -3, 1, 5, 253, i16::MAX], &mut quantized).unwrap();
    assert_eq!(quantized, [-127, -2, 0, 2, 126, 127]);
    assert!(halving.quantize_i16(&[0; 5], &mut quantized).is_err());
}

#[test]
fn a_block_of_any_size_of_values_is_brought_to_its_level() {
    let llrs = llrs(1.0);
    let llrs = &llrs[..1024];
    let (mean, mut quantized) = (llrs.iter().map(|llr| llr.abs()).sum::<f32>() / 1024.0, [0; 1024]);
    for factor in [1e3, 1e5, 1e6] {
        let wide: Vec<_> = llrs.iter().map(|llr| (llr / mean * factor * 9.0) as i32).collect();
        let nonzero = Quantizer::quantize_to_level(&wide, 20, &mut quantized).unwrap();
        assert_eq!(nonzero, wide.iter().filter(|&&llr| llr != 0).count());
        let is_near = |(&byte, llr): (&i8, &f32)| {
            (f32::from(byte) - llr / mean * 20.0).abs() < 0.5 + llr.abs() / mean
        };
        assert!(quantized.iter().zip(llrs).all(is_near), "{factor}");
    }
    let mut quantized = [0; 3];
    Quantizer::quantize_to_level(&[-9000, 0, 9000], 20, &mut quantized).unwrap();
    assert_eq!(quantized, [-4, 0, 4]);
    Quantizer::quantize_to_level(&[i32::MIN, 0, i32::MAX], 255, &mut quantized).unwrap();
    assert_eq!(quantized.map(i8::signum), [-1, 0, 1]);
}

#[test]
fn every_float_is_rounded_to_even_and_saturated_at_any_place() {
    let plain = |llr: f32| (llr * 2.0).round_ties_even().clamp(-127.0, 127.0) as i8;
    let usual: Vec<_> = (-300..301_i16).map(|step| f32::from(step) / 4.0).collect();
    let extremes = [1.0, 2e4, 2e9, 1e30, f32::INFINITY, f32::NAN];
    for extreme in extremes.into_iter().flat_map(|value| [value, -value]) {
        for place in [0, 13, 31, 590] {
            let (mut llrs, mut quantized) = (usual.clone(), vec![7; usual.len()]);
            llrs[place] = extreme;
            Quantizer::new(2.0).unwrap().quantize(&llrs, &mut quantized).unwrap();
            assert!(quantized.into_iter().eq(llrs.into_iter().map(plain)), "{extreme} at {place}");
        }
    }
}
