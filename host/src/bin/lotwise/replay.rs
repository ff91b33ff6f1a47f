//! `lotwise replay`: what rules would have cost on a log's actual events.

use std::io::Write;

use lotwise::advise::replay::Replay;
use lotwise::read::Inputs;

use crate::args::PolicyArgs;
use crate::console::working;
use crate::log_args::LogArgs;

const EXAMPLES: &str = "\
Examples:
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --policy 0,10
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --lead-time 10 \\
      --current-min 3 --current-max 12";

/// Show what the advice and your own rule would have cost on a log of jobs
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Seed of the drawn production times and lead times
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    policy: PolicyArgs,

    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let (policy, log) = (args.policy.optional()?, args.log.flags.read(&args.log.path)?);
    let replay = working("Replaying", || Replay::of(&log, inputs, policy.as_ref(), args.seed))?;
    let text =
        if args.json { format!("{:#}\n", replay.to_json(&log)) } else { replay.to_text(&log) };
    Ok(out.write_all(text.as_bytes())?)
}
