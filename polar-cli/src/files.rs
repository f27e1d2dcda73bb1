//! Opening inputs, and writing outputs so that a failed run destroys nothing.

use anyhow::{Context, Result, anyhow, ensure};
use same_file::Handle;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// The path that stands for standard input or output.
pub const STANDARD: &str = "-";

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == STANDARD
}

/// What messages call an input.
pub fn input_name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

/// Opens a file or standard input, unbuffered.
pub fn open(path: &Path) -> io::Result<File> {
    if is_standard(path) { Handle::stdin()?.as_file().try_clone() } else { File::open(path) }
}

pub fn is_regular(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file())
}

/// Whether what is written to `file` can be written over later. A seek that succeeds proves nothing:
/// it does so on a file opened with `>>`, and on Windows on a pipe.
pub fn can_rewrite(mut file: &File) -> io::Result<bool> {
    if !is_regular(file) {
        // As `/dev/null` is.
        return Ok(cfg!(unix) && !file.is_terminal() && file.rewind().is_ok());
    }
    if file.metadata()?.len() > 0 {
        return Ok(false);
    }
    for _ in 0..2 {
        file.write_all(&[0])?;
        file.rewind()?;
    }
    let is_rewritten = file.metadata()?.len() == 1;
    file.set_len(0)?;
    Ok(is_rewritten)
}

/// Identifies a regular file. Anything else is left unopened, as opening a FIFO would block.
fn identity(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    if is_standard(path) {
        standard().ok().filter(|handle| is_regular(handle.as_file()))
    } else {
        path.is_file().then(|| Handle::from_path(path).ok())?
    }
}

/// A place to write to, known not to be one of the inputs.
pub struct Destination {
    path: PathBuf,
}

impl Destination {
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let this = Self { path: path.into() };
        ensure!(is_standard(path) || !path.is_dir(), "{}: this is a folder", this.name());
        let output = identity(path, Handle::stdout);
        for input in inputs {
            let same = if output.is_some() {
                output == identity(input, Handle::stdin)
            } else {
                let absolute = |path| std::path::absolute(path).ok();
                !is_standard(path) && !path.exists() && absolute(path) == absolute(input)
            };
            ensure!(!same, "{}: the output is also an input; choose another", this.name());
        }
        Ok(this)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        if is_standard(&self.path) { "standard output".into() } else { input_name(&self.path) }
    }

    /// Whether it is a pipe, a device or standard output, which cannot be replaced.
    pub fn is_stream(&self) -> bool {
        self.is_standard_output() || self.path.exists() && !self.path.is_file()
    }

    pub fn is_standard_output(&self) -> bool {
        let identify = |path: &Path| identity(path, Handle::stdout);
        is_standard(&self.path)
            || identify(&self.path).is_some_and(|file| Some(file) == identify(STANDARD.as_ref()))
    }

    /// Fails now if a file could not be written later.
    pub fn check_writable(&self) -> Result<()> {
        if self.is_stream() {
            return Ok(());
        }
        self.stand_in().map(drop).with_context(|| self.name())
    }

    /// Writes all of the contents, or leaves the file as it was.
    pub fn replace(&self, contents: &[u8]) -> Result<()> {
        let write = || {
            if self.is_stream() {
                return self.open_stream()?.write_all(contents);
            }
            let (mut file, stand_in) = self.stand_in()?;
            file.write_all(contents)?;
            file.sync_all()?;
            Ok(stand_in.persist(self.target())?)
        };
        write().with_context(|| self.name())
    }

    /// Starts a gradual write. A new file grows in place, where others can follow it.
    pub fn begin(self) -> Result<(File, Unfinished)> {
        let opened = if self.is_stream() {
            self.open_stream().map(|file| (file, Landing::Stream))
        } else if self.path.exists() {
            self.stand_in().map(|(file, path)| (file, Landing::StandIn(path)))
        } else {
            File::create(&self.path).map(|file| (file, Landing::NewFile))
        };
        let (file, landing) = opened.with_context(|| self.name())?;
        Ok((file, Unfinished { destination: self, landing }))
    }

    fn open_stream(&self) -> io::Result<File> {
        if self.is_standard_output() {
            Handle::stdout()?.as_file().try_clone()
        } else {
            File::options().write(true).open(&self.path)
        }
    }

    /// The file behind any symbolic links, which are kept.
    fn target(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }

    /// A new file beside the target, to be renamed over it.
    fn stand_in(&self) -> io::Result<(File, TempPath)> {
        let target = self.target();
        let permissions = match File::options().write(true).open(&target) {
            Ok(existing) => Some(existing.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut prefix = OsString::from(target.file_name().unwrap_or_default());
        prefix.push(".");
        let (file, path) = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(".partial")
            .make_in(target.parent().unwrap_or(&target), |path| File::create_new(path))?
            .into_parts();
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok((file, path))
    }
}

enum Landing {
    Stream,
    NewFile,
    StandIn(TempPath),
}

/// A gradual write that has yet to succeed or fail.
pub struct Unfinished {
    destination: Destination,
    landing: Landing,
}

impl Unfinished {
    pub fn commit(self) -> Result<()> {
        if let Landing::StandIn(path) = self.landing {
            let renamed = path.persist(self.destination.target()).map_err(io::Error::from);
            renamed.with_context(|| self.destination.name())?;
        }
        Ok(())
    }

    /// Keeps both the `frames` written before `error` and any older file, and says where they are.
    pub fn abandon(self, error: anyhow::Error, frames: u64) -> anyhow::Error {
        let name = self.destination.name();
        match self.landing {
            Landing::NewFile if frames == 0 => {
                // The first error matters more than an empty file left behind.
                let _ = fs::remove_file(self.destination.target());
                error
            }
            Landing::StandIn(path) if frames > 0 => match path.keep() {
                Ok(kept) => anyhow!(
                    "{error:#} ({name} is unchanged; the frames before are in {})",
                    kept.display()
                ),
                Err(_) => error,
            },
            _ => error,
        }
    }
}
