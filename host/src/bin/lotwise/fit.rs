//! `lotwise fit`: the rates from a log of jobs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lotwise::read::fit::{Fit, FitOptions};
use lotwise::read::job_log::JobLog;
use lotwise::write::output::OutputFile;
use serde_json::json;

use crate::log_args::{self, LogArgs, figure, unit_name};

const EXAMPLES: &str = "\
Examples:
  lotwise fit examples/orders.csv
  lotwise fit examples/orders.csv --time-unit week --order-cost 30 --holding-cost 1 -o shop.toml";

/// Estimate the arrival and service rates from a log of jobs
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Jobs made per time unit while busy, in place of an estimate; needed with arrivals alone
    #[arg(long, value_name = "RATE", allow_negative_numbers = true)]
    service_rate: Option<f64>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Write the rates to a scenario file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Cost of one order, to copy into the scenario file
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true)]
    order_cost: Option<f64>,

    /// Cost of holding one unit for one time unit, to copy into the scenario file
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true)]
    holding_cost: Option<f64>,

    #[command(flatten)]
    log: LogArgs,
}

/// Runs the command. Neither the log nor any of `inputs` is ever overwritten.
pub fn run(args: &Args, inputs: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let log = args.log.read()?;
    let mut options = FitOptions::default();
    options.service_rate = args.service_rate;
    let fit = Fit::new(&log, &options)?;
    if let Some(path) = &args.output {
        let inputs = [inputs, &[args.log.path.as_path()]].concat();
        OutputFile::replace(path, &inputs, &scenario(args, &log, &fit))?;
    }
    if args.json {
        writeln!(out, "{:#}", to_json(&log, &fit))?;
    } else {
        write_words(&log, &fit, out)?;
        if let Some(path) = &args.output {
            writeln!(out, "\nWrote the scenario to {}", path.display())?;
        }
    }
    Ok(())
}

fn cost(text: &str) -> Result<f64, &'static str> {
    let cost = text.parse().ok().filter(|cost: &f64| cost.is_finite() && *cost >= 0.0);
    cost.ok_or("a cost is a number, 0 or more, such as 2.5")
}

fn notes(log: &JobLog, fit: &Fit) -> Option<String> {
    let shown = fit.completions as f64 / fit.busy_time;
    log_args::given_rate_note(log, "service", fit.service_rate, shown)
}

fn to_json(log: &JobLog, fit: &Fit) -> serde_json::Value {
    let fields = json!({
        "arrival_rate": fit.arrival_rate,
        "arrival_rate_interval": fit.arrival_rate_interval,
        "service_rate": fit.service_rate,
        "service_rate_interval": fit.service_rate_interval,
        "load": fit.load(),
        "span": fit.span,
        "busy_time": fit.busy_time,
        "completions": fit.completions,
    });
    log_args::with_account(fields, log, &fit.warnings, notes(log, fit).as_slice())
}

fn write_words(log: &JobLog, fit: &Fit, out: &mut dyn Write) -> io::Result<()> {
    let unit = unit_name(log);
    for (name, rate, interval) in [
        ("Arrival rate", fit.arrival_rate, Some(fit.arrival_rate_interval)),
        ("Service rate", fit.service_rate, fit.service_rate_interval),
    ] {
        writeln!(out, "{name}  {} jobs per {unit} ({})", figure(rate), certainty(interval))?;
    }
    writeln!(out, "Load          {}\n", figure(fit.load()))?;
    write!(out, "{} jobs arrived over {} {unit}s.", log.jobs().len(), figure(fit.span))?;
    if fit.completions > 0 {
        write!(
            out,
            " The shop finished {} in {} busy {unit}s.",
            fit.completions,
            figure(fit.busy_time)
        )?;
    }
    writeln!(out)?;
    log_args::describe(log, &fit.warnings, notes(log, fit).as_slice(), out)
}

fn certainty(interval: Option<[f64; 2]>) -> String {
    interval.map_or("as given".to_owned(), |[low, high]| {
        format!("95% confidence interval {} to {}", figure(low), figure(high))
    })
}

fn scenario(args: &Args, log: &JobLog, fit: &Fit) -> String {
    let name = args.log.path.file_name().unwrap_or_default().to_string_lossy();
    let mut lines = vec![
        comment(&format!("Fitted to {} jobs in {name}.", log.jobs().len())),
        comment(&format!("Rates and the holding cost are per {}.", unit_name(log))),
    ];
    lines.push(format!("version = {}", crate::scenario::VERSION));
    // A replay with this scenario must count time as the rates and the holding cost do.
    lines.extend(log.time_unit().map(|unit| format!("time_unit = \"{unit}\"")));
    for (key, value) in [
        ("arrival_rate", Some(fit.arrival_rate)),
        ("service_rate", Some(fit.service_rate)),
        ("order_cost", args.order_cost),
        ("holding_cost", args.holding_cost),
    ] {
        // `Debug` always writes a TOML float; `Display` can write too large an integer.
        lines.extend(value.map(|value| format!("{key} = {value:?}")));
    }
    if !fit.warnings.is_empty() {
        lines.extend([comment("Warnings, which `lotwise report` repeats."), "note = [".into()]);
        let quoted = fit.warnings.iter().map(|warning| toml::Value::from(warning.to_string()));
        lines.extend(quoted.map(|warning| format!("    {warning},")));
        lines.push("]".into());
    }
    lines.join("\n") + "\n"
}

/// A comment that no text can break out of.
fn comment(text: &str) -> String {
    let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    format!("# {}", text.replace(breaks_line, " "))
}
