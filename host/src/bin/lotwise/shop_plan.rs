//! `lotwise advise --parts` with a shop's other tables, or for today's purchases.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lotwise::PartsList;
use lotwise::advise::shop_plan::{ShopPlan, ShopTables};
use lotwise::read::job_log::JobLog;
use lotwise::read::{BillOfMaterials, PreviousRules, Receipts};
use lotwise::write::output::OutputFile;

use crate::batch::{CatalogueArgs, failure};
use crate::console::{note, output_name, warn, with_bar, working};
use crate::log_args::LogFlags;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "A whole shop (with --parts)")]
pub struct ShopArgs {
    /// Bill of materials, which turns the log's products into parts
    #[arg(long, value_name = "FILE", requires = "parts")]
    bom: Option<PathBuf>,

    /// Purchase orders with their dates of order and receipt, for lead times and what is on order
    #[arg(long, value_name = "FILE", requires = "parts")]
    receipts: Option<PathBuf>,

    /// The last output, or the ERP's rules. A rule is changed only if that is worth something
    #[arg(long, value_name = "FILE", requires = "parts")]
    previous: Option<PathBuf>,

    /// Give the best service on a mean stock of this value, in place of a service level
    #[arg(long, value_name = "VALUE", requires = "parts", allow_negative_numbers = true)]
    budget: Option<f64>,

    /// Write today's purchase list, by supplier, as CSV, JSON or a workbook
    #[arg(long, value_name = "FILE", requires = "parts")]
    purchases: Option<PathBuf>,
}

/// The rest of the command line.
pub struct Given<'a> {
    pub parts: &'a Path,
    pub log: Option<&'a Path>,
    pub output: Option<&'a Path>,
    /// Whether the parts' rows are asked for by their form, as with --json.
    pub wants_rows: bool,
    pub reading: &'a LogFlags,
    pub catalogue: &'a CatalogueArgs,
    /// What no output may replace.
    pub inputs: &'a [&'a Path],
}

fn absolute(path: Option<&Path>) -> Option<PathBuf> {
    std::path::absolute(path?).ok()
}

pub fn is_page(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"))
}

impl ShopArgs {
    pub fn is_given(&self) -> bool {
        [&self.bom, &self.receipts, &self.previous, &self.purchases]
            .iter()
            .any(|path| path.is_some())
            || self.budget.is_some()
    }

    pub fn run(&self, list: PartsList, given: &Given<'_>, out: &mut dyn Write) -> Result<()> {
        // Last month's output may be replaced by this month's, since it is read first.
        let inputs: Vec<&Path> = given
            .inputs
            .iter()
            .copied()
            .chain(self.bom.as_deref())
            .chain(self.receipts.as_deref())
            .collect();
        ensure!(
            self.purchases.is_none()
                || absolute(self.purchases.as_deref()) != absolute(given.output),
            "--purchases and --output name one file; give each its own"
        );
        let guarded = [&inputs[..], self.previous.as_deref().as_slice()].concat();
        let purchases_file =
            self.purchases.as_deref().map(|path| OutputFile::create(path, &guarded)).transpose()?;
        let purchases_format = given.catalogue.list_format(self.purchases.as_deref())?;
        let output_file = given.output.map(|path| OutputFile::create(path, &inputs)).transpose()?;

        let tables = self.read(given)?;
        let plan = with_bar("Planning", |progress| ShopPlan::new(list, &tables, progress))?;
        let (purchases, riding) = working("Listing", || plan.purchases());
        plan.notes.iter().for_each(note);
        if plan.summary.failed == plan.summary.parts {
            return Err(anyhow::Error::from(failure(&plan.summary))
                .context(given.parts.display().to_string()));
        }
        if let Some(mut file) = purchases_file {
            plan.write_purchases(&purchases, purchases_format, &mut file)?;
            file.commit()?;
        }
        let shows_rows = given.output.is_none() && (given.wants_rows || self.purchases.is_none());
        let mut summary = plan.summary.clone();
        match output_file {
            Some(mut file) => {
                if given.output.is_some_and(is_page) {
                    file.write_all(plan.to_html(&purchases, riding).as_bytes())?;
                } else {
                    summary = plan.write(&mut file)?;
                }
                file.commit()?;
            }
            None if shows_rows => summary = plan.write(out)?,
            None => summary.first_warnings = plan.part_warnings(),
        }

        // Among rows, the words would be taken for parts.
        out.flush()?;
        let is_taken = shows_rows || self.purchases.as_ref().is_some_and(crate::console::is_dash);
        let words = if is_taken { &mut io::stderr() } else { out };
        write!(words, "{}", plan.to_text(&purchases, riding))?;
        let written: Vec<_> = self
            .purchases
            .as_deref()
            .into_iter()
            .chain(given.output)
            .map(|path| output_name(path).to_string())
            .collect();
        if !written.is_empty() {
            writeln!(words, "\nWrote {}", written.join(" and "))?;
        }
        words.flush()?;
        plan.warnings.iter().chain(&summary.first_warnings).for_each(warn);
        if summary.failed == 0 {
            return Ok(());
        }
        let partial =
            self.purchases.as_deref().filter(|_| plan.summary.failed > 0).map(|path| {
                format!("{} is incomplete, and marks each such part. ", output_name(path))
            });
        Err(anyhow::Error::from(failure(&summary)).context(format!(
            "{}In {}",
            partial.unwrap_or_default(),
            given.parts.display()
        )))
    }

    fn read(&self, given: &Given<'_>) -> Result<ShopTables> {
        let (mut options, mut tables) = (given.reading.options(), ShopTables::default());
        options.by_product = true;
        let read_log = |path| working("Reading", || JobLog::read(path, &options));
        tables.log = given.log.map(read_log).transpose().context("in the log")?;
        tables.budget = self.budget;
        working("Reading", || {
            tables.bill = self
                .bom
                .as_deref()
                .map(|path| BillOfMaterials::read(path, &options.sheet))
                .transpose()?;
            tables.receipts =
                self.receipts.as_deref().map(|path| Receipts::read(path, &options)).transpose()?;
            tables.previous = self
                .previous
                .as_deref()
                .map(|path| PreviousRules::read(path, &options.sheet))
                .transpose()?;
            Ok(tables)
        })
    }
}
