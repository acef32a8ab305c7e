//! Finished runs, kept so that tables can share them and an interrupted campaign can resume.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::workspace;

/// A folder with one file per finished run. Several processes may share it.
pub(crate) struct Journal {
    folder: PathBuf,
}

impl Journal {
    pub(crate) fn in_folder(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// The journal of today's source of these crates. Any change to them starts a new one.
    pub(crate) fn of_crates(crates: &[&str]) -> Result<Self> {
        Ok(Self::in_folder(workspace::scratch("journal").join(fingerprint(crates)?)))
    }

    /// The recorded outcome of the run named `key`, or else that of `run`, which is then recorded.
    /// If another process is making the same run, this waits for its outcome.
    pub(crate) fn recall<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        run: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.folder.join(key.replace(['/', '\\', ':', ' '], "_") + ".json");
        // The system frees the lock when its holder dies, so a killed run blocks nobody.
        let lock = std::fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(path.with_extension("lock")))
            .with_context(|| format!("cannot write in {}", self.folder.display()))?;
        let mut lock = fd_lock::RwLock::new(lock);
        let _held = lock.write().with_context(|| format!("cannot lock {}", path.display()))?;
        if let Some(outcome) =
            std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok())
        {
            return Ok(outcome);
        }
        let outcome = run()?;
        workspace::write(&path, serde_json::to_vec(&outcome)?)?;
        Ok(outcome)
    }
}

/// Tells one state of these crates' source from another.
pub(crate) fn fingerprint(crates: &[&str]) -> Result<String> {
    let mut hasher = DefaultHasher::new();
    for name in crates {
        hash_sources(&workspace::root().join("crates").join(name).join("src"), &mut hasher)?;
    }
    Ok(format!("{:016x}", hasher.finish()))
}

fn hash_sources(path: &Path, hasher: &mut DefaultHasher) -> Result<()> {
    if path.is_file() {
        std::fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let mut entries =
        std::fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| hash_sources(entry, hasher))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_run_is_not_repeated_and_a_failed_one_is() {
        let folder = tempfile::tempdir().unwrap();
        let journal = Journal::in_folder(folder.path().into());
        assert!(journal.recall::<u8>("a/b", || anyhow::bail!("killed")).is_err());
        assert_eq!(journal.recall("a/b", || Ok(1)).unwrap(), 1);
        assert_eq!(journal.recall("a/b", || Ok(2)).unwrap(), 1);
    }

    #[test]
    fn a_run_in_progress_is_waited_for() {
        let folder = tempfile::tempdir().unwrap();
        let journal = Journal::in_folder(folder.path().into());
        std::thread::scope(|scope| {
            let mut latecomer = None;
            let first = journal.recall("a", || {
                latecomer = Some(scope.spawn(|| journal.recall("a", || Ok(2))));
                Ok(1)
            });
            assert_eq!((first.unwrap(), latecomer.unwrap().join().unwrap().unwrap()), (1, 1));
        });
    }
}
