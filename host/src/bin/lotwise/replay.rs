//! `lotwise replay`: what policies would have cost on a log's actual events.

use std::io::Write;

use lotwise::advise::replay::{Replay, ReplayOptions};
use lotwise::read::Inputs;

use crate::args::PolicyArgs;
use crate::console::progress_bar;
use crate::log_args::LogArgs;

const EXAMPLES: &str = "\
Examples:
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --policy 0,10";

/// Show what policies would have cost on the events in a log of jobs
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Cost of placing one order, whatever its size
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    order_cost: f64,

    /// Cost of holding one unit for one time unit
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    holding_cost: f64,

    /// Arrival rate to plan for [default: fitted to the log]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    arrival_rate: Option<f64>,

    /// Service rate to plan for; with arrivals alone, production times are drawn at it
    /// [default: fitted to the log]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    service_rate: Option<f64>,

    /// Seed of the drawn production times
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
    let mut options = ReplayOptions::new(args.order_cost, args.holding_cost);
    options.policy = args.policy.optional()?.map(|policy| policy.to_list()).transpose()?;
    options.rules = inputs.rules()?;
    (options.arrival_rate, options.service_rate) = (args.arrival_rate, args.service_rate);
    options.seed = args.seed;
    let spinner = progress_bar(None, "Replaying");
    let log = args.log.read()?;
    let replay = Replay::new(&log, &options)?;
    drop(spinner);
    let text =
        if args.json { format!("{:#}\n", replay.to_json(&log)) } else { replay.to_text(&log) };
    Ok(out.write_all(text.as_bytes())?)
}
