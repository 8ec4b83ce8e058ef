//! Writes a file so that a reader sees the old content or the new, and never a part.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::read::Source;

/// A file that is known to be writable, so that no search runs in vain.
pub struct Destination {
    shown: String,
    /// With links resolved, so that a link stays a link.
    path: PathBuf,
}

impl Destination {
    /// Checks that `path` can be written, and is none of the files in `keep`.
    pub fn new(path: &Path, keep: &[&Path]) -> Result<Self> {
        let this = Self { shown: path.display().to_string(), path: resolve(path) };
        let check = || {
            ensure!(
                !keep.iter().any(|kept| resolve(kept) == this.path),
                "this command needs that file"
            );
            match fs::metadata(&this.path) {
                Ok(existing) if existing.is_dir() => bail!("it is a folder"),
                Ok(existing) if existing.permissions().readonly() => bail!("it is read-only"),
                Ok(existing) if !existing.is_file() => Ok(()),
                Err(error) if error.kind() != ErrorKind::NotFound => Err(error.into()),
                _ => this.temporary().map(drop),
            }
        };
        check().with_context(|| format!("cannot write {}", this.shown))?;
        Ok(this)
    }

    /// Refuses a file that the problem was read from.
    pub fn check_spares(&self, sources: &[Source]) -> Result<()> {
        let is_source = sources.iter().any(|source| source.is_at(&self.path));
        ensure!(!is_source, "cannot write {}: the problem was read from that file", self.shown);
        Ok(())
    }

    /// Whether the file holds anything but a result without a plan.
    pub fn may_hold_plan(&self) -> bool {
        let is_planless = |result: serde_json::Value| {
            ["plan", "assignment"].iter().all(|key| result.get(key).is_some_and(|it| it.is_null()))
        };
        let result = || serde_json::from_slice(&fs::read(&self.path).ok()?).ok();
        fs::metadata(&self.path).is_ok_and(|it| it.is_file() && it.len() > 0)
            && !result().is_some_and(is_planless)
    }

    /// Whether it is a pipe or a device, which is written to and cannot be replaced.
    pub fn is_stream(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|existing| !existing.is_file())
    }

    /// Replaces the file's content.
    pub fn write(&self, content: impl AsRef<[u8]>) -> Result<()> {
        self.replace(content.as_ref()).with_context(|| format!("cannot write {}", self.shown))
    }

    fn replace(&self, content: &[u8]) -> Result<()> {
        if self.is_stream() {
            return Ok(fs::write(&self.path, content)?);
        }
        let mut temporary = self.temporary()?;
        temporary.write_all(content)?;
        if let Ok(existing) = fs::metadata(&self.path) {
            #[cfg(unix)]
            if give_owner(temporary.as_file(), &existing).is_err() {
                // Another user's file stays theirs only in place. The copy has shown that there is room.
                drop(temporary);
                return Ok(fs::write(&self.path, content)?);
            }
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        temporary.as_file().sync_all()?;
        temporary.persist(&self.path).map_err(|failure| failure.error)?;
        Ok(())
    }

    fn temporary(&self) -> Result<NamedTempFile> {
        let folder = folder_of(&self.path);
        ensure!(folder.is_dir(), "there is no folder {}", folder.display());
        // Opened like any new file, so that it gets the usual permissions.
        Ok(tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?)
    }
}

#[cfg(unix)]
fn give_owner(file: &fs::File, of: &fs::Metadata) -> std::io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, Some(of.uid()), Some(of.gid()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Follows links, also to a file that does not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let is_missing = fs::metadata(path).is_err_and(|error| error.kind() == ErrorKind::NotFound);
    if is_missing && let Ok(target) = fs::read_link(path) {
        return resolve(&folder_of(path).join(target));
    }
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}
