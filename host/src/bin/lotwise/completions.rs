//! `lotwise completions`: a script that completes commands and flags in a shell.

use std::io::Write;

use clap_complete::Shell;

const EXAMPLES: &str = "\
Example:
  lotwise completions bash > ~/.local/share/bash-completion/completions/lotwise";

/// Print a script that completes commands and flags in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command, out: &mut dyn Write) -> anyhow::Result<()> {
    // The generator panics if a write fails, as it does on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "lotwise", &mut script);
    Ok(out.write_all(&script)?)
}
