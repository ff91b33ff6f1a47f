//! A material that few of a log's jobs need. Only those go on the tape, and the rest are its crowd.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus as Random;

use super::crowd::{Crowd, Seat, Week};
use super::tape::{Entry, Source, Tape, later, place_among};
use crate::model::Shop;

/// Below this many jobs for each one that needs the material, it is quicker to draw them all.
const LEAST_SPACING: f64 = 4.0;

/// Each of a tape's entries may take many weeks to draw, so few are drawn ahead.
const DRAWN_AT_ONCE: usize = 16;

/// The log's weeks, as one material sees them.
#[derive(Clone)]
pub(super) struct Crowded {
    weeks: Arc<[Week]>,
    /// The jobs that come for each one that needs the material.
    pub spacing: f64,
}

impl Crowded {
    /// `None` unless this is quicker than drawing each `bundle` of jobs.
    pub fn new(shop: &Shop, bundle: u32) -> Option<Self> {
        let log = shop.demand.weeks.as_ref().filter(|log| log.has_work && log.has_units)?;
        let jobs = || log.weeks.iter().flatten();
        let users = jobs().filter(|job| job.units > 0).count();
        let spacing = jobs().count() as f64 / users as f64;
        if users == 0 || spacing < LEAST_SPACING * f64::from(bundle) {
            return None;
        }
        let week_length = log.jobs_per_week() / shop.demand.arrival_rate;
        let mean_work = shop.service_rate?.recip();
        let weeks = log.weeks.iter().zip(&log.lengths);
        let weeks = weeks.map(|(jobs, &length)| Week::new(jobs, length, week_length, mean_work));
        Some(Self { weeks: weeks.collect(), spacing })
    }

    pub fn source(&self, random: Random) -> impl Source + use<> {
        CrowdedSource { weeks: self.weeks.clone(), random }
    }
}

struct CrowdedSource {
    weeks: Arc<[Week]>,
    random: Random,
}

impl Source for CrowdedSource {
    fn add_jobs(&mut self, tape: &mut Tape) {
        let crowd = tape.crowd.get_or_insert_with(|| Crowd::new(self.weeks.clone()));
        let (entries, mut drawn) = (&mut tape.entries, crowd.next);
        let mut last = entries.last().copied().unwrap_or_default();
        let enough = entries.len() + DRAWN_AT_ONCE;
        while entries.len() < enough {
            drawn.which = place_among(self.weeks.len(), &mut self.random);
            let (week, lead) = (&self.weeks[drawn.which], drawn.time - drawn.work);
            for user in &week.users {
                let arrival = drawn.time + week.arrivals[user.place];
                let idle = later(drawn.idle, lead + user.idle_before);
                let [work_before, work_through] =
                    [user.work_before, user.work_through].map(|work| drawn.work + work);
                // Rounding must not start a job before the last has finished.
                let start = later(later(arrival, idle + work_before), last.finish);
                let finish = start + (user.work_through - user.work_before);
                let units_through = last.units_through + u64::from(user.units);
                last = Entry { arrival, start, finish, work_before, work_through, units_through };
                entries.push(last);
                crowd.seats.push(Seat { week: crowd.drawn.len(), place: user.place });
            }
            crowd.drawn.push(drawn);
            drawn.idle = later(drawn.idle, lead + week.last_idle);
            (drawn.time, drawn.work) = (drawn.time + week.length, drawn.work + week.work);
            drawn.jobs += week.arrivals.len() as u64;
        }
        crowd.next = drawn;
    }
}
