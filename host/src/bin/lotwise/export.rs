//! `lotwise export`: a policy as source code.

use std::io::Write;
use std::path::{Path, PathBuf};

use lotwise::read::Saved;
use lotwise::write::Language;
use lotwise::write::output::OutputFile;

use crate::args::PolicyArgs;

const EXAMPLES: &str = "\
Examples:
  lotwise export --policy 0,4,5,6,7,8 --format rust
  lotwise export --reorder-point 2 --order-size 9 --format c --name bolts";

/// Write a policy or a saved rule as a Rust const or a C header
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The language [default: c for an output that ends in .h, otherwise rust]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// What to call the policy in the code
    #[arg(long, default_value = "policy")]
    name: String,

    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    policy: PolicyArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Rust,
    C,
}

pub fn run(args: &Args, inputs: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let is_header = args.output.as_deref().and_then(Path::extension).is_some_and(|end| end == "h");
    let language = match (args.format, is_header) {
        (Some(Format::C), _) | (None, true) => Language::C,
        (Some(Format::Rust), _) | (None, false) => Language::Rust,
    };
    let source = match args.policy.policy_file.as_deref().map(Saved::read).transpose()? {
        Some(Saved::Rule(rule)) => rule.to_source(language, &args.name)?,
        Some(Saved::Policy(policy)) => policy.to_source(language, &args.name)?,
        _ => args.policy.required()?.to_source(language, &args.name)?,
    };
    match &args.output {
        Some(path) => OutputFile::replace(path, &args.policy.with_file(inputs), &source)?,
        None => out.write_all(source.as_bytes())?,
    }
    Ok(())
}
