//! `instances`: writes the generated instances behind the tables.

use std::path::PathBuf;

use anyhow::Result;

use crate::tables::PAPERS;
use crate::workspace;

pub(crate) fn run(out: Option<PathBuf>) -> Result<()> {
    let out = out.unwrap_or_else(|| workspace::root().join("instances/generated"));
    for paper in PAPERS {
        let (folder, files) = (out.join(paper.name), (paper.instances)()?);
        for (name, bytes) in &files {
            workspace::write(&folder.join(name), bytes)?;
        }
        println!("{} instances in {}", files.len(), folder.display());
    }
    Ok(())
}
