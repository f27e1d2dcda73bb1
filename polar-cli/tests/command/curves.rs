//! `simulate` with whole codes, other decoders and channels, and no code file.

use crate::support::{Folder, Row, assert_fails, number};

const CRC: &str = "-n 64 -k 38 --crc crc6 --method 5g";

fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

fn counts(row: &Row) -> [&str; 3] {
    ["frames", "frame_errors", "bit_errors_squared"].map(|name| row[name].as_str())
}

#[test]
fn each_point_gets_the_code_that_construct_designs_for_it() {
    let folder = Folder::new();
    for (method, channel, points) in
        [("ga", "ebn0", ["-3", "3"]), ("bec", "erasure", ["0.3", "0.8"])]
    {
        let code = format!("-n 128 -k 70 --crc crc6 --length 101 --systematic --method {method}");
        let rows = folder.simulate(&format!("{code} --{channel} {} --errors 20", points.join(",")));
        assert_eq!(column(&rows, "code"), [&format!("{method} at each point"); 2]);
        let files = points.map(|point| {
            folder.ok(&format!("construct {code} --{channel} {point} -o code.txt"));
            folder.simulate(&format!("--code code.txt --{channel} {point} --errors 20")).remove(0)
        });
        assert_ne!(files[0]["code"], files[1]["code"]);
        assert_eq!(rows.iter().map(counts).collect::<Vec<_>>(), files.each_ref().map(counts));
        let fixed = format!("{code} --design-{channel} {} --{channel} {}", points[1], points[1]);
        assert_eq!(folder.simulate(&format!("{fixed} --errors 20"))[0], files[1]);
    }
}

#[test]
fn es_n0_is_in_the_table_the_file_and_the_plot() {
    let folder = Folder::new();
    let options = "-n 64 -k 32 --method ga --modulation 16qam --fading rayleigh --esn0 8";
    let table = folder.prints(&format!("simulate {options} --csv r.csv --plot p.svg"));
    let words: Vec<_> = table.lines().map(|line| line.split_whitespace().take(2)).collect();
    assert!(words.into_iter().flatten().eq(["Es/N0", "Eb/N0", "8.0", "4.99"]), "{table}");
    let row = &folder.rows("r.csv")[0];
    assert!((number(row, "ebn0_db") - 4.9897).abs() < 1e-4 && row["esn0_db"] == "8.0", "{row:?}");
    assert!(folder.text("p.svg").contains(">s</tspan>"));
    folder.ok("simulate --code 8.txt --ebn0 4 --csv bpsk.csv");
    folder.ok("plot r.csv bpsk.csv --axis ebn0 -o p.svg");
    assert!(folder.text("p.svg").contains(">b</tspan>"));
}

#[test]
fn each_curve_ends_at_its_target() {
    let folder = Folder::new();
    for rate in ["fer", "ber"] {
        let options = "--code 8.txt --ebn0 0:1:9 --llr f32,i8 --scale 0.05 --errors 50";
        let rows = folder.simulate(&format!("{options} --target-{rate} 0.05 --frames 2000"));
        for llr in ["f32", "i8"] {
            let rates: Vec<_> =
                rows.iter().filter(|row| row["llr"] == llr).map(|row| number(row, rate)).collect();
            let (last, earlier) = rates.split_last().unwrap();
            assert!(earlier.iter().all(|&rate| rate > 0.05), "{rates:?}");
            assert!(*last <= 0.05 || llr == "i8" && rates.len() == 10, "{rates:?}");
        }
        assert_eq!(rows.last().unwrap()["llr"], "i8");
    }
}

#[test]
fn a_chain_counts_payload_bits_and_false_alarms() {
    let folder = Folder::new();
    let rows = folder.simulate("--nr uci -A 12 -E 36 --ebn0 -30 --list 1,8 --errors 600");
    assert_eq!(column(&rows, "decoder"), ["sc", "list"]);
    assert_eq!([&rows[0]["message_bits"], &rows[0]["length"]], ["12", "36"]);
    // Each path passes the 6-bit CRC once in 64 times.
    assert!((1.0..25.0).contains(&number(&rows[0], "undetected_errors")), "{rows:?}");
    assert!((40.0..105.0).contains(&number(&rows[1], "undetected_errors")), "{rows:?}");
    let other = "simulate --nr uci -A 12 -E 36 --ebn0 -30 --csv results.csv --resume";
    folder.fails(other, "these results are for SC, not list 8");
}

#[test]
fn a_fitted_scale_suits_a_low_rate() {
    let folder = Folder::new();
    let run = |options| {
        let code = "-n 1024 -k 2 --method 5g --ebn0 -3 --errors inf --frames 600";
        number(&folder.simulate(&format!("{code} {options}"))[0], "frame_errors")
    };
    let (exact, fitted) = (run("--llr f32"), run("--llr i8 --scale auto"));
    assert_eq!(folder.rows("results.csv")[0]["scale"], "auto");
    assert!((fitted / exact - 1.0).abs() < 0.08, "{fitted} {exact}");
}

#[test]
fn a_version_2_file_resumes_only_what_it_holds() {
    let folder = Folder::new();
    let options =
        format!("{CRC} --esn0 2 --modulation qpsk --fading rayleigh --llr i8 --scale auto");
    let whole = folder.simulate(&format!("{options} --errors 60"));
    folder.simulate(&format!("{options} --errors 20"));
    for (old, new, message) in [
        ("crc6", "6:0x3", "for crc6, not 6:0x"),
        ("--esn0", "--ebn0", "for --esn0, not --ebn0"),
        ("qpsk", "16qam", "for QPSK, not 16QAM"),
        ("rayleigh", "none", "for rayleigh fading, not no fading"),
        ("auto", "4", "for scale auto, not scale 4"),
        ("5g", "5g --length 60", "for full length, not length 60"),
        ("5g", "5g --codeword-order bit-reversed", "for natural order, not bit-reversed order"),
    ] {
        let options = options.replace(old, new);
        folder.fails(&format!("simulate {options} --csv results.csv --resume"), message);
    }
    assert_eq!(folder.simulate(&format!("{options} --errors 60 --resume")), whole);
}

#[test]
fn detected_errors_without_a_crc_are_a_contradiction() {
    let folder = Folder::new();
    folder.simulate("--code 8.txt --esn0 0");
    folder.write("results.csv", folder.text("results.csv").replace(",100\n", ",99\n"));
    folder.fails("plot results.csv -o p.svg", "line 2: these counts contradict");
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let folder = Folder::new();
    for (options, message) in [
        ("--code 8.txt --erasure 0.1 --modulation qpsk", "no modulation or fading"),
        ("--code 8.txt --ebn0 1 --list 2 --adaptive", "needs a CRC"),
        ("--code 8.txt --ebn0 1 --scan 1 --llr i8", "f32"),
        ("--code 8.txt --ebn0 1 --llr i8 --scale big", "or auto"),
        ("--code 8.txt --ebn0 1 --target-fer 2", "between 0 and 1"),
        ("-n 8 --method ga --ebn0 1", "give -n and -k"),
        ("-n 8 -k 4 --method ga --erasure 0.1", "no code can be designed at 0.1"),
        ("--nr bch --crc crc6 --ebn0 1", "leave out --crc"),
    ] {
        assert_eq!(folder.fails(&format!("simulate {options}"), message), []);
    }
}

#[test]
#[cfg(not(feature = "mpi"))]
fn ranks_without_mpi_do_not_race_for_a_file() {
    let folder = Folder::new();
    for launcher in ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"] {
        let run = |options: &str, ranks| {
            let mut command = folder.polar(&format!("simulate --code 8.txt --ebn0 1{options}"));
            command.env(launcher, ranks).output().unwrap()
        };
        assert_fails(run(" --csv r.csv", "4"), "started as 4 ranks, but this build has no MPI");
        assert_eq!(folder.names(), ["8.txt"]);
        let warned = run("", "4");
        assert!(warned.status.success() && warned.stderr.starts_with(b"warning: polar was"));
        for (options, ranks) in [(" --csv r.csv --no-mpi", "4"), (" --csv r.csv", "1")] {
            assert_eq!(run(options, ranks).stderr, []);
            std::fs::remove_file(folder.path("r.csv")).unwrap();
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn threads_that_cannot_start_get_one_line() {
    let folder = Folder::new();
    // No stack of this size fits. With small ones, the limit could strike anywhere.
    let script = r#"ulimit -v 400000; RUST_MIN_STACK=1000000000 exec "$0" simulate --code "$1" --ebn0 2 --threads 1024"#;
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_polar")]).arg(folder.path("8.txt"));
    assert_fails(command.output().unwrap(), "ask for fewer with --threads");
}

#[test]
fn list_sizes_get_the_same_noise_and_plot_together() {
    let folder = Folder::new();
    let run = |options: &str| {
        folder.simulate(&format!("{CRC} --ebn0 2 --errors inf --frames 300 {options}"))
    };
    let rows = run("--list 1,4,4 --llr f32,i8 --plot p.svg");
    assert_eq!(column(&rows, "list"), ["1", "1", "4", "4"]);
    assert!(number(&rows[2], "frame_errors") < 0.6 * number(&rows[0], "frame_errors"), "{rows:?}");
    assert!(
        ["crc6, SC, f32", "crc6, list 4, i8"]
            .iter()
            .all(|label| folder.text("p.svg").contains(label))
    );
    assert_eq!(run("--llr i8")[0], rows[1]);
    assert_eq!(run("--list 4")[0], rows[2]);
    for (options, decoder) in [("--list 4 --adaptive", "adaptive"), ("--scan 2", "scan")] {
        let other = run(options);
        assert_eq!(other[0]["decoder"], decoder);
        assert!(number(&other[0], "frame_errors") < 1.5 * number(&rows[0], "frame_errors"));
        assert_eq!(run(&format!("{options} --resume")), other);
    }
}
