//! Reading each row, before it is known which rows make one job.

use std::hash::BuildHasher;

use foldhash::HashSet;

use super::details::Details;
use super::flow::Flow;
use super::layout::Layout;
use super::line::Line;
use super::quantities::{Counts, Quantities};
use super::repeats::Repeats;
use super::status::{self, Status};
use super::times::Times;
use super::{LogOptions, SkippedRow};
use crate::table::time::{Fault, is_blank, with_plain_spaces};
use crate::table::{HASHES, Measure, NumberError, Numbers, Row, Sheet, Spellings};
use crate::{Error, Result};

/// No more unknown kinds of movement are kept for a message.
const MOST_OPEN_WORDS: usize = 64;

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
    /// The first line, the column and the text of some kinds of movement that settle nothing.
    pub(super) open_words: Vec<(u64, usize, String)>,
    /// The lines that took their date from the row before.
    pub(super) dated_from_above: Vec<u64>,
    /// Whether so many rows have no date that they must mean the one above.
    omits_dates: bool,
    /// The material of each column of quantities, if each has its own.
    items: Vec<u32>,
    /// The job of the row before.
    last_job: Option<u64>,
    last_flow: Flow,
    seen_words: HashSet<(String, bool)>,
    /// The quantities of the row in hand, each with its column's place and its unit's.
    amounts: Vec<(usize, f64, u32)>,
}

impl Lines {
    pub(super) fn read(
        sheet: &mut Sheet,
        layout: &mut Layout,
        details: &mut Details,
        options: &LogOptions,
        omits_dates: bool,
    ) -> Result<Self> {
        let repeats = Repeats::new(layout.time_columns());
        let mut all = Self { repeats, omits_dates, ..Self::default() };
        let columns = details.quantities.iter().flat_map(|own| &own.columns);
        for &(index, _) in columns.filter(|column| column.1 == Counts::Item) {
            all.items.push(all.spellings.place(&details.name(index)));
        }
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
                Ok(line) => all.add(line, details.quantities.as_ref()),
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
        self.amounts.clear();
        let units = details
            .quantities
            .as_mut()
            .map_or(Ok(()), |own| self.measure(row, own, &layout.numbers));
        let Times { events: [arrival, start, end], work, .. } =
            *times.as_ref().unwrap_or(&Times::NONE);

        // Some systems write an order's number, like its dates, on its first line alone.
        let has_item =
            !self.amounts.is_empty() || cell(details.material).or(cell(details.product)).is_some();
        let continues = details.job.is_some() && times.is_ok() && arrival.is_nan() && has_item;
        let named = cell(details.job).map(|name| HASHES.hash_one(with_plain_spaces(name)));
        let job = named.or(self.last_job.filter(|_| continues)).unwrap_or(row.line());
        let above = self.last_job.replace(job).and(self.lines.last()).copied();
        let is_undated = times.is_ok() && arrival.min(start).min(end).is_nan() && has_item;
        let above = above.filter(|above| is_undated && (above.job == job || self.omits_dates));

        let shows_work = details.is_of_prints || !start.min(end).min(work).is_nan();
        let mut status = status::read(&mut details.statuses, row, &options.leave_out, shows_work);
        let has_run = end > start.max(arrival) || work > 0.0;
        if status.cancels != 0 && details.is_of_prints && has_run && options.leave_out.is_empty() {
            (status, self.stopped_prints) = (Status::default(), self.stopped_prints + 1);
        }
        let (mut flow, open) = details.flows.read(row);
        let mut times = match (times, units) {
            (Ok(times), Ok(())) => times,
            (Err(Fault::Row(_)), Ok(())) if flow > Flow::Issue => Times::NONE,
            _ if status.cancels != 0 => Times::NONE,
            (Err(fault), _) | (_, Err(fault)) => return Err(fault),
        };
        if let Some(above) = above {
            times.events[0] = above.times.events[0];
            times.offsets = above.times.offsets;
            flow = if flow == Flow::Unsaid && above.job == job && !details.flows.is_empty() {
                self.last_flow
            } else {
                flow
            };
            self.dated_from_above.extend((above.job != job).then_some(row.line()));
        }
        self.last_flow = flow;
        if let Some(column) = open.filter(|_| self.open_words.len() < MOST_OPEN_WORDS) {
            // A word may settle nothing only on the way out.
            let (word, goes_out) =
                (row.cell(column).trim(), self.amounts.first().is_some_and(|own| own.1 < 0.0));
            let is_new = self.seen_words.insert((word.to_owned(), goes_out));
            self.open_words.extend(is_new.then(|| (row.line(), column, word.to_owned())));
        }
        if !arrival.is_nan() {
            self.repeats.observe(row);
        }
        let material =
            cell(details.material.or(details.product)).map(|name| self.spellings.place(name));
        let (units, number) = (f64::NAN, row.line());
        Ok(Line { times, units, unit: 0, flow, shares_row: false, number, job, material, status })
    }

    /// Reads the row's quantities. Beside a column for what came in, what went out is below zero.
    fn measure(&mut self, row: &Row, own: &mut Quantities, numbers: &Numbers) -> Result<(), Fault> {
        let beside = own.unit_column.map(|at| row.cell(at).trim()).filter(|cell| !is_blank(cell));
        for (place, &(index, counts)) in own.columns.iter().enumerate() {
            let (value, unit) = match numbers.read_with_unit(row, index) {
                Ok(Some((0.0, _))) if own.columns.len() > 1 => continue,
                Ok(Some(read)) => read,
                Err(NumberError::Invalid(_)) if is_blank(row.cell(index).trim()) => continue,
                Ok(None) => continue,
                Err(NumberError::Invalid(_)) => match Measure::named(row.cell(index)) {
                    Some(_) => (1.0, row.cell(index).trim()),
                    None => continue,
                },
                Err(cause) => return Err(Fault::File(format!("the quantity {cause}"))),
            };
            let value = match counts {
                Counts::Out(usual) => -usual * value,
                _ => value,
            };
            let unit = own.units.place(if unit.is_empty() { beside.unwrap_or("") } else { unit });
            self.amounts.push((place, value, unit));
        }
        Ok(())
    }

    /// Adds a line for each of the row's quantities, or one without.
    fn add(&mut self, line: Line, quantities: Option<&Quantities>) {
        let columns = quantities.map_or(&[][..], |own| &own.columns);
        for (count, &(place, units, unit)) in self.amounts.iter().enumerate() {
            let flow = match (columns[place].1, line.flow) {
                (Counts::Out(_), Flow::Unsaid) => Flow::Issue,
                (Counts::In, Flow::Unsaid) => Flow::Receipt,
                (Counts::In, _) if count > 0 => Flow::Receipt,
                (_, flow) => flow,
            };
            let material = self.items.get(place).copied().or(line.material);
            self.lines.push(Line { units, unit, flow, material, shares_row: count > 0, ..line });
        }
        if self.amounts.is_empty() {
            // A day on which no item was used is still a day of their history.
            self.lines
                .push(Line { units: if self.items.is_empty() { f64::NAN } else { 0.0 }, ..line });
        }
    }
}
