//! The safety at which parts meet a service level together.
//!
//! Holding each part to it alone would be a trap: for one that is dying, the last few per cent lie
//! so far out that its stock would grow a thousandfold. So the level is the average part's. The
//! safety lies between that at which the forecasts expect it, and that which met it in a trial on
//! earlier periods. Either alone misses by more.

use std::ops::Range;

use rayon::prelude::*;

use super::cover::Cover;

/// The safeties that a trial runs, evenly spaced.
pub(super) const TRIED: usize = 16;
const LEAST: f64 = 0.5;
const MOST: f64 = 12.0;

/// The forecasts may ask for this much more safety than the target itself would be.
const MOST_EXTRA: f64 = 4.0;
const HALVINGS: usize = 9;

/// The weight of a long trial against the forecasts, whose gamma has too long a tail for rare parts.
const TRIAL_WEIGHT: f64 = 0.65;

/// A trial that should have seen so many shortages gets half the weight of an endless one.
const SHORTAGES_FOR_HALF_TRUST: f64 = 5.0;

pub(super) fn tried(place: usize) -> f64 {
    LEAST + (MOST - LEAST) * place as f64 / (TRIED - 1) as f64
}

/// What one part would have missed at each safety, in the periods before some origin.
#[derive(Clone, Default)]
pub(super) struct Trial {
    pub units: f64,
    pub missed: [f64; TRIED],
    /// The times that it could have run short.
    pub chances: f64,
}

/// What meets a service level at one origin.
#[derive(Clone, Copy)]
pub(super) struct Safety {
    pub chosen: f64,
    /// How much of that the trial added to what the forecasts expect.
    pub correction: f64,
}

impl Safety {
    pub const NONE: Self = Self { chosen: 0.0, correction: 0.0 };

    pub fn new(level: f64, parts: &[(&Cover, &Trial)]) -> Self {
        let allowed = 1.0 - level;
        let expected = by_forecast(allowed, parts, LEAST..MOST.min(MOST_EXTRA - allowed.ln()));
        let shortages = allowed * parts.iter().map(|(_, trial)| trial.chances).sum::<f64>();
        let trust = shortages / (shortages + SHORTAGES_FOR_HALF_TRUST);
        let correction =
            by_trial(allowed, parts).map_or(0.0, |met| trust * (met - expected) * TRIAL_WEIGHT);
        Self { chosen: expected + correction, correction }
    }

    /// What another `safety` is really worth, in the forecasts' terms.
    ///
    /// A correction that adds safety is taken off in proportion. Taken off whole, it would rate
    /// every safety below it as no stock at all.
    pub fn worth(&self, safety: f64) -> f64 {
        if self.correction > 0.0 && self.chosen > self.correction {
            safety * (1.0 - self.correction / self.chosen)
        } else {
            safety - self.correction
        }
    }
}

fn by_forecast(allowed: f64, parts: &[(&Cover, &Trial)], mut range: Range<f64>) -> f64 {
    for _ in 0..HALVINGS {
        let safety = range.start.midpoint(range.end);
        let excess =
            |(cover, _): &(&Cover, _)| cover.weight() * (cover.missed(cover.min(safety)) - allowed);
        // Collected first, so that the threads do not change the rounding.
        let excesses: Vec<f64> = parts.par_iter().with_min_len(64).map(excess).collect();
        range = if excesses.iter().sum::<f64>() > 0.0 {
            safety..range.end
        } else {
            range.start..safety
        };
    }
    range.end
}

fn by_trial(allowed: f64, parts: &[(&Cover, &Trial)]) -> Option<f64> {
    let used: Vec<_> = parts.iter().map(|part| part.1).filter(|trial| trial.units > 0.0).collect();
    let missed = |place: usize| {
        used.iter().map(|trial| trial.missed[place] / trial.units).sum::<f64>() / used.len() as f64
    };
    let met = (0..TRIED).find(|&place| missed(place) <= allowed);
    (!used.is_empty()).then(|| match met {
        None => MOST,
        Some(0) => LEAST,
        Some(place) => {
            // The logarithm of the share missed falls in nearly a straight line.
            let (above, below) = (missed(place - 1), missed(place).max(allowed / 100.0));
            let along = (above / allowed).ln() / (above / below).ln();
            tried(place - 1) + along * (tried(place) - tried(place - 1))
        }
    })
}
