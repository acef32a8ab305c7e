//! `runner completions`

use anyhow::Result;
use clap_complete::Shell;

use crate::{Exit, console};

const EXAMPLES: &str = "\
Examples:
  runner completions bash > ~/.local/share/bash-completion/completions/runner
  runner completions zsh > ~/.zfunc/_runner
  runner completions fish > ~/.config/fish/completions/runner.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub(crate) fn run(args: &Args, mut interface: clap::Command) -> Result<Exit> {
    // Into memory, since the generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut interface, "runner", &mut script);
    console::print(|out| out.write_all(&script))?;
    Ok(Exit::Answer)
}
