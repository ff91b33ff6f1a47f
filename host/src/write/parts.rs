//! A catalogue's advice as a table, or as an ERP's file.

use std::io::Write;

use super::catalogue::{put, write_table};
use super::erp::{ErpFile, ErpRow};
use super::numbers::count;
use super::part_columns::AdviceColumns;
use crate::advise::catalogue::{Outcome, Outcomes};
use crate::advise::{Advice, Miss, PartAdvice, PartsList, PartsOptions, Summary};
use crate::model::ErpOptions;
use crate::progress::ticking;
use crate::read::catalogue::ErpColumns;
use crate::{OnProgress, Result};

const LISTED_WARNINGS: usize = 10;

/// A part's row or its fault, and what the file cannot say of it.
struct RemarkedRow {
    row: Result<ErpRow, String>,
    warnings: Vec<String>,
    slight_miss: Option<(String, Miss)>,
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

/// Names the part that holds up the most jobs beside those that its target allows.
fn on_slight_misses(misses: &[(String, Miss)]) -> Option<String> {
    let excess = |miss: &Miss| (1.0 - miss.served) / (1.0 - miss.target);
    let (part, miss) = misses.iter().max_by(|a, b| excess(&a.1).total_cmp(&excess(&b.1)))?;
    let others = match misses.len() - 1 {
        0 => String::new(),
        others => format!(
            " The miss is smaller for {}, which a run without --erp names.",
            count(others as f64, "other part")
        ),
    };
    Some(format!("{part}: {}{others}", miss.excused()))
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
        let (answer, named) = (advice(&answer), |words| format!("{}: {words}", part.code));
        let warnings = answer.advice.iter().flat_map(Advice::warnings).map(named).collect();
        let row = erp.row(part, answer.stocked());
        let miss = answer.advice.as_ref().and_then(Advice::slight_miss);
        let slight_miss = miss.map(|miss| (part.code.to_owned(), miss));
        Ok(RemarkedRow {
            row: row.map_err(|cause| named(cause.to_string())),
            warnings,
            slight_miss,
        })
    };
    let (mut file, mut faults, mut warnings) = (ErpFile::new(erp), Vec::new(), Vec::new());
    let (mut failed_parts, mut slight_misses) = (Vec::new(), Vec::new());
    let keep = |rows: Vec<Result<RemarkedRow, String>>| {
        for found in rows {
            let Ok(RemarkedRow { row, warnings: own, slight_miss }) =
                found.map_err(|code| failed_parts.push(code))
            else {
                continue;
            };
            faults
                .extend(row.and_then(|row| file.add(row).map_err(|cause| cause.to_string())).err());
            warnings.extend(own.into_iter().take(LISTED_WARNINGS - warnings.len()));
            slight_misses.extend(slight_miss);
        }
        Ok(())
    };
    let show = |outcomes: Vec<Outcome<'_, _>>| outcomes.into_iter().map(row).collect();
    let mut summary = parts.stream(show, keep, progress)?;
    failed_parts.iter().for_each(|code| file.leave_out(code));
    summary.add_failures(faults);
    warnings.extend(on_slight_misses(&slight_misses));
    summary.first_warnings = warnings;
    put(out, file.text().as_bytes()).map(|()| summary)
}
