//! `lotwise replay`: what policies would have cost on a log's actual events.

use std::io::{self, Write};
use std::path::Path;

use lotwise::advise::replay::{Contender, Outcome, Replay, ReplayOptions};
use lotwise::exact::policy::PolicyList;
use lotwise::read::fit::{Fit, FitOptions};
use lotwise::read::job_log::JobLog;
use serde_json::{Value, json};

use crate::args::{PolicyArgs, RulesArgs, without_lead_time};
use crate::log_args::{self, LogArgs, figure, unit_name};
use crate::words::{percent, progress_bar};

const EXAMPLES: &str = "\
Examples:
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --policy 0,10";

/// The sizes of a policy that are shown in plain words. JSON has them all.
const LISTED_SIZES: usize = 20;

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
    rules: RulesArgs,

    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args, _: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let mut options = ReplayOptions::new(args.order_cost, args.holding_cost);
    options.policy = args.policy.optional()?.as_ref().map(without_lead_time).transpose()?;
    options.rules = args.rules.rules()?;
    (options.arrival_rate, options.service_rate) = (args.arrival_rate, args.service_rate);
    options.seed = args.seed;
    let spinner = progress_bar(None, "Replaying");
    let log = args.log.read()?;
    let mut replay = Replay::new(&log, &options)?;
    replay.notes.extend(given_rate_notes(args, &log));
    drop(spinner);
    if args.json {
        writeln!(out, "{:#}", to_json(&log, &replay))?;
    } else {
        write_table(&log, &replay, out)?;
        write_basis(&log, &replay, out)?;
    }
    Ok(())
}

fn given_rate_notes(args: &Args, log: &JobLog) -> Vec<String> {
    let is_given = args.arrival_rate.or(args.service_rate).is_some();
    let Some(Ok(fit)) = is_given.then(|| Fit::new(log, &FitOptions::default())) else {
        return Vec::new();
    };
    [
        ("arrival", args.arrival_rate, fit.arrival_rate),
        ("service", args.service_rate, fit.service_rate),
    ]
    .into_iter()
    .filter_map(|(name, given, shown)| log_args::given_rate_note(log, name, given?, shown))
    .collect()
}

fn to_json(log: &JobLog, replay: &Replay) -> Value {
    let outcome = |Outcome { contender, policy, bill, .. }: &Outcome| {
        json!({
            "name": contender,
            "policy": policy.as_ref().map(PolicyList::sizes),
            "cost_per_product": bill.total / replay.products as f64,
            "total_cost": bill.total,
            "total_holding": bill.holding,
            "total_ordering": bill.ordering,
            "orders": bill.orders,
            "final_stock": bill.final_stock,
        })
    };
    let fields = json!({
        "policies": replay.outcomes.iter().map(outcome).collect::<Vec<_>>(),
        "products": replay.products,
        "duration": replay.duration,
        "arrival_rate": replay.rates.map(|rates| rates.arrival_rate),
        "service_rate": replay.rates.map(|rates| rates.service_rate),
    });
    log_args::with_account(fields, log, &replay.warnings, &replay.notes)
}

fn label(contender: Contender) -> &'static str {
    match contender {
        Contender::Given => "Your policy",
        Contender::Optimum => "Optimum",
        Contender::BestConstant => "Best constant size",
        Contender::Adaptive => "Adaptive controller",
        _ => "Other",
    }
}

fn write_table(log: &JobLog, replay: &Replay, out: &mut dyn Write) -> io::Result<()> {
    let (products, duration) = (replay.products, figure(replay.duration));
    writeln!(out, "Jobs finished: {products}, in {duration} {}s\n", unit_name(log))?;
    let least = replay.outcomes.iter().map(|found| found.bill.total).fold(f64::INFINITY, f64::min);
    let mut row = |name: &str, cells: [&str; 4], policy: &str| {
        let [total, each, excess, orders] = cells;
        writeln!(out, "{name:<19}  {total:>10}  {each:>11}  {excess:>9}  {orders:>6}  {policy}")
    };
    row("", ["Total cost", "Per product", "Dearer by", "Orders"], "Order sizes")?;
    for Outcome { contender, policy, bill, .. } in &replay.outcomes {
        let excess = match bill.total / least - 1.0 {
            _ if bill.total == least => "cheapest".to_owned(),
            share if share.is_finite() => percent(share),
            _ => String::new(),
        };
        let (total, each) = (amount(bill.total, 2), amount(bill.total / products as f64, 4));
        let policy = policy.as_ref().map_or("learnt along the way".to_owned(), abridged);
        row(label(*contender), [&total, &each, &excess, &bill.orders.to_string()], &policy)?;
    }
    Ok(())
}

/// Fixed decimals, so that a column lines up, unless they would hide the amount.
fn amount(cost: f64, decimals: usize) -> String {
    if (1.0..1e12).contains(&cost) { format!("{cost:.decimals$}") } else { figure(cost) }
}

fn abridged(policy: &PolicyList) -> String {
    let sizes: Vec<_> = policy.sizes().iter().take(LISTED_SIZES).map(u32::to_string).collect();
    sizes.join(",") + if sizes.len() < policy.sizes().len() { ",... (see --json)" } else { "" }
}

fn write_basis(log: &JobLog, replay: &Replay, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nThe shop starts with no stock, and orders arrive at once.")?;
    if let Some(rates) = replay.rates {
        writeln!(
            out,
            "The plans are for an arrival rate of {} and a service rate of {} per {}.\nOn one log, \
             luck can outweigh a small difference between policies.",
            figure(rates.arrival_rate),
            figure(rates.service_rate),
            unit_name(log)
        )?;
    }
    writeln!(out)?;
    log_args::describe(log, &replay.warnings, &replay.notes, out)
}
