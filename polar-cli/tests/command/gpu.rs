//! `--device gpu`. Without an adapter these are skipped, or fail if `POLAR_REQUIRE_GPU=1`.

use crate::oracle::{Oracle, packed, random_llrs};
use crate::support::{Folder, assert_fails, raw};
use std::io::Write;

/// The adapter's name, if there is one.
pub fn adapter() -> Option<String> {
    match polar_gpu::GpuDecoder::new(&polar_gpu::Code::from_frozen(2, [0]).unwrap()) {
        Err(polar_gpu::GpuError::NoAdapter) => {
            assert!(std::env::var("POLAR_REQUIRE_GPU").as_deref() != Ok("1"), "no GPU adapter");
            // Unlike `eprintln!`, this gets past the test harness.
            std::io::stderr()
                .write_all(b"SKIPPED, no GPU adapter: a test of --device gpu\n")
                .unwrap();
            None
        }
        decoder => Some(decoder.unwrap().adapter_name().into()),
    }
}

#[test]
fn decode_equals_the_oracle_with_any_settings() {
    let Some(_) = adapter() else { return };
    let folder = Folder::with_longer_code();
    let llrs = random_llrs(64 * 50);
    let messages = Oracle::new(&folder, "64.txt").decode(&llrs);
    folder.write("llrs", raw(&llrs));
    let decode = "decode --code 64.txt llrs --device gpu";
    assert_eq!(folder.ok(decode), messages);
    let settings = "--threads-per-frame 8 --frames-per-dispatch 3 --gpu-memory global";
    assert_eq!(folder.ok(&format!("{decode} {settings} --packed")), packed(&messages, 35));
    let refused = folder.polar(&format!("{decode} --threads-per-frame 99999")).output().unwrap();
    assert!(String::from_utf8_lossy(&refused.stderr).contains("99999 threads per frame"));
}

#[test]
fn bench_names_the_adapter_and_sweeps_what_is_left_open() {
    let Some(adapter) = adapter() else { return };
    let arguments = "bench --code 8.txt --device gpu --time 0.001 --threads-per-frame 4";
    let table = Folder::new().prints(arguments);
    assert!(table.lines().next().unwrap().contains(&adapter), "{table}");
    let table = table.split_whitespace().collect::<Vec<_>>().join(" ");
    for memory in ["workgroup", "global"] {
        for frames in [64, 208, 416, 624, 832] {
            assert!(table.contains(&format!("{memory} 4 {frames} ")), "{table}");
        }
    }
}

#[test]
fn nothing_falls_back_to_the_cpu() {
    let folder = Folder::new();
    for command in ["decode", "bench"] {
        folder.fails(&format!("{command} --code 8.txt --device gpu --llr i8"), "only in f32");
        folder.fails(&format!("{command} --code 8.txt --gpu-memory global"), "need --device gpu");
        let mut without_adapter = folder.polar(&format!("{command} --code 8.txt --device gpu"));
        assert_fails(
            without_adapter.env("WGPU_BACKEND", "gl").output().unwrap(),
            "adapter was found",
        );
    }
}
