// Every method of the decoders, the encoder and the quantiser, on LLRs that are full of ties.

use polar_runtime::{Backend, Code, Construction, Decode, Error, Llr, Quantizer, RuntimeDecoder, RuntimeEncoder, polar_decoder};

polar_decoder!(name = Link, N = 64, K = 35, frozen = "tests/released/files/mask.txt");

const FRAMES: usize = 19;

fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn received(code: &Code) -> Result<Vec<f32>, Error> {
    let mut state = 1_u32;
    let mut draw = |below: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % below
    };
    let (mut encoder, mut codeword, mut llrs) = (RuntimeEncoder::new(code).clone(), vec![0; code.n()], Vec::new());
    for frame in 0..FRAMES as u32 {
        let message: Vec<u8> = (0..code.k()).map(|_| draw(2) as u8).collect();
        encoder.encode(&message, &mut codeword)?;
        let spread = 6 + frame / 2;
        for &bit in &codeword {
            let noise = draw(spread) as f32 - draw(spread) as f32;
            llrs.push((noise + if bit == 0 { 6.0 } else { -6.0 }) * 0.75);
        }
    }
    encoder.encode_packed(&vec![0xA7; code.k().div_ceil(8)], &mut codeword)?;
    println!("({}, {}) packed codeword {:x}", code.n(), code.k(), digest(&codeword));
    Ok(llrs)
}

fn run<L: Llr>(mut decoder: Box<dyn Decode<L>>, llrs: &[L]) -> Result<(), Error> {
    let (n, k) = (decoder.n(), decoder.k());
    assert!(decoder.backend() == Backend::detect() && decoder.scratch_bytes() > 0);
    let (mut message, mut packed, mut codeword) = (vec![9; k], vec![9; k.div_ceil(8)], vec![9; n]);
    let mut batch = vec![9; FRAMES * k];
    decoder.decode_batch(llrs, &mut batch)?;
    decoder.decode(&llrs[18 * n..], &mut message)?;
    decoder.decode_packed(&llrs[17 * n..18 * n], &mut packed)?;
    decoder.set_backend(Backend::Portable)?;
    decoder.decode_codeword(&llrs[16 * n..17 * n], &mut codeword)?;
    println!("{n} {k} {:x?}", [batch, message, packed, codeword].map(|bytes| digest(&bytes)));
    Ok(())
}

fn quantized(llrs: &[f32]) -> Result<Vec<i8>, Error> {
    let mut bytes = vec![0; llrs.len()];
    Quantizer::default().quantize(llrs, &mut bytes)?;
    Ok(bytes)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let irregular = Code::from_frozen(128, (0..128).filter(|index| index * index % 7 < 2))?;
    let long = Code::construct(8192, 6000, Construction::Bhattacharyya { erasure: 0.2 })?;
    let nr = Code::construct(1024, 523, Construction::Nr5g)?;
    for code in [Code::from_frozen(2, [0])?, irregular.clone(), irregular.with_systematic(true), nr.clone(), nr.with_systematic(true), long] {
        let llrs = received(&code)?;
        run(Box::new(RuntimeDecoder::<f32>::new(&code).clone()), &llrs)?;
        run(Box::new(RuntimeDecoder::<i8>::new(&code)), &quantized(&llrs)?)?;
    }
    let llrs = received(&Code::from_frozen(Link::N, Link::FROZEN.iter().copied())?)?;
    run(Box::new(Link::with_scratch::<f32>()), &llrs)?;
    run(Box::new(Link::with_scratch::<i8>()), &quantized(&llrs)?)?;

    let edges = [0.125, 0.375, -0.625, -0.0, 31.9, -32.0, 1e9, f32::NEG_INFINITY, f32::NAN];
    let (quantizer, mut bytes) = (Quantizer::new(2.5)?, [0; 9]);
    quantizer.quantize(&edges, &mut bytes)?;
    println!("{:?} {bytes:?} {} {}", quantized(&edges)?, quantizer.scale(), Quantizer::default().scale());

    for backend in [Backend::Portable, Backend::Sse2, Backend::Sse41, Backend::Avx2, Backend::Avx512, Backend::Neon] {
        println!("{backend} {backend:?} {}", backend.to_string().to_uppercase().parse() == Ok(backend));
    }
    println!("{}", Backend::available().all(Backend::is_available));
    Ok(())
}
