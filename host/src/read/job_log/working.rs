//! A log's jobs on a clock that runs only during the shift.

use super::grouping::Draft;
use super::shift::{Shift, WEEK};
use super::{Job, Remarks, TimeUnit};
use crate::table::time::{DAY, Zones};

/// The jobs in working time.
#[derive(Debug, Clone)]
pub(crate) struct Working {
    pub(crate) shift: Shift,
    pub(crate) jobs: Vec<Job>,
    /// The step to which arrivals were rounded.
    pub(crate) resolution: f64,
    /// Their unit, if it is a working second, minute or hour. A longer one is the calendar's, with
    /// the work spread evenly over it.
    pub(crate) unit: Option<TimeUnit>,
    /// How many of their unit there are in one of the log's.
    pub(crate) per_calendar: f64,
}

/// Dated jobs, and the means to read the shop's clock for them.
pub(super) struct Timetable<'a> {
    pub(super) drafts: &'a [Draft],
    pub(super) zones: &'a Zones,
}

impl Timetable<'_> {
    fn local(&self, draft: &Draft, event: usize) -> Option<f64> {
        let time = Some(draft.times.events[event]).filter(|time| !time.is_nan())?;
        Some(self.zones.local(time, draft.times.offsets[event / 2]))
    }

    fn events(&self, from: usize) -> impl Iterator<Item = f64> {
        self.drafts
            .iter()
            .flat_map(move |draft| (from..3).filter_map(|event| self.local(draft, event)))
    }

    /// The hours that all events keep to or, if orders come at any time, that the work does.
    pub(super) fn evident_shift(&self) -> Option<Shift> {
        Shift::shown_by(self.events(0)).or_else(|| Shift::shown_by(self.events(1)))
    }

    /// Warns if over a tenth of the starts and completions are outside the shift.
    pub(super) fn check(&self, shift: &Shift, remarks: &mut Remarks) {
        let is_outside = |&time: &f64| shift.worked(time - 900.0) == shift.worked(time + 900.0);
        let (outside, all) = (self.events(1).filter(is_outside).count(), self.events(1).count());
        if 10 * outside > all {
            remarks.warnings.push(format!(
                "{outside} of {all} starts and completions fall outside the shift. That work is not \
                 counted, so the service rate is too high; check --shift and --time-zone."
            ));
        }
    }

    /// `jobs` are the drafts on the calendar, in `unit`, and were rounded to `step` of it.
    pub(super) fn working(
        &self,
        shift: Shift,
        jobs: &[Job],
        step: f64,
        unit: TimeUnit,
        asked: Option<TimeUnit>,
    ) -> Working {
        let own = Some(asked.unwrap_or(TimeUnit::Hour)).filter(|unit| unit.seconds() < DAY);
        let in_calendar_unit = unit.seconds() * shift.week() / WEEK;
        let seconds = own.map_or(in_calendar_unit, TimeUnit::seconds);
        let origin = self.local(&self.drafts[0], 0).map_or(0.0, |first| shift.worked(first));
        let mut latest = 0.0_f64;
        let job = |(draft, job): (&Draft, &Job)| {
            let time = |event| Some((shift.worked(self.local(draft, event)?) - origin) / seconds);
            // A change of offset must not change the order of events.
            latest = latest.max(time(0).unwrap_or(0.0));
            let start = time(1).map(|start| start.max(latest));
            Job {
                arrival: latest,
                start,
                completion: time(2).map(|end| end.max(start.unwrap_or(latest))),
                ..*job
            }
        };
        let jobs = self.drafts.iter().zip(jobs).map(job).collect();
        let step = step * unit.seconds();
        let resolution =
            if step > DAY / 2.0 { shift.week() / shift.days() as f64 } else { step } / seconds;
        Working { shift, jobs, resolution, unit: own, per_calendar: in_calendar_unit / seconds }
    }
}
