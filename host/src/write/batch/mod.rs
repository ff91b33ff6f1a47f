//! Optimises a catalogue with one part a row, on all cores and in constant memory.
//!
//! ```
//! use lotwise::write::batch::{BatchOptions, Catalogue};
//!
//! let text = "Part;Arrival rate;Order cost\nFrame;0,3;30\nAxle;many;30\n";
//! let mut options = BatchOptions::default();
//! options.defaults.service_rate = Some(1.0);
//! options.defaults.holding_cost = Some(1.0);
//!
//! let mut csv = Vec::new();
//! let summary = Catalogue::from_bytes(text.as_bytes(), &options)?.optimize(&mut csv, &|| {})?;
//! assert!(String::from_utf8_lossy(&csv).contains("Frame,0.3,30,\"0,4,5,6,7,8,8,9,7,7,7,8\""));
//! assert_eq!((summary.parts, summary.failed), (2, 1));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod columns;
mod options;

use std::cell::RefCell;
use std::io::Write;
use std::path::Path;

pub use crate::advise::catalogue::Summary;
use crate::read::catalogue::Parts;
use crate::read::{Field, Inputs, Workshop};
use crate::table::Source;
pub use crate::write::Format;
use crate::write::catalogue::Destination;
use crate::{Optimizer, Result};
use columns::OptimumColumns;
pub use options::{BatchOptions, Defaults};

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
    parts: Parts,
    format: Format,
    threads: Option<usize>,
}

impl Catalogue {
    /// Opens delimited text or an xlsx workbook. Faults of the whole file are found here.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or lacks a column, or an option is out of range.
    pub fn read(path: &Path, options: &BatchOptions) -> Result<Self> {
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
        options.defaults.check()?;
        crate::advise::catalogue::check_threads(options.threads)
            .map_err(|cause| crate::Error::Input(cause.to_string()))?;
        let parts =
            Parts::open(source, &options.sheet, [FIELDS, &FIELDS[..4]], options.defaults.inputs())?;
        Ok(Self { parts, format: options.format, threads: options.threads })
    }

    /// The number of parts.
    pub fn parts(&self) -> u64 {
        self.parts.columns.rows
    }

    /// What was assumed in reading, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.parts.notes
    }

    /// Writes every part with its answer or its error, in input order.
    ///
    /// `progress` is called once for each part, from any thread.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or `out` cannot be written.
    pub fn optimize(self, out: &mut dyn Write, progress: &(dyn Fn() + Sync)) -> Result<Summary> {
        let Self { parts, format, threads } = self;
        let has_lead_times = parts.columns.has(Field::LeadTime)
            || parts.defaults.lead_time.is_some_and(|mean| mean != 0.0)
            || parts.defaults.lead_distribution.is_some();
        let answer = |inputs: &Inputs| {
            // Taken and not borrowed, since a solver that waits for threads may be handed another part.
            let mut optimizer = OPTIMIZER.take();
            let answer = Workshop::of_part(inputs)?.search(&mut optimizer, &mut |_| ());
            OPTIMIZER.set(optimizer);
            answer
        };
        Destination { out, format, threads, progress }.write(
            parts,
            &OptimumColumns { has_lead_times },
            answer,
        )
    }
}

#[cfg(test)]
mod tests;
