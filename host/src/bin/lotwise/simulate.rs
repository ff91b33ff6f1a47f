//! `lotwise simulate`: run the workshop, job by job.

use std::io::Write;

use lotwise::read::{Inputs, Workshop};
use lotwise::simulate::Settings;

use crate::args::PolicyArgs;
use crate::console::{print, progress_bar};

const EXAMPLES: &str = "\
A coefficient of variation (CV) is a standard deviation divided by its mean. Times are constant
if it is 0, exponential if it is 1, and gamma otherwise.

Examples:
  lotwise simulate --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --policy 0,4,5,6 --service-cv 0 --arrival-cv 2
  lotwise simulate --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --reorder-point 1 --order-size 6 --lead-time 5 --lead-time-sd 0 --shortage-cost 5";

/// Simulate a policy, also with steadier production, bursts of jobs or a constant lead time
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many jobs to simulate, as in 500000 or 1e8
    #[arg(long, value_name = "COUNT", value_parser = count, allow_negative_numbers = true)]
    #[arg(default_value_t = Settings::default().jobs)]
    jobs: u64,

    /// The same seed gives the same jobs, whatever the policy
    #[arg(long, allow_negative_numbers = true, default_value_t = Settings::default().seed)]
    seed: u64,

    /// Variation of production times: 0 is constant, 1 exponential, any other gamma
    #[arg(long, value_name = "CV", allow_negative_numbers = true, default_value_t = 1.0)]
    service_cv: f64,

    /// Variation of the gaps between jobs: 1 is Poisson, and above 1 they come in bursts
    #[arg(long, value_name = "CV", allow_negative_numbers = true, default_value_t = 1.0)]
    arrival_cv: f64,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    policy: PolicyArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let (workshop, policy) = (Workshop::new(inputs)?, args.policy.required()?);
    let mut settings = Settings::default();
    (settings.jobs, settings.seed) = (args.jobs, args.seed);
    (settings.arrival_cv, settings.service_cv) = (args.arrival_cv, args.service_cv);
    let bar = progress_bar(Some(args.jobs), "Simulating");
    let found = workshop.simulate(&policy, settings, &mut move |jobs| bar.set_position(jobs))?;
    print(&found, args.json, out)
}

fn count(text: &str) -> Result<u64, &'static str> {
    let count = text.replace('_', "").parse().ok();
    let whole = count.filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0);
    whole.map(|count| count as u64).ok_or("give a whole number of jobs, such as 500000 or 1e8")
}
