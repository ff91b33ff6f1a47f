//! `lotwise batch`: the best policy for each part of a catalogue.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use lotwise::batch::{BatchOptions, Catalogue, Defaults, Format, Summary};
use lotwise::output::OutputFile;

use crate::Failed;
use crate::args::RulesArgs;
use crate::lead_time::LeadArgs;
use crate::sheet_args::SheetArgs;
use crate::words::progress_bar;

const EXAMPLES: &str = "\
A column is named as its flag is, as in arrival_rate or \"Pack size\". The flag fills in for a \
missing column or an empty cell. Other columns are passed through. The exit status is 1 if any \
row has an error.

Examples:
  lotwise batch examples/parts.csv
  lotwise batch examples/parts.csv --max-order 20 --output policies.json";

const DEFAULTS: &str = "Workshop (for rows that do not say)";

/// Find the best policy for every part in a catalogue
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Catalogue with one part a row, as CSV or xlsx
    #[arg(value_name = "PARTS")]
    path: PathBuf,

    /// Write JSON, as for an output that ends in .json
    #[arg(long)]
    json: bool,

    /// The kind of CSV to write [default: plain]
    #[arg(long, value_enum, value_name = "KIND", conflicts_with = "json")]
    csv: Option<Csv>,

    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Threads to work on [default: one for each core]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    threads: Option<usize>,

    /// Jobs arriving per unit of time
    #[arg(long, value_name = "RATE", allow_hyphen_values = true, help_heading = DEFAULTS)]
    arrival_rate: Option<f64>,

    /// Jobs finished per unit of time while the machine works
    #[arg(long, value_name = "RATE", allow_hyphen_values = true, help_heading = DEFAULTS)]
    service_rate: Option<f64>,

    /// Cost of placing one order, whatever its size
    #[arg(long, value_name = "COST", allow_hyphen_values = true, help_heading = DEFAULTS)]
    order_cost: Option<f64>,

    /// Cost of holding one unit for one unit of time
    #[arg(long, value_name = "COST", allow_hyphen_values = true, help_heading = DEFAULTS)]
    holding_cost: Option<f64>,

    #[command(flatten)]
    rules: RulesArgs,

    #[command(flatten)]
    lead: LeadArgs,

    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Csv {
    /// Commas and decimal points, in UTF-8
    Plain,
    /// The same with the byte-order mark that Excel looks for
    Excel,
    /// For Excel where decimals have commas
    ExcelSemicolon,
}

pub fn run(args: &Args, inputs: &[&Path], out: &mut dyn Write) -> anyhow::Result<()> {
    let mut options = BatchOptions::default();
    options.sheet = args.sheet.options();
    options.defaults = args.defaults()?;
    options.format = args.format()?;
    options.threads = args.threads;
    let inputs = [inputs, &[args.path.as_path()]].concat();
    let file = args.output.as_deref().map(|path| OutputFile::create(path, &inputs)).transpose()?;
    let catalogue = Catalogue::read(&args.path, &options)?;
    for note in catalogue.notes() {
        writeln!(io::stderr(), "Note: {note}").ok();
    }

    // A bar would garble rows that go to the same terminal.
    let shows_rows = file.is_none() && io::stdout().is_terminal() && catalogue.parts() > 1000;
    let bar = (!shows_rows).then(|| progress_bar(Some(catalogue.parts()), "Optimising"));
    let progress = || bar.iter().for_each(|bar| bar.inc(1));
    let summary = match file {
        None => catalogue.optimize(out, &progress)?,
        Some(mut file) => {
            let summary = catalogue.optimize(&mut file, &progress)?;
            file.commit()?;
            summary
        }
    };
    drop(bar);
    if let Some(path) = &args.output {
        writeln!(io::stderr(), "Parts written to {}: {}", path.display(), summary.parts).ok();
    }
    if summary.failed > 0 { Err(failure(&summary).into()) } else { Ok(()) }
}

impl Args {
    fn defaults(&self) -> anyhow::Result<Defaults> {
        let mut defaults = Defaults::default();
        (defaults.arrival_rate, defaults.service_rate) = (self.arrival_rate, self.service_rate);
        (defaults.order_cost, defaults.holding_cost) = (self.order_cost, self.holding_cost);
        defaults.rules = self.rules.rules()?;
        let lead = &self.lead;
        (defaults.lead_time, defaults.lead_time_sd) = (lead.lead_time, lead.lead_time_sd);
        (defaults.lead_phases, defaults.shortage_cost) = (lead.lead_phases, lead.shortage_cost);
        if lead.lead_initial.is_some() || lead.lead_rates.is_some() {
            defaults.lead_distribution = lead.lead_time()?.map(|lead| lead.distribution().clone());
        } else if lead.lead_time.is_some() {
            // Bad flags are reported once, and not in every row.
            lead.lead_time()?;
        }
        Ok(defaults)
    }

    fn format(&self) -> anyhow::Result<Format> {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        anyhow::ensure!(
            !extension.eq_ignore_ascii_case("xlsx"),
            "batch writes CSV or JSON; for a spreadsheet, name a .csv file and give --csv excel"
        );
        Ok(match self.csv {
            None if self.json || extension.eq_ignore_ascii_case("json") => Format::Json,
            None | Some(Csv::Plain) => Format::Csv,
            Some(Csv::Excel) => Format::Excel,
            Some(Csv::ExcelSemicolon) => Format::ExcelSemicolon,
        })
    }
}

fn failure(Summary { parts, failed, first_failures, .. }: &Summary) -> Failed {
    let mut lines = vec![format!("there is no answer for {failed} of {parts} parts")];
    lines.extend(first_failures.iter().cloned());
    if let more @ 1.. = failed - first_failures.len() as u64 {
        lines.push(format!("and {more} more, each under \"error\" in the output"));
    }
    Failed(lines.join("\n  "))
}
