//! `lotwise fit`: the rates from a log of jobs.

use std::io::Write;
use std::path::{Path, PathBuf};

use lotwise::read::Inputs;
use lotwise::read::fit::{Fit, FitOptions};
use lotwise::write::output::OutputFile;

use crate::console::output_name;
use crate::log_args::LogArgs;

const EXAMPLES: &str = "\
Examples:
  lotwise fit examples/orders.csv
  lotwise fit examples/orders.csv --time-unit week --order-cost 30 --holding-cost 1 -o shop.toml";

/// Estimate the arrival and service rates from a log of jobs
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Jobs made per time unit while busy, in place of an estimate; needed with arrivals alone
    #[arg(long, value_name = "RATE", allow_negative_numbers = true)]
    service_rate: Option<f64>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Write the rates to a scenario file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Cost of one order, to copy into the scenario file
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true)]
    order_cost: Option<f64>,

    /// Cost of holding one unit for one time unit, to copy into the scenario file
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true)]
    holding_cost: Option<f64>,

    #[command(flatten)]
    log: LogArgs,
}

/// Runs the command. Neither the log nor any of `inputs` is ever overwritten.
pub fn run(args: &Args, inputs: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let log = args.log.flags.read(&args.log.path)?;
    let mut options = FitOptions::default();
    options.service_rate = args.service_rate;
    // How the log was read is worth seeing even if it shows no rates.
    let fit = Fit::new(&log, &options).map_err(|cause| {
        lotwise::Error::Input(format!("{cause}\n\n{}", log.account().trim_end()))
    })?;
    if let Some(path) = &args.output {
        let (mut costs, name) = (Inputs::default(), args.log.path.file_name().unwrap_or_default());
        (costs.order_cost, costs.holding_cost) = (args.order_cost, args.holding_cost);
        let scenario = fit.to_scenario(&log, &name.to_string_lossy(), &costs);
        OutputFile::replace(path, &[inputs, &[&args.log.path]].concat(), &scenario)?;
    }
    if args.json {
        return Ok(writeln!(out, "{:#}", fit.to_json(&log))?);
    }
    write!(out, "{}", fit.to_text(&log))?;
    let wrote = |path: &PathBuf| writeln!(out, "\nWrote the scenario to {}", output_name(path));
    Ok(args.output.iter().try_for_each(wrote)?)
}

fn cost(text: &str) -> Result<f64, &'static str> {
    let cost = text.parse().ok().filter(|cost: &f64| cost.is_finite() && *cost >= 0.0);
    cost.ok_or("a cost is a number, 0 or more, such as 2.5")
}
