//! Files that are written whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

/// A path that was found to be writable, before the work that fills it.
#[derive(Clone, Debug)]
pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    /// Checks that a file can be written at `path`, and leaves nothing behind.
    pub fn new(path: &Path) -> Result<Self, Error> {
        // A link is followed, not replaced.
        let target = if path.is_symlink() { path.canonicalize().ok() } else { None };
        let output = Self { path: target.unwrap_or_else(|| path.to_owned()) };
        match output.path.metadata() {
            Ok(old) if !old.is_file() => Err(output.error("it is not a regular file")),
            Ok(old) if old.permissions().readonly() => Err(output.error("it is read-only")),
            _ => output.scratch().map(drop).map_err(|cause| output.error(cause.kind())),
        }?;
        Ok(output)
    }

    /// Writes beside the path, then renames. On failure an older file is left as it was.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let attempt = || {
            let mut writer = BufWriter::new(self.scratch()?);
            fill(&mut writer)?;
            let scratch = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
            if let Ok(old) = self.path.metadata() {
                scratch.as_file().set_permissions(old.permissions())?;
            }
            scratch.as_file().sync_all()?;
            scratch.persist(&self.path).map(drop).map_err(|fault| fault.error)
        };
        attempt().map_err(|cause| self.error(cause))
    }

    fn scratch(&self) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opened by hand, so that the file gets the user's usual permissions.
        let create = |path: &Path| std::fs::File::create_new(path);
        tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)
    }

    fn error(&self, cause: impl ToString) -> Error {
        let cause = match self.path.parent() {
            Some(folder) if !folder.as_os_str().is_empty() && !folder.is_dir() => {
                "its folder does not exist".to_owned()
            }
            _ => cause.to_string(),
        };
        Error::new(&self.path.display().to_string(), None, format!("cannot be written: {cause}"))
    }
}
