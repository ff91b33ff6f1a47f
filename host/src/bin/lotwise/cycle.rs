//! `lotwise cycle`.

use std::io::Write;
use std::path::Path;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_: &Args, _: &[&Path], _: &mut dyn Write) -> anyhow::Result<()> {
    anyhow::bail!("this command is not built yet")
}
