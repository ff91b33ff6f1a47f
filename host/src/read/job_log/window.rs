//! The part of a log that the user chose, with nothing in it from a later time.

use std::ops::Range;

use foldhash::HashSet;

use super::RowKind;
use super::grouping::Draft;
use super::layout::Layout;
use super::line::Line;
use super::times::Times;
use crate::table::time::{DAY, Kind, span_of};
use crate::table::{Numbers, quoted};
use crate::{Error, Result, SheetOptions};

pub(super) struct Window<'a> {
    layout: &'a Layout,
    /// On the shop's clock, or in the arrivals' own numbers.
    span: Range<f64>,
    /// The jobs that have a step after it.
    unfinished: HashSet<u64>,
    /// The file goes on until its end, at least.
    is_reached: bool,
}

impl<'a> Window<'a> {
    pub fn new(layout: &'a Layout, options: &SheetOptions) -> Result<Self> {
        let bound = |flag, text: &str| match Numbers::plain(text) {
            _ if layout.scale.kind == Kind::Date => span_of(flag, text),
            Some(number) if layout.scale.kind == Kind::Number => Ok(number..number.next_up()),
            _ => Err(Error::invalid(
                flag,
                format!(
                    "{} is no time of this log, which has no dates; give --{flag} one of its numbers, or leave it out",
                    quoted(text)
                ),
            )),
        };
        let from = options.from.as_deref().map(|text| bound("from", text)).transpose()?;
        let until = options.until.as_deref().map(|text| bound("until", text)).transpose()?;
        let span = from.map_or(f64::MIN, |own| own.start)..until.map_or(f64::MAX, |own| own.end);
        Ok(Self { layout, span, unfinished: HashSet::default(), is_reached: false })
    }

    /// What the shop's clock showed at an event.
    pub fn local(&self, times: &Times, event: usize) -> f64 {
        self.layout.zones.local(times.events[event], times.offsets[event / 2])
    }

    /// Takes out the jobs that arrive outside, and all later rows. The lines are by job.
    pub fn cut(
        &mut self,
        lines: &mut Vec<Line>,
        rows: RowKind,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        if self.span == (f64::MIN..f64::MAX) {
            return Ok(());
        }
        let (mut kept, mut left_out, mut latest) = (Vec::new(), 0, f64::MIN);
        for job in lines.chunk_by(|a, b| a.job == b.job) {
            let arrivals = job.iter().map(|line| self.local(&line.times, 0));
            latest = arrivals.clone().fold(latest, f64::max);
            let arrival = arrivals.fold(f64::NAN, f64::min);
            if !self.span.contains(&arrival) && !arrival.is_nan() {
                left_out += 1;
                continue;
            }
            for line in job {
                if self.local(&line.times, 0) >= self.span.end {
                    self.unfinished.extend((rows == RowKind::Steps).then_some(line.job));
                } else {
                    kept.push(*line);
                }
            }
        }
        if left_out > 0 && kept.iter().all(|line| line.times.events[0].is_nan()) {
            let cause = "no job of the log arrives within --from and --until; widen them, or leave them out";
            return Err(Error::Input(cause.to_owned()));
        }
        let is_dated = self.layout.scale.kind == Kind::Date;
        self.is_reached = self.span.end
            <= if is_dated { ((latest / DAY).floor() + 1.0) * DAY } else { latest.next_up() };
        notes.extend((left_out > 0).then(|| {
            format!("Jobs that arrive outside --from and --until ({left_out}) were left out.")
        }));
        *lines = kept;
        Ok(())
    }

    /// Makes open the jobs that were finished later.
    pub fn reopen(&self, drafts: &mut [Draft], lines: &[Line]) {
        for draft in drafts.iter_mut().filter(|_| self.span.end < f64::MAX) {
            let is_unfinished = self.unfinished.contains(&lines[draft.lines.start].job);
            for event in 1..3 {
                if self.local(&draft.times, event) >= self.span.end || event == 2 && is_unfinished {
                    draft.times.events[event] = f64::NAN;
                }
            }
        }
    }

    /// Where the window ends in the log's own time, which dates count from the `first` job.
    pub fn end(&self, first: &Times) -> Option<f64> {
        let origin = if self.layout.scale.kind == Kind::Date { self.local(first, 0) } else { 0.0 };
        self.is_reached.then(|| self.layout.scale.convert(self.span.end - origin))
    }
}
