//! `bench`: what it reports, never how fast.

use crate::support::{Folder, wait_until};
use polar_runtime::Backend;
use std::fs;

/// The cells of the rows whose second cell is an LLR type.
fn rows(table: &str) -> Vec<Vec<&str>> {
    let rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.filter(|cells| matches!(cells[1], "f32" | "i8")).collect()
}

fn number(cell: &str) -> f64 {
    cell.parse().unwrap()
}

#[test]
fn every_back_end_and_type_gets_its_rows() {
    let table = Folder::new().prints("bench --code 8.txt --time 0.001 --powercap nowhere");
    assert!(table.contains("Energy is unavailable: nowhere has no RAPL counters"), "{table}");
    let rows = rows(&table);
    assert_eq!(rows.len(), Backend::available().count() * 4);
    for backend in Backend::available().map(|backend| backend.to_string()) {
        for llr in ["f32", "i8"] {
            let row = rows.iter().find(|row| row[..3] == [&backend, llr, "1"]).unwrap();
            let latencies = row[3..6].iter().filter(|&&cell| cell != "-").map(|cell| number(cell));
            assert!(number(row[3]) > 0.0 && latencies.is_sorted(), "{row:?}");
            assert!((number(row[6]) / number(row[7]) - 5.0 / 8.0).abs() < 0.02, "{row:?}");
        }
    }
}

#[test]
fn throughput_counts_message_bits_and_bits_sent() {
    let folder = Folder::new();
    folder.ok("construct -n 16 -k 10 --crc crc6 --length 13 --method 5g -o c.txt");
    for (options, title, rate) in [
        ("--code c.txt --ebn0 0", "(16, 10), non-systematic, crc6, length 13, Eb/N0", 4.0 / 13.0),
        ("--nr uci -A 3 -E 8", "nr uci A=3 E=8, Eb/N0 = 4 dB, list 8", 3.0 / 8.0),
    ] {
        let table = folder.prints(&format!("bench {options} --llr f32 --time 0.001"));
        let row = &rows(&table)[0];
        assert!(table.starts_with(title), "{table}");
        assert!((number(row[6]) / number(row[7]) - rate).abs() < 0.02, "{row:?}");
    }
}

#[test]
#[cfg(unix)]
fn rapl_counters_add_watts_and_energy_per_bit() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("rapl/intel-rapl:0")).unwrap();
    folder.write("rapl/intel-rapl:0/name", "package-0\n");
    folder.write("rapl/intel-rapl:0/max_energy_range_uj", "1000000000000\n");
    let mut microjoules = 0_u64;
    let mut count = || {
        microjoules += 300_001;
        folder.write("next", format!("{microjoules}\n"));
        fs::rename(folder.path("next"), folder.path("rapl/intel-rapl:0/energy_uj")).unwrap();
    };
    count();
    let mut child =
        folder.polar("bench --code 8.txt --llr i8 --time 0.1 --powercap rapl").spawn().unwrap();
    wait_until(|| {
        count();
        child.try_wait().unwrap().is_some()
    });
    let table = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let metered: Vec<_> = rows(&table).into_iter().filter(|row| row[10] != "-").collect();
    assert!(table.contains("nJ/bit") && !metered.is_empty(), "{table}");
    for row in metered {
        let (mbps, watts, nanojoules) = (number(row[6]), number(row[10]), number(row[11]));
        assert!((nanojoules * mbps / watts / 1000.0 - 1.0).abs() < 0.03, "{row:?}");
    }
}
