//! `lotwise check`: all three methods on one input.

use std::io::Write;

use lotwise::read::{Inputs, Workshop};

use crate::Failed;
use crate::args::{ExactArgs, PolicyArgs};
use crate::console::{print, working};

const EXAMPLES: &str = "\
Examples:
  lotwise check examples/paper.toml
  lotwise check --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --policy 0,4,5,6,7,8,8,9,8,7,7,8";

/// Price a policy by He and Jewkes' two algorithms and the sweep, and fail if they disagree
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    exact: ExactArgs,

    #[command(flatten)]
    policy: PolicyArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let (workshop, policy) = (Workshop::new(inputs)?, args.policy.required()?);
    let check = working("Pricing", || workshop.check(&policy, args.exact.precision()))?;
    print(&check, args.exact.json, out)?;
    check.fault().map_or(Ok(()), |fault| Err(Failed(fault).into()))
}
