//! Runs the shell examples of the manual, each page's in order and in one folder.

#![cfg(unix)]

use crate::support::Folder;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Long runs are cut short, and nothing is installed or built.
const PRELUDE: &str = r#"
polar() {
  case $1 in
    simulate) "$POLAR" "$@" --frames 64 ;;
    design) "$POLAR" "${@/1e-3/0.3}" --errors 4 ;;
    bench) "$POLAR" "$@" --time 0.001 ;;
    *) "$POLAR" "$@" ;;
  esac
}
cargo() { :; }
sudo() { :; }
"#;

/// The text of a page, and what its examples print.
fn run(page: &str) -> (String, String) {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let text = fs::read_to_string(docs.join(page)).unwrap();
    let examples = blocks(&text, "sh").concat();
    assert!(examples.contains("polar "), "{page} has no example");
    let folder = Folder::new();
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
}

#[test]
#[cfg(feature = "gpu")]
fn gpu() {
    if crate::gpu::adapter().is_some() {
        run("gpu.md");
    }
}
