//! `lotwise optimize`: the best policy.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lotwise::read::{Inputs, Workshop};
use lotwise::write::output::OutputFile;

use crate::args::ExactArgs;
use crate::console::{print, progress_bar};

const EXAMPLES: &str = "\
Examples:
  lotwise optimize --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1
  lotwise optimize --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --lead-time 2 --shortage-cost 5 --output policy.json";

/// Find the best policy, with a bound on how close it is
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    exact: ExactArgs,

    /// Save the policy, for --policy-file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, inputs: &Inputs, files: &[&Path], out: &mut dyn Write) -> Result<()> {
    let workshop = Workshop::new(inputs)?;
    // A bad destination shows before the search, not after it.
    let file = args.output.as_deref().map(|path| OutputFile::create(path, files)).transpose()?;
    let bar = progress_bar(crate::has_lead_time(inputs).then_some(1000), "Optimising");
    let best = workshop.optimize(args.exact.precision(), &mut move |share| {
        bar.set_position((1e3 * share) as u64)
    })?;
    if let Some(mut file) = file {
        file.write_all(best.policy.to_json().as_bytes())?;
        file.commit()?;
    }
    print(&best, args.exact.json, out)?;
    if let (Some(path), false) = (&args.output, args.exact.json) {
        writeln!(out, "Saved the policy in {}.", path.display())?;
    }
    Ok(())
}
