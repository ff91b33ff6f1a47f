//! `lotwise cycle`: how much one rush can cost.

use std::io::{self, Write};
use std::path::Path;

use anyhow::ensure;
use lotwise::exact::cycle::{self, Distribution, Moments, PROMISED_ACCURACY, Point};
use lotwise::{Method, System};
use serde_json::{Value, json};

use crate::args::{MethodArg, PolicyArgs, PrecisionArg, SystemArgs};
use crate::lead_time::LeadArgs;
use crate::words::{number, progress_bar};

const EXAMPLES: &str = "\
A busy cycle runs from one moment when the workshop empties to the next.

Examples:
  lotwise cycle --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 --policy 0,4
  lotwise cycle --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 --policy 0,4 \\
      --cdf-at 10,50 --quantiles 0.9,0.999 --lst-at 0.1 --json";

const USUAL_LEVELS: [(&str, f64); 3] =
    [("median", 0.5), ("95th percentile", 0.95), ("99th percentile", 0.99)];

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

    /// The float type for the moments and the transform. A device gives the same bits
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

struct Answers {
    moments: Moments<f64>,
    transforms: Vec<f64>,
    cdf: Vec<Point>,
    quantiles: Vec<Point>,
    /// The quantiles that the plain output always gives.
    usual: Vec<Point>,
    /// Whether a quantile's level had to be moved.
    has_moved: bool,
}

pub fn run(args: &Args, _: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let system = args.system.system()?;
    args.lead.refuse("`lotwise cycle`")?;
    let answers = compute(args, &system)?;
    if args.json {
        writeln!(out, "{:#}", to_json(&answers))?;
    } else {
        write_words(args, &system, &answers, out)?;
    }
    Ok(())
}

fn entry(text: &str) -> anyhow::Result<f64> {
    let value = text.trim().parse().unwrap_or(f64::NAN);
    ensure!(value.is_finite(), "give finite numbers between commas, as in 0.5,0.95");
    Ok(value)
}

fn compute(args: &Args, system: &System<f64>) -> anyhow::Result<Answers> {
    let list = args.policy.list()?;
    let (policy, precision) = (list.as_policy(), args.precision.into());
    let _spinner = progress_bar(None, "Following the busy cycles");
    let transforms = args.lst_at.iter().map(|&s| cycle::transform(system, policy, s, precision));
    let transforms = transforms.collect::<Result<_, _>>()?;
    let mut distribution = Distribution::new(system, policy)?;
    let quantiles = distribution.quantiles(&args.quantiles)?;
    let mut moments = cycle::moments(system, policy, precision)?;
    if let Some(method) = args.method.map(Method::from).filter(|&used| used != Method::GRelated) {
        moments.mean =
            method.evaluate(system, policy, precision)?.cost_per_product / system.slack();
    }
    let usual_levels: &[f64] = if args.json { &[] } else { &USUAL_LEVELS.map(|(_, level)| level) };
    let usual = distribution.quantiles(usual_levels)?;
    let has_moved = quantiles.iter().zip(&args.quantiles).any(|(at, &level)| at.chance != level);
    let cdf = distribution.cdf(&args.cdf_at)?;
    Ok(Answers { moments, transforms, cdf, quantiles, usual, has_moved })
}

impl Answers {
    /// The largest error of any chance given, if there is one.
    fn accuracy(&self) -> Option<f64> {
        let points = self.cdf.iter().chain(&self.quantiles).chain(&self.usual);
        points.map(|point| point.accuracy).reduce(f64::max)
    }

    fn warnings(&self) -> Vec<String> {
        let rough = self.accuracy().filter(|&accuracy| accuracy > PROMISED_ACCURACY);
        let rough = rough.map(|accuracy| {
            format!(
                "The cycles this far out are too long to follow in reasonable time. Their chances \
                 are right to about {accuracy:.1e}, not to the usual {PROMISED_ACCURACY:e}."
            )
        });
        let moved = "Levels within 1e-9 of 0 or 1 are lost in rounding, so their quantiles are \
                     given at that distance.";
        rough.into_iter().chain(self.has_moved.then(|| moved.into())).collect()
    }
}

fn to_json(answers: &Answers) -> Value {
    json!({
        "mean": answers.moments.mean,
        "variance": answers.moments.variance,
        "cdf": answers.cdf.iter().map(|point| point.chance).collect::<Vec<_>>(),
        "lst": answers.transforms,
        "quantiles": answers.quantiles.iter().map(|point| point.cost).collect::<Vec<_>>(),
        "accuracy": answers.accuracy(),
        "warnings": answers.warnings(),
    })
}

fn write_words(
    args: &Args,
    system: &System<f64>,
    answers: &Answers,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Moments { mean, variance, .. } = answers.moments;
    writeln!(out, "Cost of a busy cycle (an idle spell and the rush after it):")?;
    let percentiles =
        USUAL_LEVELS.iter().zip(&answers.usual).map(|(&(name, _), point)| (name, point.cost));
    for (name, cost) in
        [("mean", mean), ("standard deviation", variance.sqrt())].into_iter().chain(percentiles)
    {
        writeln!(out, "  {name:<18}  {:>14}", number(cost))?;
    }
    writeln!(out, "On average, a cycle makes {:.2} products.", 1.0 / system.slack())?;

    let cdf = answers.cdf.iter().map(|point| (point.cost, format!("{:.6}", point.chance)));
    write_table(["Cost", "Chance of no more"], cdf.collect(), out)?;
    let quantiles = answers.quantiles.iter().map(|point| (point.chance, number(point.cost)));
    write_table(["Chance", "Cost not exceeded"], quantiles.collect(), out)?;
    let transforms = args.lst_at.iter().zip(&answers.transforms).map(|(&s, &at)| (s, number(at)));
    write_table(["s", "Transform"], transforms.collect(), out)?;
    answers.warnings().iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
}

fn write_table(
    [given, found]: [&str; 2],
    rows: Vec<(f64, String)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !rows.is_empty() {
        writeln!(out, "\n  {given:<14}  {found:>18}")?;
    }
    rows.iter().try_for_each(|(given, found)| writeln!(out, "  {given:<14?}  {found:>18}"))
}
