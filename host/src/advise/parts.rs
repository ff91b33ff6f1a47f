//! Advice for a whole catalogue.

use std::path::Path;

use super::advice::{Advice, AdviceOptions};
use super::catalogue::{Answered, Run, Summary, Task, thread_pool};
use super::learned::{Method, SAMPLE_PARTS};
use super::method::advise_by;
use super::part::PartAdvice;
use super::totals::Totals;
use crate::model::{Erp, ErpOptions, Shop};
use crate::read::catalogue::{ErpColumns, Parts};
use crate::read::{Field, Inputs};
use crate::table::{Format, Source};
use crate::{OnProgress, Result, SheetOptions};

/// Any of these can make a part's cost one that is simulated.
const SIMULATED: [Field; 5] =
    [Field::Review, Field::ServiceRate, Field::JobUnits, Field::LeadTimeSd, Field::LeadPhases];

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
    /// Whether a log gives the demand, in a [`ShopPlan`](super::shop_plan::ShopPlan).
    pub has_log: bool,
}

impl PartsOptions {
    /// Recommends the rule that the ERP will run, so that the totals are that rule's.
    pub(super) fn for_erp(&self, advice: Advice) -> Advice {
        match &self.erp {
            Some(erp) => advice.following(erp.system.kind()),
            None => advice,
        }
    }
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
            has_log: false,
        }
    }
}

/// A table of parts that has been checked as a whole, ready to be advised row by row.
pub struct PartsList {
    pub(crate) run: Run<AdviseParts>,
    pub(crate) erp_columns: Option<ErpColumns>,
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
        let threads = thread_pool(options.threads)?;
        Shop::check_defaults(&options.defaults)?;
        let open = if options.has_log { Parts::for_log } else { Parts::for_advice };
        let mut parts = open(source, &options.sheet, options.defaults.clone())?;
        let system = options.erp.as_ref().map(|erp| erp.system);
        parts.defaults.erp = system.or(parts.defaults.erp);
        let erp_columns = system.map(|system| parts.erp_columns(system)).transpose()?;
        let has_plain_rules =
            parts.columns.has(Field::CurrentPlain) || parts.defaults.current_plain == Some(true);
        let has = |&field: &Field| parts.columns.has(field) || parts.defaults.has(field);
        let has_formula = (options.has_log || parts.has_history()) && !has(&Field::ServiceRate);
        let is_simulated = system == Some(Erp::ErpNext) || SIMULATED.iter().any(has);
        if has_plain_rules || is_simulated && !has_formula {
            parts.notes.push(format!(
                "Costs that are not exact are simulated to about {}% (see half_width, and --accuracy).",
                (1e4 * options.advice.accuracy).round() / 100.0
            ));
        }
        parts.notes.extend(system.map(|system| system.instructions().to_owned()));
        let sample = parts.sample(SAMPLE_PARTS)?;
        let shops: Vec<Shop> =
            sample.iter().filter_map(|inputs| PartAdvice::shop(inputs).ok()?).collect();
        let task = AdviseParts {
            options: options.clone(),
            method: threads.install(|| Method::new(&shops)),
        };
        Ok(Self { run: Run { parts, task, threads }, erp_columns })
    }

    /// The number of parts.
    pub fn parts(&self) -> u64 {
        self.run.parts.columns.rows
    }

    /// What was assumed, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.run.parts.notes
    }

    /// Whether it has price breaks, or a part on several rows. Such rows are advised one by one here,
    /// and a [`ShopPlan`](super::shop_plan::ShopPlan) picks one for each part.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read.
    pub fn has_choices(&mut self) -> Result<bool> {
        self.run.parts.has_choices()
    }

    /// The reasons to doubt the advice for all parts.
    pub fn warnings(&self) -> Vec<String> {
        let warning = "The catalogue gives only a total for each part, so demand is taken to come one \
            unit at a time at a steady rate. Real demand varies far more: on public histories, such \
            rules served about 80% for a 95% target. Give a column for each month, or the spread as \
            a column \"Demand SD\" or as --demand-cv (a month's deviation over its mean, such as 60%).";
        Vec::from_iter(self.run.parts.has_totals_alone().then(|| warning.to_owned()))
    }

    /// Each part's advice or error, in input order, and their totals.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or `progress` cancels.
    pub fn answers(self, progress: OnProgress<'_>) -> Result<(Vec<Answered<PartAdvice>>, Summary)> {
        self.run.collect(progress)
    }
}

/// Advises each part by what was learned from the whole catalogue.
pub(crate) struct AdviseParts {
    pub options: PartsOptions,
    method: Option<Method>,
}

impl Task for AdviseParts {
    type Answer = PartAdvice;

    fn answers(&self, parts: Vec<Result<Inputs>>) -> impl Iterator<Item = Result<PartAdvice>> {
        let PartsOptions { advice: options, .. } = &self.options;
        let with_shop = |inputs: Result<Inputs>| {
            inputs.and_then(|inputs| Ok((PartAdvice::shop(&inputs)?, inputs)))
        };
        let parts: Vec<_> = parts.into_iter().map(with_shop).collect();
        let shops: Vec<_> = parts.iter().map(|part| part.as_ref().ok()?.0.as_ref()).collect();
        let plans = Method::plans(self.method.as_ref(), &shops);
        let advise =
            |(shop, plan): (&Option<&Shop>, _)| shop.map(|shop| advise_by(shop, plan, options));
        let advice: Vec<_> = shops.iter().zip(plans).map(advise).collect();
        parts.into_iter().zip(advice).map(move |(part, advice)| {
            Ok(PartAdvice::new(
                &part?.1,
                advice.transpose()?.map(|advice| self.options.for_erp(advice)),
            ))
        })
    }

    fn totals(part: &PartAdvice) -> Option<Totals> {
        Some(part.totals)
    }
}
