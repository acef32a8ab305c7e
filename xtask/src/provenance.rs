//! What a result was measured with.

use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::workspace;

/// The command, code and machine behind a result.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Provenance {
    pub(crate) command: String,
    pub(crate) commit: String,
    pub(crate) hardware: String,
}

impl Provenance {
    /// `crates` are those that the result depends on: it says so if they have uncommitted changes.
    pub(crate) fn new(command: String, crates: &[&str]) -> Self {
        Self { command, commit: commit(crates), hardware: hardware() }
    }
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output =
        Command::new(program).args(arguments).current_dir(workspace::root()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn commit(crates: &[&str]) -> String {
    let Some(commit) = output("git", &["rev-parse", "--short=10", "HEAD"]) else {
        return "unknown".into();
    };
    let folders: Vec<String> = crates.iter().map(|name| format!("crates/{name}/src")).collect();
    let mut arguments = vec!["status", "--porcelain", "--"];
    arguments.extend(folders.iter().map(String::as_str));
    let changes = output("git", &arguments);
    if changes.is_some_and(|changes| changes.is_empty()) {
        commit
    } else {
        format!("{commit}, with uncommitted changes")
    }
}

fn hardware() -> String {
    let processor = proc_field("/proc/cpuinfo", "model name")
        .or_else(|| output("sysctl", &["-n", "machdep.cpu.brand_string"]))
        .or_else(|| std::env::var("PROCESSOR_IDENTIFIER").ok())
        .unwrap_or_else(|| "unknown processor".into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{processor}, {cores} cores, {} {}", std::env::consts::OS, std::env::consts::ARCH)
}

fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let line = text.lines().find(|line| line.starts_with(key))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

/// The most memory that the process has held, where the system tells.
pub(crate) fn peak_kilobytes() -> Option<u64> {
    proc_field("/proc/self/status", "VmHWM")?.trim_end_matches(" kB").parse().ok()
}

/// Runs `work`, and returns the most memory that the process held meanwhile in MB, where the
/// system tells.
pub(crate) fn with_peak_memory<T>(work: impl FnOnce() -> T) -> (T, Option<u64>) {
    // Writing 5 here resets the high-water mark.
    let was_reset = std::fs::write("/proc/self/clear_refs", "5").is_ok();
    let value = work();
    (value, peak_kilobytes().filter(|_| was_reset).map(|kilobytes| kilobytes / 1024))
}
