//! `lotwise report`: the advice as a page.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lotwise::read::{Inputs, Workshop};
use lotwise::write::output::OutputFile;
use lotwise::write::report::{Report, Request};

use crate::args::PolicyArgs;
use crate::console::{output_name, progress_bar};

const EXAMPLES: &str = "\
The report finds the best policy. If you give a policy too, it compares the two.

Examples:
  lotwise report --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1
  lotwise report --arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1 \\
      --lead-time 2 --shortage-cost 5 --reorder-point 2 --order-size 10 \\
      --title \"Gearbox castings\" --time-unit day --output castings.html";

/// Write the best policy as one HTML page, with charts, that needs no network
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Where to write the page, or - for standard output
    #[arg(long, short, value_name = "FILE", default_value = "lotwise-report.html")]
    output: PathBuf,

    /// A name for the page, such as the part's
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    /// What the rates are per, as in day. It is a label, and changes no number
    #[arg(long, value_name = "NAME")]
    time_unit: Option<String>,

    /// A remark for the top of the page. `lotwise fit --output` saves its warnings as these
    #[arg(long, value_name = "TEXT")]
    note: Vec<String>,

    #[command(flatten)]
    policy: PolicyArgs,
}

pub fn run(args: &Args, inputs: &Inputs, files: &[&Path], out: &mut dyn Write) -> Result<()> {
    let mut request = Request::from(Workshop::new(inputs)?);
    request.own_policy = args.policy.optional()?;
    (request.title, request.time_unit) = (args.title.clone(), args.time_unit.clone());
    request.notes.splice(..0, args.note.iter().map(|note| note.trim_end_matches('.').to_owned()));
    // A bad destination shows before the work, not after it.
    let mut file = OutputFile::create(&args.output, &args.policy.with_file(files))?;
    let spinner = progress_bar(None, "Writing the report");
    let report = Report::new(&request, &mut move |step| spinner.set_message(format!("({step})")))?;
    file.write_all(report.html.as_bytes())?;
    file.commit()?;
    writeln!(out, "{}\n{}", report.advice, report.saving)?;
    request.notes.iter().try_for_each(|note| writeln!(out, "Note: {note}."))?;
    writeln!(out, "Wrote the report to {}", output_name(&args.output))?;
    Ok(())
}
