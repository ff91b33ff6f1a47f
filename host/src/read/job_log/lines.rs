//! Reading each row, before it is known which rows make one job.

use std::hash::BuildHasher;

use super::details::Details;
use super::layout::Layout;
use super::repeats::Repeats;
use super::status::{self, Status};
use super::times::Times;
use super::{LogOptions, SkippedRow};
use crate::table::time::{Fault, is_blank, with_plain_spaces};
use crate::table::{HASHES, Row, Sheet, Spellings};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    pub(super) times: Times,
    /// NaN if the row does not say.
    pub(super) units: f64,
    pub(super) number: u64,
    /// The hash of its order's number, which is not kept and so can never be shown.
    pub(super) job: u64,
    pub(super) material: Option<u32>,
    pub(super) status: Status,
}

/// A log's rows.
#[derive(Default)]
pub(super) struct Lines {
    pub(super) lines: Vec<Line>,
    pub(super) skipped: Vec<SkippedRow>,
    /// The skipped rows that were never meant as jobs.
    pub(super) non_jobs: usize,
    pub(super) spellings: Spellings,
    pub(super) repeats: Repeats,
    /// The cancelled prints that stay in.
    pub(super) stopped_prints: usize,
    /// The job of the row before.
    last_job: Option<u64>,
}

impl Lines {
    pub(super) fn read(
        sheet: &mut Sheet,
        layout: &mut Layout,
        details: &mut Details,
        options: &LogOptions,
    ) -> Result<Self> {
        let mut all = Self { repeats: Repeats::new(layout.time_columns()), ..Self::default() };
        let mut row = Row::default();
        while sheet.read(&mut row)? {
            let line = row.line();
            let outcome = match sheet.why_no_record(&row) {
                Some(reason) => {
                    all.non_jobs += 1;
                    Err(Fault::Row(reason.to_owned()))
                }
                None => match row.misalignment(sheet.width()) {
                    Some(reason) => {
                        all.last_job = None;
                        Err(Fault::Row(reason))
                    }
                    None => all.line(&row, layout, details, options),
                },
            };
            match outcome {
                Ok(line) => all.lines.push(line),
                Err(Fault::Row(reason)) => all.skipped.push(SkippedRow { line, reason }),
                Err(Fault::File(cause)) => {
                    return Err(Error::Input(format!("line {line}: {cause}")));
                }
            }
        }
        Ok(all)
    }

    fn line(
        &mut self,
        row: &Row,
        layout: &mut Layout,
        details: &mut Details,
        options: &LogOptions,
    ) -> Result<Line, Fault> {
        let cell = |index: Option<usize>| {
            index.map(|index| row.cell(index).trim()).filter(|cell| !is_blank(cell))
        };
        let times = layout.times(row);
        let units = details
            .quantities
            .as_mut()
            .map_or(Ok(f64::NAN), |column| column.read(row, &layout.numbers));
        let Times { events: [arrival, start, end], work, .. } =
            *times.as_ref().unwrap_or(&Times::NONE);

        // Some systems write an order's number, like its dates, on its first line alone.
        let has_item = !matches!(units, Ok(units) if units.is_nan())
            || cell(details.material).or(cell(details.product)).is_some();
        let continues = details.job.is_some() && times.is_ok() && arrival.is_nan() && has_item;
        let named = cell(details.job).map(|name| HASHES.hash_one(with_plain_spaces(name)));
        let job = named.or(self.last_job.filter(|_| continues)).unwrap_or(row.line());
        self.last_job = Some(job);

        let shows_work = details.is_of_prints || !start.min(end).min(work).is_nan();
        let mut status = status::read(&mut details.statuses, row, &options.leave_out, shows_work);
        let has_run = end > start.max(arrival) || work > 0.0;
        if status.cancels != 0 && details.is_of_prints && has_run && options.leave_out.is_empty() {
            (status, self.stopped_prints) = (Status::default(), self.stopped_prints + 1);
        }
        let (times, units) = match (times, units) {
            (Ok(times), Ok(units)) => (times, units),
            _ if status.cancels != 0 => (Times::NONE, f64::NAN),
            (Err(fault), _) | (_, Err(fault)) => return Err(fault),
        };
        if !arrival.is_nan() {
            self.repeats.observe(row);
        }
        let material = cell(details.material).map(|name| self.spellings.place(name));
        Ok(Line { times, units, number: row.line(), job, material, status })
    }
}
