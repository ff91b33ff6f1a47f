//! `lotwise cycle`: how much one rush can cost.

use std::io::Write;

use lotwise::advise::workshop::CycleQuestions;
use lotwise::read::{Inputs, Workshop};

use crate::args::{ExactArgs, MethodArg, PolicyArgs};
use crate::console::{print, working};

const EXAMPLES: &str = "\
A busy cycle runs from one moment when the shop empties to the next.

Examples:
  lotwise cycle --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 --policy 0,4
  lotwise cycle --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 --policy 0,4 \\
      --cdf-at 10,50 --quantiles 0.9,0.999 --lst-at 0.1 --json";

/// Show how much one busy cycle can cost: its mean, spread and percentiles
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Give the chance that a cycle costs at most each of these
    #[arg(long, value_name = "COSTS", value_delimiter = ',', value_parser = entry)]
    #[arg(allow_hyphen_values = true)]
    cdf_at: Vec<f64>,

    /// Give the cost that a cycle stays within with each of these chances, as in 0.9,0.999
    #[arg(long, value_name = "LEVELS", value_delimiter = ',', value_parser = entry)]
    #[arg(allow_hyphen_values = true)]
    quantiles: Vec<f64>,

    /// Give the Laplace-Stieltjes transform, the mean of exp(-s × cost), at each of these s
    #[arg(long, value_name = "VALUES", value_delimiter = ',', value_parser = entry)]
    #[arg(allow_hyphen_values = true)]
    lst_at: Vec<f64>,

    /// How to compute the mean. All give the same answer [default: g, with the variance]
    #[arg(long, value_enum)]
    method: Option<MethodArg>,

    #[command(flatten)]
    exact: ExactArgs,

    #[command(flatten)]
    policy: PolicyArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let (workshop, policy) = (Workshop::new(inputs)?, args.policy.required()?);
    let mut asked = CycleQuestions::default();
    (asked.cdf_at, asked.lst_at) = (args.cdf_at.clone(), args.lst_at.clone());
    (asked.quantiles, asked.has_percentiles) = (args.quantiles.clone(), !args.exact.json);
    (asked.method, asked.precision) = (args.method.map(Into::into), args.exact.precision());
    print(
        &working("Following the busy cycles", || workshop.cycle(&policy, &asked))?,
        args.exact.json,
        out,
    )
}

fn entry(text: &str) -> Result<f64, &'static str> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or("give finite numbers between commas, as in 0.5,0.95")
}
