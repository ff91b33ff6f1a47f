//! A catalogue's advice as a table, or as an ERP's file.

use std::io::Write;

use super::catalogue::{put, write_table};
use super::csv::Csv;
use super::part_columns::AdviceColumns;
use crate::advise::catalogue::Outcome;
use crate::advise::{PartAdvice, PartsList, Summary};
use crate::progress::ticking;
use crate::{OnProgress, Result};

impl PartsList {
    /// Writes every part with its advice or its error, in input order and in constant memory.
    /// The summary has their totals.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, the output cannot be written, or `progress` cancels.
    pub fn write(self, out: &mut dyn Write, progress: OnProgress<'_>) -> Result<Summary> {
        let Some(erp) = self.run.task.options.erp.clone() else {
            let format = self.run.task.options.format;
            return write_table(self.run, &AdviceColumns, format, out, progress);
        };
        let name = self.run.columns().required_name.unwrap_or(0);
        let show = |outcomes: Vec<Outcome<'_, PartAdvice>>| {
            let mut csv = Csv::new(false);
            for Outcome { cells, answer } in outcomes {
                if let (Some(part), Ok(answer)) = (cells[name].text(), answer) {
                    erp.row(part, answer.stocked(), &mut csv);
                }
            }
            csv.into_bytes()
        };
        put(out, erp.header().as_bytes())?;
        self.run.stream(show, |text| put(out, &text), progress)
    }

    /// As [`PartsList::write`], with a `progress` that is called once for each part.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn advise(self, out: &mut dyn Write, progress: &(dyn Fn() + Sync)) -> Result<Summary> {
        self.write(out, &ticking(progress))
    }
}
