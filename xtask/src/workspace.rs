//! Where things are in the checkout.

use std::path::{Path, PathBuf};

/// The top of the checkout.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Where results go: the committed folder, or the git-ignored one of quick runs.
pub(crate) fn results(full: bool) -> PathBuf {
    root().join(if full { "results" } else { "results/quick" })
}

/// Where `instances --public` puts the public sets, and `reproduce` looks for them.
pub(crate) fn public_sets() -> PathBuf {
    root().join("instances/public")
}

/// A folder for what can be made again.
pub(crate) fn scratch(name: &str) -> PathBuf {
    root().join("target/xtask").join(name)
}

/// Writes a file whole or not at all, and makes its folder.
pub(crate) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
    use anyhow::Context;
    let attempt = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let partial = path.with_extension(format!("{}.partial", std::process::id()));
        std::fs::write(&partial, bytes)?;
        std::fs::rename(&partial, path)
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}
