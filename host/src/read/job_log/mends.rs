//! Completing times that lack their time of day, or their day, from the rest of their row.

use super::Remarks;
use super::events::Role;
use crate::table::quoted;
use crate::table::time::{DAY, Field, Kind, Time};

/// One row's arrival, start and completion.
pub(super) type Events<'a> = [Option<(&'a Field, Time)>; 3];

/// The rows that were mended in one way: their number, and the line of the first.
#[derive(Debug, Clone, Copy, Default)]
struct Tally(usize, u64);

impl Tally {
    fn add(&mut self, applies: bool, line: u64) {
        if applies {
            *self = Self(self.0 + 1, if self.0 == 0 { line } else { self.1 });
        }
    }

    fn words(self) -> Option<String> {
        match self {
            Self(0, _) => None,
            Self(1, line) => Some(format!("the job on line {line}")),
            Self(count, line) => Some(format!("{count} jobs, the first on line {line}")),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Mends {
    /// Some event has times of day, so the dates of another are not on an equal footing.
    pub(super) has_clocks: bool,
    /// The times have no dates, and one that goes back is on the next day.
    pub(super) rolls_clocks: bool,
    estimated: Tally,
    overnight: Tally,
    long_overnight: Tally,
}

impl Mends {
    pub(super) fn new(fields: &[(Role, Field)], remarks: &mut Remarks) -> Self {
        let is_timed = |field: &Field| field.main.kind == Some(Kind::Date) && !field.has_days();
        if let [(_, arrival), (Role::Completion, completion)] = fields
            && arrival.has_days()
            && is_timed(completion)
        {
            remarks.warnings.push(format!(
                "The completions have times of day and the arrivals in {} have none. Each was \
                 taken as the start of its day, so the service rate is too low; export the times \
                 of arrival if you have them.",
                quoted(&arrival.label())
            ));
        }
        Self { has_clocks: fields.iter().any(|(_, field)| is_timed(field)), ..Self::default() }
    }

    /// The row's times, with a day or a time of day supplied where one is missing.
    pub(super) fn apply(&mut self, events: Events, line: u64) -> [Option<f64>; 3] {
        let mut times = events.map(|event| event.map(|(_, time)| time.value));
        let Some((mut before, Time { value: mut earlier, .. })) = events[0] else { return times };
        let (mut is_estimated, mut longest_night) = (false, None);
        for index in 1..events.len() {
            let Some((field, Time { mut value, is_bare, repeats_after, .. })) = events[index]
            else {
                continue;
            };
            if (self.has_clocks || self.rolls_clocks) && !is_bare && is_cut_from(earlier, value) {
                value = earlier;
            }
            if value < earlier && earlier <= value + repeats_after {
                value += repeats_after;
            }
            let is_day_before = value < earlier && earlier < value + DAY;
            if is_bare && (is_day_before || self.has_clocks && omits_clocks(field)) {
                let next = events.get(index + 1).copied().flatten().filter(|next| !next.1.is_bare);
                let end = next.map_or(f64::INFINITY, |next| next.1.value).min(value + DAY);
                if value.max(earlier) <= end {
                    (value, is_estimated) = (value.max(earlier).midpoint(end), true);
                }
            } else if value < earlier
                && (self.rolls_clocks || field.clock.is_some() && shares_date(field, before))
            {
                value += DAY * ((earlier - value) / DAY).ceil();
                longest_night = Some((value - earlier).max(longest_night.unwrap_or(0.0)));
            }
            (times[index], before, earlier) = (Some(value), field, value);
        }
        self.estimated.add(is_estimated, line);
        self.overnight.add(longest_night.is_some(), line);
        self.long_overnight.add(longest_night.is_some_and(|night| night > DAY / 2.0), line);
        times
    }

    pub(super) fn remark(&self, remarks: &mut Remarks) {
        remarks.warnings.extend(self.estimated.words().map(|jobs| {
            format!(
                "A start or a completion has a date but no time of day for {jobs}. Each was put \
                 in the middle of the part of that day that is possible, so the service rate is \
                 rough; export the times of day if you have them."
            )
        }));
        remarks.notes.extend(self.overnight.words().map(|jobs| {
            format!("The clock goes back within the row for {jobs}. That was read as the next day.")
        }));
        remarks.warnings.extend(self.long_overnight.words().map(|jobs| {
            format!(
                "Running past midnight takes over 12 hours for {jobs}. If a time is mistyped or \
                 lacks its PM, the service rate is too low; mend it, or give each event a date."
            )
        }));
    }
}

/// Whether `coarse` is the same moment as `fine`, written without its seconds or their fractions.
fn is_cut_from(fine: f64, coarse: f64) -> bool {
    coarse < fine && [1.0, 60.0].iter().any(|step| coarse % step == 0.0 && fine < coarse + step)
}

fn shares_date(field: &Field, other: &Field) -> bool {
    field.main.index == other.main.index
}

/// Whether dates alone are too common to be midnight, which spreadsheets write the same way.
fn omits_clocks(field: &Field) -> bool {
    let survey = &field.main.survey;
    survey.timed == 0 || survey.bare > 2 && 4 * survey.bare > survey.filled
}
