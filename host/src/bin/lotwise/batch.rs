//! `lotwise batch`: the best policy for each part of a catalogue.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use lotwise::read::Inputs;
use lotwise::write::batch::{BatchOptions, Catalogue, Format, Summary};
use lotwise::write::output::OutputFile;

use crate::Failed;
use crate::console::{is_dash, note, progress_bar, working};
use crate::sheet_args::SheetArgs;

const EXAMPLES: &str = "\
A column is named as its flag is, as in arrival_rate or \"Pack size\". The flag fills in for a \
missing column or an empty cell. Other columns are passed through. The exit status is 1 if any \
row has an error.

Examples:
  lotwise batch examples/parts.csv
  lotwise batch examples/parts.csv --max-order 20 --output policies.json";

/// Find the best policy for every part in a catalogue
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Catalogue with one part a row, as CSV or a workbook, or - for standard input
    #[arg(value_name = "PARTS")]
    path: PathBuf,

    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    catalogue: CatalogueArgs,

    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(Debug, clap::Args)]
pub struct CatalogueArgs {
    /// Write JSON, as for a catalogue's output that ends in .json
    #[arg(long)]
    pub json: bool,

    /// The kind of CSV to write for a catalogue [default: plain]
    #[arg(long, value_enum, value_name = "KIND", conflicts_with = "json")]
    csv: Option<Csv>,

    /// Threads to work on a catalogue [default: one for each core]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    pub threads: Option<usize>,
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

pub fn run(args: &Args, inputs: &Inputs, files: &[&Path], out: &mut dyn Write) -> Result<()> {
    let mut options = BatchOptions::default();
    options.sheet = args.sheet.options();
    options.inputs = inputs.clone();
    (options.format, options.threads) =
        (args.catalogue.format(args.output.as_deref())?, args.catalogue.threads);
    let catalogue = working("Reading", || Catalogue::read(&args.path, &options))?;
    let (notes, files) = (catalogue.notes().to_vec(), [files, &[args.path.as_path()]].concat());
    deliver(&notes, catalogue.parts(), (args.output.as_deref(), &files), out, |out, progress| {
        catalogue.optimize(out, progress)
    })
}

/// Runs `work` on a catalogue of `parts` with a progress bar, into the output file if there is one.
pub fn deliver(
    notes: &[String],
    parts: u64,
    (output, inputs): (Option<&Path>, &[&Path]),
    out: &mut dyn Write,
    work: impl FnOnce(&mut dyn Write, &(dyn Fn() + Sync)) -> lotwise::Result<Summary>,
) -> Result<()> {
    let mut file = output.map(|path| OutputFile::create(path, inputs)).transpose()?;
    notes.iter().for_each(note);
    // A bar would garble rows that go to the same terminal.
    let shows_rows = output.is_none_or(is_dash) && io::stdout().is_terminal() && parts > 1000;
    let bar = (!shows_rows).then(|| progress_bar(Some(parts), "Working"));
    let summary = work(file.as_mut().map_or(&mut *out, |file| file), &|| {
        bar.iter().for_each(|bar| bar.inc(1))
    })?;
    file.map(OutputFile::commit).transpose()?;
    drop(bar);
    if let Some(path) = output {
        writeln!(io::stderr(), "Parts written to {}: {}", path.display(), summary.parts).ok();
    }
    // Among the rows, the totals would be taken for a part.
    out.flush()?;
    let beside = if output.is_some() { out } else { &mut io::stderr() };
    summary.totals.iter().try_for_each(|totals| writeln!(beside, "{totals}"))?;
    beside.flush()?;
    summary.first_warnings.iter().for_each(crate::console::warn);
    if summary.failed > 0 { Err(failure(&summary).into()) } else { Ok(()) }
}

impl CatalogueArgs {
    /// The form of a second file, which --json does not speak for.
    pub fn list_format(&self, path: Option<&Path>) -> Result<Format> {
        Self { json: false, ..*self }.format(path)
    }

    pub fn format(&self, output: Option<&Path>) -> Result<Format> {
        let extension = output.and_then(Path::extension).unwrap_or_default();
        anyhow::ensure!(
            !["xls", "ods", "html"].iter().any(|other| extension.eq_ignore_ascii_case(other)),
            "a catalogue is written as CSV, as JSON or as a workbook; name a .csv, .json or .xlsx file"
        );
        Ok(match self.csv {
            None if self.json || extension.eq_ignore_ascii_case("json") => Format::Json,
            _ if extension.eq_ignore_ascii_case("xlsx") => Format::Csv,
            None | Some(Csv::Plain) => Format::Csv,
            Some(Csv::Excel) => Format::Excel,
            Some(Csv::ExcelSemicolon) => Format::ExcelSemicolon,
        })
    }
}

pub fn failure(Summary { parts, failed, first_failures, .. }: &Summary) -> Failed {
    let mut lines = vec![format!("there is no answer for {failed} of {parts} parts")];
    lines.extend(first_failures.iter().cloned());
    if let more @ 1.. = failed - first_failures.len() as u64 {
        lines.push(format!("and {more} more, each under \"error\" in the output"));
    }
    Failed(lines.join("\n  "))
}
