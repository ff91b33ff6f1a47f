//! What is learned from a sample of parts together, and its use on each part.

use rayon::prelude::*;

use super::calendar::Calendar;
use super::cover::{Cover, Terms};
use super::forecast::DemandForecast;
use super::learning::{LANES, Origin, learn};
use super::past::Past;
use super::record::{TrackRecord, rehearsal};
use super::rule::Plan;
use super::safety::{Safety, TRIED, Trial, tried};
use super::season;
use crate::model::{History, Shop};
use crate::simulate::Stretch;

/// So many parts are enough to show the season and the safety.
pub(in crate::advise) const SAMPLE_PARTS: usize = 2000;

/// With fewer periods than this, the advice says that it is rough.
const SHORT_HISTORY: usize = 6;

pub(in crate::advise) struct Method {
    calendar: Calendar,
    origins: Vec<Origin>,
    /// The place among those of the first in the track record.
    first_judged: usize,
    /// For each service level of the sample, the safety at each origin from that one on.
    safeties: Vec<(f64, Vec<Safety>)>,
    notes_misses: bool,
}

/// A part of the sample, at each origin from the first in the track record.
struct Studied {
    level: f64,
    origins: Vec<(Cover, Trial)>,
}

fn history(shop: &Shop) -> &History {
    &shop.demand.history.as_ref().expect("only shops with a history are learned").history
}

impl Method {
    /// Studies the shops of `sample` that are to be learned, if any. Their histories have the same steps.
    pub fn new<'a>(sample: impl IntoIterator<Item = &'a Shop>) -> Option<Self> {
        Self::with_season_after(1, sample)
    }

    /// As that, for the parts of a bill. They all follow the same orders, so their agreement is no
    /// sign of a season, and it takes a second year to tell one from noise.
    pub fn for_bill(sample: &[Shop]) -> Option<Self> {
        Self::with_season_after(2, sample)
    }

    fn with_season_after<'a>(
        years: usize,
        sample: impl IntoIterator<Item = &'a Shop>,
    ) -> Option<Self> {
        let shops: Vec<&Shop> =
            sample.into_iter().filter(|shop| shop.demand.is_learned()).collect();
        let histories: Vec<&History> = shops.iter().map(|shop| history(shop)).collect();
        let calendar = histories.first().map(|_| Calendar::new(&histories))?;
        let pasts: Vec<_> = histories.iter().map(|history| Past::new(history, &calendar)).collect();
        let periods: Vec<&[f64]> = pasts.iter().map(|past| &past.periods[..]).collect();
        let year = calendar.periods_a_year();
        let season =
            |period| season::index(&periods, period, year).filter(|_| period + 1 >= years * year);
        let origin = |period| Origin { period, season: season(period) };
        let origins: Vec<_> = calendar.origins().into_par_iter().map(origin).collect();
        let is_earlier = |origin: &Origin| origin.period < calendar.record_start();
        let first_judged = origins.partition_point(is_earlier).min(origins.len() - 1);
        let mut method =
            Self { calendar, origins, first_judged, safeties: Vec::new(), notes_misses: false };

        let batches = shops.par_chunks(LANES).zip(pasts.par_chunks(LANES));
        let mut studied: Vec<_> =
            batches.flat_map_iter(|(shops, pasts)| method.study(shops, pasts)).collect();
        studied.sort_by(|a, b| a.level.total_cmp(&b.level));
        for group in studied.chunk_by(|a, b| a.level == b.level) {
            let at = |origin: usize| {
                let parts =
                    group.iter().map(|part| (&part.origins[origin].0, &part.origins[origin].1));
                Safety::new(group[0].level, &parts.collect::<Vec<_>>())
            };
            method.safeties.push((group[0].level, (0..group[0].origins.len()).map(at).collect()));
        }
        Some(method)
    }

    /// Has each plan say what was missed at each step of its track record.
    pub fn noting_misses(self) -> Self {
        Self { notes_misses: true, ..self }
    }

    /// The step of the history at which the track records start.
    pub fn first_judged_step(&self) -> usize {
        self.calendar.first_step(self.origins[self.first_judged].period)
    }

    /// Runs the method at every safety, for those of some parts that have a service level.
    fn study(&self, shops: &[&Shop], pasts: &[Past<'_>]) -> Vec<Studied> {
        if shops.iter().all(|shop| shop.service_level.is_none()) {
            return Vec::new();
        }
        let known = learn(pasts, &self.calendar, &self.origins);
        let parts = shops.iter().zip(pasts).zip(known);
        let study = parts.filter_map(|((shop, past), known)| {
            let (level, terms) = (shop.service_level?, Terms::new(shop, &self.calendar));
            let covers: Vec<_> = known.iter().map(|known| Cover::new(&terms, known)).collect();
            let trials = self.trials(past, &terms, &covers);
            Some(Studied {
                level,
                origins: covers.into_iter().skip(self.first_judged).zip(trials).collect(),
            })
        });
        study.collect()
    }

    /// One part's trial before each origin from the first in the track record.
    fn trials(&self, past: &Past<'_>, terms: &Terms<'_>, covers: &[Cover]) -> Vec<Trial> {
        let today = self.origins.len() - 1;
        // No safety serves a part that has never been used, so its trial starts once it has.
        let born = covers.iter().position(|cover| cover.rate > 0.0).unwrap_or(today);
        let starts = self.origins[..today].iter().zip(covers);
        let starts = starts.map(|(origin, cover)| (origin.period, cover.dispersion));
        let rehearsal = rehearsal(past, terms, &self.calendar, starts);
        let first_of = |place: usize| {
            let mut start = self.calendar.trial_start(self.origins[place].period);
            // A peak that came before the season was known says nothing of one that is foreseen.
            let mut seasonal = self.origins.iter().filter(|origin| origin.season.is_some());
            if self.origins[place].season.is_some() {
                start = seasonal.next().map_or(start, |first| first.period.max(start));
            }
            self.origins.partition_point(|origin| origin.period < start).max(born).min(place)
        };
        let mut trials = vec![Trial::default(); today + 1 - self.first_judged];
        for safety in 0..TRIED {
            let levels = |cover: &Cover| {
                let min = cover.min(tried(safety));
                [min, cover.max(min, terms)]
            };
            let levels: Vec<_> = covers[..today].iter().map(levels).collect();
            // Today's trial has a run of its own. The record's trials share one, to save time.
            let shared = rehearsal.run(born, |origin| levels[origin]);
            let own = rehearsal.run(first_of(today), |origin| levels[origin]);
            for (place, trial) in (self.first_judged..).zip(&mut trials) {
                let stretches = if place == today {
                    &own[..]
                } else {
                    &shared[first_of(place).saturating_sub(born)..place.saturating_sub(born)]
                };
                // Nor does any safety serve a part that is taken to have stopped.
                let planned = stretches
                    .iter()
                    .zip(&covers[first_of(place)..])
                    .filter(|(_, cover)| cover.rate > 0.0);
                let sum = |part: fn(&Stretch) -> f64| {
                    planned.clone().map(|(stretch, _)| part(stretch)).sum()
                };
                trial.missed[safety] = sum(|stretch| stretch.missed);
                trial.units = sum(|stretch| stretch.units);
                trial.chances = sum(|stretch| stretch.orders.max(stretch.units.min(1.0)));
            }
        }
        trials
    }

    /// The safety for a shop at the origin that is so many `later` than the first in the record.
    fn safety(&self, terms: &Terms<'_>, later: usize, past: &Past<'_>) -> Safety {
        if let Some(chosen) = terms.shop.safety {
            return Safety { chosen, correction: 0.0 };
        }
        let by_level = terms.shop.service_level.map(|level| {
            // A level that no part of the sample has takes its safety from the nearest one.
            let more = |other: f64| ((1.0 - other) / (1.0 - level)).ln();
            let nearest =
                self.safeties.iter().min_by(|a, b| more(a.0).abs().total_cmp(&more(b.0).abs()));
            let (other, safety) =
                nearest.map_or((0.0, Safety::NONE), |(other, all)| (*other, all[later]));
            Safety { chosen: safety.chosen + more(other), ..safety }
        });
        let safety = by_level.unwrap_or(Safety::NONE);
        let origin = self.origins[self.first_judged + later].period;
        let smaller_jobs =
            past.job_size_ratio(&terms.shop.demand.sizes, self.calendar.first_step(origin));
        let by_cost = (terms.safety_by_cost().exp_m1() * smaller_jobs).ln_1p();
        Safety { chosen: safety.chosen.max(by_cost), ..safety }
    }

    /// A plan for each of the `shops`, or `None` for one that is not to be learned.
    pub fn plans<'a>(method: Option<&Self>, shops: &[Option<&'a Shop>]) -> Vec<Option<Plan<'a>>> {
        let is_learned = |shop: &&Shop| shop.demand.is_learned();
        let learned: Vec<&Shop> = shops.iter().flatten().copied().filter(is_learned).collect();
        // A sample may have missed the few parts that have a history.
        let own = if method.is_none() { Self::new(learned.iter().copied()) } else { None };
        let plan = |shops| method.or(own.as_ref()).map(|method| method.plan_lanes(shops));
        let mut plans = learned.chunks(LANES).flat_map(plan).flatten();
        shops.iter().map(|shop| shop.filter(is_learned).and_then(|_| plans.next())).collect()
    }

    fn plan_lanes<'a>(&self, shops: &[&'a Shop]) -> Vec<Plan<'a>> {
        let (calendar, origins) = (&self.calendar, &self.origins[self.first_judged..]);
        let pasts: Vec<_> = shops.iter().map(|shop| Past::new(history(shop), calendar)).collect();
        let (known, today) = (learn(&pasts, calendar, origins), origins.len() - 1);
        let parts = shops.iter().zip(pasts).zip(known).map(|((shop, mut past), known)| {
            let terms = Terms::new(shop, calendar);
            let mut covers: Vec<_> = known.iter().map(|known| Cover::new(&terms, known)).collect();
            let cover = covers.remove(today);
            let levels = |(later, cover): (usize, &Cover)| {
                let min = cover.min(self.safety(&terms, later, &past).chosen);
                shop.supply.within_capacity([min, cover.max(min, &terms)])
            };
            let levels: Vec<_> = covers.iter().enumerate().map(levels).collect();
            let starts = origins
                .iter()
                .zip(&covers)
                .map(|(origin, cover)| (origin.period, cover.dispersion));
            let rehearsal = rehearsal(&past, &terms, calendar, starts);
            let record = TrackRecord::new(&rehearsal, &levels, shop, calendar.step_days);

            let missed = if self.notes_misses {
                rehearsal.shares_missed(|stretch| levels[stretch])
            } else {
                Vec::new()
            };

            let mut warnings = std::mem::take(&mut past.warnings);
            if let count @ ..SHORT_HISTORY = calendar.periods.len() {
                warnings.push(format!(
                    "The history is short, at {count} of the {SHORT_HISTORY} periods that show a \
                     spread, so this rule is rough. Export a longer one."
                ));
            }
            let safety = self.safety(&terms, today, &past);
            let forecast = DemandForecast::new(past, (&known[today], &cover), &terms, calendar);
            Plan { safety, terms, cover, forecast: Some(forecast), record, missed, warnings }
        });
        parts.collect()
    }
}
