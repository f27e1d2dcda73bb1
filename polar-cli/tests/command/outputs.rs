//! No run destroys what it should not.

use crate::support::{Folder, assert_fails, raw};
use std::fs::{self, File};

#[test]
fn a_failed_run_keeps_the_old_output_and_the_whole_frames() {
    let folder = Folder::new();
    folder.write("cut", raw(&[1.0; 19]));
    folder.fails("decode --code 8.txt cut -o new.npy", "cut off");
    assert_eq!(folder.ok("encode --code 8.txt new.npy"), [0; 16]);

    folder.write("old", "precious");
    folder.fails("decode --code 8.txt cut -o old", "old is unchanged; the frames before are in");
    assert_eq!(folder.text("old"), "precious");
    let partial = folder.names().into_iter().find(|name| name.starts_with("old.")).unwrap();
    assert_eq!(folder.read(&partial), [0; 10]);
}

#[test]
fn a_run_that_fails_at_once_changes_nothing() {
    let folder = Folder::new();
    folder.write("nan", raw(&[f32::NAN; 8]));
    folder.write("old", "precious");
    for output in ["old", "new"] {
        folder.fails(&format!("decode --code 8.txt nan -o {output}"), "NaN");
        folder.fails(&format!("decode --code 8.txt missing -o {output}"), "missing: ");
        folder.fails(&format!("construct -n 7 -k 1 --method 5g -o {output}"), "N = 7");
        folder
            .fails(&format!("simulate --code 8.txt --ebn0 1 --csv {output} --plot a.gif"), "a.gif");
    }
    assert_eq!(folder.names(), ["8.txt", "nan", "old"]);
    assert_eq!(folder.text("old"), "precious");
}

#[test]
fn the_output_may_not_be_an_input() {
    let folder = Folder::new();
    folder.write("llrs", raw(&[1.0; 8]));
    fs::hard_link(folder.path("llrs"), folder.path("alias")).unwrap();
    let message = "the output is also an input";
    for arguments in [
        "decode --code 8.txt llrs -o ./llrs",
        "decode --code 8.txt llrs -o alias",
        "decode --code 8.txt llrs -o 8.txt",
        "convert 8.txt --to mask -o 8.txt",
        "simulate --code 8.txt --ebn0 1 --csv 8.txt",
        "simulate --code 8.txt --ebn0 1 --csv a.svg --plot ./a.svg",
    ] {
        folder.fails(arguments, message);
    }
    let llrs = || File::options().read(true).append(true).open(folder.path("llrs")).unwrap();
    assert_fails(
        folder.polar("decode --code 8.txt -o llrs").stdin(llrs()).output().unwrap(),
        message,
    );
    assert_fails(
        folder.polar("decode --code 8.txt llrs").stdout(llrs()).output().unwrap(),
        message,
    );
    assert_eq!(folder.read("llrs"), raw(&[1.0; 8]));
}

#[test]
#[cfg(unix)]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("llrs", raw(&[1.0; 8]));
    folder.write("old", "stale and longer");
    fs::set_permissions(folder.path("old"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("old", folder.path("link")).unwrap();
    folder.ok("decode --code 8.txt llrs -o link");
    assert_eq!(folder.read("old"), [0; 5]);
    assert_eq!(folder.path("old").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.names(), ["8.txt", "link", "llrs", "old"]);
}

#[test]
#[cfg(unix)]
fn streams_are_written_to_and_not_replaced() {
    let folder = Folder::new();
    folder.write("llrs", raw(&[1.0; 8]));
    assert_eq!(folder.ok("decode --code 8.txt llrs -o /dev/stdout"), [0; 5]);
    folder.fails("decode --code 8.txt llrs --output-format npy", ".npy cannot go to a pipe");
    let csv = folder.prints("simulate --code 8.txt --ebn0 1 --csv -");
    assert!(csv.starts_with("ebn0_db,") && csv.lines().count() == 2, "{csv}");
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let folder = Folder::new();
    folder.write("zeros", [0; 160]);
    for arguments in [
        "construct -n 8 -k 4 --method 5g",
        "convert 8.txt --to mask",
        "inspect 8.txt",
        "encode --code 8.txt zeros",
        "decode --code 8.txt zeros",
        "simulate --code 8.txt --ebn0 1",
        "bench --code 8.txt",
        "--help",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let output = folder.polar(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
fn an_npy_is_whole_or_refused() {
    let folder = Folder::new();
    folder.write("llrs", raw(&[1.0; 8]));
    let decode = |output: File| {
        let mut command = folder.polar("decode --code 8.txt llrs --output-format npy");
        command.stdout(output).output().unwrap()
    };
    for contents in ["", "precious"] {
        folder.write("old.npy", contents);
        assert_fails(
            decode(File::options().append(true).open(folder.path("old.npy")).unwrap()),
            ">>",
        );
        assert_eq!(folder.text("old.npy"), contents);
    }
    assert!(decode(File::create(folder.path("new.npy")).unwrap()).status.success());
    assert_eq!(folder.ok("encode --code 8.txt new.npy"), [0; 8]);
}

#[test]
fn no_output_gets_an_extension_that_belies_it_in_silence() {
    let folder = Folder::new();
    folder.write("llrs", raw(&[1.0; 8]));
    for option in ["-o out.mat", "-o out.NPZ", "-o out.txt.gz", "-o out --status out.xlsx"] {
        let arguments = format!("decode --code 8.txt --crc 2:0x3 llrs {option}");
        folder.fails(&arguments, "does not write this kind of file");
    }
    assert_eq!(folder.names(), ["8.txt", "llrs"]);
    for option in ["out.f32", "out.npy --output-format raw", "out.mat --output-format text"] {
        assert!(folder.says(&format!("decode --code 8.txt llrs -o {option}")).1.contains("belies"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_memory_gets_one_line() {
    let folder = Folder::new();
    File::create(folder.path("large")).unwrap().set_len(500 << 20).unwrap();
    let limited = |arguments: &str| {
        let script = format!("ulimit -v 400000; RUST_MIN_STACK=1000000000 exec \"$0\" {arguments}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_polar")]).current_dir(folder.path(""));
        shell.output().unwrap()
    };
    assert_fails(limited("inspect large"), "out of memory");
    assert_fails(limited("decode --code 8.txt large --threads 1024"), "--threads");
}

#[test]
fn the_output_may_not_be_the_samples_of_a_recording() {
    let folder = Folder::new();
    folder.write("a.sigmf-meta", r#"{"global": {"core:datatype": "rf32_le"}}"#);
    folder.write("a.sigmf-data", raw(&[1.0; 8]));
    for option in ["-o", "--status"] {
        let command = format!("decode --code 8.txt --crc 1:0x1 a.sigmf-meta {option} a.sigmf-data");
        folder.fails(&command, "the output is also an input");
    }
    assert_eq!(folder.read("a.sigmf-data"), raw(&[1.0; 8]));
}
