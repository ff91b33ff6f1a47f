//! `lotwise check`: all three methods on one input.

use std::io::Write;

use lotwise::{Method, Precision, Price};
use serde_json::{Map, json};

use crate::Failed;
use crate::args::{PolicyArgs, PrecisionArg, SystemArgs};
use crate::lead_time::LeadArgs;

const EXAMPLES: &str = "\
Example:
  lotwise check --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --policy 0,4,5,6,7,8,8,9,8,7,7,8";

/// Price a policy by all three methods, and fail if they disagree
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The float type for sweep and g. They are compared with r in f64
    #[arg(long, value_enum, default_value_t)]
    precision: PrecisionArg,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    system: SystemArgs,

    #[command(flatten)]
    policy: PolicyArgs,

    #[command(flatten)]
    lead: LeadArgs,
}

pub fn run(args: &Args, out: &mut dyn Write) -> anyhow::Result<()> {
    args.lead.refuse("`lotwise check`")?;
    let (system, list) = (args.system.system()?, args.policy.list()?);
    let (policy, precision) = (list.as_policy(), Precision::from(args.precision));
    let tolerance = if precision == Precision::F64 { 1e-10 } else { 5e-5 };
    // The witness has the tightest limits, so any refusal comes at once.
    let witness = Method::RRelated.evaluate(&system, policy, Precision::F64)?;
    let prices = [
        ("sweep", Method::Sweep.evaluate(&system, policy, precision)?),
        ("g", Method::GRelated.evaluate(&system, policy, precision)?),
        ("r", witness.clone()),
    ];
    let pairs = prices.iter().flat_map(|a| prices.iter().map(|b| difference(&a.1, &b.1)));
    let largest = pairs.fold(0.0, f64::max);
    let agree = largest <= tolerance;

    if args.json {
        let costs: Map<_, _> = prices
            .iter()
            .map(|(name, price)| (name.to_string(), json!(price.cost_per_product)))
            .collect();
        let json = json!({ "agree": agree, "largest_difference": largest, "tolerance": tolerance, "cost_per_product": costs });
        writeln!(out, "{json:#}")?;
    } else {
        writeln!(out, "Method  Cost per product        Relative difference from r")?;
        for (name, price) in &prices {
            writeln!(
                out,
                "{name:<7} {:<23?} {:.1e}",
                price.cost_per_product,
                difference(price, &witness)
            )?;
        }
        if agree {
            writeln!(out, "The methods agree to within {tolerance:e}.")?;
        }
    }
    if agree {
        return Ok(());
    }
    Err(Failed(format!("the methods disagree by {largest:.1e}, which is more than {tolerance:e}"))
        .into())
}

/// The largest relative difference in the cost, the mean stock or the orders per product.
fn difference(first: &Price, second: &Price) -> f64 {
    let figures =
        |price: &Price| [price.cost_per_product, price.mean_stock, price.orders_per_product];
    let relative = |(a, b): (f64, f64)| if a == b { 0.0 } else { (a - b).abs() / a.max(b) };
    figures(first).into_iter().zip(figures(second)).map(relative).fold(0.0, f64::max)
}
