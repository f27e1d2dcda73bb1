//! The formats of frame files, and the names that stand for them.

use std::path::Path;

/// How frames are stored. An input that is a `.npz`, `.mat` or `.sigmf` is known by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// No header: little-endian numbers, and one byte for a bit
    Raw,
    /// One frame a line, or one value a line
    Text,
    /// Text, written with commas
    Csv,
    /// Text, written with tabs
    Tsv,
    /// A numpy array with one frame a row
    Npy,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Self {
        match extension(path).as_str() {
            "npy" => Self::Npy,
            "txt" => Self::Text,
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            _ => Self::Raw,
        }
    }

    pub fn is_text(self) -> bool {
        !matches!(self, Self::Raw | Self::Npy)
    }

    /// Whether the name is that of a kind of file that is never written.
    pub fn is_foreign(path: &Path) -> bool {
        const EXTENSIONS: &str = "7z arrow bz2 feather gz h5 hdf hdf5 json mat npz ods parquet \
            pdf pickle pkl png pt sigmf sigmf-meta svg tar wav xls xlsx xml xz zip zst";
        let extension = extension(path);
        EXTENSIONS.split(' ').any(|foreign| foreign == extension)
    }

    /// Whether the name promises something else than this format, with values of the type that
    /// `.npy` calls `descr`.
    pub fn belies(self, path: &Path, descr: &str) -> bool {
        match extension(path).as_str() {
            "f32" => self != Self::Raw || !matches!(descr, "<f4" | "<c8"),
            "i8" | "u8" => self != Self::Raw || descr != "|u1",
            "cf32" | "fc32" | "cfile" => self != Self::Raw || descr != "<c8",
            "f16" | "f64" | "i16" | "i32" => true,
            _ => match Self::of(path) {
                Self::Raw => Self::is_foreign(path),
                Self::Npy => self != Self::Npy,
                _ => !self.is_text(),
            },
        }
    }
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
