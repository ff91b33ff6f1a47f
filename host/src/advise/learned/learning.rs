//! Runs the core's learner over many parts side by side, and keeps what it knew at each origin.

use lotwise_core::learner::{Forecast, Lanes, Learner, Outlook, Seasonal, SeasonalOutlook};

use super::calendar::Calendar;
use super::past::Past;

/// The parts that share vector instructions.
pub(super) const LANES: usize = 8;

/// So few periods show no spread, so a period's deviation is taken to be at least this share of it.
const TOO_FEW_PERIODS: usize = 2;
const ASSUMED_SPREAD: f64 = 0.7;

/// A moment at which advice is worked out, from the periods before it alone.
pub(super) struct Origin {
    pub period: usize,
    /// The season's index for each period of the year, as it was known then.
    pub season: Option<Vec<f64>>,
}

impl Origin {
    /// The mean index over some `periods`, which start so many `later`.
    fn mean_index(&self, later: usize, periods: f64) -> f64 {
        let Some(season) = &self.season else { return 1.0 };
        let periods = periods.clamp(f64::EPSILON, season.len() as f64);
        let part = |ahead: usize| {
            season[(self.period + later + ahead) % season.len()] * (periods - ahead as f64).min(1.0)
        };
        (0..periods.ceil() as usize).map(part).sum::<f64>() / periods
    }
}

enum Weighed {
    Plain(Outlook<f64>),
    Seasonal(SeasonalOutlook<f64>),
}

/// What was known of one part at an origin.
pub(super) struct Knowledge<'a> {
    origin: &'a Origin,
    weighed: Weighed,
    has_stopped: bool,
    pub is_new: bool,
}

impl Knowledge<'_> {
    /// The demand that a rule must cover if it is followed for so many periods. In a season, an
    /// order in any of them may be the one that meets the peak.
    pub fn held(&self, renewal: usize, periods: f64, exposure: f64) -> Forecast<f64> {
        let starts = if matches!(self.weighed, Weighed::Seasonal(_)) { renewal } else { 1 };
        let (mut means, mut squares) = (0.0, 0.0);
        for Forecast { mean, variance, .. } in
            (0..starts).map(|later| self.forecast(later, periods, exposure))
        {
            (means, squares) = (means + mean, squares + variance + mean * mean);
        }
        let mean = means / starts as f64;
        Forecast::new(mean, (squares / starts as f64 - mean * mean).max(mean))
    }

    /// The demand of some `periods` with so much `exposure`, which start so many periods `later`.
    pub fn forecast(&self, later: usize, periods: f64, exposure: f64) -> Forecast<f64> {
        let Forecast { mean, mut variance, .. } = match &self.weighed {
            _ if self.has_stopped => Forecast::new(0.0, 0.0),
            Weighed::Plain(outlook) => outlook.forecast(periods, exposure),
            Weighed::Seasonal(outlook) => outlook.forecast(
                periods,
                exposure,
                exposure * self.origin.mean_index(later, periods),
            ),
        };
        if self.origin.period <= TOO_FEW_PERIODS && exposure > 0.0 {
            variance = variance.max((ASSUMED_SPREAD * mean).powi(2) / exposure.min(1.0));
        }
        Forecast::new(mean, variance)
    }

    /// The weight of the smoothers that follow the season.
    pub fn seasonal_share(&self) -> f64 {
        if let Weighed::Seasonal(outlook) = &self.weighed { outlook.seasonal_share() } else { 0.0 }
    }
}

/// For each of at most [`LANES`] parts, what was known at each of the `origins`.
pub(super) fn learn<'a>(
    parts: &[Past<'_>],
    calendar: &Calendar,
    origins: &'a [Origin],
) -> Vec<Vec<Knowledge<'a>>> {
    let row = |period: usize| -> [f64; LANES] {
        std::array::from_fn(|lane| parts.get(lane).map_or(0.0, |part| part.periods[period]))
    };
    let rows: Vec<_> = (0..calendar.periods.len()).map(row).collect();
    let exposure = |period: usize| calendar.periods[period].1;

    let mut known: Vec<_> = parts.iter().map(|_| Vec::with_capacity(origins.len())).collect();
    let (mut plain, mut seen) = (Lanes::<f64, LANES>::new(), 0);
    for origin in origins {
        for (period, row) in rows[..origin.period].iter().enumerate().skip(seen) {
            plain.learn(row, &[exposure(period); LANES]);
        }
        seen = origin.period;
        // The season is another one at each origin, so its smoothers start again.
        let seasonal = origin.season.as_ref().map(|season| {
            let mut lanes = Lanes::<f64, LANES>::new();
            for (period, (row, index)) in
                rows[..origin.period].iter().zip(season.iter().cycle()).enumerate()
            {
                lanes.learn(row, &[exposure(period) * index; LANES]);
            }
            lanes
        });
        for (lane, (part, known)) in parts.iter().zip(&mut known).enumerate() {
            let plain = plain.learner(lane);
            let late_start = part.late_start(origin.period, calendar);
            let weighed = match (late_start, &seasonal) {
                // The time before a part existed is no evidence of low demand.
                (Some(first), _) => {
                    let mut young = Learner::new();
                    (first..origin.period)
                        .for_each(|period| young.learn(part.periods[period], exposure(period)));
                    Weighed::Plain(young.outlook())
                }
                (None, Some(lanes)) => {
                    Weighed::Seasonal(Seasonal { plain, seasonal: lanes.learner(lane) }.outlook())
                }
                (None, None) => Weighed::Plain(plain.outlook()),
            };
            let has_stopped = part.has_stopped(origin.period, calendar);
            known.push(Knowledge { origin, weighed, has_stopped, is_new: late_start.is_some() });
        }
    }
    known
}
