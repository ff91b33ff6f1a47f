//! `lotwise evaluate`: what a policy costs.

use std::io::Write;

use lotwise::read::{Inputs, Workshop};

use crate::args::{ExactArgs, MethodArg, PolicyArgs};
use crate::console::{print, working};

const EXAMPLES: &str = "\
Examples:
  lotwise evaluate --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --policy 0,4,5,6,7,8,8,9,8,7,7,8
  lotwise evaluate --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --lead-time 2 --shortage-cost 5 --reorder-point 0 --order-size 5";

/// Price a policy exactly
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How to compute it. All give the same answer [default: sweep, or r with a lead time]
    #[arg(long, value_enum)]
    method: Option<MethodArg>,

    #[command(flatten)]
    exact: ExactArgs,

    #[command(flatten)]
    policy: PolicyArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let (workshop, policy) = (Workshop::new(inputs)?, args.policy.required()?);
    let (method, precision) = (args.method.map(Into::into), args.exact.precision());
    print(
        &working("Pricing", || workshop.evaluate(&policy, method, precision))?,
        args.exact.json,
        out,
    )
}
