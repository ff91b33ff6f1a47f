//! Scenario files, which give flags in TOML.

use std::path::PathBuf;

use clap::Parser;

/// Parses the command line, and returns it with the scenario files that were read.
pub fn parse<C: Parser>() -> anyhow::Result<(C, Vec<PathBuf>)> {
    Ok((C::parse(), Vec::new()))
}
