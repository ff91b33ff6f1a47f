//! `lotwise optimize`: the best policy.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lotwise::exact::policy::AnyPolicy;
use lotwise::write::output::OutputFile;
use lotwise::{Optimizer, Optimum, WhenEmpty};
use serde_json::{Value, json};

use crate::args::{PrecisionArg, RulesArgs, SystemArgs};
use crate::lead_time::{self, LeadArgs};
use crate::words::{number, percent, queue_lengths};

const EXAMPLES: &str = "\
Examples:
  lotwise optimize --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1
  lotwise optimize --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --lead-time 2 --shortage-cost 5 --output policy.json";

/// A longer table is a sign that a looser tolerance would suit a person better.
const READABLE_ROWS: usize = 20;

/// Find the best policy, with a bound on how close it is
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The float type. A device gives the same bits
    #[arg(long, value_enum, default_value_t)]
    precision: PrecisionArg,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Save the policy, for --policy-file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    system: SystemArgs,

    #[command(flatten)]
    rules: RulesArgs,

    #[command(flatten)]
    lead: LeadArgs,
}

pub fn run(args: &Args, inputs: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let (system, rules) = (args.system.system()?, args.rules.rules()?);
    if args.precision == PrecisionArg::F32 {
        args.lead.refuse("--precision f32")?;
    }
    let lead = args.lead.lead_time()?;
    // A bad destination shows before the search, not after it.
    let file = args.output.as_deref().map(|path| OutputFile::create(path, inputs)).transpose()?;
    if let Some(lead) = lead {
        let best = lead_time::search(&system, &lead, rules)?;
        save(AnyPolicy::Table(best.table.clone()), file)?;
        lead_time::write_optimum(&best, (&system, rules), (&lead, &args.lead), args.json, out)?;
    } else {
        let best = Optimizer::new(args.precision.into()).optimize(&system, rules)?;
        save(AnyPolicy::List(best.policy.clone()), file)?;
        if args.json {
            writeln!(out, "{:#}", to_json(&best))?;
        } else {
            write_words(&best, out)?;
        }
    }
    if let (Some(path), false) = (&args.output, args.json) {
        writeln!(out, "Saved the policy in {}.", path.display())?;
    }
    Ok(())
}

fn save(policy: AnyPolicy, file: Option<OutputFile>) -> anyhow::Result<()> {
    if let Some(mut file) = file {
        file.write_all(policy.to_json().as_bytes())?;
        file.commit()?;
    }
    Ok(())
}

fn to_json(best: &Optimum) -> Value {
    json!({
        "policy": best.policy.sizes(),
        "cost_per_product": best.cost_per_product,
        "gap_bound": best.gap_bound,
        "best_constant": {
            "order_size": best.best_constant.order_size,
            "cost_per_product": best.best_constant.cost_per_product,
        },
    })
}

fn write_words(best: &Optimum, out: &mut dyn Write) -> io::Result<()> {
    let ranges = best.policy.ranges();
    writeln!(out, "When stock runs out:\n\n  Jobs waiting  Order")?;
    for (range, size) in &ranges {
        let order =
            if *size == 0 { "nothing until a job arrives".into() } else { size.to_string() };
        writeln!(out, "  {:<12}  {order}", queue_lengths(range))?;
    }
    writeln!(out, "\nCost per product: {}", number(best.cost_per_product))?;
    writeln!(
        out,
        "No policy within the rules can save more than {:.1e} per product.",
        rounded_up(best.gap_bound)
    )?;

    let constant = best.best_constant;
    let saving = constant.cost_per_product - best.cost_per_product;
    let waits = best.policy.as_policy().when_empty() == WhenEmpty::Wait;
    let when = if waits { ", ordered once a job needs it" } else { "" };
    writeln!(
        out,
        "The best constant size is {}{when}, at {}.",
        constant.order_size,
        number(constant.cost_per_product)
    )?;
    if saving > 0.0 {
        let share = percent(saving / constant.cost_per_product);
        writeln!(out, "Watching the queue saves {} per product, or {share}.", number(saving))?;
    } else {
        writeln!(out, "Watching the queue saves nothing here.")?;
    }
    if ranges.len() > READABLE_ROWS {
        writeln!(out, "A looser --tolerance, such as 1e-4, gives a shorter table.")?;
    }
    Ok(())
}

/// Rounds up to two digits, so that a printed bound is still a bound.
fn rounded_up(bound: f64) -> f64 {
    let unit = 10_f64.powf(bound.log10().floor() - 1.0);
    if unit > 0.0 { (bound / unit).ceil() * unit } else { bound }
}
