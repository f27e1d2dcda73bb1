//! `ListSearch` against the plain decoders.

use super::lists::codes;
use fastrand::Rng;
use polar_kit::{
    Frames, TestLlr,
    check::random_code,
    list::{self, Position},
    oracle::{self, Algorithm},
};
use polar_runtime::{Backend, Candidates, Error, InformationSet, ListSearch};

fn words(n: usize, is_set: impl Fn(usize) -> bool) -> Vec<u64> {
    let mut words = vec![0; n.div_ceil(64)];
    (0..n).for_each(|at| words[at / 64] |= u64::from(is_set(at)) << (at % 64));
    words
}

fn codewords(n: usize, list: &Candidates) -> Vec<Vec<u8>> {
    let mut x = vec![!0; n.div_ceil(64)];
    assert!(!list.codeword(list.count(), &mut x) && !list.codeword(0, &mut x[1..]));
    let bits = |rank| {
        assert!(list.codeword(rank, &mut x));
        (0..n).map(|at| (x[at / 64] >> (at % 64) & 1) as u8).collect()
    };
    (0..list.count()).map(bits).collect()
}

/// The last list of each frame.
fn lists<L: TestLlr>(
    search: &mut ListSearch<L>,
    (n, code): (usize, InformationSet),
    llrs: &[L],
) -> Vec<Vec<Vec<u8>>> {
    let mut lists = vec![Vec::new(); llrs.len() / n];
    let keep = |frame: usize, list: &Candidates| {
        lists[frame] = codewords(n, list);
        false
    };
    search.decode(code, llrs, keep).unwrap();
    lists
}

#[test]
fn one_path_is_plain_successive_cancellation() {
    let mut search = ListSearch::new(1024, 1).unwrap();
    for code in codes(1024) {
        let (n, llrs) = (code.n(), Frames::noisy(&code, 0.0, 1).llrs);
        let information = words(n, |at| !code.is_frozen(at));
        for backend in Backend::available() {
            search.set_backend(backend).unwrap();
            let found = lists(&mut search, (n, InformationSet::new(n, &information)), &llrs);
            assert_eq!(
                found,
                [[oracle::decode(&code, Algorithm::Sc, &llrs)]],
                "{code:?} {backend}"
            );
        }
    }
}

#[test]
fn parity_checks_follow_each_path() {
    let mut rng = Rng::with_seed(5);
    for (n, size) in [8, 32, 64, 256].into_iter().flat_map(|n| [1, 2, 8, 32].map(|size| (n, size)))
    {
        let code = random_code(&mut rng, n);
        let mut positions = vec![Position::Frozen; n];
        code.frozen().filter(|_| rng.u8(..4) == 0).for_each(|at| positions[at] = Position::Check);
        code.information().for_each(|at| positions[at] = Position::Information);
        let [information, checks] = [Position::Information, Position::Check]
            .map(|kind| words(n, |at| positions[at] == kind));
        let set = (n, InformationSet::new(n, &information).with_parity_checks(&checks, 5));

        let llrs = Frames::noisy(&code, 0.0, 5).llrs;
        let found = lists(&mut ListSearch::new(256, size).unwrap(), set, &llrs[..n]);
        let expected = list::decode(&positions, size, &llrs[..n]).paths;
        assert!(found[0].iter().eq(expected.iter().map(|path| &path.bits)), "{n}, {size}");

        // In a batch, too.
        let (llrs, mut search) = (i8::from_channel(&llrs), ListSearch::new(256, size).unwrap());
        let alone: Vec<_> = llrs.chunks(n).flat_map(|llrs| lists(&mut search, set, llrs)).collect();
        assert!(lists(&mut search, set, &llrs) == alone, "{n}, {size}");
    }
}

#[test]
fn an_adaptive_search_takes_the_list_only_for_what_is_not_accepted() {
    let (mut search, mut seen) = (ListSearch::new(8, 4).unwrap().adaptive(true), Vec::new());
    let accept_even = |frame: usize, list: &Candidates| {
        seen.push((frame, list.count()));
        frame.is_multiple_of(2)
    };
    search.decode(InformationSet::new(8, &[0b1110_1000]), &[5_i8; 3 * 8], accept_even).unwrap();
    seen.sort_unstable();
    assert_eq!(seen, [(0, 1), (1, 1), (1, 4), (2, 1)]);
}

#[test]
fn bad_sets_are_refused() {
    let mut search = ListSearch::<i8>::new(128, 8).unwrap();
    let good = InformationSet::new(8, &[0x80]);
    for bad in [
        InformationSet::new(0, &[1]),
        InformationSet::new(12, &[1]),
        InformationSet::new(256, &[1; 4]),
        InformationSet::new(128, &[1]),
        InformationSet::new(8, &[0x100]),
        good.with_parity_checks(&[], 5),
        good.with_parity_checks(&[1], 16),
    ] {
        let result = search.decode(bad, &[], |_, _| true);
        assert!(matches!(result, Err(Error::InformationSet { .. })), "{bad:?}");
    }
    assert!(matches!(search.decode(good, &[0; 9], |_, _| true), Err(Error::PartialFrame { .. })));
}
