//! `construct`, `convert` and `inspect`.

use crate::support::Folder;

fn last_line(text: &str) -> &str {
    text.lines().last().unwrap()
}

#[test]
fn every_method_gives_the_best_8_4_code_and_the_command_that_reproduces_it() {
    let folder = Folder::new();
    for method in [
        "tal-vardy --sigma 0.8",
        "tal-vardy --crossover 0.05",
        "ga --ebn0 -1",
        "bec --erasure 0.5",
        "5g",
    ] {
        let file = folder.prints(&format!("construct -n 8 -k 4 --method {method}"));
        assert_eq!(last_line(&file), "1 1 1 0 1 0 0 0");
        let command = file.lines().find_map(|line| line.split_once("note: polar ")).unwrap().1;
        assert_eq!(folder.prints(command), file);
    }
}

#[test]
fn impossible_constructions_are_refused() {
    let folder = Folder::new();
    folder.fails("construct -n 12 -k 4 --method 5g", "not a power of two");
    for command in ["construct --method 5g", "simulate --method 5g --ebn0 1", "inspect 8.txt"] {
        folder.fails(&format!("{command} -n 1000 -k 4"), "shorten it with --length 1000");
    }
    folder.fails("construct -n 8 -k 9 --method 5g", "K = 9");
    folder.fails("construct -n 8 -k 4 --method ga", "ebn0");
    folder.fails("construct -n 8 -k 4 --method bec --erasure 2", "out of range");
    folder.fails("construct -n 8 -k 4 --method 5g -o nowhere/code.txt", "nowhere/code.txt: ");
    folder.fails("construct -n 8 -k 4 --method 5g -o code.npy", "code.npy: code files are written");
    assert_eq!(folder.names(), ["8.txt"]);
}

#[test]
fn convert_goes_both_ways_and_takes_hints() {
    let folder = Folder::new();
    folder.ok("convert 8.txt --to indices -o indices.txt");
    assert_eq!(last_line(&folder.text("indices.txt")), "0 1 4");
    assert_eq!(folder.ok("convert 8.txt --to frozen-indices"), folder.read("indices.txt"));
    assert_eq!(last_line(&folder.prints("convert indices.txt --to mask")), "1 1 0 0 1 0 0 0");

    folder.write("order.txt", "0 1 2 4 3 5 6 7");
    folder.fails("convert order.txt --to indices", "-k");
    let convert = |flag| {
        folder.prints(&format!(
            "convert order.txt --to indices -n 8 -k 5 --format least-reliable-first {flag}"
        ))
    };
    assert_eq!(last_line(&convert("--bit-reversed=false")), "0 1 2");
    assert_eq!(last_line(&convert("--bit-reversed")), "0 2 4");
    folder.fails("convert missing.txt --to mask", "missing.txt: ");
}

#[test]
fn inspect_shows_the_papers_listing_and_tree() {
    let text = Folder::new().prints("inspect 8.txt");
    for expected in [
        "N           8\nK           5\nRate        0.6250\n",
        "frozen-mask",
        "Nodes       5: 1 Rate-0, 1 Rate-1, 2 Rate-R, 1 SPC\n",
        "\nF<8> G_0R<4> Info<2> Combine_0R<4> G<8> SPC<4> Combine<8>\n",
        "\nRate-R 8\n├─ Rate-R 4\n│  ├─ Rate-0 2\n│  └─ Rate-1 2\n└─ SPC 4\n",
    ] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
}

#[test]
fn inspect_abridges_a_long_code_unless_told_not_to() {
    let folder = Folder::new();
    folder.ok("construct -n 8192 -k 4096 --method bec --erasure 0.4 -o long.txt");
    assert!(folder.prints("inspect long.txt").contains("more, which --full prints"));
    let full = folder.prints("inspect long.txt --full");
    let total = |name| {
        let line = full.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        line.split(':').next().unwrap().trim().parse::<usize>().unwrap()
    };
    assert_eq!(full.matches('<').count(), total("Operations"));
    assert_eq!(full.split_once("\nTree\n").unwrap().1.lines().count(), total("Nodes"));
    assert!(folder.prints("inspect long.txt --depth 1").ends_with("└─ Rate-R 4096 …\n"));
}

#[test]
fn construct_and_convert_store_the_rest_of_a_code_and_inspect_shows_it() {
    let folder = Folder::new();
    let flags = "--crc crc6 --systematic --length 50 --codeword-order bit-reversed";
    folder.ok(&format!("construct -n 64 -k 26 --method ga --ebn0 2 {flags} -o all.txt"));
    let file = folder.text("all.txt");
    let command = file.lines().find_map(|line| line.split_once("note: polar ")).unwrap().1;
    assert_eq!(folder.prints(command), file);

    let summary = "Rate        0.4000\nCRC         crc6, after a message of 20 bits\n\
        Encoding    systematic\nLength      50, shortened by 14\nCodewords   bit-reversed\n";
    folder.write("bare.txt", last_line(&file));
    folder.ok("convert all.txt --to indices -o kept.txt");
    folder.ok(&format!("convert bare.txt {flags} -o added.txt"));
    for name in ["all.txt", "kept.txt", "added.txt", &format!("bare.txt {flags}")] {
        assert!(folder.prints(&format!("inspect {name}")).contains(summary), "{name}");
    }
    let changed = folder.prints("convert all.txt --crc crc11 --systematic=false --length 64");
    assert!(changed.contains("\n# crc = crc11\n# codeword-order = bit-reversed\n1 "), "{changed}");
    let unchecked = folder.prints("convert all.txt --crc none");
    assert_eq!(unchecked, folder.prints("convert kept.txt").replace("# crc = crc6\n", ""));
}

#[test]
fn an_option_may_repeat_or_add_to_the_file_but_not_contradict_it() {
    let folder = Folder::new();
    folder.ok("construct -n 64 -k 26 --method 5g --crc crc6 --length 50 -o code.txt");
    assert!(folder.prints("inspect code.txt --crc 6:0x21 --systematic").contains("systematic"));
    folder.fails("encode --code code.txt --crc crc11", "code.txt: the file states crc = crc6");
    folder.fails("encode --code code.txt --crc none", "states crc = crc6, not none");
    assert_eq!(folder.ok("inspect 8.txt --crc none"), folder.ok("inspect 8.txt"));
    folder.fails("decode --code code.txt --length 64", "leave out `--length`");
    folder.fails("inspect 8.txt --crc crc6", "leave no message");
    folder.fails("inspect 8.txt --length 6", "construct the code for that length");
}

#[test]
fn the_design_ebn0_counts_message_bits_over_transmitted_bits() {
    let folder = Folder::new();
    let design = |options| {
        let file =
            folder.prints(&format!("construct -n 512 -k 74 --length 400 --method ga {options}"));
        last_line(&file).to_owned()
    };
    // At 0 dB σ² is 1 / (2·rate), and the rate is 50 / 400.
    assert_eq!(design("--ebn0 0 --crc crc24a"), design("--sigma 2"));
    assert_ne!(design("--ebn0 0"), design("--sigma 2"));
}

#[test]
fn inspect_says_how_far_a_set_is_from_the_partial_order() {
    let folder = Folder::new();
    folder.ok("construct -n 16 -k 8 --method bec --erasure 0.5 -o good.txt");
    assert!(!folder.prints("inspect good.txt").contains("breaks"));
    // Of the paper's example, position 2 carries information and the better 4 does not.
    assert!(folder.prints("inspect 8.txt").contains("Frozen set  breaks 1 of the"));

    let spoilt = folder.polar("inspect good.txt --bit-reversed").output().unwrap();
    let warning = String::from_utf8(spoilt.stderr).unwrap();
    assert!(spoilt.status.success() && warning.starts_with("warning: good.txt: bit reversal"));
    assert!(warning.contains("`--codeword-order bit-reversed`"), "{warning}");
}
