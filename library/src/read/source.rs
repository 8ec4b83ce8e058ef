//! Remembers where a problem came from, so that no output replaces it.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{check_size, is_standard_input};

/// A file or a stream that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// A regular file.
    File(PathBuf),
    /// A pipe does not tell which file feeds it, so its content stands for that file.
    Stream {
        /// How many bytes came.
        length: u64,
        /// Their hash.
        hash: u64,
    },
}

impl Source {
    /// Whether `path` is this source, by any name.
    pub fn is_at(&self, path: &Path) -> bool {
        match self {
            Self::File(file) => is_same_file(file, path),
            Self::Stream { length, .. } => {
                let has_same_content = || -> Result<bool> {
                    let mut other = Opened::stream(Box::new(File::open(path)?), *length as usize);
                    io::copy(&mut other, &mut io::sink())?;
                    Ok(other.source() == *self)
                };
                fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() == *length)
                    && has_same_content().unwrap_or(false)
            }
        }
    }
}

#[cfg(unix)]
fn is_same_file(one: &Path, other: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|it| (it.dev(), it.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

#[cfg(not(unix))]
fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// A source while it is read. It fails once more bytes come than are allowed.
pub struct Opened {
    bytes: Box<dyn Read>,
    /// The path and size of a regular file.
    file: Option<(PathBuf, u64)>,
    hasher: DefaultHasher,
    length: u64,
    most: usize,
}

impl Opened {
    /// Opens a file, or standard input (`-`), of at `most` that many bytes.
    pub fn new(path: &Path, most: usize) -> Result<Self> {
        if is_standard_input(path) {
            return Ok(Self::stream(Box::new(io::stdin()), most));
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        check_size(metadata.len(), most)?;
        let regular = metadata.is_file().then(|| (path.into(), metadata.len()));
        Ok(Self { file: regular, ..Self::stream(Box::new(file), most) })
    }

    fn stream(bytes: Box<dyn Read>, most: usize) -> Self {
        Self { bytes, file: None, hasher: DefaultHasher::new(), length: 0, most }
    }

    pub fn read_all(&mut self) -> Result<Vec<u8>> {
        let size = self.file.as_ref().map_or(0, |&(_, size)| size);
        let mut bytes = Vec::with_capacity(size as usize + 1);
        self.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// What has been read.
    pub fn source(&self) -> Source {
        match &self.file {
            Some((path, _)) => Source::File(path.clone()),
            None => Source::Stream { length: self.length, hash: self.hasher.finish() },
        }
    }
}

impl Read for Opened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.length += length as u64;
        check_size(self.length, self.most).map_err(io::Error::other)?;
        if self.file.is_none() {
            self.hasher.write(&buffer[..length]);
        }
        Ok(length)
    }
}
