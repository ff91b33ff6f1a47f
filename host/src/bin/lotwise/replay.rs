//! `lotwise replay`: what rules would have cost on a log's actual events.

use std::io::Write;
use std::path::{Path, PathBuf};

use lotwise::advise::replay::Replay;
use lotwise::write::TrackRecords;
use lotwise::{Inputs, PartsList, PartsOptions};

use crate::args::PolicyArgs;
use crate::batch::failure;
use crate::console::{note, print, with_bar, working};
use crate::log_args::LogFlags;

const EXAMPLES: &str = "\
Examples:
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --policy 0,10
  lotwise replay examples/orders.csv --order-cost 30 --holding-cost 1 --lead-time 10 \\
      --current-min 3 --current-max 12
  lotwise replay --parts examples/months.csv --order-cost 50 --holding-rate 25% --review 7";

/// Test the advice and your own rule on a log of jobs, or on a catalogue's history
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group(clap::ArgGroup::new("history").required(true).multiple(true).args(["path", "log", "parts"])))]
pub struct Args {
    /// Log of jobs, order lines or steps, as CSV or a workbook
    #[arg(value_name = "LOG")]
    path: Option<PathBuf>,

    /// The same, as `advise` takes it
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// A catalogue with a column for each period, to show each part's track record
    #[arg(long, value_name = "FILE")]
    parts: Option<PathBuf>,

    /// Seed of the drawn production times and lead times
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    policy: PolicyArgs,

    #[command(flatten)]
    reading: LogFlags,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> anyhow::Result<()> {
    let Some(path) = args.path.as_ref().or(args.log.as_ref()) else {
        return args.parts.iter().try_for_each(|path| args.replay_parts(path, inputs, out));
    };
    // A scenario that serves several commands may name both.
    if args.parts.is_some() {
        note(
            "The log is replayed, and the catalogue is not used. For both together, use `lotwise advise`.",
        );
    }
    let policy = args.policy.optional()?;
    Replay::check(inputs, policy.as_ref())?;
    let log = args.reading.read(path)?;
    let replay = working("Replaying", || Replay::of(&log, inputs, policy.as_ref(), args.seed))?;
    let text =
        if args.json { format!("{:#}\n", replay.to_json(&log)) } else { replay.to_text(&log) };
    Ok(out.write_all(text.as_bytes())?)
}

impl Args {
    fn replay_parts(
        &self,
        path: &Path,
        inputs: &Inputs,
        out: &mut dyn Write,
    ) -> anyhow::Result<()> {
        let mut options = PartsOptions::default();
        (options.sheet, options.defaults) = (self.reading.sheet.options(), inputs.clone());
        options.defaults.time_unit = self.reading.options.time_unit;
        let list = working("Reading", || PartsList::read(path, &options))?;
        list.notes().iter().for_each(note);
        let (parts, summary) = with_bar("Replaying", |progress| list.answers(progress))?;
        let records = TrackRecords::new(parts, &summary);
        anyhow::ensure!(
            !records.is_empty() || summary.failed > 0,
            "no part has a history to test on; that takes a column for each of 7 or more weeks or months"
        );
        print(&records, self.json, out)?;
        if summary.failed > 0 { Err(failure(&summary).into()) } else { Ok(()) }
    }
}
