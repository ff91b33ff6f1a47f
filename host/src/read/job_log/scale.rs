//! From the log's own way of counting time to the unit of the result.

use super::{Job, LogOptions, TimeUnit};
use crate::table::time::{Column, Kind, NumberDates, seconds_in};

/// Steps to which people round dates, in seconds, and plain numbers.
const CALENDAR_STEPS: [f64; 8] = [86_400.0, 3600.0, 1800.0, 900.0, 300.0, 60.0, 1.0, 1e-3];
const DECIMAL_STEPS: [f64; 4] = [1.0, 0.1, 0.01, 0.001];

pub(super) struct Scale {
    pub(super) kind: Kind,
    /// The seconds in one of the arrivals' numbers, if that is known.
    pub(super) tick: Option<f64>,
    /// Whether each column counts in the unit that its own header names.
    heeds_headers: bool,
    unit: Option<TimeUnit>,
}

impl Scale {
    /// `columns` begins with the arrivals.
    pub(super) fn settle(
        columns: &[&Column],
        options: &LogOptions,
        notes: &mut Vec<String>,
    ) -> Self {
        let kind = columns[0].kind.unwrap_or(Kind::Number);
        let named = columns.iter().find_map(|column| column.name.unit);
        let (natural, tick) = match (kind, options.number_unit) {
            (Kind::Date, _) => (Some(TimeUnit::Day), Some(1.0)),
            (Kind::Clock, _) => (Some(TimeUnit::Hour), Some(1.0)),
            (Kind::Number, Some(unit)) => (Some(unit), Some(unit.seconds())),
            (Kind::Number, None) => (named.map(|(unit, _)| unit), named.map(seconds_in)),
        };
        if tick.is_none() {
            let taken = options.time_unit.map_or("they are".to_owned(), |unit| format!("{unit}s"));
            let hint = if columns[0].survey.could_be(NumberDates::Serial) {
                "If they are a spreadsheet's dates, give --number-unit day."
            } else {
                "Give their unit with --number-unit to convert them."
            };
            notes.push(format!("The times are plain numbers, and were taken as {taken}. {hint}"));
        }
        let heeds_headers = kind == Kind::Number && options.number_unit.is_none();
        Self { kind, tick, heeds_headers, unit: options.time_unit.or(natural) }
    }

    pub(super) fn unit(&self) -> Option<TimeUnit> {
        self.unit
    }

    /// Brings a time from `column` to the arrivals' unit.
    pub(super) fn align(&self, time: f64, column: &Column) -> f64 {
        match (column.name.unit.map(seconds_in), self.tick) {
            (Some(own), Some(tick)) if self.heeds_headers && own != tick => time * own / tick,
            _ => time,
        }
    }

    /// Converts sorted jobs to the result's unit, and returns the step of their arrivals in it.
    pub(super) fn apply(&self, jobs: &mut [Job]) -> f64 {
        let first = jobs.first().map_or(0.0, |job| job.arrival);
        let (origin, steps) = match self.kind {
            Kind::Number => (0.0, &DECIMAL_STEPS[..]),
            Kind::Clock | Kind::Date => (first, &CALENDAR_STEPS[..]),
        };
        let is_step = |step: &f64| {
            let mut counts = jobs.iter().map(|job| (job.arrival - first) / step);
            counts.all(|count| (count - count.round()).abs() < 1e-4)
        };
        let step = steps.iter().copied().find(is_step).unwrap_or(0.0);
        for job in jobs {
            let times = [Some(&mut job.arrival), job.start.as_mut(), job.completion.as_mut()];
            times.into_iter().flatten().for_each(|time| *time = self.convert(*time - origin));
        }
        self.convert(step)
    }

    /// A span of the arrivals' numbers, in the result's unit.
    pub(super) fn convert(&self, span: f64) -> f64 {
        match (self.tick, self.unit) {
            (Some(tick), Some(unit)) if tick != unit.seconds() => span * tick / unit.seconds(),
            _ => span,
        }
    }
}
