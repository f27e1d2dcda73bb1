//! Running the binary.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

/// A folder with the paper's (8, 5) code in `8.txt`.
pub struct Folder(tempfile::TempDir);

/// A row of results, by column.
pub type Row = BTreeMap<String, String>;

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("8.txt", "1 1 0 0 1 0 0 0\n");
        folder
    }

    /// Adds the (64, 35) code of the 5G sequence in `64.txt`.
    pub fn with_longer_code() -> Self {
        let folder = Self::new();
        folder.ok("construct -n 64 -k 35 --method 5g -o 64.txt");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `polar` with these arguments, which are split at spaces.
    pub fn polar(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polar"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The standard output of a run that succeeds.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Vec<u8> {
        let output = self.polar(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        output.stdout
    }

    #[track_caller]
    pub fn prints(&self, arguments: &str) -> String {
        String::from_utf8(self.ok(arguments)).unwrap()
    }

    /// The standard output and standard error of a run that succeeds.
    #[track_caller]
    pub fn says(&self, arguments: &str) -> (Vec<u8>, String) {
        let output = self.polar(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        (output.stdout, String::from_utf8(output.stderr).unwrap())
    }

    /// The standard output of a run that fails with one line that holds `message`.
    #[track_caller]
    pub fn fails(&self, arguments: &str, message: &str) -> Vec<u8> {
        assert_fails(self.polar(arguments).output().unwrap(), message)
    }

    /// Reads results as the plainest of CSV readers would.
    pub fn rows(&self, name: &str) -> Vec<Row> {
        let text = self.text(name);
        let mut lines = text.lines().map(|line| line.split(',').map(String::from));
        let header = lines.next().unwrap();
        lines.map(|line| header.clone().zip(line).collect()).collect()
    }

    /// The results of `polar simulate`, without the column that depends on the clock.
    #[track_caller]
    pub fn simulate(&self, arguments: &str) -> Vec<Row> {
        self.ok(&format!("simulate --csv results.csv {arguments}"));
        let mut rows = self.rows("results.csv");
        for row in &mut rows {
            row.remove("seconds");
        }
        rows
    }
}

#[track_caller]
pub fn assert_fails(output: Output, message: &str) -> Vec<u8> {
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(matches!(output.status.code(), Some(1 | 2)), "{:?}: {error}", output.status);
    assert!(error.contains(message) && error.lines().count() == 1, "{error}");
    output.stdout
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// Polls, and turns a hang into a failure.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_done() {
        assert!(began.elapsed() < Duration::from_mins(2), "gave up waiting");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn raw(llrs: &[f32]) -> Vec<u8> {
    llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()
}
