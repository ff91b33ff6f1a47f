//! Advice for a whole catalogue.

use std::io::Write;
use std::path::Path;

use super::catalogue::{AnswerColumns, Destination, Format};
use super::csv::Csv;
use super::erp::ErpOptions;
use crate::advise::catalogue::{self, Outcome, Summary};
use crate::advise::{Advice, AdviceOptions, advise};
use crate::exact::policy::RuleKind;
use crate::read::catalogue::Parts;
use crate::read::sheet::Source;
use crate::read::{Field, Inputs, Shop, Value};
use crate::{Error, Result, SheetOptions};

const REQUIRED: &[Field] = &[Field::ArrivalRate, Field::OrderCost, Field::HoldingCost];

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
    /// Opens delimited text or a workbook.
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
        let mut parts = Parts::open(
            source,
            &options.sheet,
            [Shop::FIELDS, REQUIRED],
            options.defaults.clone(),
        )?;
        if options.erp.is_some() && parts.columns.part_name().is_none() {
            let cause = "an ERP file needs each part's name; add a column such as part or sku";
            return Err(Error::invalid("erp", cause));
        }
        parts.notes.push(format!(
            "Costs that are not exact are simulated to about {}% (see half_width, and --accuracy).",
            super::numbers::short(100.0 * options.advice.accuracy, 2)
        ));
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
    ///
    /// `progress` is called once for each part, from any thread.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or the output cannot be written.
    pub fn advise(self, out: &mut dyn Write, progress: &(dyn Fn() + Sync)) -> Result<Summary> {
        let PartsOptions { advice, format, erp, threads, .. } = self.options;
        let answer = |inputs: &Inputs| advise(&Shop::new(inputs)?, &advice);
        let mut destination = Destination { out, format, threads, progress };
        let Some(erp) = erp else { return destination.write(self.parts, &AdviceColumns, answer) };

        let name = self.parts.columns.part_name().unwrap_or(0);
        let show = |outcomes: &[Outcome<'_, Advice>]| {
            let mut csv = Csv::new(false);
            for Outcome { cells, answer } in outcomes {
                if let (Value::Text(part), Ok(advice)) = (cells[name], answer) {
                    erp.row(part, advice, &mut csv);
                }
            }
            csv.into_bytes()
        };
        destination.put(erp.header().as_bytes())?;
        catalogue::run(self.parts, threads, answer, show, |text| destination.put(&text), progress)
    }
}

struct AdviceColumns;

impl AnswerColumns for AdviceColumns {
    type Answer = Advice;

    fn headers(&self) -> Vec<&'static str> {
        let headers = "recommended min max order_now cost_per_product half_width service_achieved \
                       mean_stock time_between_orders current_cost_per_product current_service \
                       saving_per_product forecast_min forecast_max forecast_cost_per_product \
                       plain_min plain_max plain_cost_per_product by_queue_rows \
                       by_queue_cost_per_product remarks error";
        headers.split(' ').collect()
    }

    fn other_fields(&self) -> &'static [&'static str] {
        &[
            "advice",
            "forecast",
            "plain",
            "by_queue",
            "current",
            "implied_shortage_cost",
            "queue_saving_per_product",
            "notes",
            "warnings",
        ]
    }

    fn cells(&self, advice: Option<&Advice>, error: &str, csv: &mut Csv) {
        let (best, current) =
            (advice.map(Advice::best), advice.and_then(|advice| advice.current.as_ref()));
        csv.plain(advice.map(|advice| advice.recommended));
        (0..2).for_each(|level| csv.plain(best.map(|best| best.rule.levels()[level])));
        csv.plain(advice.and_then(|advice| advice.order_now));
        let figures = best.zip(advice).map(|(best, advice)| {
            [
                best.cost_per_product,
                best.half_width,
                best.service_level,
                best.mean_stock,
                advice.time_between_orders(best),
            ]
        });
        (0..5).for_each(|figure| csv.number(figures.map(|figures| figures[figure])));
        csv.number(current.map(|current| current.cost_per_product));
        csv.number(current.map(|current| current.service_level));
        csv.number(advice.and_then(Advice::saving_per_product));
        for kind in RuleKind::ALL {
            let priced = advice.and_then(|advice| advice.rule(kind));
            if kind == RuleKind::ByQueue {
                let rows = priced.map_or(&[][..], |priced| priced.rule.as_rule().rows());
                csv.sizes(&rows.iter().map(|row| &row[..]).collect::<Vec<_>>());
            } else {
                (0..2)
                    .for_each(|level| csv.plain(priced.map(|priced| priced.rule.levels()[level])));
            }
            csv.number(priced.map(|priced| priced.cost_per_product));
        }
        let remarks = advice.map(|advice| [advice.warnings(), advice.shop.notes.clone()].concat());
        csv.text(&remarks.unwrap_or_default().join(" "));
        csv.text(error);
    }

    fn fields(&self, advice: &Advice) -> serde_json::Value {
        advice.json_fields()
    }
}
