//! Advice for a whole catalogue.

use std::io::Write;
use std::path::Path;

use super::catalogue::{AnswerColumns, Destination, Format};
use super::csv::Csv;
use super::erp::ErpOptions;
use super::part_columns::AdviceColumns;
use crate::advise::AdviceOptions;
use crate::advise::catalogue::{self, Outcome, Summary};
use crate::advise::part::PartAdvice;
use crate::read::catalogue::Parts;
use crate::read::{Field, Inputs, Shop, Value};
use crate::table::Source;
use crate::{Error, Result, SheetOptions};

/// Any of these can make a part's cost one that is simulated.
const SIMULATED: [Field; 4] =
    [Field::ServiceRate, Field::JobUnits, Field::LeadTimeSd, Field::LeadPhases];

/// How to read a list of parts and write their advice.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PartsOptions {
    /// How to read the table.
    pub sheet: SheetOptions,
    /// The values of missing columns and empty cells.
    pub defaults: Inputs,
    /// How much work to put into each part.
    pub advice: AdviceOptions,
    /// The form of the output.
    pub format: Format,
    /// Write a file for an ERP to import instead. It leaves out the parts that have an error.
    pub erp: Option<ErpOptions>,
    /// The number of threads. The default is one for each core.
    pub threads: Option<usize>,
}

impl Default for PartsOptions {
    fn default() -> Self {
        let (sheet, defaults, format) = Default::default();
        Self {
            sheet,
            defaults,
            advice: AdviceOptions::for_catalogue(),
            format,
            erp: None,
            threads: None,
        }
    }
}

/// A table of parts that has been checked as a whole, ready to be advised row by row.
///
/// ```
/// use lotwise::write::{PartsList, PartsOptions};
///
/// let text = "part,arrival_rate,order_cost,holding_cost,shortage_cost,lead_time\nBolt,1.5,100,20,150,2";
/// let mut csv = Vec::new();
/// PartsList::from_bytes(text.as_bytes(), &PartsOptions::default())?.advise(&mut csv, &|| {})?;
/// assert!(String::from_utf8_lossy(&csv).contains("150,2,forecast,4,8,"));
/// # Ok::<(), lotwise::Error>(())
/// ```
pub struct PartsList {
    parts: Parts,
    options: PartsOptions,
}

impl PartsList {
    /// Opens delimited text or a workbook. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// For a fault of the whole file or of the options. A row's own fault goes into the output.
    pub fn read(path: &Path, options: &PartsOptions) -> Result<Self> {
        Self::new(Source::table(path)?, options)
    }

    /// As [`PartsList::read`], for a file's contents.
    ///
    /// # Errors
    ///
    /// As [`PartsList::read`].
    pub fn from_bytes(bytes: &[u8], options: &PartsOptions) -> Result<Self> {
        Self::new(Source::memory("the catalogue", bytes), options)
    }

    fn new(source: Source, options: &PartsOptions) -> Result<Self> {
        options.advice.check()?;
        catalogue::check_threads(options.threads)?;
        Shop::check_defaults(&options.defaults)?;
        let mut parts = Parts::for_advice(source, &options.sheet, options.defaults.clone())?;
        if options.erp.is_some() {
            let cause = "an ERP file needs each part's name; add a column such as part or sku";
            let name = parts.columns.part_name().ok_or_else(|| Error::invalid("erp", cause))?;
            parts.columns.required_name = Some(name);
            let header = &parts.columns.list[name].name;
            parts.notes.push(format!("The ERP's parts are named as in the column {header:?}."));
        }
        let has_plain_rules =
            parts.columns.has(Field::CurrentPlain) || parts.defaults.current_plain == Some(true);
        if has_plain_rules
            || SIMULATED.iter().any(|&field| parts.columns.has(field) || parts.defaults.has(field))
        {
            parts.notes.push(format!(
                "Costs that are not exact are simulated to about {}% (see half_width, and --accuracy).",
                super::numbers::short(100.0 * options.advice.accuracy, 2)
            ));
        }
        parts.notes.extend(options.erp.as_ref().map(|erp| erp.system.instructions().to_owned()));
        Ok(Self { parts, options: options.clone() })
    }

    /// The number of parts.
    pub fn parts(&self) -> u64 {
        self.parts.columns.rows
    }

    /// What was assumed, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.parts.notes
    }

    /// Writes every part with its advice or its error, in input order and in constant memory.
    /// The summary has their totals.
    ///
    /// `progress` is called once for each part, from any thread.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or the output cannot be written.
    pub fn advise(self, out: &mut dyn Write, progress: &(dyn Fn() + Sync)) -> Result<Summary> {
        let PartsOptions { advice, format, erp, threads, .. } = self.options;
        let kind = erp.as_ref().map(|erp| erp.system.kind());
        let answer = |inputs: &Inputs| PartAdvice::new(inputs, &advice, kind);
        let mut destination = Destination { out, format, threads, progress };
        let Some(erp) = erp else { return destination.write(self.parts, &AdviceColumns, answer) };

        let name = self.parts.columns.required_name.unwrap_or(0);
        let show = |outcomes: &[Outcome<'_, PartAdvice>]| {
            let mut csv = Csv::new(false);
            for Outcome { cells, answer } in outcomes {
                if let (Value::Text(part), Ok(answer)) = (cells[name], answer) {
                    erp.row(part, answer.advice.as_ref(), &mut csv);
                }
            }
            csv.into_bytes()
        };
        destination.put(erp.header().as_bytes())?;
        let totals = |part: &PartAdvice| AdviceColumns.totals(part);
        catalogue::run(
            self.parts,
            threads,
            (answer, totals),
            show,
            |text| destination.put(&text),
            progress,
        )
    }
}
