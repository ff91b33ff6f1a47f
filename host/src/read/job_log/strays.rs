//! Times that are far from where they belong: in a mistyped year, or on an unwritten day.

use super::grouping::Draft;
use super::line::Line;
use crate::table::time::DAY;

const YEAR: f64 = 365.25 * DAY;

/// A stray date is over half a year from the rest, and this many times their usual distance.
const UNUSUAL: f64 = 15.0;

/// A clock that goes back by less than this between two rows shows that they are out of order.
const SHORTEST_NIGHT: f64 = 4.0 * 3600.0;

/// Tells the jobs with a mistyped year, from all the dated jobs by arrival.
pub(super) fn mistyped_years(jobs: &[Draft]) -> impl Fn(&Draft) -> bool + use<> {
    let (mut from, mut to, mut longest) = (f64::MIN, f64::MAX, f64::MAX);
    // More than a few are a season of their own.
    let few = |count: usize| (count / 6).clamp(1, 3).max(count / 200);
    if let count @ 4.. = jobs.len() {
        let (arrival, few) = (|place: usize| jobs[place].times.events[0], few(count));
        let span = arrival(count - 1 - few) - arrival(few);
        let far = (UNUSUAL * span / (count - 1 - 2 * few) as f64).max(span / 4.0).max(YEAR / 2.0);
        let is_gap = |&place: &usize| arrival(place) - arrival(place - 1) > far;
        from = (1..=few).rfind(is_gap).map_or(from, arrival);
        to = (count - few..count).find(is_gap).map_or(to, |place| arrival(place - 1));
    }
    let stay = |job: &Draft| job.times.events[1].max(job.times.events[2]) - job.times.events[0];
    let mut stays: Vec<f64> = jobs.iter().map(stay).filter(|stay| !stay.is_nan()).collect();
    if let count @ 4.. = stays.len() {
        let usual = *stays.select_nth_unstable_by(count - 1 - few(count), f64::total_cmp).1;
        longest = (usual * UNUSUAL / 3.0).max(YEAR - DAY * 2.0);
    }
    move |job| !(from..=to).contains(&job.times.events[0]) || stay(job) > longest
}

/// Starts a new day wherever a log of times of day, in order, goes back. Returns how often.
pub(super) fn roll_past_midnight(lines: &mut [Line]) -> usize {
    let arrivals: Vec<_> =
        lines.iter().map(|line| line.times.events[0]).filter(|time| !time.is_nan()).collect();
    let drops = || arrivals.windows(2).map(|pair| pair[0] - pair[1]).filter(|&drop| drop > 0.0);
    let nights = drops().count();
    if 2 * nights >= arrivals.len()
        || drops().any(|drop| drop < SHORTEST_NIGHT)
        || arrivals.iter().any(|&time| time > DAY)
    {
        return 0;
    }
    let (mut days, mut before) = (0.0, f64::NAN);
    for Line { times, .. } in lines {
        days += f64::from(times.events[0] < before);
        before = if times.events[0].is_nan() { before } else { times.events[0] };
        times.events = times.events.map(|time| time + days * DAY);
    }
    nights
}
