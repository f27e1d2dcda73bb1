// The codes that the constructions give, and the methods of `Code`.

use polar_runtime::{Awgn, Code, Construction};
use std::collections::HashSet;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (construction, longest) in [
        (Construction::Nr5g, 1024),
        (Construction::GaussianApproximation(Awgn::EbN0(2.5)), 4096),
        (Construction::GaussianApproximation(Awgn::Sigma(1.7)), 1024),
        (Construction::Bhattacharyya { erasure: 0.35 }, 16384),
        (Construction::TalVardy(Awgn::EbN0(3.0)), 256),
        (Construction::TalVardy(Awgn::Sigma(0.6)), 256),
        (Construction::TalVardyBsc { crossover: 0.03 }, 256),
    ] {
        for (n, k) in [(2, 1), (64, 35), (longest, longest / 5), (longest, longest / 2), (longest, longest * 5 / 6)] {
            let code = Code::construct(n, k, construction)?;
            let digest = code.frozen().fold(0_u64, |hash, index| hash.wrapping_mul(1_000_003) ^ index as u64);
            println!("{construction:?} ({}, {}) {digest:x}", code.n(), code.k());
        }
    }
    println!("{:.12} {}", Awgn::EbN0(3.0).sigma(0.5), Awgn::Sigma(0.25).sigma(0.9));

    let code = Code::from_frozen_mask(&[true, true, false, false, true, false, false, false])?;
    println!("{} {} {} {}", code.rate(), code.is_systematic(), code.is_frozen(4), Code::MAX_N);
    println!("{:?}", code.information().collect::<Vec<usize>>());
    println!("{:?} {}", code.information_words(), code.is_upward_closed());
    let codes = [code.clone(), Code::from_frozen(8, [4, 0, 1])?, code.with_systematic(true)];
    println!("{}", HashSet::from(codes).len());
    Ok(())
}
