//! A catalogue's advice as a table, or as an ERP's file.

use std::io::Write;

use super::catalogue::{put, write_table};
use super::erp::{ErpFile, ErpRow};
use super::part_columns::AdviceColumns;
use super::part_warnings::PartWarnings;
use crate::advise::catalogue::{Outcome, Outcomes};
use crate::advise::{PartAdvice, PartsList, PartsOptions, Summary};
use crate::model::ErpOptions;
use crate::progress::ticking;
use crate::read::catalogue::ErpColumns;
use crate::{OnProgress, Result};

/// A part's row or its fault, and what the file cannot say of it.
struct RemarkedRow {
    row: Result<ErpRow, String>,
    warnings: Option<PartWarnings>,
}

impl PartsList {
    /// Writes every part with its advice or its error, in input order and in constant memory.
    /// The summary has their totals. An ERP's rows are held until the last is known.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, the output cannot be written, or `progress` cancels.
    pub fn write(self, out: &mut dyn Write, progress: OnProgress<'_>) -> Result<Summary> {
        let PartsOptions { erp, format, .. } = self.run.task.options.clone();
        match erp.zip(self.erp_columns) {
            Some((erp, columns)) => {
                write_erp(self.run, |part| part, (&erp, columns), out, progress)
            }
            None => write_table(self.run, &AdviceColumns, format, out, progress),
        }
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

/// Writes a row for each of the `parts` that has advice. The summary names those with a warning,
/// for which the file has no room.
pub(super) fn write_erp<P: Outcomes>(
    parts: P,
    advice: fn(&P::Answer) -> &PartAdvice,
    (erp, columns): (&ErpOptions, ErpColumns),
    out: &mut dyn Write,
    progress: OnProgress<'_>,
) -> Result<Summary> {
    let row = |Outcome { cells, answer }: Outcome<'_, P::Answer>| {
        let part = columns.part(&cells);
        let answer = answer.map_err(|_| part.code.to_owned())?;
        let answer = advice(&answer);
        let warnings = answer
            .advice
            .as_ref()
            .map(|advice| PartWarnings::of_part(part.code, part.warehouse, advice));
        let row =
            erp.row(part, answer.stocked()).map_err(|cause| format!("{}: {cause}", part.code));
        Ok(RemarkedRow { row, warnings })
    };
    let (mut file, mut warnings) = (ErpFile::new(erp), PartWarnings::default());
    let (mut faults, mut failed_parts) = (Vec::new(), Vec::new());
    let keep = |rows: Vec<Result<RemarkedRow, String>>| {
        for found in rows {
            let Ok(RemarkedRow { row, warnings: own }) =
                found.map_err(|code| failed_parts.push(code))
            else {
                continue;
            };
            faults
                .extend(row.and_then(|row| file.add(row).map_err(|cause| cause.to_string())).err());
            warnings.add(own.unwrap_or_default());
        }
        Ok(())
    };
    let show = |outcomes: Vec<Outcome<'_, _>>| outcomes.into_iter().map(row).collect();
    let mut summary = parts.stream(show, keep, progress)?;
    failed_parts.iter().for_each(|code| file.leave_out(code));
    summary.add_failures(faults);
    summary.first_warnings = warnings.into_lines();
    put(out, file.text().as_bytes()).map(|()| summary)
}
