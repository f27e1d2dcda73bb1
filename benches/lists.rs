//! List decoders side by side, from LLRs to a checked message.

mod common;

use common::{Job, header, name, pool, pool_size, race};
use polar_kit::{Frames, TestLlr};
use polar_runtime::{Backend, Code, Construction, Decode, ListDecoder, RuntimeDecoder};
use std::{error::Error, hint::black_box};

/// A failed CRC is a result like any other.
fn messages<'a, L: TestLlr>(mut decoder: impl Decode<L> + 'a, llrs: &'a [L]) -> Job<'a> {
    let mut message = vec![0; decoder.k()];
    Box::new(move || {
        for frame in llrs.chunks_exact(decoder.n()) {
            black_box(decoder.decode(frame, &mut message).is_ok());
        }
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let nr = |n, k| Code::construct(n, k, Construction::Nr5g);
    let crc32 = "32:0x04c11db7".parse()?;
    let long = Code::from_file("codes/ga/2048_1707.txt")?.with_crc(crc32)?;
    let codes = [
        (nr(128, 64)?.with_crc("crc11".parse()?)?, 2.5),
        (nr(512, 164)?.with_crc("crc24c".parse()?)?, 1.0),
        (nr(1024, 523)?.with_crc("crc11".parse()?)?, 2.0),
        (Code::from_file("codes/ga/1024_512.txt")?.with_crc(crc32)?, 2.0),
        (long.clone(), 4.0),
    ];
    println!(
        "µs a frame with {}; in i8 and with L = 8 unless the title says.\n",
        Backend::detect()
    );
    println!("{}", header("Code | dB | L = 8 | L = 2 | L = 32 | f32 | Pure noise | Adaptive | SC"));
    for (code, ebn0) in &codes {
        let (floats, bytes) = (pool::<f32>(code, *ebn0), pool::<i8>(code, *ebn0));
        let noise = i8::from_channel(&Frames::pure_noise(code, *ebn0, pool_size(code)).llrs);
        let list = |size| ListDecoder::new(code, size);
        let jobs = [
            messages(list(8)?, &bytes),
            messages(list(2)?, &bytes),
            messages(list(32)?, &bytes),
            messages(ListDecoder::new(code, 8)?, &floats),
            messages(list(8)?, &noise),
            messages(list(8)?.adaptive(true), &bytes),
            messages(RuntimeDecoder::new(code), &bytes),
        ];
        let times = race(pool_size(code), jobs).map(|ns| format!("{:.2}", ns / 1e3));
        println!("| {} | {ebn0} | {} |", name(code), times.join(" | "));
    }

    let llrs = pool::<i8>(&long, 4.5);
    let adaptive = ListDecoder::new(&long, 32)?.adaptive(true);
    let jobs = [messages(RuntimeDecoder::new(&long), &llrs), messages(adaptive, &llrs)];
    let [plain, adaptive] = race(pool_size(&long), jobs);
    println!(
        "\n{} at 4.5 dB: adaptive L = 32 takes {:.2} times SC.",
        name(&long),
        adaptive / plain
    );
    Ok(())
}
