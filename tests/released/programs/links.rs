// CRCs, shortening, bit order, cosets, lists, SCAN and the fitted quantiser. No list sees a tie.

use polar_runtime::{Awgn, Backend, Code, CodewordOrder, Construction, Crc, Decode, Error, ListDecoder, Llr, Quantizer, RuntimeDecoder, RuntimeEncoder, ScanDecoder, polar_decoder};

polar_decoder!(name = Stored, N = 128, K = 60, frozen = "tests/released/files/link.txt");
polar_decoder!(name = Listed, N = 64, K = 35, construct = "5g", crc = "crc6", list = 4);
polar_decoder!(name = Adaptive, N = 64, K = 30, construct = "ga", ebn0 = 3.0, crc = "8:0x07", length = 56, codeword_order = "bit-reversed", list = 8, adaptive = true);

const FRAMES: usize = 19;

fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn marks(passed: &[bool]) -> String {
    passed.iter().map(|&passed| if passed { '+' } else { '-' }).collect()
}

struct Random(u32);

impl Random {
    fn next(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 >> 12
    }

    fn bits(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| (self.next() >> 19) as u8).collect()
    }

    fn llr(&mut self, bit: u8, spread: f32) -> f32 {
        let noise = (self.next() as f32 - self.next() as f32) / 1_048_576.0;
        3.0 * (noise * spread + if bit == 0 { 1.0 } else { -1.0 })
    }
}

/// Ever noisier frames, of which the last fail.
fn received(code: &Code) -> Result<Vec<f32>, Error> {
    let (mut random, mut encoder, mut codeword, mut llrs) = (Random(2), RuntimeEncoder::new(code), vec![0; code.length()], Vec::new());
    for frame in 0..FRAMES {
        encoder.encode(&random.bits(code.message_len()), &mut codeword)?;
        llrs.extend(codeword.iter().map(|&bit| random.llr(bit, 1.25 + frame as f32 / 16.0)));
    }
    Ok(llrs)
}

fn run<L: Llr>(name: &str, decoder: &mut dyn Decode<L>, llrs: &[L]) -> Result<(), Error> {
    let (n, k) = (decoder.n(), decoder.k());
    let (mut messages, mut packed, mut codeword) = (vec![9; FRAMES * k], vec![9; FRAMES * k.div_ceil(8)], vec![9; n]);
    let (mut passed, mut again) = ([false; FRAMES], [false; FRAMES]);
    decoder.decode_batch_checked(llrs, &mut messages, &mut passed)?;
    decoder.decode_batch_packed_checked(llrs, &mut packed, &mut again)?;
    assert_eq!(passed, again);
    let failures = match decoder.decode_batch_packed(llrs, &mut packed) {
        Err(Error::Crc { failures, frames, .. }) => Some((failures, frames)),
        other => other.map(|()| None)?,
    };
    decoder.set_backend(Backend::Portable)?;
    let last = decoder.decode_codeword(&llrs[(FRAMES - 1) * n..], &mut codeword).is_ok();
    println!("{name}: {n} {k} {} {failures:?} {last} {:x?}", marks(&passed), [messages, packed, codeword].map(|bytes| digest(&bytes)));
    Ok(())
}

fn whole_list(code: &Code, llrs: &[f32]) -> Result<(), Error> {
    let mut decoder = ListDecoder::<f32>::new(code, 4)?.clone();
    let (mut messages, mut metrics, mut passed) = (vec![9; 4 * code.message_len()], [0.0; 4], [false; 4]);
    let paths = decoder.decode_list(&llrs[9 * code.length()..10 * code.length()], &mut messages, &mut metrics, &mut passed)?;
    println!("{paths} of {} paths {metrics:.1?} {} {:x}", decoder.list_size(), marks(&passed), digest(&messages));
    Ok(())
}

fn soft_output(code: &Code, llrs: &[f32]) -> Result<(), Error> {
    let (mut extrinsic, mut message) = (vec![0.0; code.length()], vec![0.0; code.message_len()]);
    ScanDecoder::new(code, 2)?.clone().decode_soft(&llrs[..code.length()], &mut extrinsic, &mut message)?;
    println!("soft {:.2?} {:.2?}", &extrinsic[..3], &message[..3]);
    Ok(())
}

fn cosets(code: &Code) -> Result<(), Error> {
    let (mut random, mut encoder) = (Random(3), RuntimeEncoder::new(code));
    let (key, message) = (random.bits(code.length()), random.bits(code.message_len()));
    let (mut syndrome, mut word, mut decoded) = (vec![9; code.length() - code.message_len()], vec![9; code.length()], vec![9; code.message_len()]);
    encoder.syndrome(&key, &mut syndrome)?;
    let mut llrs: Vec<i8> = key.iter().map(|&bit| if bit == 0 { 8 } else { -8 }).collect();
    llrs[5] /= -4;
    ListDecoder::new(code, 8)?.decode_coset(&llrs, &syndrome, &mut word)?;
    assert_eq!(word, key);
    encoder.encode_coset(&message, &syndrome, &mut word)?;
    let llrs: Vec<f32> = word.iter().map(|&bit| random.llr(bit, 0.9)).collect();
    RuntimeDecoder::new(code).decode_coset_message(&llrs, &syndrome, &mut decoded)?;
    assert_eq!(decoded, message);
    println!("coset {:x} {:x}", digest(&syndrome), digest(&word));
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in ["crc6", "crc11", "crc16", "crc24a", "crc24b", "crc24c", "32:0x04c11db7", "64:0x42f0e1eba9ea3693"] {
        let crc: Crc = name.parse()?;
        assert_eq!(Crc::new(crc.width(), crc.polynomial())?, crc);
        println!("{crc} {} {:x}", crc.width(), crc.polynomial());
    }

    let stored = Code::from_file("tests/released/files/link.txt")?;
    let plain = Code::construct(256, 100, Construction::Nr5g)?;
    let checked = Code::construct(64, 35, Construction::Nr5g)?.with_crc("crc6".parse()?)?;
    let order: CodewordOrder = "bit-reversed".parse()?;
    let shortened = Code::construct_shortened(256, 90, 200, Construction::GaussianApproximation(Awgn::EbN0(2.0)))?.with_crc("crc16".parse()?)?.with_length(210)?.with_codeword_order(order);
    for code in [&stored, &plain, &checked, &shortened] {
        let crc = code.crc().map(|crc| crc.to_string());
        println!("{} {} {} {} {:.3} {crc:?} {} {}", code.n(), code.k(), code.message_len(), code.length(), code.rate(), code.is_systematic(), code.codeword_order());
        let llrs = received(code)?;
        let (quantizer, mut bytes) = (Quantizer::fit(&llrs), vec![0; llrs.len()]);
        quantizer.quantize(&llrs, &mut bytes)?;
        println!("scale {:.4}", quantizer.scale());
        run("sc f32", &mut RuntimeDecoder::new(code), &llrs)?;
        run("sc i8", &mut RuntimeDecoder::new(code), &bytes)?;
        run("list 1 i8", &mut ListDecoder::new(code, 1)?, &bytes)?;
        for size in [2, 8, 32] {
            run(&format!("list {size}"), &mut ListDecoder::new(code, size)?, &llrs)?;
        }
        run("adaptive 8", &mut ListDecoder::new(code, 8)?.adaptive(true), &llrs)?;
        run("scan 3", &mut ScanDecoder::new(code, 3)?, &llrs)?;
        whole_list(code, &llrs)?;
        soft_output(code, &llrs)?;
        cosets(code)?;
    }

    run("Stored", &mut Stored::with_scratch(), &received(&stored)?)?;
    run("Listed", &mut Listed::with_scratch(), &received(&checked)?)?;
    let codeword = Adaptive::encode(&[1; Adaptive::MESSAGE_LEN]);
    let mut llrs: [i8; Adaptive::LENGTH] = codeword.map(|bit| if bit == 0 { 12 } else { -12 });
    llrs[9] *= -1;
    println!("Adaptive {:?} {:x} {:?}", Adaptive::FROZEN, digest(&codeword), Adaptive::decode(&llrs)?);

    let (words, mut bytes) = ([900, -1200, 40, 0, 32767, -700, 1500, -310], [0; 8]);
    Quantizer::fit_i16(&words).quantize_i16(&words, &mut bytes)?;
    println!("{bytes:?}");

    println!("{}", matches!(ListDecoder::<i8>::new(&plain, 3), Err(Error::ListSize { size: 3, .. })));
    println!("{}", matches!(ScanDecoder::new(&plain, 0), Err(Error::Iterations { iterations: 0, .. })));
    println!("{} {}", checked.clone().with_crc("64:0x1b".parse()?).is_err(), checked.with_length(40).is_err());
    Ok(())
}
