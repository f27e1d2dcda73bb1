//! Replays the transcripts of `tests/released`, which earlier releases recorded.
//!
//! A line that starts with `$ ` is a step, and the lines up to the next one are its output.
//! Messages, times and scratch sizes may change, so the transcripts hold none.

use crate::support::Folder;
use std::fs::{self, File};
use std::path::Path;

fn polar(folder: &Folder, words: &[&str]) -> String {
    let (words, output) = redirection(words, ">");
    let (words, input) = redirection(words, "<");
    let mut command = folder.polar(&words.join(" "));
    if let Some(name) = input {
        command.stdin(File::open(folder.path(name)).unwrap());
    }
    if let Some(name) = output {
        command.stdout(File::create(folder.path(name)).unwrap());
    }
    let run = command.output().unwrap();
    eprint!("{}", String::from_utf8_lossy(&run.stderr));
    let printed = String::from_utf8(run.stdout).unwrap();
    match run.status.code().unwrap() {
        0 => printed,
        status => format!("{printed}[status {status}]\n"),
    }
}

fn redirection<'a>(words: &'a [&str], sign: &str) -> (&'a [&'a str], Option<&'a str>) {
    match words {
        [before @ .., last_but_one, name] if *last_but_one == sign => (before, Some(name)),
        _ => (words, None),
    }
}

fn step(folder: &Folder, line: &str) -> String {
    let lines = |lines: Vec<String>| lines.into_iter().map(|line| line + "\n").collect();
    match line.split(' ').collect::<Vec<_>>()[..] {
        ["polar", ref words @ ..] => polar(folder, words),
        ["cat", name] => folder.text(name),
        ["without", start, name] => {
            let text = folder.text(name);
            text.split_inclusive('\n').filter(|line| !line.starts_with(start)).collect()
        }
        ["columns", name, columns] => {
            let cells = |row: &crate::support::Row| {
                columns.split(',').map(|column| row[column].clone()).collect::<Vec<_>>().join(",")
            };
            lines(folder.rows(name).iter().map(cells).collect())
        }
        ["digest", name] => {
            let bytes = folder.read(name);
            let mix = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix);
            format!("{} bytes, FNV-1a {hash:016x}\n", bytes.len())
        }
        ["kind", name] if folder.read(name).starts_with(b"\x89PNG") => "png\n".into(),
        ["kind", name] if folder.text(name).contains("<svg") => "svg\n".into(),
        _ => panic!("`{line}` is no step, or its file is of no known kind"),
    }
}

fn replay(transcript: &str) {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released");
    let folder = Folder::new();
    for file in fs::read_dir(released.join("files")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path(file.file_name().to_str().unwrap())).unwrap();
    }
    let transcript = fs::read_to_string(released.join("commands").join(transcript)).unwrap();
    let mut changes = Vec::new();
    for recorded in transcript.split("$ ").skip(1) {
        let (line, recorded) = recorded.split_once('\n').unwrap();
        let printed = step(&folder, line);
        if printed != recorded {
            changes.push(format!("$ {line}\n{printed}but the release gave\n{recorded}"));
        }
    }
    assert!(changes.is_empty(), "{}", changes.join("\n"));
}

#[test]
fn construct_convert_and_inspect() {
    replay("codes.txt");
}

#[test]
fn encode_and_decode() {
    replay("frames.txt");
}

#[test]
fn simulate_resume_plot_and_bench() {
    replay("simulation.txt");
}

#[test]
fn crcs_lists_cosets_and_5g() {
    replay("links.txt");
}

#[test]
fn results_of_version_2() {
    replay("curves.txt");
}
