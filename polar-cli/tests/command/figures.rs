//! Plots and drawings.

use crate::support::Folder;
use resvg::{
    tiny_skia::Pixmap,
    usvg::roxmltree::{Document, Node},
};

/// The texts in a figure, which must be well-formed XML.
fn texts(folder: &Folder, name: &str) -> Vec<String> {
    let svg = folder.text(name);
    let document = Document::parse(&svg).unwrap();
    let nodes = document.descendants().filter(|node| node.has_tag_name("text"));
    let parts =
        nodes.map(|node| node.descendants().filter(Node::is_text).filter_map(|part| part.text()));
    parts.map(|parts| parts.collect::<String>().trim().into()).collect()
}

#[track_caller]
fn assert_shows(texts: &[String], expected: &[&str]) {
    assert!(expected.iter().all(|text| texts.iter().any(|other| other == text)), "{texts:?}");
}

#[test]
fn a_simulation_plots_both_rates_of_both_types() {
    let folder = Folder::new();
    folder.ok(
        "simulate --code 8.txt --ebn0 0:2:4 --llr f32,i8 --plot a.svg --plot a.png --title Title",
    );
    let expected =
        ["Title", "8, f32", "8, i8", "Frame error rate", "Bit error rate", "Eb/N0 (dB)", "10⁻¹"];
    assert_shows(&texts(&folder, "a.svg"), &expected);

    let image = Pixmap::decode_png(&folder.read("a.png")).unwrap();
    assert_eq!(image.width(), 7 * 300);
    let title_rows = &image.pixels()[..2100 * 80];
    assert!(title_rows.iter().any(|pixel| pixel.red() == 0), "the title is not drawn");
    for color in [(0, 114, 178), (213, 94, 0)] {
        assert!(
            image.pixels().iter().any(|pixel| (pixel.red(), pixel.green(), pixel.blue()) == color)
        );
    }
}

#[test]
fn each_decade_is_labelled_once() {
    let folder = Folder::new();
    folder.write("twice.txt", "1 0");
    for (points, decades) in [("0.3", &["10⁻¹", "10⁰"][..]), ("0.03,0.3", &["10⁻²", "10⁻¹", "10⁰"])]
    {
        folder.ok(&format!("simulate --code twice.txt --crossover {points} --plot p.svg"));
        let mut labels = texts(&folder, "p.svg");
        labels.retain(|text| text.starts_with("10"));
        assert_eq!(labels, decades.repeat(2));
    }
}

#[test]
fn saved_results_plot_together_with_chosen_labels() {
    let folder = Folder::new();
    folder.ok("simulate --code 8.txt --ebn0 0:2:4 --csv a.csv");
    folder.ok("simulate --code 8.txt --ebn0 1,30 --frames 500 --llr i8 --csv b.csv");
    folder.ok("simulate --code 8.txt --erasure 0 --frames 10 --csv c.csv");
    folder.ok("plot a.csv b.csv --label Float --label 8-bit --title Loss -o p.svg");
    assert_shows(&texts(&folder, "p.svg"), &["Float", "8-bit", "Loss"]);
    folder.ok("plot c.csv -o empty.svg");
    assert_shows(&texts(&folder, "empty.svg"), &["c", "Erasure probability"]);
    folder.fails("plot a.csv b.csv --label Float -o p.svg", "in this order: a; b");
    folder.fails("plot a.csv c.csv -o p.svg", "no common axis");
    folder.fails("plot a.csv -o p.pdf", "p.pdf: a figure's name must end in .svg or .png");
}

#[test]
#[cfg(unix)]
fn a_file_name_stays_text() {
    let folder = Folder::new();
    folder.ok("simulate --code 8.txt --ebn0 1 --csv <b>&amp;\"'\u{1b}.csv");
    folder.ok("plot <b>&amp;\"'\u{1b}.csv -o p.svg -o p.png");
    assert_shows(&texts(&folder, "p.svg"), &["<b>&amp;\"'\u{fffd}"]);
}

#[test]
fn the_tree_has_its_levels_its_kinds_and_a_branch_to_each_child() {
    let folder = Folder::new();
    folder.ok("inspect 8.txt --plot tree.svg");
    assert_eq!(
        texts(&folder, "tree.svg"),
        ["Length", "8", "4", "2", "Rate-0", "Rate-1", "SPC", "Rate-R"]
    );
    assert_eq!(folder.text("tree.svg").matches("stroke=\"#3C3C3C\"").count(), 4);
    folder.ok("inspect 8.txt --plot tree.svg --depth 1");
    assert_shows(&texts(&folder, "tree.svg"), &["Subtree not shown"]);
}

#[test]
fn a_plot_without_points_or_without_glyphs_warns() {
    let folder = Folder::new();
    for (options, warning) in [
        ("--ebn0 1 --plot t.png --title 码é极", "warning: t.png: the font lacks 极码,"),
        ("--ebn0 30 --frames 100 --plot e.svg", "warning: the plot has no points for 8,"),
        ("--ebn0 1,30 --frames 100 --plot t.svg --title 极化码", ""),
    ] {
        let run = folder.polar(&format!("simulate --code 8.txt {options}")).output().unwrap();
        let text = String::from_utf8(run.stderr).unwrap();
        assert!(run.status.success() && text.starts_with(warning), "{text}");
        assert_eq!(text.lines().count(), warning.lines().count(), "{text}");
    }
    assert_shows(&texts(&folder, "t.svg"), &["极化码"]);
}

#[test]
fn the_limit_is_drawn_once_for_each_size_where_there_is_one() {
    let folder = Folder::with_longer_code();
    let run = "simulate --code 64.txt --errors 20 --limit --plot a.svg";
    folder.ok(&format!("{run} --ebn0 0,2 --list 1,2 --csv a.csv"));
    folder.ok("simulate --code 8.txt --esn0 0 --csv b.csv");
    folder.ok("plot a.csv b.csv --limit -o b.svg");
    let limits = |name| texts(&folder, name).into_iter().filter(|text| text.starts_with("Normal"));
    assert!(limits("a.svg").eq(["Normal approximation, 35 bits in 64"]));
    assert_eq!(limits("b.svg").count(), 2);
    // The sample in the legend has three dashes.
    assert!(folder.text("a.svg").matches("#5A5A5A").count() > 10);
    folder.fails(&format!("{run} --erasure 0.3"), "BPSK or QPSK over Gaussian noise");
}
