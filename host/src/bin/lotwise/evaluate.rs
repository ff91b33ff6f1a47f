//! `lotwise evaluate`: what a policy costs.

use std::io::{self, Write};

use lotwise::exact::policy::{PolicyList, PolicyTable};
use lotwise::{Method, Price, System};
use serde_json::{Value, json};

use crate::args::{MethodArg, PolicyArgs, PrecisionArg, SystemArgs};
use crate::lead_time::{self, LeadArgs};
use crate::words::{number, percent};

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

    /// The float type for sweep and g. A device gives the same bits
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
    let system = args.system.system()?;
    match (args.method, args.precision) {
        (Some(MethodArg::Sweep), _) => args.lead.refuse("--method sweep")?,
        (Some(MethodArg::G), _) => args.lead.refuse("--method g")?,
        (_, PrecisionArg::F32) => args.lead.refuse("--precision f32")?,
        _ => {}
    }
    if let Some(lead) = args.lead.lead_time()? {
        let table = args.policy.required()?.to_table();
        let price = lotwise::exact::lead_time::evaluate(&system, &lead, table.as_table())?;
        return Ok(lead_time::write_price(&table, &price, (&lead, &args.lead), args.json, out)?);
    }
    let list = args.policy.list()?;
    let method = Method::from(args.method.unwrap_or_default());
    let price = method.evaluate(&system, list.as_policy(), args.precision.into())?;
    if args.json {
        writeln!(out, "{:#}", to_json(&system, &list, &price))?;
    } else {
        write_words(&system, &price, out)?;
    }
    Ok(())
}

fn to_json(system: &System<f64>, policy: &PolicyList, price: &Price) -> Value {
    let mut json = json!({
        "cost_per_product": price.cost_per_product,
        "holding_per_product": price.holding_per_product,
        "ordering_per_product": price.ordering_per_product,
        "mean_stock": price.mean_stock,
        "orders_per_product": price.orders_per_product,
        "envelope": PolicyTable::from(policy).envelope(),
        // These let a script that varies the lead time start from 0.
        "shortage_per_product": 0.0,
        "mean_queue": system.load() / system.slack(),
        "starved_fraction": 0.0,
    });
    if let Some(shares) = &price.stock_distribution {
        json["stock_distribution"] = json!(shares);
    }
    json
}

fn write_words(system: &System<f64>, price: &Price, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Cost per product: {}", number(price.cost_per_product))?;
    writeln!(out, "  holding stock   {}", number(price.holding_per_product))?;
    writeln!(out, "  placing orders  {}", number(price.ordering_per_product))?;
    writeln!(
        out,
        "On average, an order is for {:.2} units and {:.2} units are in stock.",
        1.0 / price.orders_per_product,
        price.mean_stock
    )?;
    writeln!(out, "The machine works {} of the time.", percent(system.load()))?;
    if let Some(shares) = &price.stock_distribution {
        writeln!(out, "\nStock  Share of time")?;
        for (stock, share) in shares.iter().enumerate() {
            writeln!(out, "{stock:>5}  {:>12.4}%", 100.0 * share)?;
        }
    }
    Ok(())
}
