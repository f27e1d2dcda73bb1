//! Bad input is refused with its cause, and leaves the output as it was.

use polar_nr::{Backend, Bch, Chain, Dci, Decoder, Error, Mib, Uci};

#[test]
fn a_forbidden_size_is_refused_with_its_rule() {
    let qm = Uci::new(1, 8).unwrap().with_qm(3);
    for (error, start, rule) in [
        (Dci::new(141, 432).err(), "A is 141; use 1 to 140", "5.3.1.1"),
        (Dci::new(usize::MAX, usize::MAX).err(), "A is ", "164 bits"),
        (Dci::new(1, 35).err(), "E is 35; use 36 to 8192", "padded to 12 bits"),
        (Uci::new(0, 32).err(), "A is 0; use 1 to 1706", "5.2.1"),
        (Uci::new(11, 10).err(), "E is 10; use 11 to 1048576", "holds the payload"),
        (Uci::new(12, 20).err(), "E is 20; use 21 to 8192", "3 parity-check bits"),
        (Uci::new(359, 8193).err(), "E is 8193; use 370 to 8192", "at most 8192"),
        (Uci::new(1013, 1035).err(), "E is 1035; use 1036 to 16385", "each segment"),
        (Uci::new(1706, usize::MAX).err(), "E is ", "each segment"),
        (qm.err(), "Qm is 3; use 1, 2, 4, 6 or 8", "5.3.3"),
        (Mib::new(1008, 8).err(), "the cell id is 1008; use 0 to 1007", "38.211"),
        (Mib::new(0, 16).err(), "L_max is 16; use 4, 8 or 64", "7.1.2"),
    ] {
        let message = error.expect(start).to_string();
        assert!(message.starts_with(start) && message.contains(rule), "{message}");
    }
}

#[test]
fn wrong_slices_write_nothing() {
    let (chain, mut decoder) = (Chain::from(Dci::new(40, 108).unwrap()), Decoder::default());
    let mut output = [7; 109];
    for (error, message) in [
        (chain.encode(&[0; 39], &mut output[..108]), "got 39 payload bytes; pass exactly 40"),
        (chain.encode(&[0; 40], &mut output), "got 109 codeword bytes; pass exactly 108"),
        (chain.encode(&[2; 40], &mut output[..108]), "payload byte 0 is 2"),
        (decoder.decode(&chain, &[1.0; 128], &mut output[..40]), "got 128 LLRs; pass exactly 108"),
        (decoder.decode(&chain, &[1.0; 108], &mut output[..64]), "got 64 payload bytes"),
    ] {
        assert!(error.unwrap_err().to_string().starts_with(message), "{message}");
    }
    assert_eq!(output, [7; 109]);
}

#[test]
fn only_dci_has_an_rnti() {
    let mut chain = Chain::from(Bch::new());
    assert_eq!((chain.rnti(), chain.set_rnti(1)), (None, Err(Error::NoRnti)));
    let found = Decoder::default().search(&chain, &[1.0; 864], &mut [0; 32], |_| true);
    assert_eq!(found, Err(Error::NoRnti));
}

#[test]
fn a_list_size_or_back_end_that_does_not_exist_is_refused() {
    for size in [0, 3, 1 << 20, usize::MAX] {
        assert!(matches!(Decoder::<i8>::new(size), Err(Error::Decoder(_))), "{size}");
    }
    let missing = if Backend::Neon.is_available() { Backend::Avx2 } else { Backend::Neon };
    let mut decoder = Decoder::<i8>::default();
    assert!(decoder.set_backend(missing).is_err());
    assert_eq!(decoder.backend(), Backend::detect());
}
