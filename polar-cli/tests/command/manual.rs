//! Runs the shell examples of the manual, each page's in order and in one folder.

#![cfg(unix)]

use crate::support::Folder;
use polar_runtime::{Code, Construction};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Long runs are cut short, nothing is installed or built, and a launcher starts one process.
const PRELUDE: &str = r#"
polar() {
  case $* in
    simulate*--frames\ inf*) "$POLAR" "${@/#inf/64}" ;;
    simulate*) "$POLAR" "$@" --frames 64 ;;
    design*) "$POLAR" "${@/1e-3/0.3}" --errors 4 ;;
    bench*) "$POLAR" "$@" --time 0.001 ;;
    *) "$POLAR" "$@" ;;
  esac
}
cargo() { :; }
sudo() { :; }
mpirun() { while [ "$1" != polar ]; do shift; done; "$@"; }
srun() { mpirun "$@"; }
"#;

fn read(page: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page)).unwrap()
}

/// The text of a page, and what its examples print.
fn run(page: &str) -> (String, String) {
    run_in(&Folder::new(), page)
}

fn run_in(folder: &Folder, page: &str) -> (String, String) {
    let text = read(page);
    let examples = blocks(&text, "sh").concat();
    assert!(examples.contains("polar "), "{page} has no example");
    let output = Command::new("bash")
        .args(["-e", "-o", "pipefail", "-c", &format!("{PRELUDE}{examples}")])
        .env("POLAR", env!("CARGO_BIN_EXE_polar"))
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{page}: {}", String::from_utf8_lossy(&output.stderr));
    (text, String::from_utf8_lossy(&output.stdout).into())
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn the_command_prints_what_its_page_shows() {
    let (text, printed) = run("command.md");
    assert!(printed.starts_with("1 0 1 0 0 1 0 1\n1 0 1 1\n"), "{printed}");
    assert!(printed.contains(blocks(&text, "text")[0]), "{printed}");
}

#[test]
fn constructions_and_design() {
    run("constructions.md");
    run("design.md");
}

#[test]
fn nr() {
    let (_, printed) = run("nr.md");
    assert!(printed.contains("\n0,17921,0,2,1.0000,101100101110\n"), "{printed}");
}

#[test]
fn frames() {
    run("frames.md");
}

#[test]
fn simulation() {
    run("simulation.md");
    run("cluster.md");
}

#[test]
fn bit_order() {
    let folder = Folder::new();
    let code = Code::construct(1024, 512, Construction::Nr5g).unwrap();
    let frozen: Vec<_> = code.frozen().map(|position| position.to_string()).collect();
    folder.write("frozen.txt", frozen.join(" "));
    // In GNU Radio's sign these are all ones, which is the codeword of the last bit alone.
    folder.write("llrs.f32", [4.0_f32.to_le_bytes(); 1024].concat());
    run_in(&folder, "bit-order.md");
    assert_eq!(folder.read("messages.u8"), [&[0; 511][..], &[1]].concat());
    assert_eq!(folder.read("frames.u8"), [1; 1024]);
}

#[test]
fn the_sample_code_file() {
    let folder = Folder::new();
    folder.write("sample.txt", blocks(&read("code-files.md"), "text")[0]);
    folder.write("message.u8", [1; 5]);
    folder.ok("encode --code sample.txt message.u8 -o frame.u8");
    assert_eq!(folder.read("frame.u8").len(), 14);
}

#[test]
#[cfg(feature = "gpu")]
fn gpu() {
    if crate::gpu::adapter().is_some() {
        run("gpu.md");
    }
}
