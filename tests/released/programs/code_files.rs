// Reading code files of every kind, and writing them.

use polar_runtime::{Code, Format, ReadOptions, Reading, WriteOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let any = ReadOptions::new;
    for (name, options) in [
        ("mask.txt", any()),
        ("indices.txt", any().n(None).k(None).format(None).bit_reversed(None)),
        ("info_mask.txt", any().format(Format::InfoMask)),
        ("from_1.m", any().n(16).k(9)),
        ("reversed.txt", any().bit_reversed(true)),
        ("reversed.txt", any().bit_reversed(false)),
        ("order.pc", any().k(9)),
        ("order.pc", any().n(8).k(4)),
        ("ranked.csv", any().k(9)),
        ("code.json", any()),
        ("mask.npy", any()),
        ("indices.npy", any().n(16)),
        ("utf16.txt", any()),
    ] {
        let reading: Reading = options.read(format!("tests/released/files/{name}"))?;
        let (format, is_reversed, n) = (reading.format(), reading.is_bit_reversed(), reading.code().n());
        let code = reading.into_code();
        println!("{name} {format} {is_reversed} {n} {} {:?}", code.is_systematic(), code.frozen().collect::<Vec<_>>());
    }
    // `Format` is non-exhaustive, so the list may grow.
    for format in &Format::ALL[..8] {
        println!("{format:?} {} {}", format.name(), format.name().parse::<Format>()? == *format);
    }

    let code = Code::from_file("tests/released/files/code.json")?;
    for (options, code) in [
        (WriteOptions::new(), code.clone()),
        (WriteOptions::new().indices(true).note("a note"), code.clone()),
        (WriteOptions::new(), code.with_systematic(true)),
    ] {
        let mut file = Vec::new();
        options.write(&code, &mut file)?;
        let same_set = any().read_bytes(&file)?.code().frozen().eq(code.frozen());
        let text = String::from_utf8(file)?;
        // Only a systematic code's header was free to change: it did not record all of the code.
        let kept = text.lines().filter(|line| !(code.is_systematic() && line.starts_with('#')));
        println!("{same_set} {:?}", kept.collect::<Vec<_>>());
    }
    Ok(())
}
