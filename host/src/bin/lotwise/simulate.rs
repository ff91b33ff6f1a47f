//! `lotwise simulate`: run the workshop, job by job.

use std::io::{self, Write};
use std::path::Path;

use lotwise::exact::lead_time::{self, LeadTime};
use lotwise::exact::policy::AnyPolicy;
use lotwise::simulate::{Delivery, Settings, Simulation, simulate};
use lotwise::{Error, Policy, System};
use serde_json::{Value, json};

use crate::args::{PolicyArgs, SystemArgs};
use crate::lead_time::LeadArgs;
use crate::words::{number, percent, progress_bar};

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
    system: SystemArgs,

    #[command(flatten)]
    policy: PolicyArgs,

    #[command(flatten)]
    lead: LeadArgs,
}

struct Outcome {
    settings: Settings,
    found: Simulation,
    /// The solvers' cost, under their assumptions.
    exact: Option<f64>,
    warnings: Vec<String>,
}

pub fn run(args: &Args, _: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let (system, lead_time) = (args.system.system()?, args.lead.lead_time()?);
    let policy = match lead_time {
        Some(_) => args.policy.required()?,
        None => AnyPolicy::List(args.policy.list()?),
    };
    let settings = args.settings(lead_time.as_ref());
    let bar = progress_bar(Some(args.jobs), "Simulating");
    let exact = exact_cost(&system, &policy, lead_time.as_ref(), &settings)?;
    let found = simulate(&system, &policy, &settings, &mut |jobs| bar.set_position(jobs))?;
    drop(bar);

    let mismatch = args.lead.note().filter(|_| args.lead.constant().is_none());
    let warnings = mismatch.into_iter().chain(shortness(&found)).collect();
    let outcome = Outcome { settings, found, exact, warnings };
    if args.json {
        writeln!(out, "{:#}", to_json(&outcome))?;
    } else {
        write_words(&outcome, out)?;
    }
    Ok(())
}

fn count(text: &str) -> Result<u64, &'static str> {
    let count = text.replace('_', "").parse().ok();
    let whole = count.filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0);
    whole.map(|count| count as u64).ok_or("give a whole number of jobs, such as 500000 or 1e8")
}

impl Args {
    fn settings(&self, lead_time: Option<&LeadTime>) -> Settings {
        let mut settings = Settings::default();
        (settings.jobs, settings.seed) = (self.jobs, self.seed);
        (settings.arrival_cv, settings.service_cv) = (self.arrival_cv, self.service_cv);
        if let Some(lead_time) = lead_time {
            let random = || Delivery::PhaseType(lead_time.distribution().clone());
            settings.delivery = self.lead.constant().map_or_else(random, Delivery::Constant);
            settings.shortage_cost = lead_time.shortage_cost();
        }
        settings
    }
}

/// What `evaluate` gives for the same flags, if it can.
fn exact_cost(
    system: &System<f64>,
    policy: &AnyPolicy,
    lead_time: Option<&LeadTime>,
    settings: &Settings,
) -> lotwise::Result<Option<f64>> {
    let table = policy.to_table();
    let cost = match lead_time {
        Some(lead_time) => lead_time::evaluate(system, lead_time, table.as_table())
            .map(|price| price.cost_per_product),
        None => lotwise::evaluate(system, Policy::new(table.as_table().sizes())?)
            .map(|price| price.cost_per_product),
    };
    // Whether a policy keeps up depends on production and deliveries, and not on arrivals.
    let has_same_pace = settings.service_cv == 1.0 && !has_constant_lead_time(settings);
    match cost {
        Err(too_slow @ Error::Input(_)) if has_same_pace => Err(too_slow),
        cost => Ok(cost.ok()),
    }
}

fn has_constant_lead_time(settings: &Settings) -> bool {
    matches!(settings.delivery, Delivery::Constant(_))
}

fn shortness(found: &Simulation) -> Option<String> {
    let jobs = found.jobs_needed?;
    Some(match found.interval {
        Some(_) => format!(
            "the run is short for this workshop, so its interval is rough; try --jobs {jobs}"
        ),
        None => format!(
            "the workshop was too seldom empty with nothing on order to give an interval, and the \
             figures may be far off; try --jobs {jobs}"
        ),
    })
}

fn to_json(Outcome { settings, found, exact, warnings }: &Outcome) -> Value {
    json!({
        "cost_per_product": found.cost_per_product,
        "cost_per_product_interval": found.interval,
        "exact_cost_per_product": exact,
        "holding_per_product": found.holding_per_product,
        "ordering_per_product": found.ordering_per_product,
        "shortage_per_product": found.shortage_per_product,
        "mean_stock": found.mean_stock,
        "mean_queue": found.mean_queue,
        "mean_delay": found.mean_delay,
        "orders_per_product": found.orders_per_product,
        "starved_fraction": found.starved_fraction,
        "jobs": settings.jobs,
        "seed": settings.seed,
        "cycles": found.cycles,
        "events": found.events,
        "warnings": warnings,
    })
}

fn write_words(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let Outcome { settings, found, .. } = outcome;
    write!(out, "Cost per product: {}", number(found.cost_per_product))?;
    if let Some([low, high]) = found.interval {
        write!(out, " (95% confidence interval {} to {})", number(low), number(high))?;
    }
    writeln!(out, "\n  holding stock   {}", number(found.holding_per_product))?;
    writeln!(out, "  placing orders  {}", number(found.ordering_per_product))?;
    if settings.delivery != Delivery::Instant {
        writeln!(out, "  delaying jobs   {}", number(found.shortage_per_product))?;
        writeln!(
            out,
            "Lack of stock stops the machine {} of the time, and delays the average job by {}.",
            percent(found.starved_fraction),
            number(found.mean_delay)
        )?;
    }
    writeln!(
        out,
        "On average, {:.2} units are in stock and {:.2} jobs are in the workshop.",
        found.mean_stock, found.mean_queue
    )?;
    writeln!(out, "Jobs simulated: {}, with seed {}.", settings.jobs, settings.seed)?;
    if let Some(exact) = outcome.exact {
        writeln!(out, "\n{}", comparison(settings, found, exact))?;
    }
    outcome.warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
}

fn comparison(settings: &Settings, found: &Simulation, exact: f64) -> String {
    let is_inside = found.interval.map(|[low, high]| (low..=high).contains(&exact));
    let assumed = [
        (settings.arrival_cv != 1.0, "Poisson arrivals"),
        (settings.service_cv != 1.0, "exponential production times"),
        (has_constant_lead_time(settings), "the nearest phase-type lead time"),
    ];
    let changes: Vec<_> =
        assumed.into_iter().filter_map(|(differs, name)| differs.then_some(name)).collect();
    let verdict = match (changes.is_empty(), is_inside) {
        (_, None) => String::new(),
        (true, Some(true)) => ", inside the interval".into(),
        (true, Some(false)) => ", outside the interval, as 1 run in 20 will have it".into(),
        (false, Some(true)) => ".\nThis run shows no difference from that".into(),
        (false, Some(false)) => {
            let change = found.cost_per_product / exact - 1.0;
            let direction = if change > 0.0 { "more" } else { "less" };
            format!(".\nThis workshop costs {} {direction}", percent(change.abs()))
        }
    };
    let opening = if changes.is_empty() {
        "The".into()
    } else {
        format!("With {}, the", changes.join(" and "))
    };
    format!("{opening} exact cost is {}{verdict}.", number(exact))
}
