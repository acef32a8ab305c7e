//! A few files of one commit, without the rest of the repository.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::workspace;

pub(super) struct Snapshot {
    folder: TempDir,
    commit: String,
}

impl Snapshot {
    /// Fetches the commit's list of files, and none of their content if the server allows.
    pub(super) fn fetch(url: &str, commit: &str) -> Result<Self> {
        let snapshot = Self { folder: tempfile::tempdir()?, commit: commit.to_owned() };
        let folder = snapshot.folder.path();
        git(folder, &["init", "--quiet"])?;
        git(folder, &["remote", "add", "--", "origin", url])?;
        git(
            folder,
            &["fetch", "--quiet", "--depth=1", "--filter=blob:none", "--", "origin", commit],
        )
        .with_context(|| format!("cannot fetch from {url}; are you offline?"))?;
        Ok(snapshot)
    }

    /// The names in one of its folders.
    pub(super) fn names(&self, folder: &str) -> Result<Vec<String>> {
        let tree = format!("{}:{folder}", self.commit);
        let list = git(self.folder.path(), &["ls-tree", "-z", "--name-only", &tree])?;
        Ok(list.split_terminator('\0').map(Into::into).collect())
    }

    /// Gets these files in one request, and says under which folder they are.
    pub(super) fn check_out(&self, paths: &[String]) -> Result<PathBuf> {
        let folder = self.folder.path();
        let patterns: String = paths.iter().map(|path| format!("/{path}\n")).collect();
        workspace::write(&folder.join(".git/info/sparse-checkout"), patterns)?;
        // Byte for byte, whatever the user's or the repository's rules for line ends.
        workspace::write(&folder.join(".git/info/attributes"), "* -text -filter -ident\n")?;
        let settings = ["-c", "core.sparseCheckout=true", "-c", "core.sparseCheckoutCone=false"];
        let read = ["-c", "core.symlinks=false", "read-tree", "-mu", &self.commit];
        git(folder, &[&settings[..], &read].concat())?;
        Ok(folder.to_owned())
    }
}

pub(super) fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new("git");
    // Neither a stalled transfer nor a request for a password may wait for ever.
    command.args(["-c", "http.lowSpeedLimit=100", "-c", "http.lowSpeedTime=60"]);
    command.env("GIT_TERMINAL_PROMPT", "0").stdin(Stdio::null());
    // Under a hook, these would point git at the user's own repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    let output = command.args(arguments).current_dir(folder).output().context("cannot run git")?;
    let said = String::from_utf8_lossy(&output.stderr);
    let cause = said.lines().find(|line| line.starts_with("fatal:")).unwrap_or(said.trim());
    ensure!(output.status.success(), "git says {cause:?}");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
