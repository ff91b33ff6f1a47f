//! A catalogue's advice as a table, or as an ERP's file.

use std::io::Write;

use super::catalogue::{put, write_table};
use super::erp::{ErpFile, ErpRow};
use super::part_columns::AdviceColumns;
use crate::advise::catalogue::{Outcome, Outcomes};
use crate::advise::{PartAdvice, PartsList, Summary};
use crate::progress::ticking;
use crate::{Error, OnProgress, Result};

impl PartsList {
    /// Writes every part with its advice or its error, in input order and in constant memory.
    /// The summary has their totals. An ERP's rows are held until the last is known.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, the output cannot be written, or `progress` cancels.
    pub fn write(self, out: &mut dyn Write, progress: OnProgress<'_>) -> Result<Summary> {
        let (Some(erp), Some(columns)) = (self.run.task.options.erp.clone(), self.erp_columns)
        else {
            let format = self.run.task.options.format;
            return write_table(self.run, &AdviceColumns, format, out, progress);
        };
        let row = |Outcome { cells, answer }: Outcome<'_, PartAdvice>| {
            let part = columns.part(&cells);
            let row = erp.row(part, answer.ok()?.stocked());
            Some(row.map_err(|cause| Error::Input(format!("{}: {cause}", part.code))))
        };
        let (mut file, mut faults) = (ErpFile::new(&erp), Vec::new());
        let keep = |rows: Vec<Result<ErpRow>>| {
            faults
                .extend(rows.into_iter().filter_map(|row| row.and_then(|row| file.add(row)).err()));
            Ok(())
        };
        let show = |outcomes: Vec<Outcome<'_, _>>| outcomes.into_iter().filter_map(row).collect();
        let mut summary = self.run.stream(show, keep, progress)?;
        summary.add_failures(faults.iter().map(Error::to_string).collect());
        put(out, file.text().as_bytes()).map(|()| summary)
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
