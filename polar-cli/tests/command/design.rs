//! `design`, and precoded codes in the other commands.

use crate::support::{Folder, number};
use std::io::{BufRead, BufReader};

const SMALL: &str = "design --length 24 --message-bits 10 --list 2 --target-fer 0.1";

/// The number that stands before `after` in `text`.
fn figure(text: &str, after: &str) -> f64 {
    text.split_once(after).unwrap().0.split_whitespace().last().unwrap().parse().unwrap()
}

#[test]
fn the_winner_reaches_the_target_where_it_is_said_to() {
    let folder = Folder::new();
    let (table, progress) = folder.says(&format!("{SMALL} --errors 60 -o code.txt"));
    let table = String::from_utf8(table).unwrap();
    assert!(progress.contains("comparing 3 codes"), "{progress}");
    let (ebn0, uncertainty) = (figure(&table, " ±"), figure(&table, " dB  "));
    let gap = figure(&table.replace("below", "above"), " dB above");
    assert!(((ebn0 - figure(&table, " dB.")).abs() - gap).abs() < 0.02, "{table}");

    let [low, high] = [-1.5, 1.5].map(|times| ebn0 + times * uncertainty);
    let rows =
        folder.simulate(&format!("--code code.txt --list 2 --ebn0={low},{high} --errors 300"));
    assert!(number(&rows[0], "fer") > 0.1 && number(&rows[1], "fer") < 0.1, "{table}{rows:?}");
    assert_eq!((rows[0]["length"].as_str(), rows[0]["message_bits"].as_str()), ("24", "10"));
}

#[test]
fn the_command_in_the_file_gives_it_again_on_any_threads() {
    let folder = Folder::new();
    let file = folder.prints(&format!("{SMALL} --errors 4 --crc crc6 --seed 7 --threads 1"));
    assert!(file.contains("# crc = crc6\n") && file.contains("# K = 16\n"), "{file}");
    let command = file.lines().find_map(|line| line.strip_prefix("# note: polar ")).unwrap();
    assert_eq!(folder.prints(&format!("{command} --threads 3")), file);
}

#[test]
#[cfg(unix)]
fn an_interrupted_search_writes_its_best_so_far() {
    let folder = Folder::new();
    let arguments =
        "design --length 32 --message-bits 16 --target-fer 0.2 --errors 2000 -o code.txt";
    let mut child = folder.polar(arguments).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().contains("comparing"));
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert!(lines.last().unwrap().contains("wrote the best code so far"));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(folder.prints("inspect code.txt").contains("Rate        0.5000"));
}

#[test]
fn a_search_that_cannot_be_is_refused() {
    let folder = Folder::new();
    for (arguments, message) in [
        ("--length 4097 --message-bits 8", "use 2 to 4096"),
        ("--length 16 --message-bits 17", "carries 1 to 16"),
        ("--length 16 --message-bits 0", "carries 1 to 16"),
        ("--length 16 --message-bits 8 --crc crc11", "do not fit"),
        ("--length 16 --message-bits 8 --list 3", "power of two"),
        ("--length 16 --message-bits 8 --target-fer 0.9", "use 1e-8 to 0.5"),
        ("--length 16 --message-bits 8 --errors inf", "use 4 to"),
    ] {
        folder.fails(&format!("design {arguments} -o code.txt"), message);
    }
    assert_eq!(folder.names(), ["8.txt"]);
}

#[test]
fn results_tell_a_precoded_code_from_the_plain_one() {
    let folder = Folder::new();
    folder.ok("construct -n 32 -k 16 --method rm --precoder 0o133 -o pac.txt");
    assert!(folder.prints("inspect pac.txt").contains("Precoder    0o133"));
    let run = "--list 4 --ebn0 1 --errors 20";
    let row = folder.simulate(&format!("--code pac.txt {run}")).remove(0);
    assert_eq!((row["precoder"].as_str(), row["version"].as_str()), ("0o133", "3"));
    folder.ok(&format!("simulate --code pac.txt {run} --csv results.csv --resume"));

    folder.ok("convert pac.txt --precoder none -o rm.txt");
    let resume = format!("simulate --code rm.txt {run} --csv results.csv --resume");
    folder.fails(&resume, "for precoder 0o133, not no precoder");
    assert_eq!(folder.simulate(&format!("--code rm.txt {run}"))[0]["version"], "2");
}

#[test]
fn what_cannot_honour_a_precoder_refuses_it() {
    let folder = Folder::new();
    folder.write("llrs.txt", "1 2 3 4 5 6 7 8\n");
    let decode = "decode --code 8.txt llrs.txt --precoder";
    folder.fails(&format!("{decode} 133"), "such as 0o133");
    folder.fails(&format!("{decode} 0o7 --scan 1"), "SCAN cannot honour a precoder");
    folder.fails(&format!("{decode} 0o7 --systematic"), "cannot be systematic");
    if cfg!(feature = "gpu") {
        folder.fails(&format!("{decode} 0o7 --device gpu"), "cannot honour a precoder");
    }
}
