//! The paper's best policy for each part of a catalogue.

use std::cell::RefCell;
use std::path::Path;

use super::batch_options::BatchOptions;
use super::catalogue::{Answered, Run, Task, thread_pool};
use super::workshop::Solution;
use crate::read::catalogue::Parts;
use crate::read::{Field, Inputs, Workshop};
use crate::table::{Format, Source};
use crate::{Error, OnProgress, Optimizer, Result};

/// The first four have no default of their own.
const FIELDS: &[Field] = {
    use Field::*;
    &[
        ArrivalRate,
        ServiceRate,
        OrderCost,
        HoldingCost,
        MaxOrder,
        PackSize,
        AlwaysStocked,
        Tolerance,
        LeadTime,
        LeadPhases,
        LeadTimeSd,
        ShortageCost,
    ]
};

thread_local! {
    /// It goes when the batch's threads do.
    static OPTIMIZER: RefCell<Optimizer> = RefCell::default();
}

/// A table of parts that has been checked as a whole, ready to be optimised row by row.
pub struct Catalogue {
    pub(crate) run: Run<Optimize>,
    pub(crate) format: Format,
}

impl Catalogue {
    /// Opens delimited text or an xlsx workbook. Faults of the whole file are found here.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or lacks a column, or an option is out of range.
    pub fn read(path: &Path, options: &BatchOptions) -> Result<Self> {
        // A bad option is named before any fault of the file.
        options.checked_defaults()?;
        Self::new(Source::table(path)?, options)
    }

    /// As [`Catalogue::read`], for a file's contents.
    ///
    /// # Errors
    ///
    /// As [`Catalogue::read`].
    pub fn from_bytes(bytes: &[u8], options: &BatchOptions) -> Result<Self> {
        Self::new(Source::memory("the catalogue", bytes), options)
    }

    fn new(source: Source, options: &BatchOptions) -> Result<Self> {
        let defaults = options.checked_defaults()?;
        let threads =
            thread_pool(options.threads).map_err(|cause| Error::Input(cause.to_string()))?;
        let parts = Parts::open(source, &options.sheet, [FIELDS, &FIELDS[..4]], defaults)?;
        Ok(Self { run: Run { parts, task: Optimize, threads }, format: options.format })
    }

    /// The number of parts.
    pub fn parts(&self) -> u64 {
        self.run.parts.columns.rows
    }

    /// What was assumed in reading, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.run.parts.notes
    }

    /// Each part's best policy or its error, in input order.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or `progress` cancels.
    pub fn answers(self, progress: OnProgress<'_>) -> Result<Vec<Answered<Solution>>> {
        Ok(self.run.collect(progress)?.0)
    }

    pub(crate) fn has_lead_times(&self) -> bool {
        let Parts { columns, defaults, .. } = &self.run.parts;
        columns.has(Field::LeadTime)
            || defaults.lead_time.is_some_and(|mean| mean != 0.0)
            || defaults.lead_distribution.is_some()
    }
}

pub(crate) struct Optimize;

impl Task for Optimize {
    type Answer = Solution;

    fn answers(&self, parts: Vec<Result<Inputs>>) -> impl Iterator<Item = Result<Solution>> {
        parts.into_iter().map(|inputs| {
            // Taken and not borrowed, since a solver that waits for threads may be handed another part.
            let mut optimizer = OPTIMIZER.take();
            let answer = Workshop::of_part(&inputs?)?.search(&mut optimizer, &mut |_| ());
            OPTIMIZER.set(optimizer);
            answer
        })
    }
}
