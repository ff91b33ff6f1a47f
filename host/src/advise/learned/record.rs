//! What rules would have served on periods that they had not seen.

use super::calendar::Calendar;
use super::cover::Terms;
use super::past::Past;
use crate::model::{MinMax, Shop};
use crate::simulate::{Rehearsal, Stretch};

/// How one rule fared.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Served {
    /// The share that was served at once, or `None` if nothing was needed.
    pub service_level: Option<f64>,
    /// The units in hand, averaged over time.
    pub mean_stock: f64,
}

/// What the method would have done on the last part of a history, advised from earlier periods alone.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct TrackRecord {
    /// The length of that part.
    pub days: f64,
    /// How often the advice was worked out in it.
    pub advised: usize,
    /// Whether service counts the jobs that use the material, behind a machine. If not, it counts units.
    pub counts_jobs: bool,
    /// Whether the shop has a machine that the record leaves out, as it does for a catalogue.
    pub leaves_machine_out: bool,
    /// The advice.
    pub advice: Served,
    /// The user's own rule, if it was given.
    pub current: Option<Served>,
}

impl Served {
    fn new(stretches: &[Stretch]) -> Self {
        let sum = |part: fn(&Stretch) -> f64| stretches.iter().map(part).sum::<f64>();
        let (units, missed) = (sum(|stretch| stretch.units), sum(|stretch| stretch.missed));
        Self {
            service_level: (units > 0.0).then(|| 1.0 - missed / units),
            mean_stock: sum(|stretch| stretch.stock) / sum(|stretch| stretch.steps).max(1.0),
        }
    }
}

/// A part's real demand in stretches. Each `starts` at a period, and has a dispersion that was
/// known then. The last ends with the calendar's last period.
pub(super) fn rehearsal(
    past: &Past<'_>,
    terms: &Terms<'_>,
    calendar: &Calendar,
    starts: impl Iterator<Item = (usize, f64)> + Clone,
) -> Rehearsal {
    let ends = starts.clone().map(|(period, _)| period).skip(1).chain([calendar.periods.len()]);
    let stretches = starts.zip(ends).map(|((start, dispersion), end)| {
        (&past.steps[calendar.first_step(start)..calendar.first_step(end)], dispersion)
    });
    Rehearsal::new(stretches, &terms.shop.supply, terms.period / calendar.rhythm.cycle)
}

impl TrackRecord {
    /// For a min and a max in each stretch of the rehearsal. `None` if a lead time takes it all.
    pub(super) fn new(
        rehearsal: &Rehearsal,
        levels: &[[u32; 2]],
        shop: &Shop,
        step_days: f64,
    ) -> Option<Self> {
        let stretches = rehearsal.run(0, |stretch| levels[stretch]);
        let own = |rule: &MinMax| Served::new(&rehearsal.run(0, |_| rule.levels()));
        stretches.iter().any(|stretch| stretch.steps > 0.0).then(|| Self {
            days: rehearsal.history_steps() as f64 * step_days,
            advised: levels.len(),
            counts_jobs: false,
            leaves_machine_out: shop.service_rate.is_some(),
            advice: Served::new(&stretches),
            current: shop.current.as_ref().map(own),
        })
    }
}

/// The record of a shop that takes its history to be steady, advised once by `advise`.
pub(in crate::advise) fn steady_record(
    shop: &Shop,
    advise: impl FnOnce(&Shop) -> Option<[u32; 2]>,
) -> Option<TrackRecord> {
    let history = &shop.demand.history.as_ref()?.history;
    let calendar = Calendar::new(&[history]);
    let start = Some(calendar.record_start()).filter(|&start| start < calendar.periods.len())?;
    let earlier = history.until(calendar.first_step(start));
    let mut then = shop.clone();
    then.demand.arrival_rate *= earlier.mean() / history.mean();
    (then.demand.dispersion, then.demand.history, then.current) =
        (earlier.dispersion(), None, None);
    let levels = if earlier.mean() > 0.0 { advise(&then)? } else { [0, 0] };
    let starts = std::iter::once((start, earlier.dispersion().unwrap_or(1.0)));
    let (past, terms) = (Past::new(history, &calendar), Terms::new(shop, &calendar));
    TrackRecord::new(
        &rehearsal(&past, &terms, &calendar, starts),
        &[levels],
        shop,
        calendar.step_days,
    )
}
