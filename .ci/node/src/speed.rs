//! Times SC and a list of 8 on the 5G (1024, 523) code, natively or under Node.

use polar_kit::{Frames, TestLlr};
use polar_runtime::{Code, Construction, Decode, ListDecoder};

const FRAMES: usize = 1024;

#[cfg(target_arch = "wasm32")]
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn seconds() -> f64;
    safe fn report(list_size: usize, microseconds: f64);
}

#[cfg(not(target_arch = "wasm32"))]
fn seconds() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64()
}

#[cfg(not(target_arch = "wasm32"))]
fn report(list_size: usize, microseconds: f64) {
    println!("L = {list_size}: {microseconds:.2} µs");
}

fn main() {
    let code = Code::construct(1024, 523, Construction::Nr5g).unwrap();
    let code = code.with_crc("crc11".parse().unwrap()).unwrap();
    let (llrs, mut message) = (i8::from_channel(&Frames::noisy(&code, 2.0, FRAMES).llrs), [0; 512]);
    for list_size in [1, 8] {
        let mut decoder = ListDecoder::new(&code, list_size).unwrap();
        let pass = |_| {
            let start = seconds();
            for frame in llrs.chunks(code.n()) {
                std::hint::black_box(decoder.decode(frame, &mut message).is_ok());
            }
            seconds() - start
        };
        // The quickest pass is one that Node has finished compiling for.
        report(list_size, (0..200).map(pass).fold(f64::MAX, f64::min) * 1e6 / FRAMES as f64);
    }
}
