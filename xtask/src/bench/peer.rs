//! Building and running the drivers of C++ peers.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use graph_core::Cost;

use crate::workspace;

/// A driver from `xtask/peers`. It reads 64-bit integers, and prints an objective and seconds.
pub(super) struct Peer {
    program: PathBuf,
}

impl Peer {
    /// Compiles `xtask/peers/NAME.cpp` against LEMON.
    pub(super) fn lemon(name: &str) -> Result<Self> {
        let folder = workspace::scratch("peers");
        std::fs::create_dir_all(&folder)?;
        let (sources, program) = (workspace::root().join("xtask/peers"), folder.join(name));
        let source = sources.join(format!("{name}.cpp"));
        let modified =
            |path: &PathBuf| path.metadata().and_then(|metadata| metadata.modified()).ok();
        if modified(&program) < modified(&source).max(modified(&sources.join("driver.h"))) {
            let compiler = std::env::var("CXX").unwrap_or_else(|_| "c++".into());
            let mut command = Command::new(&compiler);
            command
                .args(["-O3", "-DNDEBUG", "-std=c++14", "-w", "-o"])
                .args([&program, &source])
                .arg("-llemon");
            let status = command.status().with_context(|| format!("cannot run {compiler}"))?;
            ensure!(
                status.success(),
                "cannot build {name}; it needs LEMON (on Debian, liblemon-dev)"
            );
        }
        Ok(Self { program })
    }

    /// The peer's objective and solve time.
    pub(super) fn solve(
        &self,
        arguments: &[&str],
        input: impl IntoIterator<Item = i64>,
    ) -> Result<(Cost, f64)> {
        let mut child = Command::new(&self.program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let bytes: Vec<u8> = input.into_iter().flat_map(i64::to_ne_bytes).collect();
        child.stdin.take().context("the peer has no input")?.write_all(&bytes)?;
        let output = child.wait_with_output()?;
        ensure!(output.status.success(), "{} failed: {}", self.program.display(), output.status);
        let text = String::from_utf8(output.stdout)?;
        let (objective, seconds) =
            text.trim().split_once(' ').context("the peer gave no answer")?;
        Ok((objective.parse()?, seconds.parse()?))
    }
}
