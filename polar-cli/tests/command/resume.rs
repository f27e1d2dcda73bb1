//! Saved results.

use crate::support::{Folder, number, wait_until};

/// Written by the first release. It must open, and its seed give the same frames, for good.
const VERSION_1: &str = include_str!("../fixtures/results-v1.csv");
const VERSION_1_OPTIONS: &str = "--code 64.txt --systematic --ebn0 1:1:2 --llr f32,i8 --seed 7";

#[test]
fn version_1_results_are_reproduced_resumed_and_plotted() {
    let folder = Folder::with_longer_code();
    let fresh = folder.simulate(&format!("{VERSION_1_OPTIONS} --errors 50"));
    let longer = folder.simulate(&format!("{VERSION_1_OPTIONS} --errors 90"));
    folder.write("results.csv", VERSION_1);
    for (saved, fresh) in folder.rows("results.csv").iter().zip(&fresh) {
        for column in ["frames", "frame_errors", "bit_errors", "bit_errors_squared", "code"] {
            assert_eq!(saved[column], fresh[column]);
        }
    }
    folder.ok("plot results.csv -o plot.svg");
    assert!(folder.text("plot.svg").contains("results, i8"));
    assert_eq!(folder.simulate(&format!("{VERSION_1_OPTIONS} --errors 90 --resume")), longer);
}

#[test]
fn a_resume_keeps_points_that_it_does_not_visit() {
    let folder = Folder::new();
    let whole = folder.simulate("--code 8.txt --erasure 0.3,0.4");
    std::fs::remove_file(folder.path("results.csv")).unwrap();
    folder.simulate("--code 8.txt --erasure 0.3 --resume");
    assert_eq!(folder.simulate("--code 8.txt --erasure 0.4 --resume"), whole);
}

#[test]
fn a_resume_with_other_parameters_is_refused() {
    let folder = Folder::with_longer_code();
    folder.ok("construct -n 64 -k 35 --method bec --erasure 0.9 -o other.txt");
    folder.write("r.csv", VERSION_1);
    for (old, new, message) in [
        ("64.txt", "8.txt", "for (64, 35), not (8, 5)"),
        ("64.txt", "other.txt", "for frozen set"),
        (" --systematic", "", "for systematic, not non-systematic"),
        ("--ebn0 1:1:2", "--erasure 0.1", "for AWGN, not BEC"),
        ("f32,i8", "f32", "has results in i8; pass --llr f32,i8"),
        ("f32,i8", "f32,i8 --scale 2", "for scale 4, not scale 2"),
        ("--seed 7", "--seed 8", "for seed 7, not seed 8"),
    ] {
        let options = VERSION_1_OPTIONS.replace(old, new);
        folder.fails(&format!("simulate {options} --csv r.csv --resume"), message);
    }
    // No type would make these the results of another code.
    let other = "simulate --code 8.txt --ebn0 1 --csv i8.csv";
    folder.ok(&format!("{other} --llr i8 --frames 10"));
    let other = other.replace("8.txt", "64.txt");
    folder.fails(&format!("{other} --resume"), "for (8, 5), not (64, 35); choose another file");
    assert_eq!(folder.text("r.csv"), VERSION_1);
}

#[test]
fn damaged_results_are_refused() {
    let folder = Folder::with_longer_code();
    let first_row = VERSION_1.lines().nth(1).unwrap();
    for (text, message) in [
        (VERSION_1.replace(",1\n", ",2\n"), "r.csv: line 2: these results have version \"2\""),
        (VERSION_1.replace(",1\n", ",4\n"), "version \"4\" and this program reads 1 to 3"),
        (VERSION_1.replace(",107,", ",107.000,"), "r.csv: line 2: frames: "),
        (VERSION_1.replace(",50,", ",many,"), "r.csv: line 2: frame_errors: "),
        (VERSION_1.replace(",50,", ",5000,"), "r.csv: line 2: these counts contradict"),
        (format!("{VERSION_1}{first_row}"), "r.csv: line 6 repeats a point"),
        (format!("{VERSION_1}3.0,1"), "line 6 has 2 cells for 22 columns"),
        ("snr,fer\n1,0.5\n".into(), "r.csv: line 1 is not the header"),
    ] {
        folder.write("r.csv", &text);
        folder.fails(&format!("simulate {VERSION_1_OPTIONS} --csv r.csv --resume"), message);
        folder.fails("plot r.csv -o plot.svg", message);
        assert_eq!(folder.text("r.csv"), text);
    }
}

#[test]
fn no_file_is_replaced_without_a_copy_and_no_copy_is_replaced() {
    let folder = Folder::new();
    let contents = [VERSION_1, "snr,fer\n1,0.3\n", &VERSION_1.replace(',', ";")];
    for old in contents.into_iter().chain([VERSION_1, ""]) {
        folder.write("results.csv", old);
        assert_eq!(folder.simulate("--code 8.txt --ebn0 1").len(), 1);
    }
    folder.simulate("--code 8.txt --ebn0 2 --resume");
    let copies = ["results.csv.old", "results.csv.old.2", "results.csv.old.3"];
    assert_eq!(folder.names()[2..], copies);
    assert_eq!(copies.map(|name| folder.text(name)), contents);
}

#[test]
fn results_that_a_spreadsheet_saved_again_resume_and_are_kept() {
    let folder = Folder::with_longer_code();
    let options = format!("{VERSION_1_OPTIONS} --errors 60");
    let whole = folder.simulate(&options);
    let by_line = |edit: &dyn Fn(&str) -> String| VERSION_1.lines().map(edit).collect::<String>();
    let continental = VERSION_1.replace(',', ";").replace(".0;", ";").replace('.', ",");
    let utf16 = format!("\u{feff}{}", VERSION_1.replace(',', "\t"));
    for saved in [
        format!("\u{feff}{}{}\r\n", continental.replace('\n', "\r\n"), ";".repeat(21)).into_bytes(),
        format!("sep=;\nMy title\n{}", continental.replace("frames", "Frames")).into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        by_line(&|line| format!("note,\"{}\",\n", line.replace(',', "\",\""))).into_bytes(),
        VERSION_1.replace(",50,", ",50.0,").replace(",360,", ",3.6E+02,").into_bytes(),
    ] {
        folder.write("results.csv", &saved);
        assert_eq!(folder.simulate(&format!("{options} --resume")), whole);
        assert_eq!(folder.read("results.csv.old"), saved);
        std::fs::remove_file(folder.path("results.csv.old")).unwrap();
    }
}

#[test]
#[cfg(unix)]
fn a_run_that_is_interrupted_or_killed_goes_on_to_the_same_counts() {
    for (signal, status) in [("INT", Some(130)), ("TERM", Some(130)), ("KILL", None)] {
        let folder = Folder::new();
        let options = "--code 8.txt --ebn0 2 --errors inf";
        let arguments = format!("simulate {options} --time 120 --csv results.csv --threads 1");
        let mut child = folder.polar(&arguments).spawn().unwrap();
        wait_until(|| folder.path("results.csv").exists());
        let kill = format!("kill -{signal} {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), status);

        let frames = number(&folder.rows("results.csv")[0], "frames") + 1001.0;
        let resumed = folder.simulate(&format!("{options} --frames {frames} --resume"));
        assert_eq!(resumed, folder.simulate(&format!("{options} --frames {frames}")));
    }
}
