// Which error each misuse gives, and what the types can be used as. Messages may be reworded.

use polar_runtime::{
    Awgn, Backend, Code, CodeError, ConstructError, Construction, Decode, Error, Format, ParseFormatError,
    Quantizer, ReadError, ReadOptions, RuntimeDecoder, RuntimeEncoder,
};
use std::{fmt::Debug, panic::{RefUnwindSafe, UnwindSafe}};

fn is_an_error<E: std::error::Error + Send + Sync + 'static>() {}
fn is_comparable<T: Clone + PartialEq>() {}
fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_copy<T: Copy + PartialEq>() {}

fn show(result: Result<(), Error>) {
    match result {
        Err(Error::Length { expected, actual, .. }) => println!("length {expected} {actual}"),
        Err(Error::PartialFrame { n, actual, .. }) => println!("partial frame {n} {actual}"),
        Err(Error::NotABit { index, value, .. }) => println!("not a bit {index} {value}"),
        Err(Error::Unavailable { backend, .. }) => println!("unavailable {}", backend.is_available()),
        Err(Error::UnknownBackend) => println!("unknown back end"),
        Err(Error::Scale { scale, .. }) => println!("scale {scale}"),
        other => println!("{other:?}"),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    is_an_error::<Error>();
    is_an_error::<CodeError>();
    is_an_error::<ConstructError>();
    is_an_error::<ReadError>();
    is_an_error::<ParseFormatError>();
    is_comparable::<(Error, CodeError, ConstructError, Code)>();
    is_shareable::<(Code, RuntimeDecoder<i8>, RuntimeDecoder<f32>, RuntimeEncoder, ReadOptions, Error)>();
    is_copy::<(Awgn, Backend, Construction, Format, Quantizer)>();

    for (n, frozen) in [(12, vec![0]), (1 << 25, vec![0]), (2, vec![0, 1]), (8, vec![8]), (8, vec![3, 3])] {
        match Code::from_frozen(n, frozen) {
            Err(CodeError::LengthNotPowerOfTwo { n, .. }) => println!("no power of two {n}"),
            Err(CodeError::TooLong { n, .. }) => println!("too long {n}"),
            Err(CodeError::Dimension { n, k, .. }) => println!("dimension {n} {k}"),
            Err(CodeError::IndexOutOfRange { n, index, .. }) => println!("out of range {n} {index}"),
            Err(CodeError::RepeatedIndex { index, .. }) => println!("repeated {index}"),
            other => println!("{other:?}"),
        }
    }
    println!("{}", Code::construct(2048, 9, Construction::Nr5g).is_err());
    println!("{}", Code::construct(8, 4, Construction::Bhattacharyya { erasure: 1.5 }).is_err());
    println!("{:?}", ReadOptions::new().n(8).read_bytes(b"0\n1\nfour\n").err().map(|error| error.line()));
    println!("{} {}", Code::from_file("tests/released/files/absent").is_err(), "masks".parse::<Format>().is_err());

    let code = Code::from_frozen(8, [0, 1, 4])?;
    let (mut decoder, mut encoder, mut bytes) = (RuntimeDecoder::<f32>::new(&code), RuntimeEncoder::new(&code), [7; 10]);
    show(decoder.decode(&[1.0; 7], &mut bytes[..5]));
    show(decoder.decode(&[1.0; 8], &mut bytes[..6]));
    show(decoder.decode_packed(&[1.0; 8], &mut bytes[..5]));
    show(decoder.decode_codeword(&[1.0; 8], &mut bytes[..5]));
    show(decoder.decode_batch(&[1.0; 17], &mut bytes));
    show(decoder.decode_batch(&[1.0; 16], &mut bytes[..9]));
    show(decoder.decode_batch(&[], &mut []));
    show(encoder.encode(&[0, 1, 2, 1, 0], &mut bytes[..8]));
    show(encoder.encode(&[0; 4], &mut bytes[..8]));
    show(encoder.encode_packed(&[0; 2], &mut bytes[..8]));
    println!("{bytes:?}");
    show(decoder.set_backend(if cfg!(target_arch = "aarch64") { Backend::Avx2 } else { Backend::Neon }));
    show("mmx".parse::<Backend>().map(drop));
    show(Quantizer::new(-1.0).map(drop));
    show(Quantizer::default().quantize(&[1.0; 3], &mut [0; 2]));
    Ok(())
}
